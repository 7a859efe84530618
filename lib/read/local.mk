libcore_la_SOURCES += \
	lib/read/array.c \
	lib/read/array.h \
	lib/read/element.c \
	lib/read/element.h \
	lib/read/npy.c \
	lib/read/options.c \
	lib/read/options.h \
	lib/read/reader.h \
	lib/read/shape.c \
	lib/read/shape.h \
	lib/read/stored.c \
	lib/read/stored.h
