vgm_SOURCES += \
	src/completion.c src/completion.h \
	src/console.c src/console.h \
	src/demo.c src/demo.h \
	src/editor.c src/editor.h \
	src/history.c src/history.h \
	src/interrupt.c src/interrupt.h \
	src/main.c \
	src/options.c src/options.h \
	src/output.c src/output.h \
	src/progress.c src/progress.h \
	src/repl.c src/repl.h \
	src/report.c src/report.h \
	src/request.c src/request.h \
	src/terminal.c src/terminal.h
