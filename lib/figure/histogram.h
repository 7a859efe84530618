/* A histogram as a figure, and as JSON. */
#ifndef VGM_FIGURE_HISTOGRAM_H
#define VGM_FIGURE_HISTOGRAM_H

#include "figure/figure.h"

/* The means in each cell if it sums anything, and else the density. `title` has one for each axis
 * and then for each sum. The figure is empty at first. */
void figure_of_histogram(figure_t *figure, const histogram_t *histogram, const title_t *title);

/* Appends an object, for a histogram with an axis and its figure. */
void figure_histogram_json(text_t *out, const histogram_t *histogram, const figure_t *figure);

#endif
