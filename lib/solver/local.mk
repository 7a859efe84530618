libcore_la_SOURCES += \
	lib/solver/ansatz.c lib/solver/ansatz.h \
	lib/solver/express.c lib/solver/express.h \
	lib/solver/sample.c lib/solver/sample.h \
	lib/solver/solve.c lib/solver/solve.h
