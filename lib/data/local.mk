libcore_la_SOURCES += \
	lib/data/batch.h \
	lib/data/dataset.h \
	lib/data/derivative.h \
	lib/data/derivative_central.c \
	lib/data/derivative_spectral.c \
	lib/data/field.c \
	lib/data/field.h \
	lib/data/field_modes.c \
	lib/data/field_random.c \
	lib/data/fourier.c \
	lib/data/fourier.h \
	lib/data/store.c \
	lib/data/store.h \
	lib/data/tiles.c \
	lib/data/tiles.h \
	lib/data/workspace.c \
	lib/data/workspace.h
