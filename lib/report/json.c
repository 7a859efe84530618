/* The report on one line of JSON. doc/report.md fixes the fields. */
#include "config.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>

#include "format/json_text.h"
#include "report/form.h"
#include "report/grounds.h"
#include "report/origin.h"
#include "statistics/scales.h"

/* `before` is the punctuation and the key. */
static void add_number(text_t *out, const char *before, long double number)
{
    cell_t cell = cell_number(number, DBL_DIG);
    text_printf(out, "%s%s", before, cell.string[0] ? cell.string : "null");
}

static void add_comparison(text_t *out, const comparison_t *value)
{
    add_number(out, "\"measured\": ", value->measured);
    add_number(out, ", \"predicted\": ", value->predicted);
    add_number(out, ", \"error\": ", value->error);
    add_number(out, ", \"measured_error\": ", value->measured_error);
}

static const char *truth(bool holds)
{
    return holds ? "true" : "false";
}

static void add_row(task_t *task, text_t *out, const row_t *row)
{
    text_t term = {0};
    text_printf(out, "{\"order\": %d, ", row->order);
    add_comparison(out, &row->value);
    add_number(out, ", \"delta\": ", row->delta);
    text_printf(out, ", \"vanishes\": %s, \"converged\": %s, \"terms\": [", truth(row->vanishes),
                truth(!row->unconverged));
    for (size_t k = 0; k < row->shares; k++) {
        text_truncate(&term, 0);
        words_term(task, &term, &row->share[k].term, &(style_t){0}, false);
        text_add(out, k > 0 ? ", {\"term\": " : "{\"term\": ");
        json_string(out, text_string(&term));
        add_number(out, ", \"share\": ", row->share[k].share);
        text_add(out, "}");
    }
    text_add(out, "]}");
    text_clear(&term);
}

static void add_verdict(text_t *out, const report_t *report)
{
    static const char *const TRUTHS[] = {
        [VERDICT_UNDECIDED] = "null", [VERDICT_CONSISTENT] = "true", [VERDICT_REJECTED] = "false"};
    text_t grounds = {0};
    grounds_explain(&grounds, report);
    /* Data that fail a lesser symmetry are not isotropic, but those that pass it need not be. */
    bool tells_isotropy = report->verdict == VERDICT_REJECTED ||
                          (report->symmetry.rotations && !report->symmetry.axis);
    text_printf(out, ", \"isotropic\": %s, \"symmetry\": \"%s\", \"consistent\": %s, \"reason\": ",
                TRUTHS[tells_isotropy ? report->verdict : VERDICT_UNDECIDED],
                symmetry_name(report->symmetry), TRUTHS[report->verdict]);
    json_string(out, text_string(&grounds));
    text_clear(&grounds);
    add_number(out, ", \"level\": ", report->level);
    add_number(out, ", \"p_value\": ", report->p_value);
    text_printf(out, ", \"marginal\": %s", truth(grounds_are_marginal(report)));
    add_number(
        out, ", \"failing_order\": ", report->failing_order ? (double)report->failing_order : NAN);
    text_add(out, ", \"passes\": [");
    for (int axis = 1, count = 0; axis <= 3; axis++)
        if (report->about_axis[axis - 1] == VERDICT_CONSISTENT)
            text_printf(out, "%s\"%s\"", count++ ? ", " : "",
                        symmetry_name((symmetry_t){3, axis, .rotations = true}));
    text_add(out, "]");
    add_number(out, ", \"bound\": ", report->bound);
    add_number(out, ", \"independent_samples\": ", report->independent);
    text_printf(out, ", \"tests\": %zu, \"largest\": ", report->tests);
    if (isnan(report->p_value)) {
        text_add(out, "null");
        return;
    }
    text_add(out, "{\"name\": ");
    json_string(out, report->largest.name);
    text_add(out, ", ");
    add_comparison(out, &report->largest.value);
    add_number(out, ", \"standard_errors\": ", report->largest.standard_errors);
    add_number(out, ", \"size\": ", report->largest.size);
    text_add(out, "}");
}

static void add_equations(task_t *task, text_t *out, const report_t *report, equation_kind_t kind)
{
    text_t formula = {0};
    text_printf(out, ", \"%s\": [", kind == RELATIONS ? "relations" : "dissipation");
    for (size_t k = 0; k < report->equations[kind]; k++) {
        const equation_t *equation = report->equation[kind] + k;
        text_truncate(&formula, 0);
        words_equation(task, &formula, report, equation, FORMAT_PLAIN);
        text_add(out, k > 0 ? ", {\"formula\": " : "{\"formula\": ");
        json_string(out, text_string(&formula));
        text_add(out, ", ");
        if (kind == RELATIONS) {
            add_comparison(out, &equation->value);
        } else {
            text_printf(out, "\"assuming\": \"%s\"", equation->premise);
            add_number(out, ", \"value\": ", equation->value.measured);
            add_number(out, ", \"error\": ", equation->value.error);
        }
        text_add(out, "}");
    }
    text_add(out, "]");
    text_clear(&formula);
}

static void add_components(text_t *out, const report_t *report, const char *key,
                           const comparison_t *value)
{
    text_printf(out, ", \"%s\": {", key);
    for (size_t k = 0; k < report->entries; k++) {
        text_printf(out, "%s\"%s\": {", k > 0 ? ", " : "", report->entry[k].string);
        add_comparison(out, value + k);
        text_add(out, "}");
    }
    text_add(out, "}");
}

static void add_scales(text_t *out, const report_t *report)
{
    for (int of_errors = 0; of_errors < 2; of_errors++) {
        text_add(out, of_errors ? "}, \"flow_error\": {" : ", \"flow\": {");
        for (int k = 0; k < SCALES; k++) {
            text_printf(out, "%s\"%s\": ", k ? ", " : "", SCALE_WORDS[k].name);
            add_number(out, "",
                       of_errors ? report->scale[k].measured_error : report->scale[k].measured);
        }
    }
    add_number(out, "}, \"nu\": ", report->viscosity);
    text_printf(out, ", \"under_resolved\": %s",
                isnan(report->scale[SCALE_RESOLUTION].measured)
                    ? "null"
                    : truth(scales_are_unresolved(report)));
}

static void add_grid(text_t *out, const dataset_grid_t *grid)
{
    text_printf(out, ", \"grid\": [%zu, %zu, %zu]", grid->points[0], grid->points[1],
                grid->points[2]);
    for (int d = 0; d < 3; d++)
        add_number(out, d ? ", " : ", \"box\": [", (double)grid->points[d] * grid->spacing[d]);
    text_printf(out, "], \"periodic\": %s, \"derivative\": \"%s\"", truth(grid->periodic),
                grid->derivative);
}

/* Clears the lines. */
static void add_list(text_t *out, const char *key, text_t *lines)
{
    text_printf(out, ", \"%s\": [", key);
    for (char *rest = lines->data, *line; (line = origin_next_line(&rest));) {
        json_string(out, line + strspn(line, " "));
        text_add(out, *rest ? ", " : "");
    }
    text_add(out, "]");
    text_clear(lines);
}

static void add_data(text_t *out, const dataset_t *dataset)
{
    dataset_grid_t grid = dataset_grid(dataset);
    text_t lines = {0};
    text_add(out, ", \"data\": {\"files\": [");
    for (size_t k = 0; dataset_file(dataset, k); k++) {
        text_add(out, k ? ", " : "");
        json_string(out, dataset_file(dataset, k));
    }
    text_printf(out, "], \"snapshots\": %zu", grid.snapshots);
    if (grid.dimension > 0 && !grid.varies)
        add_grid(out, &grid);
    dataset_describe_fully(&lines, dataset);
    add_list(out, "description", &lines);
    text_add(out, "}");
}

void form_json(task_t *task, text_t *out, const report_t *report, const style_t *style)
{
    text_t lines = {0};
    (void)style;
    text_add(out, "{\"source\": ");
    json_string(out, report->source);
    text_printf(out, ", \"samples\": %" PRIu64 ", \"skipped\": %" PRIu64 ", \"blocks\": %zu",
                report->samples, report->skipped, report->blocks);
    add_verdict(out, report);
    for (int direction = 0; direction < DIRECTIONS; direction++) {
        text_printf(out, ", \"%s\": [", DIRECTION_WORDS[direction].name);
        for (size_t i = 0; i < report->rows[direction]; i++) {
            text_add(out, i > 0 ? ", " : "");
            add_row(task, out, report->row[direction] + i);
        }
        text_add(out, "]");
    }
    add_components(out, report, "mean", report->mean);
    add_components(out, report, "mean_square", report->mean_square);
    add_equations(task, out, report, RELATIONS);
    add_equations(task, out, report, ESTIMATES);
    if (report->scheme.from) {
        text_printf(out, ", \"scheme\": {\"from\": \"%s\", \"to\": \"%s\"", report->scheme.from,
                    report->scheme.to);
        add_number(out, ", \"change\": ", report->scheme.change);
        text_add(out, "}");
    }
    if (report->viscosity > 0)
        add_scales(out, report);
    if (report->dataset)
        add_data(out, report->dataset);
    origin_define(task, &lines, report, FORMAT_PLAIN);
    add_list(out, "definitions", &lines);
    add_number(out, ", \"divergence\": ", report->divergence);
    for (int k = 0; k < BETCHOV_CONSTRAINTS; k++)
        add_number(out, k > 0 ? ", " : ", \"betchov\": [", report->betchov[k]);
    text_add(out, "]}\n");
}
