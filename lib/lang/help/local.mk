libcore_la_SOURCES += \
	lib/lang/help/complete.c \
	lib/lang/help/complete.h \
	lib/lang/help/help.c
