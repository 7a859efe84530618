#include "config.h"

#include "report/words.h"

#include <inttypes.h>
#include <math.h>

#include "statistics/scales.h"

const table_words_t DIRECTION_WORDS[DIRECTIONS] = {
    [LONGITUDINAL] = {"longitudinal", "Longitudinal", "the diagonal components at hand"},
    [TRANSVERSE] = {"transverse", "Transverse", "the off-diagonal components at hand"}};

const table_words_t EQUATION_WORDS[EQUATION_KINDS] = {
    [RELATIONS] = {"relation", "Relations",
                   "The error is that of the difference of the two sides."},
    [ESTIMATES] = {"dissipation", "Dissipation",
                   "Each value is the dissipation over the viscosity, 2<tr(S^2)>."}};

const scale_words_t SCALE_WORDS[SCALES] = {
    [SCALE_DISSIPATION] = {"dissipation", "dissipation", "\\varepsilon"},
    [SCALE_VELOCITY] = {"u_rms", "u'", "u'"},
    [SCALE_TAYLOR] = {"taylor_scale", "Taylor scale", "\\lambda"},
    [SCALE_REYNOLDS] = {"re_lambda", "Re_lambda", "\\mathrm{Re}_{\\lambda}"},
    [SCALE_KOLMOGOROV] = {"eta", "eta", "\\eta"},
    [SCALE_RESOLUTION] = {"kmax_eta", "k_max*eta", "k_{\\max}\\eta"}};

void words_scales(text_t *out, const report_t *report)
{
    text_printf(out, "The viscosity is %s. ", cell_number(report->viscosity, 7).string);
    if (report->assumed)
        text_add(out, "The dissipation is the first of the estimates. ");
    text_add(out,
             isnan(report->scale[SCALE_VELOCITY].measured)
                 ? "The other scales need the velocity on a grid, and these data are gradients."
                 : "The errors are those that the dissipation brings. The highest wavenumber, "
                   "k_max, is pi over the widest step of the grid.");
    if (scales_are_unresolved(report)) {
        text_add(out, " Warning: ");
        scales_warn(out, report);
        text_add_char(out, '.');
    }
}

void words_legend(text_t *out, const report_t *report)
{
    text_add(out, "Moments above order 2 are standardised by the measured second moment. Each "
                  "measured value has its own standard error beside it. ");
    if (!report->testable)
        return;
    if (report->assumed)
        text_add(out, "The prediction is the best estimate from all the components at hand. ");
    else
        text_printf(out,
                    "The prediction is the exact %s formula, with the data's means of invariants. ",
                    words_adjective(report));
    text_add(out,
             "The column of errors is for the difference. Delta is the difference as a fraction "
             "of the measured value, and is left out where that is within its own error of 0.");
}

const char WORDS_UNCONVERGED[] = "A few samples carry this moment, so it has not converged.";

const char *words_subject(const report_t *report)
{
    return !report->symmetry.rotations ? "Moments"
           : report->symmetry.axis     ? "Axisymmetry"
                                       : "Isotropy";
}

const char *words_adjective(const report_t *report)
{
    return !report->symmetry.rotations ? "symmetric"
           : report->symmetry.axis     ? "axisymmetric"
                                       : "isotropic";
}

cell_t words_verdict(const report_t *report)
{
    cell_t cell;
    const char *name = symmetry_name(report->symmetry), *where = strchr(name, ' ');
    if (report->verdict == VERDICT_CONSISTENT)
        snprintf(cell.string, sizeof cell.string, "consistent with %s", name);
    else if (report->verdict == VERDICT_REJECTED)
        snprintf(cell.string, sizeof cell.string, "not %s%s", words_adjective(report),
                 where && report->symmetry.rotations ? where : "");
    else
        snprintf(cell.string, sizeof cell.string,
                 report->testable ? "too little data to say" : "nothing to test");
    return cell;
}

const char *words_pooled(const report_t *report, direction_t direction)
{
    if (report->assumed || report->symmetry.dimension == 2)
        return DIRECTION_WORDS[direction].contents;
    return direction == LONGITUDINAL ? "the three diagonal components"
                                     : "the six off-diagonal components";
}

bool words_any_shares(const report_t *report)
{
    return !report->assumed && symmetry_is_isotropic(report->symmetry);
}

bool words_any_unconverged(const report_t *report)
{
    for (int direction = 0; direction < DIRECTIONS; direction++)
        for (size_t i = 0; i < report->rows[direction]; i++)
            if (report->row[direction][i].unconverged)
                return true;
    return false;
}

void words_samples(text_t *out, const report_t *report)
{
    text_printf(out, "%" PRIu64 " sample%s", report->samples, report->samples == 1 ? "" : "s");
    if (report->blocks > 1)
        text_printf(out, ", with errors from %zu blocks", report->blocks);
    text_add_char(out, '.');
    if (report->skipped > 0)
        text_printf(out, " Another %" PRIu64 " %s left out for NaN or infinity, or as missing.",
                    report->skipped, report->skipped == 1 ? "was" : "were");
}

/* Below this, a ratio to the size of the gradient is the rounding of single precision. */
static cell_t cell_of_ratio(double ratio)
{
    return cell_number(fabs(ratio) < 1e-6 ? 0 : ratio, 3);
}

void words_constraints(text_t *out, const report_t *report)
{
    const double most_change = 0.05;
    const scheme_change_t *scheme = &report->scheme;
    if (scheme->from)
        text_printf(
            out,
            "From the finite differences %s to %s, the longitudinal second moment %s by %s. %s",
            scheme->from, scheme->to, scheme->change < 0 ? "falls" : "rises",
            cell_percent(fabs(scheme->change)).string,
            fabs(scheme->change) > most_change
                ? "Warning: the grid is coarse or the data are noisy, so the moments have a bias "
                  "that their errors leave out. "
                : "");
    if (isfinite(report->divergence))
        text_printf(out, "The rms divergence is %s times the rms of a diagonal component. ",
                    cell_of_ratio(report->divergence).string);
    if (isfinite(report->betchov[0]))
        text_printf(out,
                    "The Betchov residuals of degree 1, 2 and 3, which vanish in homogeneous flow, "
                    "are %s, %s and %s, in units of the rms norm of the gradient. ",
                    cell_of_ratio(report->betchov[0]).string,
                    cell_of_ratio(report->betchov[1]).string,
                    cell_of_ratio(report->betchov[2]).string);
    if (report->assumed)
        text_printf(out,
                    "Some components were not measured, so the predictions and the estimates take "
                    "the flow to be incompressible%s.",
                    report->assumed & ASSUME_HOMOGENEOUS ? " and homogeneous" : "");
    else
        text_add(out, "The prediction assumes neither incompressibility nor homogeneity.");
}

void words_term(task_t *task, text_t *out, const expr_t *term, const style_t *style, bool display)
{
    engine_t engine;
    engine_init(&engine, task);
    if (display)
        print_display(&engine, out, NULL, term, style);
    else
        print_expr(&engine, out, term, style);
    engine_clear(&engine);
}

void words_equation(task_t *task, text_t *out, const report_t *report, const equation_t *equation,
                    format_t format)
{
    const style_t style = {.format = format};
    engine_t engine;
    engine_init(&engine, task);
    engine.variables = report->variables;
    engine.symmetry = report->symmetry;
    if (equation->left.num.length > 0) {
        print_expr(&engine, out, &equation->left, &style);
        text_add(out, " = ");
    }
    print_expr(&engine, out, &equation->right, &style);
    engine_clear(&engine);
}
