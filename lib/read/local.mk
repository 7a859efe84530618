libcore_la_SOURCES += \
	lib/read/array.h \
	lib/read/options.h \
	lib/read/reader.h
