libcore_la_SOURCES += \
	lib/report/cells.c \
	lib/report/cells.h \
	lib/report/chart.c \
	lib/report/chart.h \
	lib/report/csv.c \
	lib/report/form.c \
	lib/report/form.h \
	lib/report/gallery.c \
	lib/report/gallery.h \
	lib/report/grounds.c \
	lib/report/grounds.h \
	lib/report/html.c \
	lib/report/json.c \
	lib/report/latex.c \
	lib/report/origin.c \
	lib/report/origin.h \
	lib/report/text.c \
	lib/report/words.c \
	lib/report/words.h
