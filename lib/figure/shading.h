/* A figure's map as patches in a few shades, which a reader can match to a key. */
#ifndef VGM_FIGURE_SHADING_H
#define VGM_FIGURE_SHADING_H

#include "figure/figure.h"

enum { MOST_SHADES = 12 };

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

#endif
