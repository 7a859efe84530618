libcore_la_SOURCES += \
	lib/lang/explain/averages.c \
	lib/lang/explain/classes.c \
	lib/lang/explain/derive.h \
	lib/lang/explain/directions.c \
	lib/lang/explain/explain.c \
	lib/lang/explain/identities.c \
	lib/lang/explain/means.c \
	lib/lang/explain/steps.c \
	lib/lang/explain/steps.h \
	lib/lang/explain/systems.c
