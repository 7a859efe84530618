#include "config.h"

#include "statistics/analysis.h"

#include <math.h>

#include "average/ensemble.h"
#include "base/memory.h"
#include "statistics/verdict.h"

static const double LEAST_SHARE = 1e-4;

/* A moment that k samples carry has a relative error near 1/sqrt(k). */
static const double CONVERGED_ERROR = 0.2;

static long double ratio(long double above, long double below)
{
    return below == 0 ? NAN : above / below;
}

static void list_shares(task_t *task, row_t *row, const test_t *test, const means_t *means)
{
    const formula_t *formula = test->formula;
    if (fabsl(test->value.predicted) <= test->rounding)
        return;

    row->share = memory_array(formula->predicted.length, sizeof *row->share);
    for (size_t k = 0; k < formula->predicted.length; k++) {
        const term_t *term = formula->prediction.num.term + k;
        long double part = means_of_addend(means, formula->predicted.addend + k);
        share_t share = {.share = (double)(part / test->value.predicted)};
        if (fabs(share.share) < LEAST_SHARE)
            continue;
        poly_set_term(&share.term.num, term->coefficient, term->monomial);
        ensemble_wrap(task, &share.term);
        row->share[row->shares++] = share;
    }
}

/* The mean of the modulus of the power. At an odd order it is continued from the even ones below,
 * which are in the tests before. */
static long double absolute_moment(const test_t *test)
{
    int order = test->formula->degree;
    if (order % 2 == 0)
        return test->value.measured;
    long double below = test[-1].value.measured;
    return below * sqrtl(order > 3 ? ratio(below, test[-3].value.measured) : below);
}

/* A moment that the symmetry ties to no other has no prediction. */
static comparison_t as_far_as_tested(const test_t *test, comparison_t value)
{
    return test->formula->is_tested
               ? value
               : (comparison_t){value.measured, NAN, NAN, value.measured_error};
}

static comparison_t compare(const test_t *test, const means_t *means)
{
    return as_far_as_tested(test, test_restore(test, means));
}

/* That of moment / second^(order/2), times that divisor. To first order it is the error of one
 * combination of the two, in which a change of amplitude cancels. */
static long double standardised_error(const test_t *test, const test_t *second,
                                      const means_t *means)
{
    long double weight =
        test->formula->degree / 2.0L * ratio(test->measured.whole, second->measured.whole);
    series_t series = {.whole = test->measured.whole - weight * second->measured.whole};
    for (size_t b = 0; b < means->blocks; b++)
        series.block[b] = test->measured.block[b] - weight * second->measured.block[b];
    return test_error_of(test, &series, &test->grouping, means);
}

static void fill_row(row_t *row, const test_t *test, const test_t *second, const means_t *means)
{
    row->order = test->formula->degree;
    row->value = compare(test, means);
    if (row->order > 2) {
        comparison_t raw = as_far_as_tested(test, test->value);
        long double unit = powl(second->value.measured, row->order / 2.0L);
        row->value = (comparison_t){ratio(raw.measured, unit), ratio(raw.predicted, unit),
                                    ratio(raw.error, unit),
                                    ratio(standardised_error(test, second, means), unit)};
    }
    grouping_t plain = scatter_plain(means);
    row->delta = test->formula->is_tested ? test_delta(test) : NAN;
    row->vanishes = test_vanishes(test);
    row->unconverged =
        scatter_error(means, &test->measured, &plain) > CONVERGED_ERROR * absolute_moment(test);
}

static void fill_rows(task_t *task, report_t *report, const formulas_t *formulas,
                      const tests_t *tests, const means_t *means)
{
    for (int d = 0; d < DIRECTIONS; d++) {
        const test_t *test = tests->section[SECTION_ROWS + d];
        report->rows[d] = formulas_in(formulas, SECTION_ROWS + d);
        report->row[d] = memory_array(report->rows[d], sizeof *report->row[d]);
        for (size_t k = 0; k < report->rows[d]; k++) {
            fill_row(report->row[d] + k, test + k, test, means);
            if (formulas->is_classical)
                list_shares(task, report->row[d] + k, test + k, means);
        }
    }
}

static void fill_equations(task_t *task, report_t *report, const formulas_t *formulas,
                           const tests_t *tests, const means_t *means)
{
    const test_t *first = tests->section[SECTION_EQUATIONS + ESTIMATES];
    report->dissipation = first < tests->section[SECTIONS] ? compare(first, means)
                                                           : (comparison_t){NAN, NAN, NAN, NAN};
    /* The paper's case has no table of estimates. */
    for (int kind = 0; kind < (formulas->is_classical ? ESTIMATES : EQUATION_KINDS); kind++) {
        const test_t *test = tests->section[SECTION_EQUATIONS + kind];
        report->equations[kind] = formulas_in(formulas, SECTION_EQUATIONS + kind);
        report->equation[kind] = memory_array(report->equations[kind], sizeof(equation_t));
        for (equation_t *equation = report->equation[kind];
             test < tests->section[SECTION_EQUATIONS + kind + 1]; equation++, test++) {
            equation->value = test_restore(test, means);
            if (kind == RELATIONS) {
                expr_set(&equation->left, &test->formula->moment);
                expr_set(&equation->right, &test->formula->prediction);
            } else {
                memcpy(equation->premise, test->formula->name, sizeof equation->premise);
                expr_set(&equation->right, &test->formula->moment);
                equation->value.predicted = NAN;
                equation->value.error = equation->value.measured_error;
            }
            ensemble_wrap(task, &equation->left);
            ensemble_wrap(task, &equation->right);
        }
    }
}

static void fill_entries(report_t *report, const formulas_t *formulas, const tests_t *tests,
                         const means_t *means)
{
    report->entries = formulas_in(formulas, SECTION_MEANS);
    for (size_t k = 0; k < report->entries; k++) {
        report->entry[k] = formulas->entry[k];
        report->mean[k] = compare(tests->all + k, means);
        report->mean_square[k] = compare(tests->all + formulas->square[k], means);
    }
}

static void fill_constraints(report_t *report, const formulas_t *formulas, const tests_t *tests,
                             const means_t *means)
{
    const test_t *diagonal = tests->section[SECTION_ROWS + LONGITUDINAL];
    report->divergence =
        formulas->divergence.length
            ? (double)sqrtl(ratio(means_of(means, &formulas->divergence), diagonal->value.measured))
            : NAN;
    long double norm = sqrtl(9 * means_of(means, formulas->mean_square));
    for (size_t n = 0; n < COUNT_OF(report->betchov); n++)
        report->betchov[n] =
            formulas->betchov[n].length
                ? (double)ratio(means_of(means, formulas->betchov + n), powl(norm, n + 1.0L))
                : NAN;
}

report_t *report_new(task_t *task, const formulas_t *formulas, const accumulator_t *accumulator,
                     const char *source, uint64_t skipped)
{
    if (task_ok(task) && accumulator_samples(accumulator) == 0)
        task_fail(task, "%s: there are no valid samples", source);
    if (!task_ok(task))
        return NULL;
    report_t *report = memory_array(1, sizeof *report);
    *report = (report_t){.source = memory_string(source, strlen(source)),
                         .samples = accumulator_samples(accumulator),
                         .skipped = skipped,
                         .variables = formulas->variables,
                         .symmetry = formulas->symmetry,
                         .assumed = formulas->assumed};
    means_t means;
    tests_t tests;
    means_init(task, &means, formulas, accumulator);
    tests_init(&tests, formulas, &means);
    report->blocks = tests.section[SECTION_ROWS]->grouping.groups;
    fill_rows(task, report, formulas, &tests, &means);
    fill_equations(task, report, formulas, &tests, &means);
    fill_entries(report, formulas, &tests, &means);
    fill_constraints(report, formulas, &tests, &means);
    verdict_reach(task, report, formulas, &tests, &means);
    tests_clear(&tests);
    means_clear(&means);
    if (task_ok(task))
        return report;
    report_free(report);
    return NULL;
}

report_t *report_of_sums(task_t *task, const formulas_t *formulas, const accumulator_t *accumulator,
                         const dataset_t *dataset, uint64_t skipped)
{
    scheme_change_t scheme;
    bool has_scheme = task_ok(task) && dataset_scheme_change(task, dataset, &scheme);
    report_t *report = report_new(task, formulas, accumulator, dataset_name(dataset), skipped);
    if (report)
        report->dataset = dataset_share((dataset_t *)dataset);
    if (report && has_scheme)
        report->scheme = scheme;
    return report;
}

report_t *report_dataset(engine_t *engine, const dataset_t *dataset, int order)
{
    formulas_t *formulas = formulas_new(engine, dataset_components(dataset), order);
    if (!formulas)
        return NULL;
    accumulator_t *accumulator = accumulator_new(formulas->program);
    uint64_t skipped = accumulator_add_dataset(engine->task, accumulator, dataset);
    report_t *report = report_of_sums(engine->task, formulas, accumulator, dataset, skipped);
    accumulator_free(accumulator);
    formulas_free(formulas);
    return report;
}
