/* The report for a terminal. The paper's tables open it, and the verdict is last, where it stays in
 * view with the components that most often decide it. */
#include "config.h"

#include <math.h>

#include "base/encoding.h"
#include "format/wrap.h"
#include "report/form.h"
#include "report/grounds.h"
#include "report/origin.h"

enum { WIDTH = 79 };

static const char BOLD[] = "\033[1m", RED[] = "\033[1;31m", GREEN[] = "\033[1;32m",
                  YELLOW[] = "\033[1;33m", NORMAL[] = "\033[0m";

typedef struct {
    task_t *task;
    text_t *out;
    const report_t *report;
    style_t style;
} page_t;

static void add_heading(const page_t *page, const char *color, const char *start, const char *rest)
{
    text_add(page->out, page->style.color ? color : "");
    text_add(page->out, start);
    encoding_add_visible(page->out, rest, rest + strlen(rest));
    text_printf(page->out, "%s\n", page->style.color ? NORMAL : "");
}

static void add_paragraph(const page_t *page, paragraph_t *paragraph)
{
    text_t words = {0};
    paragraph(&words, page->report);
    text_wrap(page->out, text_string(&words), 0, WIDTH);
    text_clear(&words);
}

static void add_verdict(const page_t *page)
{
    static const char *const COLORS[] = {
        [VERDICT_UNDECIDED] = YELLOW, [VERDICT_CONSISTENT] = GREEN, [VERDICT_REJECTED] = RED};
    add_heading(page, COLORS[page->report->verdict],
                "Verdict: ", words_verdict(page->report).string);
}

static void add_cell(text_t *out, cell_t cell, int width)
{
    text_printf(out, " %*s", width, cell.string[0] ? cell.string : "-");
}

/* The measured value with its error, in 26 columns or so. */
static void add_measured(const page_t *page, const comparison_t *value)
{
    cells_t cells = cells_of(value);
    const char *sign = page->style.format == FORMAT_PRETTY ? " ± " : "+/-";
    add_cell(page->out, cells.measured, 12);
    text_printf(page->out, " %s %-9s", cells.measured_error.string[0] ? sign : "   ",
                cells.measured_error.string);
}

static void add_comparison(const page_t *page, const comparison_t *value)
{
    cells_t cells = cells_of(value);
    add_measured(page, value);
    add_cell(page->out, cells.predicted, 12);
    add_cell(page->out, cells.error, 10);
}

static void add_column_names(const page_t *page, const char *first, const char *measured,
                             const char *predicted)
{
    text_printf(page->out, "%7s %12s %26s %10s", first, measured, predicted, "error");
}

static void add_moments(const page_t *page, direction_t direction)
{
    text_t *out = page->out;
    if (page->report->rows[direction] == 0)
        return;
    add_heading(page, BOLD, DIRECTION_WORDS[direction].title, " moments");
    add_column_names(page, "order", "measured", "predicted");
    text_printf(out, " %10s\n", "Delta");
    for (size_t i = 0; i < page->report->rows[direction]; i++) {
        const row_t *row = page->report->row[direction] + i;
        text_printf(out, "%7d", row->order);
        add_comparison(page, &row->value);
        add_cell(out, cell_delta(row), 10);
        text_add(out, row->unconverged ? "  *\n" : "\n");
    }
    text_add_char(out, '\n');
}

/* The first line continues the one that is begun. */
static void add_indented(text_t *out, const text_t *lines, int indent)
{
    for (const char *at = text_string(lines); *at; at++)
        text_printf(out, "%c%*s", *at, *at == '\n' && at[1] ? indent : 0, "");
}

static void add_shares(const page_t *page, direction_t direction)
{
    enum { BEFORE_TERM = 20 };
    text_t *out = page->out, term = {0};
    style_t style = page->style;
    style.width = WIDTH - BEFORE_TERM;
    add_heading(page, BOLD, DIRECTION_WORDS[direction].title, " shares of the prediction");
    text_printf(out, "%7s %10s  %s\n", "order", "share", "term");
    for (size_t i = 0; i < page->report->rows[direction]; i++) {
        const row_t *row = page->report->row[direction] + i;
        for (size_t k = 0; k < row->shares; k++) {
            text_printf(out, "%7.0d %10s  ", k == 0 ? row->order : 0,
                        cell_percent(row->share[k].share).string);
            text_truncate(&term, 0);
            words_term(page->task, &term, &row->share[k].term, &style, true);
            add_indented(out, &term, BEFORE_TERM);
        }
    }
    text_add_char(out, '\n');
    text_clear(&term);
}

static void add_equations(const page_t *page, equation_kind_t kind)
{
    const report_t *report = page->report;
    text_t *out = page->out, line = {0}, lines = {0};
    if (report->equations[kind] == 0)
        return;
    add_heading(page, BOLD, EQUATION_WORDS[kind].title, "");
    text_printf(out, "%s\n", EQUATION_WORDS[kind].contents);
    if (kind == RELATIONS)
        add_column_names(page, "", "left", "right");
    else
        text_printf(out, "%13s %13s  %s", "value", "", "assuming");
    text_add_char(out, '\n');
    for (const equation_t *equation = report->equation[kind];
         equation < report->equation[kind] + report->equations[kind]; equation++) {
        int indent = kind == RELATIONS ? 2 : 29;
        text_truncate(&line, 0);
        text_truncate(&lines, 0);
        if (kind == RELATIONS) {
            text_printf(out, "%*s", indent, "");
        } else {
            add_measured(page, &equation->value);
            text_add(out, "  ");
            text_printf(&line, "%s: ", equation->premise);
        }
        words_equation(page->task, &line, report, equation, page->style.format);
        wrap_equation(page->task, &lines, NULL, text_string(&line), WIDTH - indent);
        add_indented(out, &lines, indent);
        if (kind == RELATIONS) {
            text_printf(out, "%7s", "");
            add_comparison(page, &equation->value);
            text_add_char(out, '\n');
        }
    }
    text_add_char(out, '\n');
    text_clear(&line);
    text_clear(&lines);
}

static void add_components(const page_t *page)
{
    const char *predicted =
        page->report->symmetry.axis ? "predicted" : words_adjective(page->report);
    add_heading(page, BOLD, "Components", "");
    for (int squared = 0; squared < 2; squared++) {
        add_column_names(page, "", squared ? "mean square" : "mean", predicted);
        text_add_char(page->out, '\n');
        for (size_t k = 0; k < page->report->entries; k++) {
            text_printf(page->out, "%7s", page->report->entry[k].string);
            add_comparison(page, (squared ? page->report->mean_square : page->report->mean) + k);
            text_add_char(page->out, '\n');
        }
    }
    text_add_char(page->out, '\n');
}

static void add_scales(const page_t *page)
{
    const report_t *report = page->report;

    if (report->viscosity == 0)
        return;
    add_heading(page, BOLD, "Flow", "");
    for (int k = 0; k < SCALES; k++) {
        if (!isfinite(report->scale[k].measured))
            continue;
        text_printf(page->out, "%14s", SCALE_WORDS[k].title);
        add_measured(page, report->scale + k);
        while (page->out->data[page->out->length - 1] == ' ')
            text_truncate(page->out, page->out->length - 1);
        text_add_char(page->out, '\n');
    }
    add_paragraph(page, words_scales);
    text_add_char(page->out, '\n');
}

/* Clears the lines. */
static void add_list(text_t *out, text_t *lines)
{
    for (char *rest = lines->data, *line; (line = origin_next_line(&rest));) {
        size_t spaces = strspn(line, " ");
        text_printf(out, "  %.*s", (int)spaces, line);
        text_wrap(out, line + spaces, spaces + 4, WIDTH);
    }
    text_add_char(out, '\n');
    text_clear(lines);
}

void form_text(task_t *task, text_t *out, const report_t *report, const style_t *style)
{
    const page_t page = {task,
                         out,
                         report,
                         {.format = style->format == FORMAT_PRETTY ? FORMAT_PRETTY : FORMAT_PLAIN,
                          .color = style->color && style->format == FORMAT_PRETTY}};
    text_t lines = {0};
    cell_t title;
    snprintf(title.string, sizeof title.string, "%s of ", words_subject(report));
    add_heading(&page, BOLD, title.string, report->source);
    add_paragraph(&page, words_samples);
    origin_describe(&lines, report);
    add_list(out, &lines);
    add_moments(&page, LONGITUDINAL);
    add_moments(&page, TRANSVERSE);
    if (words_any_unconverged(report))
        text_printf(out, "* Warning: %s\n", WORDS_UNCONVERGED);
    add_paragraph(&page, words_legend);
    text_add_char(out, '\n');
    for (direction_t direction = 0; direction < DIRECTIONS && words_any_shares(report); direction++)
        add_shares(&page, direction);
    add_heading(&page, BOLD, "Definitions", "");
    origin_define(task, &lines, report, page.style.format);
    add_list(out, &lines);
    add_components(&page);
    add_equations(&page, RELATIONS);
    add_equations(&page, ESTIMATES);
    add_scales(&page);
    add_paragraph(&page, words_constraints);
    text_add_char(out, '\n');
    add_verdict(&page);
    add_paragraph(&page, grounds_explain);
}
