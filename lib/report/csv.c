/* The report as one table. Each row names its source, so that tables can be stacked. */
#include "config.h"

#include <float.h>
#include <math.h>

#include "base/memory.h"
#include "format/markup.h"
#include "report/form.h"
#include "report/origin.h"

/* What does not apply to a record is NaN, 0 or NULL, and its cell is empty. */
typedef struct {
    const char *kind;
    int order;
    const char *name;
    comparison_t value;
    double delta, share;
    const char *note;
} record_t;

static record_t new_record(const char *kind, int order, const char *name, long double measured)
{
    return (record_t){kind, order, name, {measured, NAN, NAN, NAN}, NAN, NAN, NULL};
}

static void add_record(text_t *out, const report_t *report, record_t record)
{
    const long double numbers[] = {record.value.measured, record.value.predicted,
                                   record.value.error, record.delta, record.share};
    markup_cell(out, report->source);
    text_printf(out, ",%s,%.0d,", record.kind, record.order);
    markup_cell(out, record.name);
    for (size_t k = 0; k < COUNT_OF(numbers); k++)
        text_printf(out, ",%s", cell_number(numbers[k], DBL_DIG).string);
    text_add_char(out, ',');
    markup_cell(out, record.note);
    text_printf(out, ",%s\n", cell_number(record.value.measured_error, DBL_DIG).string);
}

static void add_moment(text_t *out, const report_t *report, direction_t direction, const row_t *row)
{
    record_t record = new_record(DIRECTION_WORDS[direction].name, row->order, NULL, NAN);
    record.value = row->value;
    record.delta = row->delta;
    record.note = row->unconverged ? "not converged" : row->vanishes ? "vanishes" : NULL;
    add_record(out, report, record);
}

/* The brackets keep a negative term from passing for a formula. */
static void add_shares(task_t *task, text_t *out, const report_t *report, direction_t direction,
                       const row_t *row)
{
    text_t kind = {0}, term = {0};
    text_printf(&kind, "%s_term", DIRECTION_WORDS[direction].name);
    for (const share_t *share = row->share; share < row->share + row->shares; share++) {
        bool is_negative = fmpq_sgn(share->term.num.term->coefficient) < 0;
        text_truncate(&term, 0);
        text_add(&term, is_negative ? "(" : "");
        words_term(task, &term, &share->term, &(style_t){0}, false);
        text_add(&term, is_negative ? ")" : "");
        record_t record = new_record(kind.data, row->order, term.data, NAN);
        record.share = share->share;
        add_record(out, report, record);
    }
    text_clear(&kind);
    text_clear(&term);
}

static void add_components(text_t *out, const report_t *report, int order,
                           const comparison_t *value)
{
    for (size_t k = 0; k < report->entries; k++) {
        record_t record = new_record("component", order, report->entry[k].string, NAN);
        record.value = value[k];
        add_record(out, report, record);
    }
}

static void add_equations(task_t *task, text_t *out, const report_t *report, equation_kind_t kind)
{
    text_t formula = {0};
    for (size_t k = 0; k < report->equations[kind]; k++) {
        const equation_t *equation = report->equation[kind] + k;
        text_truncate(&formula, 0);
        words_equation(task, &formula, report, equation, FORMAT_PLAIN);
        record_t record = new_record(EQUATION_WORDS[kind].name, 0, text_string(&formula), NAN);
        record.value = equation->value;
        record.note = equation->premise;
        add_record(out, report, record);
    }
    text_clear(&formula);
}

static void add_verdict(text_t *out, const report_t *report)
{
    const cell_t verdict = words_verdict(report);
    record_t record = new_record("verdict", 0, NULL, NAN);
    if (report->verdict != VERDICT_UNDECIDED) {
        record.name = report->largest.name;
        record.value = report->largest.value;
    }
    record.note = verdict.string;
    add_record(out, report, record);
}

/* Clears the lines. */
static void add_list(text_t *out, const report_t *report, const char *kind, text_t *lines)
{
    for (char *rest = lines->data, *line; (line = origin_next_line(&rest));)
        add_record(out, report, new_record(kind, 0, line + strspn(line, " "), NAN));
    text_clear(lines);
}

static void add_origin(task_t *task, text_t *out, const report_t *report)
{
    text_t lines = {0};
    if (report->dataset)
        dataset_describe_fully(&lines, report->dataset);
    add_list(out, report, "data", &lines);
    for (size_t k = 0; report->dataset && dataset_file(report->dataset, k); k++)
        add_record(out, report, new_record("file", 0, dataset_file(report->dataset, k), NAN));
    origin_define(task, &lines, report, FORMAT_PLAIN);
    add_list(out, report, "definition", &lines);
}

static void add_scales(text_t *out, const report_t *report)
{
    add_record(out, report, new_record("flow", 0, "nu", report->viscosity));
    for (int k = 0; k < SCALES; k++) {
        record_t record = new_record("flow", 0, SCALE_WORDS[k].name, NAN);
        record.value = report->scale[k];
        add_record(out, report, record);
    }
}

void form_csv(task_t *task, text_t *out, const report_t *report, const style_t *style)
{
    (void)style;
    text_add(out,
             "source,kind,order,name,measured,predicted,error,delta,share,note,measured_error\n");
    for (direction_t direction = 0; direction < DIRECTIONS; direction++)
        for (size_t i = 0; i < report->rows[direction]; i++)
            add_moment(out, report, direction, report->row[direction] + i);
    for (direction_t direction = 0; direction < DIRECTIONS; direction++)
        for (size_t i = 0; i < report->rows[direction]; i++)
            add_shares(task, out, report, direction, report->row[direction] + i);
    add_components(out, report, 1, report->mean);
    add_components(out, report, 2, report->mean_square);
    add_equations(task, out, report, RELATIONS);
    add_equations(task, out, report, ESTIMATES);
    if (report->scheme.from) {
        record_t record = new_record("scheme", 0, report->scheme.from, report->scheme.change);
        record.note = report->scheme.to;
        add_record(out, report, record);
    }
    add_record(out, report, new_record("divergence", 0, NULL, report->divergence));
    for (int k = 0; k < BETCHOV_CONSTRAINTS; k++)
        add_record(out, report, new_record("betchov", k + 1, NULL, report->betchov[k]));
    add_record(out, report, new_record("samples", 0, NULL, report->samples));
    add_record(out, report, new_record("skipped", 0, NULL, report->skipped));
    if (report->viscosity > 0)
        add_scales(out, report);
    add_origin(task, out, report);
    add_record(out, report, new_record("p_value", 0, NULL, report->p_value));
    add_record(out, report, new_record("bound", 0, NULL, report->bound));
    add_verdict(out, report);
}
