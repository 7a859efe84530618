/* A histogram as JSON. The values are the figure's, so that all forms give the same. */
#include "config.h"

#include <inttypes.h>
#include <math.h>

#include "figure/histogram.h"
#include "format/json_text.h"
#include "format/markup.h"

/* An array of so many rows, or if `is_flat` just the one row. */
typedef struct {
    size_t rows, columns;
    bool is_flat;
} table_shape_t;

/* What goes before the k-th number, or after the last. */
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
