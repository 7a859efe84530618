libcore_la_SOURCES += \
	lib/report/form.h
