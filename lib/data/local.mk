libcore_la_SOURCES += \
	lib/data/batch.h \
	lib/data/dataset.h \
	lib/data/field.h \
	lib/data/tiles.h
