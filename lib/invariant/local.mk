libcore_la_SOURCES += \
    lib/invariant/candidates.c \
    lib/invariant/candidates.h \
    lib/invariant/character.c \
    lib/invariant/character.h \
    lib/invariant/degrees.c \
    lib/invariant/degrees.h \
    lib/invariant/elimination.c \
    lib/invariant/elimination.h \
    lib/invariant/fit.c \
    lib/invariant/fit.h \
    lib/invariant/integrity.c \
    lib/invariant/integrity.h \
    lib/invariant/mirror.c \
    lib/invariant/mirror.h \
    lib/invariant/normal_form.c \
    lib/invariant/normal_form.h \
    lib/invariant/residues.c \
    lib/invariant/residues.h \
    lib/invariant/ring.c \
    lib/invariant/ring.h
