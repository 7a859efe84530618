#include "config.h"

#include "figure/ruler.h"

#include <math.h>

static double transform(const ruler_t *ruler, double value)
{
    return !ruler->logarithmic ? value : value > 0 ? log10(value) : NAN;
}

double ruler_place(const ruler_t *ruler, double value)
{
    const double slack = 1e-6;
    /* Halves, since the span itself may overflow. */
    double place =
        (transform(ruler, value) / 2 - ruler->low / 2) / (ruler->high / 2 - ruler->low / 2);
    return place >= -slack && place <= 1 + slack ? fmin(1, fmax(0, place)) : NAN;
}

static void cover(ruler_t *ruler, double value)
{
    value = transform(ruler, value);
    if (isfinite(value)) {
        ruler->low = fmin(ruler->low, value);
        ruler->high = fmax(ruler->high, value);
    }
}

static void cover_data(ruler_t *ruler, const figure_t *figure, const figure_axis_t *axis)
{
    for (const curve_t *curve = figure->curve; curve < figure->curve + figure->curves; curve++)
        for (const datum_t *at = curve->datum; at < curve->datum + curve->length; at++)
            for (int side = -1; side <= 1; side++)
                cover(ruler, axis == &figure->x ? at->x : at->y + (side ? side * at->error : 0));
    if (axis->has_zero || ruler->low > ruler->high)
        cover(ruler, axis->logarithmic ? 1 : 0);
    /* What differs by rounding alone is one value. */
    double size = fmax(fabs(ruler->low), fabs(ruler->high));
    if (!axis->whole && (ruler->high - ruler->low <= 1e-9 * size || size < 1e-300)) {
        double margin = size < 1e-300 || axis->logarithmic ? 1 : size / 10;
        ruler->low -= axis->has_zero ? 0 : margin;
        ruler->high += margin;
    }
}

/* 1, 2 or 5 times a power of ten. */
static double round_step(double least)
{
    double unit = pow(10, floor(log10(least))), ratio = least / unit * (1 - 1e-9);
    return unit * (ratio <= 1 ? 1 : ratio <= 2 ? 2 : ratio <= 5 ? 5 : 10);
}

static void add_tick(ruler_t *ruler, double value, double step)
{
    tick_t *tick = ruler->tick + ruler->ticks++;
    tick->place = (value / 2 - ruler->low / 2) / (ruler->high / 2 - ruler->low / 2);
    if (ruler->logarithmic) {
        snprintf(tick->text, sizeof tick->text, fabs(value) <= 1 ? "%g" : "1e%.0f",
                 fabs(value) <= 1 ? pow(10, value) : value);
    } else {
        int digits = (int)fmin(17, fmax(5, 2 + log10(fabs(value) / step + 1)));
        snprintf(tick->text, sizeof tick->text, "%.*g", digits, value + 0.0);
        char *exponent = strchr(tick->text, 'e');
        if (exponent)
            snprintf(exponent, sizeof "e-308", "e%d", (int)(strtol(exponent + 1, NULL, 10) % 1000));
    }
    ruler->widest = FLINT_MAX(ruler->widest, (int)strlen(tick->text));
}

static ruler_t ruler_of(const figure_t *figure, const figure_axis_t *axis, int steps)
{
    ruler_t ruler = {.low = INFINITY, .high = -INFINITY, .logarithmic = axis->logarithmic};
    if (axis->bins.count > 0) {
        cover(&ruler, axis->bins.low);
        cover(&ruler, axis->bins.high);
    } else {
        cover_data(&ruler, figure, axis);
    }
    double step = ruler.high / steps - ruler.low / steps;
    step = round_step(axis->whole || axis->logarithmic ? fmax(step, 1) : step);
    if (axis->whole) {
        ruler.low -= 0.5;
        ruler.high += 0.5;
    } else if (axis->bins.count == 0 && fmax(-ruler.low, ruler.high) < 1e307) {
        double grain = axis->logarithmic ? 1 : step;
        ruler.low = grain * floor(ruler.low / grain + 1e-9);
        ruler.high = grain * ceil(ruler.high / grain - 1e-9);
    }
    double first = ceil(ruler.low / step - 1e-9), last = floor(ruler.high / step + 1e-9);
    while (ruler.ticks < MOST_TICKS && first + ruler.ticks <= last)
        add_tick(&ruler, (first + ruler.ticks) * step, step);
    /* One tick gives no scale. */
    return ruler.ticks < 2 && steps < 7 ? ruler_of(figure, axis, steps + 1) : ruler;
}

ruler_t ruler_of_x(const figure_t *figure, int steps)
{
    return ruler_of(figure, &figure->x, steps);
}

ruler_t ruler_of_y(const figure_t *figure, int steps)
{
    return ruler_of(figure, &figure->y, steps);
}

ruler_t ruler_of_page(const figure_t *figure)
{
    ruler_t ruler = ruler_of_x(figure, 7);
    return ruler.widest > 4 ? ruler_of_x(figure, ruler.widest > 8 ? 3 : 4) : ruler;
}
