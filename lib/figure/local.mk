libcore_la_SOURCES += \
    lib/figure/csv.c \
    lib/figure/figure.c \
    lib/figure/figure.h \
    lib/figure/histogram.c \
    lib/figure/histogram.h \
    lib/figure/json.c \
    lib/figure/pgfplots.c \
    lib/figure/ruler.c \
    lib/figure/ruler.h \
    lib/figure/shading.c \
    lib/figure/shading.h \
    lib/figure/svg.c \
    lib/figure/terminal.c
