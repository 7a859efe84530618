libcore_la_SOURCES += \
    lib/solver/ansatz.c \
    lib/solver/ansatz.h \
    lib/solver/change.c \
    lib/solver/change.h \
    lib/solver/equations.c \
    lib/solver/equations.h \
    lib/solver/estimate.c \
    lib/solver/estimate.h \
    lib/solver/expose.c \
    lib/solver/expose.h \
    lib/solver/express.c \
    lib/solver/express.h \
    lib/solver/hidden.c \
    lib/solver/hidden.h \
    lib/solver/parts.c \
    lib/solver/parts.h \
    lib/solver/rewrite.c \
    lib/solver/rewrite.h \
    lib/solver/sample.c \
    lib/solver/sample.h \
    lib/solver/solve.c \
    lib/solver/solve.h \
    lib/solver/span.c \
    lib/solver/span.h
