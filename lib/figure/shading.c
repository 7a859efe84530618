#include "config.h"

#include "figure/shading.h"

#include <math.h>

#include "base/memory.h"

/* The mean density of the bins that fall into a cell of the shading. */
static double merged_density(const figure_t *figure, const shading_t *shading, size_t cell)
{
    size_t across = figure->x.bins.count, up = figure->y.bins.count, count = 0;
    size_t column = cell % shading->columns, row = cell / shading->columns;
    double sum = 0;
    for (size_t i = column * across / shading->columns;
         i < (column + 1) * across / shading->columns; i++)
        for (size_t j = row * up / shading->rows; j < (row + 1) * up / shading->rows; j++, count++)
            sum += figure->map[i * up + j];
    return sum / (double)count;
}

shading_t shading_of(const figure_t *figure, size_t columns, size_t rows, int most_shades)
{
    shading_t shading = {.columns = FLINT_MIN(columns, figure->x.bins.count),
                         .rows = FLINT_MIN(rows, figure->y.bins.count)};
    size_t cells = shading.columns * shading.rows;
    double *exponent = memory_array(cells, sizeof *exponent), least = INFINITY, most = -INFINITY;
    for (size_t k = 0; k < cells; k++) {
        exponent[k] = log10(merged_density(figure, &shading, k));
        least = isfinite(exponent[k]) ? fmin(least, exponent[k]) : least;
        most = fmax(most, exponent[k]);
    }
    if (!isfinite(most))
        least = most = 0;
    /* Whole powers of ten are among the bounds. */
    shading.step = most - least < most_shades / 4.0 - 0.25 ? 0.25
                   : most - least < most_shades / 2.0      ? 0.5
                                                           : 1;
    double top = ceil(most / shading.step);
    shading.shades =
        (int)fmin(most_shades, fmax(top - floor(least / shading.step), 1 / shading.step));
    shading.low = (top - shading.shades) * shading.step;
    shading.shade = memory_array(cells, 1);
    for (size_t k = 0; k < cells; k++)
        if (isfinite(exponent[k]))
            shading.shade[k] = (unsigned char)fmin(
                shading.shades, fmax(1, ceil((exponent[k] - shading.low) / shading.step)));
    free(exponent);
    return shading;
}

size_t shading_run_end(const shading_t *shading, size_t row, size_t first)
{
    const unsigned char *shade = shading->shade + row * shading->columns;
    size_t end = first + 1;
    while (end < shading->columns && shade[end] == shade[first])
        end++;
    return end;
}

/* It darkens steadily, and so reads in grey and to the colour-blind. */
unsigned shading_colour(const shading_t *shading, int shade)
{
    static const double STOP[][3] = {
        {238, 240, 180}, {140, 208, 170}, {58, 160, 190}, {40, 90, 165}, {30, 30, 95}};
    size_t last = COUNT_OF(STOP) - 1;
    double place = (double)last * (shading->shades > 1 ? (shade - 1.0) / (shading->shades - 1) : 1);
    size_t below = FLINT_MIN((size_t)place, last - 1);
    unsigned colour = 0;
    for (int k = 0; k < 3; k++)
        colour =
            colour << 8 | (unsigned)(STOP[below][k] + (place - (double)below) *
                                                          (STOP[below + 1][k] - STOP[below][k]));
    return colour;
}
