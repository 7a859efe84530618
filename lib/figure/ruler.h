/* What the writers of a figure share: the span and the ticks of each axis, the colours, and a map
 * as patches in a few shades. */
#ifndef VGM_FIGURE_RULER_H
#define VGM_FIGURE_RULER_H

#include "figure/figure.h"

enum { MOST_TICKS = 12, MOST_SHADES = 12 };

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

/* NaN for a value that is not on the ruler. */
double ruler_place(const ruler_t *ruler, double value);

/* A map with at most so many cells along each axis, where some are merged if need be. Shade 0 is
 * empty, and shade k is up to the density 10^(low + k step). The first has all below it too. */
typedef struct {
    size_t columns, rows;
    unsigned char *shade; /* row by row from the bottom; the caller frees it */
    int shades;
    double low, step;
} shading_t;

shading_t shading_of(const figure_t *figure, size_t columns, size_t rows, int most_shades);

/* The end of the run of cells in a row that have the shade of the first. */
size_t shading_run_end(const shading_t *shading, size_t row, size_t first);

/* As 0xRRGGBB. */
unsigned shading_colour(const shading_t *shading, int shade);
unsigned curve_colour(size_t curve);

#endif
