#include "config.h"

#include "report/gallery.h"

#include <inttypes.h>
#include <math.h>

#include "figure/histogram.h"
#include "format/markup.h"
#include "report/chart.h"
#include "statistics/portrait.h"

enum { LEAST_BINS = 12, MOST_SHOWN_BINS = 100, LINE_POINTS = 41 };

static const char *const SUBSCRIPTS[] = {"₁", "₂", "₃"};

typedef struct {
    char string[16];
} entry_title_t;

static entry_title_t title_of(const shown_entry_t *shown)
{
    entry_title_t title;
    snprintf(title.string, sizeof title.string, "A%s%s", SUBSCRIPTS[shown->entry / 3],
             SUBSCRIPTS[shown->entry % 3]);
    return title;
}

/* The fine bins from `first` on, in groups of `merged`. */
typedef struct {
    size_t first, merged, groups;
} merging_t;

/* Covers the samples of both, in as many groups as their number suits. */
static merging_t group_bins(const histogram_t *a, const histogram_t *b)
{
    size_t first = 0, end = a->cells;
    while (first + 1 < end && !a->count[first] && !b->count[first])
        first++;
    while (first + 1 < end && !a->count[end - 1] && !b->count[end - 1])
        end--;
    size_t wanted = (size_t)fmax(LEAST_BINS, fmin(1.5 * cbrt((double)a->samples), MOST_SHOWN_BINS));
    size_t merged = (end - first + wanted - 1) / wanted;
    return (merging_t){first, merged, (end - first + merged - 1) / merged};
}

/* The density of x to the power, in the units of the histogram, at a place in those of the data. */
static datum_t group_datum(const histogram_t *histogram, merging_t merging, size_t group, int power,
                           double unit)
{
    size_t first = merging.first + group * merging.merged;
    double sum = 0, middle = (double)first + (double)merging.merged / 2;
    for (size_t k = first; k < FLINT_MIN(first + merging.merged, histogram->cells); k++)
        sum += pow(bins_centre(histogram->bins, k), power) * histogram_density(histogram, k);
    return (datum_t){unit * (histogram->bins->low + middle * bins_width(histogram->bins)),
                     sum / (double)merging.merged, 0};
}

static void note_outside(text_t *caption, const histogram_t *histogram)
{
    double outside = (double)histogram_outside(histogram);
    if (outside > 0)
        text_printf(caption, " %.3g%% of the samples lie outside.",
                    100 * outside / (double)histogram->samples);
}

static void explain_prediction(text_t *caption, const report_t *report, turns_t turns)
{
    if (turns.kind == TURNS_NONE) {
        text_add(caption, "The symmetry predicts nothing of it from these data.");
        return;
    }
    text_printf(caption, "If %s holds, the curves agree: the dashed one is of the same samples, ",
                symmetry_name(report->symmetry));
    if (turns.kind == TURNS_ALL)
        text_add(caption, "turned in all directions.");
    else
        text_printf(caption, "turned %sabout x%s%s.",
                    turns.kind == TURNS_HALF ? "by 0° and 180° " : "", SUBSCRIPTS[turns.axis],
                    turns.mirrors ? " and mirrored" : "");
}

static void add_density(text_t *out, const report_t *report, const portrait_t *portrait,
                        direction_t direction)
{
    const shown_entry_t *shown = portrait->shown + direction;
    const histogram_t *histogram[] = {portrait->histogram + PORTRAIT_MEASURED + direction,
                                      portrait->histogram + PORTRAIT_PREDICTED + direction};
    merging_t merging = group_bins(histogram[0], histogram[1]);
    figure_t figure = {.y.logarithmic = true};
    title_add(&figure.x.title, title_of(shown).string, NULL);
    title_add(&figure.y.title, "probability density", NULL);
    for (int k = 0; k <= (shown->turns.kind != TURNS_NONE); k++) {
        curve_t *curve =
            figure_add_curve(&figure, k ? MARK_DASHES : MARK_LINE, k ? "predicted" : "measured");
        for (size_t group = 0; group < merging.groups; group++) {
            datum_t datum = group_datum(histogram[k], merging, group, 0, shown->unit);
            datum.y /= shown->unit;
            curve_add(curve, datum);
        }
    }
    text_printf(&figure.caption, "The PDF of %s. ", title_of(shown).string);
    explain_prediction(&figure.caption, report, shown->turns);
    note_outside(&figure.caption, histogram[0]);
    chart_add(out, &figure);
}

static void add_integrand(figure_t *figure, const histogram_t *histogram, int order, double unit)
{
    merging_t merging = group_bins(histogram, histogram);
    curve_t *curve = figure_add_curve(figure, MARK_LINE, "");
    double peak = 0;
    text_printf(&curve->title.text, "n = %d", order);
    for (size_t group = 0; group < merging.groups; group++) {
        curve_add(curve, group_datum(histogram, merging, group, order, unit));
        peak = fmax(peak, curve->datum[group].y);
    }
    for (size_t k = 0; k < curve->length; k++)
        curve->datum[k].y /= peak;
}

/* For the fourth order, the highest even one of the table, and one between. */
static void add_integrands(text_t *out, const report_t *report, const portrait_t *portrait,
                           direction_t direction)
{
    const shown_entry_t *shown = portrait->shown + direction;
    const histogram_t *histogram = portrait->histogram + PORTRAIT_MEASURED + direction;
    size_t rows = report->rows[direction];
    if (rows == 0 || group_bins(histogram, histogram).groups < 2)
        return;
    int top = report->row[direction][rows - 1].order / 2 * 2, least = top > 4 ? 4 : 2;
    const int order[] = {least, (least + top) / 4 * 2, top};
    figure_t figure = {.y.has_zero = true};
    title_add(&figure.x.title, "x = ", NULL);
    title_add(&figure.x.title, title_of(shown).string, NULL);
    title_add(&figure.y.title, top > 2 ? "xⁿ P(x), over its peak" : "x² P(x), over its peak", NULL);
    for (int k = 0; k < 3; k++)
        if (k == 0 || order[k] > order[k - 1])
            add_integrand(&figure, histogram, order[k], shown->unit);
    text_printf(&figure.caption,
                "The area under a curve is a moment of %s. It has converged if the curve falls "
                "smoothly to 0 on both sides.",
                title_of(shown).string);
    note_outside(&figure.caption, histogram);
    chart_add(out, &figure);
}

static void add_plane(text_t *out, const portrait_t *portrait)
{
    const histogram_t *histogram = portrait->histogram + PORTRAIT_PLANE;
    figure_t figure = {0};
    title_t title[2] = {0};
    title_add(title, "R / a³", NULL);
    title_add(title + 1, "Q / a²", NULL);
    figure_of_histogram(&figure, histogram, title);
    curve_t *line = figure_add_curve(&figure, MARK_LINE, "Vieillefosse line");
    /* With eigenvalues t, t and -2t, Q is -3t^2 and R is 2t^3. */
    double last = fmin(sqrt(-histogram->bins[1].low / 3), cbrt(histogram->bins->high / 2));
    for (int k = 0; k < LINE_POINTS; k++) {
        double t = last * (2.0 * k / (LINE_POINTS - 1) - 1);
        curve_add(line, (datum_t){2 * t * t * t, -3 * t * t, 0});
    }
    text_printf(&figure.caption,
                "The invariants Q and R of the traceless part of A, where a = %.4g is the rms of "
                "|A|. Above the line 4Q³ + 27R² = 0 the flow swirls.",
                portrait->norm);
    note_outside(&figure.caption, histogram);
    chart_add(out, &figure);
    title_clear(title);
    title_clear(title + 1);
}

static void add_alignment(text_t *out, const portrait_t *portrait)
{
    static const char *const NAMES[] = {"e₁", "e₂", "e₃"};
    const histogram_t *histogram = portrait->histogram + PORTRAIT_ALIGNMENT;
    figure_t figure = {.x.bins = *histogram->bins, .y.has_zero = true};
    title_add(&figure.x.title, "|cos| of the angle with the vorticity", NULL);
    title_add(&figure.y.title, "probability density", NULL);
    for (int k = 0; k < 3; k++) {
        curve_t *curve = figure_add_curve(&figure, MARK_JOINED_DOTS, NAMES[k]);
        for (size_t i = 0; i < histogram[k].cells; i++)
            curve_add(curve, (datum_t){bins_centre(histogram->bins, i),
                                       histogram_density(histogram + k, i), 0});
    }
    text_add(
        &figure.caption,
        "The alignment of the vorticity with the axes of the strain, from the most stretching, "
        "e₁, to the most compressing, e₃. With no alignment a curve is flat.");
    if (histogram->samples < portrait->samples)
        text_printf(&figure.caption, " Only the %" PRIu64 " samples that have both are counted.",
                    histogram->samples);
    chart_add(out, &figure);
}

static void add_series(text_t *out, const portrait_t *portrait, int power)
{
    static const char *const TITLES[POWERS] = {"mean square", "skewness", "flatness"};
    const histogram_t *histogram = portrait->histogram + PORTRAIT_SNAPSHOTS;
    figure_t figure = {.x.whole = true, .y.has_zero = power == 0};
    title_add(&figure.x.title, "snapshot", NULL);
    title_add(&figure.y.title, TITLES[power], NULL);
    text_printf(&figure.caption, "The %s of", TITLES[power]);
    for (direction_t d = 0; d < DIRECTIONS; d++) {
        const shown_entry_t *shown = portrait->shown + d;
        if (shown->entry == NO_ENTRY)
            continue;
        text_printf(&figure.caption, "%s %s", figure.curves ? " and" : "", title_of(shown).string);
        curve_t *curve = figure_add_curve(&figure, MARK_JOINED_DOTS, title_of(shown).string);
        for (size_t k = 0; k < histogram->cells; k++) {
            double square = histogram_mean(histogram, k, (size_t)POWERS * d);
            double moment = histogram_mean(histogram, k, (size_t)POWERS * d + (size_t)power);
            moment *= power ? pow(square, -1 - power / 2.0) : shown->unit * shown->unit;
            curve_add(curve, (datum_t){(double)k + 1, moment, 0});
        }
    }
    text_add(&figure.caption, " in each snapshot, with no mean subtracted.");
    chart_add(out, &figure);
}

static void add_sections(text_t *out, const report_t *report, const portrait_t *portrait)
{
    if (portrait->shown[LONGITUDINAL].entry == NO_ENTRY &&
        portrait->shown[TRANSVERSE].entry == NO_ENTRY)
        return;
    text_add(out, "<h2>Distributions</h2>\n<div class=\"charts\">\n");
    for (direction_t d = 0; d < DIRECTIONS; d++)
        if (portrait->shown[d].entry != NO_ENTRY)
            add_density(out, report, portrait, d);
    for (direction_t d = 0; d < DIRECTIONS; d++)
        if (portrait->shown[d].entry != NO_ENTRY)
            add_integrands(out, report, portrait, d);
    if (portrait->norm > 0) {
        add_plane(out, portrait);
        add_alignment(out, portrait);
    }
    text_add(out, "</div>\n");
    if (portrait->histogram[PORTRAIT_SNAPSHOTS].cells < 2)
        return;
    text_add(out, "<h2>From snapshot to snapshot</h2>\n<p>A drift shows that the flow is not "
                  "steady.</p>\n<div class=\"charts\">\n");
    for (int power = 0; power < POWERS; power++)
        add_series(out, portrait, power);
    text_add(out, "</div>\n");
}

void gallery_add(task_t *task, text_t *out, const report_t *report)
{
    if (report->portrait) {
        add_sections(out, report, report->portrait);
    } else if (report->dataset && task_ok(task)) {
        portrait_t portrait;
        portrait_init(task, &portrait, report, report->dataset);
        if (task_ok(task)) {
            add_sections(out, report, &portrait);
        } else {
            text_add(out, "<h2>Distributions</h2>\n<p>They take another pass over the data, which "
                          "failed: ");
            task->message[strcspn(task->message, "\n")] = '\0';
            markup_text(out, task->message);
            text_add(out, ".</p>\n");
            task_recover(task);
        }
        portrait_clear(&portrait);
    }
}
