libcore_la_SOURCES += \
	lib/statistics/accumulator.c \
	lib/statistics/accumulator.h \
	lib/statistics/blocks.c \
	lib/statistics/blocks.h \
	lib/statistics/graph.c \
	lib/statistics/graph.h \
	lib/statistics/kernel.c \
	lib/statistics/kernel.h \
	lib/statistics/kernel_path.h \
	lib/statistics/pass.c \
	lib/statistics/program.c \
	lib/statistics/program.h \
	lib/statistics/report.h \
	lib/statistics/rewrite.c \
	lib/statistics/rewrite.h \
	lib/statistics/schedule.c \
	lib/statistics/wide.c \
	lib/statistics/wide.h
