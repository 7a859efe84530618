/* The span and the ticks of an axis, which all pictures of a figure share. */
#ifndef VGM_FIGURE_RULER_H
#define VGM_FIGURE_RULER_H

#include "figure/figure.h"

enum { MOST_TICKS = 12 };

typedef struct {
    double place;
    char text[32]; /* as "0.5" or "1e-3" */
} tick_t;

/* A place runs from 0 at `low` to 1 at `high`. On a logarithmic ruler those are exponents. */
typedef struct {
    double low, high;
    bool logarithmic;
    tick_t tick[MOST_TICKS];
    int ticks;
    int widest; /* of their texts, in bytes */
} ruler_t;

/* With at most about `steps` steps between the ticks, which is less than MOST_TICKS - 2. */
ruler_t ruler_of_x(const figure_t *figure, int steps);
ruler_t ruler_of_y(const figure_t *figure, int steps);

/* That of x for a picture on a page, with fewer ticks if their texts are long. */
ruler_t ruler_of_page(const figure_t *figure);

/* NaN for a value that is not on the ruler. */
double ruler_place(const ruler_t *ruler, double value);

#endif
