vgm_SOURCES += \
	src/interrupt.c src/interrupt.h \
	src/main.c \
	src/options.c src/options.h \
	src/output.c src/output.h \
	src/repl.c src/repl.h
