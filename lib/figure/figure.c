#include "config.h"

#include "figure/figure.h"

#include "base/memory.h"

void title_add(title_t *title, const char *text, const char *math)
{
    text_add(&title->text, text);
    if (math)
        text_add(&title->math, math);
}

void title_clear(title_t *title)
{
    text_clear(&title->text);
    text_clear(&title->math);
}

void figure_clear(figure_t *figure)
{
    for (size_t k = 0; k < figure->curves; k++) {
        title_clear(&figure->curve[k].title);
        free(figure->curve[k].datum);
    }
    title_clear(&figure->x.title);
    title_clear(&figure->y.title);
    text_clear(&figure->caption);
    free(figure->curve);
    free(figure->map);
    *figure = (figure_t){0};
}

curve_t *figure_add_curve(figure_t *figure, mark_t mark, const char *name)
{
    figure->curve =
        memory_grow(figure->curve, &figure->capacity, figure->curves + 1, sizeof *figure->curve);
    curve_t *curve = figure->curve + figure->curves++;
    *curve = (curve_t){.mark = mark};
    text_add(&curve->title.text, name);
    return curve;
}

void curve_add(curve_t *curve, datum_t datum)
{
    curve->datum = memory_grow(curve->datum, &curve->capacity, curve->length + 1, sizeof datum);
    curve->datum[curve->length++] = datum;
}
