#include "config.h"

#include "report/chart.h"

#include <math.h>

#include "format/print.h"
#include "report/words.h"

/* In the units of the view box. */
enum { WIDTH = 440, HEIGHT = 280, LEFT = 60, RIGHT = 428, TOP = 34, BOTTOM = 236 };
enum { WIDE = 900, BARS_LEFT = 480, BARS_RIGHT = 820, BAR_STEP = 21, BAR = 14, ORDER_GAP = 10 };
enum { MOST_TICKS = 6 };

const char CHART_STYLE[] =
    "svg{width:100%;height:auto;font-size:13px}svg text{fill:currentColor}\n"
    ".grid{stroke:#8884}.zero{stroke:#888}.middle{text-anchor:middle}.end{text-anchor:end}\n"
    ".measured,.positive{fill:#2a78c2}.bar{stroke:#2a78c2;stroke-width:1.5}\n"
    ".predicted{fill:none;stroke:#dd6b20;stroke-width:2}.negative{fill:#dd6b20}\n";

/* Maps low..high to from..to. */
typedef struct {
    double low, high, from, to;
} axis_t;

static void axis_cover(axis_t *axis, double value)
{
    if (isfinite(value)) {
        axis->low = fmin(axis->low, value);
        axis->high = fmax(axis->high, value);
    }
}

static double axis_place(const axis_t *axis, double value)
{
    return axis->from + (value - axis->low) / (axis->high - axis->low) * (axis->to - axis->from);
}

/* Widens the axis to whole steps of 1, 2 or 5 times a power of ten, and returns the step. */
static double axis_round(axis_t *axis, double least_step)
{
    double rough = fmax((axis->high - axis->low) / MOST_TICKS, least_step);
    double unit = pow(10, floor(log10(rough)));
    double step = unit * (rough <= unit ? 1 : rough <= 2 * unit ? 2 : rough <= 5 * unit ? 5 : 10);
    axis->low = step * floor(axis->low / step);
    axis->high = fmax(step * ceil(axis->high / step), axis->low + step);
    return step;
}

static void add_line(text_t *out, const char *class, double x1, double y1, double x2, double y2)
{
    text_printf(out, "<path class=\"%s\" d=\"M%.1f %.1fL%.1f %.1f\"/>\n", class, x1, y1, x2, y2);
}

static void add_label(text_t *out, const char *class, double x, double y, const char *label)
{
    text_printf(out, "<text class=\"%s\" x=\"%.1f\" y=\"%.1f\">", class, x, y);
    words_add_markup(out, label);
    text_add(out, "</text>\n");
}

static void add_point(text_t *out, bool is_measured, double x, double y)
{
    if (isfinite(y))
        text_printf(out, "<circle class=\"%s\" cx=\"%.1f\" cy=\"%.1f\" r=\"%d\"/>\n",
                    is_measured ? "measured" : "predicted", x, y, is_measured ? 4 : 7);
}

static void begin_chart(text_t *out, int width, size_t height, direction_t direction,
                        const char *subject)
{
    text_printf(out, "<svg viewBox=\"0 0 %d %zu\" role=\"img\" aria-label=\"%s %s\">\n", width,
                height, DIRECTION_WORDS[direction].title, subject);
}

/* Draws the axis of the orders, and returns it. */
static axis_t add_orders(text_t *out, const row_t *row, size_t rows)
{
    axis_t x = {row[0].order - 0.5, row[rows - 1].order + 0.5, LEFT, RIGHT};
    for (size_t i = 0; i < rows; i += 1 + rows / 16)
        add_label(out, "middle", axis_place(&x, row[i].order), BOTTOM + 18,
                  cell_number(row[i].order, 7).string);
    add_label(out, "middle", (LEFT + RIGHT) / 2.0, BOTTOM + 38, "order");
    return x;
}

/* The axis has either powers of ten or percentages. */
static void add_grid(text_t *out, axis_t *y, bool is_logarithmic)
{
    double step = axis_round(y, is_logarithmic ? 1 : 1e-3);
    for (long tick = lround(y->low / step); tick <= lround(y->high / step); tick++) {
        double value = (double)tick * step, place = axis_place(y, value);
        text_t label = {0};
        text_printf(&label, is_logarithmic ? "%Lg" : "%Lg%%",
                    is_logarithmic ? powl(10, value) : value);
        add_line(out, tick == 0 ? "zero" : "grid", LEFT, place, RIGHT, place);
        add_label(out, "end", LEFT - 6, place + 4, label.data);
        text_clear(&label);
    }
}

/* The second moment has units, so here it is divided by its measured value like the others. */
static double magnitude(const row_t *row, long double value)
{
    return (double)log10l(fabsl(row->order == 2 ? value / row->value.measured : value));
}

void chart_moments(text_t *out, const report_t *report, direction_t direction)
{
    const row_t *first = report->row[direction], *end = first + report->rows[direction];
    axis_t y = {0, 0, BOTTOM, TOP};
    for (const row_t *row = first; row < end; row++) {
        axis_cover(&y, magnitude(row, row->value.measured));
        axis_cover(&y, magnitude(row, row->value.predicted));
    }
    begin_chart(out, WIDTH, HEIGHT, direction, "moments");
    add_label(out, "start", LEFT, 16, "|standardised moment|");
    add_point(out, true, RIGHT - 172, 12);
    add_label(out, "start", RIGHT - 163, 16, "measured");
    add_point(out, false, RIGHT - 76, 12);
    add_label(out, "start", RIGHT - 64, 16, "predicted");
    add_grid(out, &y, true);
    axis_t x = add_orders(out, first, report->rows[direction]);
    for (const row_t *row = first; row < end; row++) {
        double place = axis_place(&x, row->order);
        add_point(out, false, place, axis_place(&y, magnitude(row, row->value.predicted)));
        add_point(out, true, place, axis_place(&y, magnitude(row, row->value.measured)));
    }
    text_add(out, "</svg>\n");
}

/* In percent, and moved by so many errors. */
static double difference(const row_t *row, int errors)
{
    const comparison_t *value = &row->value;
    long double gap = value->measured - value->predicted + (errors ? errors * value->error : 0);
    return row->vanishes ? NAN : (double)(100 * gap / fabsl(value->measured));
}

void chart_differences(text_t *out, const report_t *report, direction_t direction)
{
    const row_t *first = report->row[direction], *end = first + report->rows[direction];
    axis_t y = {0, 0, BOTTOM, TOP};
    for (const row_t *row = first; row < end; row++)
        for (int errors = -1; errors <= 1; errors++)
            axis_cover(&y, difference(row, errors));
    begin_chart(out, WIDTH, HEIGHT, direction, "differences");
    add_label(out, "start", LEFT, 16, "(measured − predicted) / |measured|, ± one error");
    add_grid(out, &y, false);
    axis_t x = add_orders(out, first, report->rows[direction]);
    for (const row_t *row = first; row < end; row++) {
        double place = axis_place(&x, row->order);
        if (isfinite(difference(row, 1)))
            add_line(out, "bar", place, axis_place(&y, difference(row, -1)), place,
                     axis_place(&y, difference(row, 1)));
        add_point(out, true, place, axis_place(&y, difference(row, 0)));
    }
    text_add(out, "</svg>\n");
}

/* The number stands right of the bar, or of zero, where it meets nothing. */
static void add_share(task_t *task, text_t *out, const axis_t *x, const share_t *share, double top)
{
    double zero = axis_place(x, 0), tip = axis_place(x, share->share), baseline = top + BAR - 2;
    text_t term = {0};
    words_term(task, &term, &share->term, &(style_t){.format = FORMAT_PRETTY}, false);
    add_label(out, "end", BARS_LEFT - 12, baseline, text_string(&term));
    text_printf(out, "<rect class=\"%s\" x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%d\"/>\n",
                share->share < 0 ? "negative" : "positive", fmin(zero, tip), top, fabs(tip - zero),
                BAR);
    add_label(out, "start", fmax(zero, tip) + 6, baseline, cell_percent(share->share).string);
    text_clear(&term);
}

void chart_shares(task_t *task, text_t *out, const report_t *report, direction_t direction)
{
    const row_t *first = report->row[direction], *end = first + report->rows[direction];
    axis_t x = {0, 1, BARS_LEFT, BARS_RIGHT};
    size_t height = 0, top = 0;
    for (const row_t *row = first; row < end; row++) {
        for (size_t k = 0; k < row->shares; k++)
            axis_cover(&x, row->share[k].share);
        height += ORDER_GAP + BAR_STEP * FLINT_MAX(1, row->shares);
    }
    begin_chart(out, WIDE, height, direction, "shares");
    add_line(out, "zero", axis_place(&x, 0), 0, axis_place(&x, 0), (double)height);
    for (const row_t *row = first; row < end; row++) {
        add_line(out, "grid", 0, (double)top, WIDE, (double)top);
        top += ORDER_GAP;
        text_printf(out, "<text x=\"0\" y=\"%zu\">order %d</text>\n", top + BAR - 2, row->order);
        for (size_t k = 0; k < row->shares; k++)
            add_share(task, out, &x, row->share + k, (double)(top + BAR_STEP * k));
        top += BAR_STEP * FLINT_MAX(1, row->shares);
    }
    text_add(out, "</svg>\n");
}
