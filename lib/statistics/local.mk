libcore_la_SOURCES += \
	lib/statistics/accumulator.h \
	lib/statistics/report.h
