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

bool curve_is_joined(const curve_t *curve)
{
    return curve->mark != MARK_DOTS && curve->mark != MARK_RINGS;
}

bool curve_has_marks(const curve_t *curve)
{
    enum { MOST_DOTS = 60 };
    return !curve_is_joined(curve) ||
           (curve->mark == MARK_JOINED_DOTS && curve->length <= MOST_DOTS);
}

/* The first is blue, which would not show on a map. */
unsigned figure_colour(const figure_t *figure, size_t k)
{
    static const unsigned COLOURS[] = {0x2a78c2, 0xdd6b20, 0x2e9b6b, 0xb05cb8, 0xb7950b, 0x808080};
    return COLOURS[(k + (figure->map != NULL)) % COUNT_OF(COLOURS)];
}
