libcore_la_SOURCES += \
	lib/lang/help/help.c
