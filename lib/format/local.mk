libcore_la_SOURCES += \
	lib/format/chain.c \
	lib/format/decimal.c \
	lib/format/factor.c \
	lib/format/latex.h \
	lib/format/latex_text.c \
	lib/format/notation.h \
	lib/format/plain.c \
	lib/format/print.c lib/format/print.h \
	lib/format/printer.h \
	lib/format/sum.c
