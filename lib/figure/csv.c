/* A figure as a table: the places, then the values, then the edges of any bins. */
#include "config.h"

#include <math.h>

#include "figure/figure.h"
#include "format/markup.h"

static void add_number(text_t *out, const char *before, double number)
{
    text_add(out, before);
    if (!isnan(number))
        markup_double(out, number);
}

static void add_title(text_t *out, const char *before, const title_t *title)
{
    text_add(out, before);
    markup_cell(out, text_string(&title->text));
}

static void add_edges(text_t *out, const bins_t *bins, size_t k)
{
    add_number(out, ",", bins_edge(bins, k));
    add_number(out, ",", bins_edge(bins, k + 1));
}

static void add_map(text_t *out, const figure_t *figure)
{
    const bins_t *x = &figure->x.bins, *y = &figure->y.bins;
    add_title(out, ",", &figure->y.title);
    text_add(out, ",density,x_low,x_high,y_low,y_high\n");
    for (size_t i = 0; i < x->count; i++) {
        for (size_t j = 0; j < y->count; j++) {
            add_number(out, "", bins_centre(x, i));
            add_number(out, ",", bins_centre(y, j));
            add_number(out, ",", figure->map[i * y->count + j]);
            add_edges(out, x, i);
            add_edges(out, y, j);
            text_add_char(out, '\n');
        }
    }
}

void figure_csv(text_t *out, const figure_t *figure)
{
    const curve_t *end = figure->curve + figure->curves;
    add_title(out, "", &figure->x.title);
    if (figure->map) {
        add_map(out, figure);
        return;
    }
    for (const curve_t *curve = figure->curve; curve < end; curve++)
        add_title(out, ",", &curve->title);
    text_add(out, figure->x.bins.count ? ",low,high\n" : "\n");
    for (size_t k = 0; k < figure->curve->length; k++) {
        add_number(out, "", figure->curve->datum[k].x);
        for (const curve_t *curve = figure->curve; curve < end; curve++)
            add_number(out, ",", curve->datum[k].y);
        if (figure->x.bins.count)
            add_edges(out, &figure->x.bins, k);
        text_add_char(out, '\n');
    }
}
