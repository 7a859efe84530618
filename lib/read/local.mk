libcore_la_SOURCES += \
	lib/read/array.c \
	lib/read/array.h \
	lib/read/bare.c \
	lib/read/bare.h \
	lib/read/catalog.c \
	lib/read/catalog.h \
	lib/read/cells.c \
	lib/read/cells.h \
	lib/read/choice.c \
	lib/read/choice.h \
	lib/read/columns.c \
	lib/read/columns.h \
	lib/read/decimal.c \
	lib/read/decimal.h \
	lib/read/dialect.c \
	lib/read/dialect.h \
	lib/read/element.c \
	lib/read/element.h \
	lib/read/foreign.c \
	lib/read/fortran.c \
	lib/read/held.c \
	lib/read/held.h \
	lib/read/lattice.c \
	lib/read/lattice.h \
	lib/read/library.c \
	lib/read/library.h \
	lib/read/lines.c \
	lib/read/lines.h \
	lib/read/names.c \
	lib/read/names.h \
	lib/read/npy.c \
	lib/read/openfoam.c \
	lib/read/options.c \
	lib/read/options.h \
	lib/read/raw.c \
	lib/read/reader.h \
	lib/read/rows.c \
	lib/read/rows.h \
	lib/read/shape.c \
	lib/read/shape.h \
	lib/read/spacing.c \
	lib/read/spacing.h \
	lib/read/stored.c \
	lib/read/stored.h \
	lib/read/table.c

if WITH_HDF5
libcore_la_SOURCES += \
	lib/read/hdf5.c \
	lib/read/hdf5_api.c \
	lib/read/hdf5_api.h \
	lib/read/hdf5_dataset.c
endif

if WITH_MATIO
libcore_la_SOURCES += \
	lib/read/matlab.c \
	lib/read/matlab_check.c \
	lib/read/matlab_check.h
endif
