libcore_la_SOURCES += \
	lib/lang/explain/explain.c
