#include "config.h"

#include "figure/histogram.h"

#include <inttypes.h>
#include <math.h>

#include "base/memory.h"
#include "format/json_text.h"
#include "format/markup.h"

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
    copy_title(&figure->y.title, figure->curves == 1 ? &figure->curve->title : &(title_t){0});
    title_add(&figure->y.title, figure->curves == 1 ? "" : "mean", NULL);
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

/* An array of so many rows, or if `is_flat` just the one row. */
typedef struct {
    size_t rows, columns;
    bool is_flat;
} table_shape_t;

static void separate(text_t *out, table_shape_t shape, size_t k)
{
    if (k == 0)
        text_add(out, shape.is_flat ? "[" : "[[");
    else if (k == shape.rows * shape.columns)
        text_add(out, shape.is_flat ? "]" : "]]");
    else
        text_add(out, k % shape.columns ? ", " : "], [");
}

static void add_values(text_t *out, const figure_t *figure, table_shape_t shape)
{
    size_t count = shape.rows * shape.columns;
    for (size_t k = 0; separate(out, shape, k), k < count; k++) {
        double value = figure->map ? figure->map[k]
                                   : figure->curve[k / shape.columns].datum[k % shape.columns].y;
        if (isnan(value))
            text_add(out, "null");
        else
            markup_double(out, value);
    }
}

static void add_edges(text_t *out, const bins_t *bins)
{
    for (size_t k = 0; k <= bins->count; k++) {
        text_add(out, k ? ", " : "[");
        markup_double(out, bins_edge(bins, k));
    }
    text_add(out, "]");
}

void figure_histogram_json(text_t *out, const histogram_t *histogram, const figure_t *figure)
{
    bool is_joint = histogram->axes == 2;
    size_t columns = histogram->bins[is_joint].count;
    table_shape_t cells = {histogram->cells / columns, columns, !is_joint};
    text_printf(out, "{\"type\": \"%s\", \"axes\": [",
                histogram->summed ? "conditional_mean" : "pdf");
    json_string(out, text_string(&figure->x.title.text));
    if (is_joint) {
        text_add(out, ", ");
        json_string(out, text_string(&figure->y.title.text));
    }
    text_printf(out, "], \"samples\": %" PRIu64 ", \"outside\": %" PRIu64 ", \"edges\": %s",
                histogram->samples, histogram_outside(histogram), is_joint ? "[" : "");
    for (int k = 0; k < histogram->axes; k++) {
        add_edges(out, histogram->bins + k);
        text_add(out, !is_joint ? "" : k ? "]" : ", ");
    }
    text_add(out, histogram->summed ? ", \"mean\": " : ", \"density\": ");
    add_values(out, figure,
               histogram->summed > 1 ? (table_shape_t){histogram->summed, columns, false} : cells);
    text_add(out, ", \"counts\": ");
    for (size_t k = 0; separate(out, cells, k), k < histogram->cells; k++)
        text_printf(out, "%" PRIu64, histogram->count[k]);
    text_add(out, "}");
}
