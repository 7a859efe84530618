/* The report as one page, which has no script and loads nothing. */
#include "config.h"

#include <math.h>

#include "format/markup.h"
#include "report/chart.h"
#include "report/form.h"
#include "report/gallery.h"
#include "report/grounds.h"
#include "report/origin.h"

static const char STYLE[] =
    ":root{color-scheme:light dark}\n"
    "body{font:16px/1.5 system-ui,sans-serif;max-width:900px;margin:2em auto;padding:0 1em}\n"
    "h1{font-size:1.6em;overflow-wrap:anywhere}h2{font-size:1.25em;margin-top:2em}\n"
    "h3{font-size:1em}.table{overflow-x:auto;margin:1em 0}\n"
    ".origin{white-space:pre-wrap;overflow-wrap:anywhere}\n"
    "table{border-collapse:collapse;width:100%;font-variant-numeric:tabular-nums}\n"
    "th,td{text-align:right;padding:.2em .7em;border-bottom:1px solid #8884;white-space:nowrap}\n"
    "@media(max-width:560px){table{font-size:.8em}th,td{padding:.2em .3em}}\n"
    ".verdict{border-left:6px solid #b7950b;background:#8881;padding:.1em 1em}\n"
    ".verdict h2{margin:.7em 0 "
    "0}.isotropic{border-color:#2e8b57}.anisotropic{border-color:#c0392b}\n";

static void add_paragraph(text_t *out, const report_t *report, paragraph_t *paragraph)
{
    text_t words = {0};
    paragraph(&words, report);
    text_add(out, "<p>");
    markup_text(out, text_string(&words));
    text_add(out, "</p>\n");
    text_clear(&words);
}

static void add_title(text_t *out, const report_t *report, const char *tag)
{
    text_printf(out, "<%s>%s of ", tag, words_subject(report));
    markup_text(out, report->source);
    text_printf(out, "</%s>\n", tag);
}

static void add_verdict(text_t *out, const report_t *report)
{
    static const char *const CLASSES[] = {[VERDICT_UNDECIDED] = "undecided",
                                          [VERDICT_CONSISTENT] = "isotropic",
                                          [VERDICT_REJECTED] = "anisotropic"};
    text_printf(out, "<section class=\"verdict %s\">\n<h2>Verdict: %s</h2>\n",
                CLASSES[report->verdict], words_verdict(report).string);
    add_paragraph(out, report, grounds_explain);
    text_add(out, "</section>\n");
}

static void add_cell(text_t *out, cell_t cell)
{
    text_printf(out, "<td>%s</td>", cell.string[0] ? cell.string : "–");
}

static void add_measured(text_t *out, const comparison_t *value)
{
    cells_t cells = cells_of(value);
    text_printf(out, "<td>%s%s%s</td>", cells.measured.string[0] ? cells.measured.string : "–",
                cells.measured_error.string[0] ? " ± " : "", cells.measured_error.string);
}

static void add_comparison(text_t *out, const comparison_t *value)
{
    cells_t cells = cells_of(value);
    add_measured(out, value);
    add_cell(out, cells.predicted);
    add_cell(out, cells.error);
}

/* The headings go up to NULL. */
static void begin_table(text_t *out, const char *const *heading)
{
    text_add(out, "<div class=\"table\"><table>\n<tr>");
    for (; *heading; heading++)
        text_printf(out, "<th>%s</th>", *heading);
    text_add(out, "</tr>\n");
}

static void add_moments(text_t *out, const report_t *report, direction_t direction)
{
    bool is_marked = false;
    if (report->rows[direction] == 0)
        return;
    text_printf(out, "<h2>%s moments</h2>\n<p>Measured over %s.</p>\n",
                DIRECTION_WORDS[direction].title, words_pooled(report, direction));
    begin_table(out,
                (const char *const[]){"order", "measured", "predicted", "error", "Delta", NULL});
    for (size_t i = 0; i < report->rows[direction]; i++) {
        const row_t *row = report->row[direction] + i;
        text_printf(out, "<tr><th>%s%d</th>", row->unconverged ? "* " : "", row->order);
        add_comparison(out, &row->value);
        add_cell(out, cell_delta(row));
        text_add(out, "</tr>\n");
        is_marked |= row->unconverged;
    }
    text_add(out, "</table></div>\n");
    if (is_marked)
        text_printf(out, "<p>* %s</p>\n", WORDS_UNCONVERGED);
    chart_moments(out, report, direction);
}

static void add_equations(task_t *task, text_t *out, const report_t *report, equation_kind_t kind)
{
    static const char *const HEADINGS[][5] = {
        [RELATIONS] = {"", "left", "right", "error"}, [ESTIMATES] = {"", "assuming", "value"}};
    text_t formula = {0};
    if (report->equations[kind] == 0)
        return;
    text_printf(out, "<h2>%s</h2>\n<p>", EQUATION_WORDS[kind].title);
    markup_text(out, EQUATION_WORDS[kind].contents);
    text_add(out, "</p>\n");
    begin_table(out, HEADINGS[kind]);
    for (const equation_t *equation = report->equation[kind];
         equation < report->equation[kind] + report->equations[kind]; equation++) {
        text_truncate(&formula, 0);
        words_equation(task, &formula, report, equation, FORMAT_PRETTY);
        text_add(out, "<tr><td style=\"text-align:left;white-space:normal\">");
        markup_text(out, text_string(&formula));
        text_add(out, "</td>");
        if (kind == RELATIONS) {
            add_comparison(out, &equation->value);
        } else {
            text_printf(out, "<td>%s</td>", equation->premise);
            add_measured(out, &equation->value);
        }
        text_add(out, "</tr>\n");
    }
    text_add(out, "</table></div>\n");
    text_clear(&formula);
}

static void add_components(text_t *out, const report_t *report)
{
    text_add(out, "<h2>Components</h2>\n");
    for (int squared = 0; squared < 2; squared++) {
        begin_table(out, (const char *const[]){"", squared ? "mean square" : "mean",
                                               words_adjective(report), "error", NULL});
        for (size_t k = 0; k < report->entries; k++) {
            const char *name = report->entry[k].string;
            int stem = report->entry[k].stem;
            text_printf(out, "<tr><th>%.*s<sub>%s</sub></th>", stem, name, name + stem);
            add_comparison(out, (squared ? report->mean_square : report->mean) + k);
            text_add(out, "</tr>\n");
        }
        text_add(out, "</table></div>\n");
    }
    add_paragraph(out, report, words_constraints);
}

static void add_scales(text_t *out, const report_t *report)
{
    if (report->viscosity == 0)
        return;
    text_add(out, "<h2>Flow</h2>\n");
    begin_table(out, (const char *const[]){"", "value", NULL});
    for (int k = 0; k < SCALES; k++) {
        if (!isfinite(report->scale[k].measured))
            continue;
        text_printf(out, "<tr><th>%s</th>", SCALE_WORDS[k].title);
        add_measured(out, report->scale + k);
        text_add(out, "</tr>\n");
    }
    text_add(out, "</table></div>\n");
    add_paragraph(out, report, words_scales);
}

/* Clears the lines. */
static void add_list(text_t *out, const char *title, text_t *lines)
{
    if (lines->length > 0)
        text_printf(out, "<h2>%s</h2>\n", title);
    for (char *rest = lines->data, *line; (line = origin_next_line(&rest));) {
        text_add(out, "<div class=\"origin\">");
        markup_text(out, line);
        text_add(out, "</div>\n");
    }
    text_clear(lines);
}

static void add_origin(task_t *task, text_t *out, const report_t *report)
{
    text_t lines = {0};
    origin_describe(&lines, report);
    add_list(out, "Data", &lines);
    origin_define(task, &lines, report, FORMAT_PRETTY);
    add_list(out, "Definitions", &lines);
}

void form_html(task_t *task, text_t *out, const report_t *report, const style_t *style)
{
    (void)style;
    text_add(out, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                  "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n");
    add_title(out, report, "title");
    text_printf(out, "<style>\n%s%s</style>\n</head>\n<body>\n", STYLE, CHART_STYLE);
    add_title(out, report, "h1");
    add_paragraph(out, report, words_samples);
    add_verdict(out, report);
    add_scales(out, report);
    text_add(out, "<h2>How to read the tables</h2>\n");
    add_paragraph(out, report, words_legend);
    add_moments(out, report, LONGITUDINAL);
    add_moments(out, report, TRANSVERSE);
    gallery_add(task, out, report);
    add_components(out, report);
    add_equations(task, out, report, RELATIONS);
    add_equations(task, out, report, ESTIMATES);
    chart_shares(task, out, report);
    add_origin(task, out, report);
    text_add(out, "<p>Made by vgm " PACKAGE_VERSION ", after Section 4 of arXiv:2604.21781.</p>\n"
                  "</body>\n</html>\n");
}
