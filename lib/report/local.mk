libcore_la_SOURCES += \
	lib/report/chart.c \
	lib/report/chart.h \
	lib/report/csv.c \
	lib/report/form.c \
	lib/report/form.h \
	lib/report/html.c \
	lib/report/json.c \
	lib/report/latex.c \
	lib/report/text.c \
	lib/report/words.c \
	lib/report/words.h
