#include "config.h"

#include "report/chart.h"

#include <math.h>

#include "format/markup.h"
#include "report/words.h"

const char CHART_STYLE[] =
    ".charts{display:grid;grid-template-columns:repeat(auto-fill,minmax(min(320px,100%),1fr));"
    "gap:20px;margin-top:1.5em}\n"
    "figure{margin:0}figure svg{width:100%;max-width:520px;height:auto}"
    "figcaption{font-size:.875em;opacity:.85}\n"
    ".shares{table-layout:fixed}.shares th{text-align:left;width:3em}.shares td{border:0}\n"
    ".shares .term{white-space:normal;overflow-wrap:anywhere}.shares .percent{width:4.5em}\n"
    ".shares .bar{width:25%;padding:0}.bar div{height:.9em;min-width:1px;background:#2a78c2}"
    ".bar .negative{background:#dd6b20}\n"
    ".shares tbody{border-top:1px solid #8884}.shares th{border:0;vertical-align:top}\n"
    "@media(max-width:560px){.shares .bar{width:18%}}\n";

static bool shows_anything(const figure_t *figure)
{
    for (const curve_t *curve = figure->curve; curve < figure->curve + figure->curves; curve++)
        for (size_t k = 0; k < curve->length; k++)
            if (isfinite(curve->datum[k].y))
                return true;
    return false;
}

void chart_add(text_t *out, figure_t *figure)
{
    if (shows_anything(figure)) {
        text_add(out, "<figure>\n");
        figure_svg_element(out, figure);
        text_add(out, "<figcaption>");
        markup_text(out, text_string(&figure->caption));
        text_add(out, "</figcaption>\n</figure>\n");
    }
    figure_clear(figure);
}

static figure_t figure_of_orders(const char *title)
{
    figure_t figure = {.x.whole = true};
    title_add(&figure.x.title, "order", NULL);
    title_add(&figure.y.title, title, NULL);
    return figure;
}

static void add_sizes(text_t *out, const row_t *first, const row_t *end, const char *kind)
{
    figure_t figure = figure_of_orders("|standardised moment|");
    figure.y.logarithmic = true;
    text_printf(&figure.caption, "The size of each %s moment, over that power of the rms.", kind);
    for (int is_predicted = 0; is_predicted <= isfinite(first->value.predicted); is_predicted++) {
        curve_t *curve = figure_add_curve(&figure, is_predicted ? MARK_RINGS : MARK_DOTS,
                                          is_predicted ? "predicted" : "measured");
        for (const row_t *row = first; row < end; row++) {
            long double value = is_predicted ? row->value.predicted : row->value.measured;
            /* The second moment alone has units. */
            value /= row->order == 2 ? row->value.measured : 1;
            curve_add(curve, (datum_t){row->order, (double)fabsl(value), 0});
        }
    }
    chart_add(out, &figure);
}

/* The divisor keeps its sign, so an excess is positive also where the moment is negative. A
 * prediction of 0 is always 100% away, which tells nothing. */
static void add_differences(text_t *out, const row_t *first, const row_t *end, const char *kind)
{
    figure_t figure = figure_of_orders("1 − predicted / measured, in %");
    curve_t *curve = figure_add_curve(&figure, MARK_DOTS, "");
    figure.y.has_zero = true;
    text_printf(&figure.caption,
                "By how much each %s moment exceeds its prediction in size, ± one error.", kind);
    for (const row_t *row = first; row < end; row++) {
        const comparison_t *value = &row->value;
        bool tells = !row->vanishes && value->predicted != 0;
        curve_add(curve,
                  (datum_t){row->order,
                            tells ? (double)(100 - 100 * value->predicted / value->measured) : NAN,
                            (double)fabsl(100 * value->error / value->measured)});
    }
    chart_add(out, &figure);
}

void chart_moments(text_t *out, const report_t *report, direction_t direction)
{
    const row_t *first = report->row[direction], *end = first + report->rows[direction];
    text_add(out, "<div class=\"charts\">\n");
    add_sizes(out, first, end, DIRECTION_WORDS[direction].name);
    add_differences(out, first, end, DIRECTION_WORDS[direction].name);
    text_add(out, "</div>\n");
}

/* The bars span `low` to `high`, which take in 0. */
static void add_shares(task_t *task, text_t *out, const row_t *row, double low, double high)
{
    text_t term = {0};
    text_printf(out, "<tbody><tr><th rowspan=\"%zu\">%d</th>", row->shares, row->order);
    for (const share_t *share = row->share; share < row->share + row->shares; share++) {
        text_truncate(&term, 0);
        words_term(task, &term, &share->term, &(style_t){.format = FORMAT_PRETTY}, false);
        text_printf(out, "%s<td class=\"term\">", share == row->share ? "" : "<tr>");
        markup_text(out, text_string(&term));
        text_printf(
            out,
            "</td><td>%s</td><td class=\"bar\">"
            "<div class=\"%s\" style=\"margin-left:%.1f%%;width:%.1f%%\"></div></td></tr>\n",
            cell_percent(share->share).string, share->share < 0 ? "negative" : "positive",
            100 * (fmin(share->share, 0) - low) / (high - low),
            100 * fabs(share->share) / (high - low));
    }
    text_add(out, "</tbody>\n");
    text_clear(&term);
}

void chart_shares(task_t *task, text_t *out, const report_t *report)
{
    size_t start = out->length;
    for (direction_t direction = 0; direction < DIRECTIONS; direction++) {
        const row_t *first = report->row[direction], *end = first + report->rows[direction];
        double low = 0, high = 0;
        for (const row_t *row = first; row < end; row++) {
            for (size_t k = 0; k < row->shares && row->shares > 1; k++) {
                low = fmin(low, row->share[k].share);
                high = fmax(high, row->share[k].share);
            }
        }
        if (low == high)
            continue;
        if (out->length == start)
            text_add(out, "<h2>Shares of the prediction</h2>\n"
                          "<p>Terms may cancel, so a share can be negative or above 100%. Those "
                          "below 0.01% are left out, and so is an order with just one term.</p>\n");
        text_printf(out,
                    "<h3>%s</h3>\n<table class=\"shares\">\n<thead><tr><th>order</th><td></td>"
                    "<td class=\"percent\"></td><td class=\"bar\"></td></tr></thead>\n",
                    DIRECTION_WORDS[direction].title);
        for (const row_t *row = first; row < end; row++)
            if (row->shares > 1)
                add_shares(task, out, row, low, high);
        text_add(out, "</table>\n");
    }
}
