#include "config.h"

#include "report/grounds.h"

#include <math.h>

bool grounds_are_marginal(const report_t *report)
{
    const double factor = 5;
    return report->p_value > report->level / factor && report->p_value < report->level * factor;
}

static void add_p_value(text_t *out, const report_t *report)
{
    const double least = 1e-9, most = 0.99, p = report->p_value;
    text_printf(out, "The %zu tests together give a p-value %s %s, and %s %s at the level of %g%%.",
                report->tests,
                p < least  ? "below"
                : p > most ? "above"
                           : "of",
                cell_number(fmin(fmax(p, least), most), 2).string,
                report->verdict == VERDICT_REJECTED ? "reject" : "do not reject",
                symmetry_name(report->symmetry), 100 * report->level);
    if (grounds_are_marginal(report))
        text_add(out, " That is marginal: more data could decide it either way.");
}

static void add_bound(text_t *out, const report_t *report)
{
    text_printf(out, " The samples are worth about %.0f independent ones.",
                strtod(cell_number(report->independent, 2).string, NULL));
    if (report->bound >= 1)
        text_add(out, " Not even a departure of 100% in a second moment is ruled out.");
    else
        text_printf(
            out, " %s of more than %g%% in any second moment is ruled out, with %g%% confidence.",
            report->verdict == VERDICT_CONSISTENT ? "A departure" : "Only a departure",
            report->bound < 0.1 ? ceil(1000 * report->bound) / 10 : ceil(100 * report->bound),
            100 * BOUND_CONFIDENCE);
}

/* A row of the tables is standardised, so its raw values would be new numbers. */
static void add_largest(text_t *out, const report_t *report)
{
    const departure_t *largest = &report->largest;
    cells_t cells = cells_of(&largest->value);
    text_printf(out, " The largest departure is in %s", largest->name);
    if (!largest->is_row)
        text_printf(out, ", which is %s where %s gives %s", cells.measured.string,
                    symmetry_name(report->symmetry), cells.predicted.string);
    /* Data that do not scatter have only their rounding for an error. */
    const double most = 100;
    text_printf(out, ". That is %s%s standard errors",
                largest->standard_errors > most ? "over " : "",
                cell_number(fmin(largest->standard_errors, most), 3).string);
    if (largest->is_delta)
        text_printf(out, ", and a Delta of %s", cell_percent(largest->size).string);
    text_add_char(out, '.');
}

static void add_axes(text_t *out, const report_t *report)
{
    int passed = 0, rejected = 0;
    for (int k = 0; k < 3; k++) {
        rejected += report->about_axis[k] == VERDICT_REJECTED;
        if (report->about_axis[k] == VERDICT_CONSISTENT)
            text_printf(out, "%s x%d",
                        passed++
                            ? " or"
                            : " At orders 1 and 2 the data are consistent with axisymmetry about",
                        k + 1);
    }
    if (passed)
        text_add(out, ". To test its higher orders, assume it and report again.");
    else if (rejected == 3)
        text_add(out, " Axisymmetry fails too, about each of x1, x2 and x3.");
    else if (report->failing_order <= 2 && symmetry_is_isotropic(report->symmetry))
        text_add(out, " These data cannot show whether an axisymmetry holds.");
}

static void add_manner(text_t *out, const report_t *report)
{
    if (report->failing_order > 2)
        text_printf(out, " Only high orders fail: every test below order %d passes.",
                    report->failing_order);
    if (report->failing_order == 1)
        text_add(out, " Even the mean gradient fails; the option fluctuation takes it away.");
    add_axes(out, report);
}

void grounds_explain(text_t *out, const report_t *report)
{
    if (report->undecided)
        text_printf(out, "%s%s", report->undecided, isnan(report->p_value) ? "" : " ");
    if (isnan(report->p_value))
        return;
    add_p_value(out, report);
    add_largest(out, report);
    if (report->verdict == VERDICT_REJECTED)
        add_manner(out, report);
    else
        add_bound(out, report);
}
