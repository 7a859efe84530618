#include "config.h"

#include "figure/histogram.h"

#include <math.h>

#include "base/memory.h"

/* Densities that differ by more than this factor have tails that only a logarithm shows. */
enum { MOST_LINEAR_RATIO = 100 };

static void copy_title(title_t *out, const title_t *title)
{
    title_add(out, text_string(&title->text), text_string(&title->math));
}

static void add_density(figure_t *figure, const histogram_t *histogram)
{
    curve_t *curve = figure_add_curve(figure, MARK_JOINED_DOTS, "density");
    double least = INFINITY, most = 0;
    for (size_t k = 0; k < histogram->cells; k++) {
        double density = histogram_density(histogram, k);
        curve_add(curve, (datum_t){bins_centre(histogram->bins, k), density, 0});
        least = density > 0 ? fmin(least, density) : least;
        most = fmax(most, density);
    }
    title_add(&figure->y.title, "probability density", NULL);
    figure->y.logarithmic = most / MOST_LINEAR_RATIO > least;
    figure->y.has_zero = !figure->y.logarithmic;
}

static void add_means(figure_t *figure, const histogram_t *histogram, const title_t *title)
{
    for (size_t q = 0; q < histogram->summed; q++, title++) {
        curve_t *curve = figure_add_curve(figure, MARK_JOINED_DOTS, "");
        text_printf(&curve->title.text, "mean(%s)", text_string(&title->text));
        if (title->math.length > 0)
            text_printf(&curve->title.math, "\\left\\langle %s%s%s\\right\\rangle",
                        title->math.data,
                        histogram->axes && figure->x.title.math.length ? "\\,\\middle|\\," : "",
                        text_string(&figure->x.title.math));
        for (size_t k = 0; k < histogram->cells; k++)
            curve_add(curve,
                      (datum_t){histogram->axes ? bins_centre(histogram->bins, k) : (double)k + 1,
                                histogram_mean(histogram, k, q), 0});
    }
    if (figure->curves == 1)
        copy_title(&figure->y.title, &figure->curve->title);
    else
        title_add(&figure->y.title, "mean", NULL);
}

void figure_of_histogram(figure_t *figure, const histogram_t *histogram, const title_t *title)
{
    figure_axis_t *axis[] = {&figure->x, &figure->y};
    for (int k = 0; k < FLINT_MIN(histogram->axes, JOINT_AXES); k++) {
        axis[k]->bins = histogram->bins[k];
        copy_title(&axis[k]->title, title++);
    }
    if (histogram->axes == 0) {
        title_add(&figure->x.title, "snapshot", NULL);
        figure->x.whole = true;
    }
    if (histogram->summed > 0) {
        add_means(figure, histogram, title);
    } else if (histogram->axes == 1) {
        add_density(figure, histogram);
    } else {
        figure->map = memory_array(histogram->cells, sizeof *figure->map);
        for (size_t k = 0; k < histogram->cells; k++)
            figure->map[k] = histogram_density(histogram, k);
    }
}
