/* Each test is the difference between a measured moment and its average over rotations, in units of
 * its standard error. That is corrected for skewness, and Student's t gives its chance. The p-value
 * is the chance that the least of so many chances is as small (Sidak). Below the level, the
 * symmetry is rejected. Above it, the symmetry passes only if a gross departure is ruled out. */
#include "config.h"

#include "statistics/verdict.h"

#include <math.h>

#include "statistics/student.h"

enum { LEAST_SAMPLES = 200 };

static const double LEVEL = 0.01;

/* The symmetry stays open if a second moment may be off by more than this fraction, or if the data
 * are worth fewer independent samples than it takes to know their errors. */
static const double GROSS = 0.6, LEAST_INDEPENDENT = 50;

/* Student's tails are not known more closely. */
static const double LEAST_CHANCE = 1e-12;

/* With its sign. It is finite even for data that do not scatter. */
static double standard_errors(const test_t *test)
{
    return (double)(test->difference.whole / hypotl(test->value.error, test->rounding));
}

/* Samples that miss the long tail of a skewed difference have both a mean that is off and an error
 * that is too small. Hall's cubic in t undoes this; it is never let strengthen the evidence. */
static double evidence(const test_t *test, const means_t *means)
{
    double t = standard_errors(test);
    if (test->least_error > hypotl(test->value.error, test->rounding))
        t = (double)(test->difference.whole / test->least_error);
    if (!test_scatters(test, means))
        return fabs(t);
    double skew = scatter_skewness(means, &test->difference) / 3;
    return fmin(fabs(t), fabs(t + skew * t * t + skew * skew * t * t * t / 3 + skew / 2));
}

/* Its size is Delta wherever that has a meaning, so that it agrees with the tables. */
static void describe(departure_t *out, const test_t *test, const tests_t *tests,
                     const means_t *means)
{
    out->is_row = test >= tests->section[SECTION_ROWS] && test < tests->section[SECTION_EQUATIONS];
    memcpy(out->name, test->formula->name, sizeof out->name);
    out->value = test_restore(test, means);
    out->standard_errors = fabs(standard_errors(test));
    out->is_delta = !test_vanishes(test) && (out->is_row || test->value.predicted != 0);
    out->size =
        out->is_delta ? test_delta(test) : (double)(fabsl(test->difference.whole) / test->size);
}

static const char *too_little(const report_t *report, const tests_t *tests, const means_t *means)
{
    if (!report->testable)
        return "The symmetry in force sets no relation among the moments at hand.";
    if (report->samples < LEAST_SAMPLES)
        return "There are too few samples: a verdict takes at least 200.";
    if (means->blocks < LEAST_GROUPS)
        return "The samples make too few blocks: a verdict takes at least 8.";
    return tests->all->size == 0 ? "Every gradient is zero." : NULL;
}

static double p_value(double least_chance, size_t tests)
{
    return -expm1((double)tests * log1p(-least_chance));
}

/* Finds the p-value, the largest departure and the lowest order that fails. Returns whether the
 * samples drift. */
static bool combine(report_t *report, const tests_t *tests, const means_t *means)
{
    const test_t *worst = tests->section[SECTION_PRODUCTS], *end = tests->all + tests->count;
    double least_chance = 1, most_evidence = 0;
    size_t possible = 0;
    bool drifts = false;
    for (const test_t *test = tests->all; test < end; test++) {
        report->tests += test_differs(test);
        possible += test->formula->is_tested;
    }
    if (report->tests == 0)
        report->tests = possible;
    for (const test_t *test = tests->all; test < end; test++) {
        if (!test_differs(test))
            continue;
        /* Chances too small to tell apart are ranked by t. */
        double t = evidence(test, means);
        double chance = fmax(student_tails(t, test->grouping.freedom), LEAST_CHANCE);
        if (chance < least_chance || (chance == least_chance && t > most_evidence)) {
            worst = test;
            least_chance = chance;
            most_evidence = t;
        }
        if (p_value(chance, report->tests) < LEVEL &&
            (!report->failing_order || test->formula->degree < report->failing_order))
            report->failing_order = test->formula->degree;
        drifts |= test->grouping.drifts;
    }
    report->p_value = p_value(least_chance, report->tests);
    describe(&report->largest, worst, tests, means);
    return drifts;
}

/* The most by which the mean of a product of two entries may differ from its prediction, over the
 * rms that is predicted for each. Only the largest limit must hold, so the risk is not divided. */
static double bound_departures(const formulas_t *formulas, const tests_t *tests)
{
    size_t entries = formulas_in(formulas, SECTION_MEANS);
    long double bound = 0;
    for (size_t a = 0; a < entries; a++) {
        const test_t *square = tests->all + formulas->square[a];
        const test_t *end =
            a + 1 < entries ? tests->all + formulas->square[a + 1] : tests->section[SECTION_ROWS];
        for (const test_t *test = square; test < end; test++) {
            const test_t *other = tests->all + formulas->square[a + (size_t)(test - square)];
            long double scale = sqrtl(fabsl(square->value.predicted * other->value.predicted));
            long double limit = fabsl(test->difference.whole) +
                                student_limit(2 * (1 - BOUND_CONFIDENCE), test->grouping.freedom) *
                                    test->value.error;
            if (test->formula->is_tested && limit > test->rounding)
                bound = fmaxl(bound, limit / fmaxl(scale, test->rounding));
        }
    }
    return (double)bound;
}

/* So many independent Gaussian samples would give the mean squares the errors that they have. */
static double count_independent(const formulas_t *formulas, const tests_t *tests, uint64_t samples)
{
    long double squares = 0, variances = 0;
    for (size_t a = 0; a < formulas_in(formulas, SECTION_MEANS); a++) {
        const test_t *square = tests->all + formulas->square[a];
        if (square->formula->degree_in[0] > 0) {
            squares += powl(square->value.measured, 2);
            variances += powl(square->value.measured_error, 2);
        }
    }
    return (double)fminl(fmaxl(2 * squares / variances, 1), samples);
}

static void judge(report_t *report, const formulas_t *formulas, const tests_t *tests,
                  const means_t *means)
{
    for (const test_t *test = tests->all; test < tests->all + tests->count; test++)
        report->testable |= test->formula->is_tested && test->formula->degree > 1;
    report->level = LEVEL;
    report->p_value = report->bound = report->independent = NAN;
    report->undecided = too_little(report, tests, means);
    if (report->undecided)
        return;
    bool drifts = combine(report, tests, means);
    report->bound = bound_departures(formulas, tests);
    report->independent = count_independent(formulas, tests, report->samples);
    if (report->p_value < LEVEL)
        report->verdict = VERDICT_REJECTED;
    else if (drifts)
        report->undecided = "The samples are correlated throughout, as in a short, drifting or "
                            "sorted series, so their errors are unknown.";
    else if (report->bound > GROSS || report->independent < LEAST_INDEPENDENT)
        report->undecided = "A few eddies or events carry the gradients, so even a gross departure "
                            "could have gone unseen.";
    else
        report->verdict = VERDICT_CONSISTENT;
}

static bool tests_a_square(const formulas_t *formulas)
{
    bool found = false;
    for (size_t a = 0; a < formulas_in(formulas, SECTION_MEANS); a++)
        found |= formulas->formula[formulas->square[a]].is_tested;
    return found;
}

/* The sums at hand are enough to test any symmetry at orders 1 and 2. To pass one that only sets
 * some products to 0, as on a line, would say too little. */
static verdict_t judge_axis(task_t *task, const formulas_t *formulas, const means_t *means,
                            uint64_t samples, int axis)
{
    report_t report = {.samples = samples};
    formulas_t *about = formulas_about_axis(task, formulas, axis);
    if (about) {
        tests_t tests;
        tests_init(&tests, about, means);
        judge(&report, about, &tests, means);
        tests_clear(&tests);
        if (report.verdict == VERDICT_CONSISTENT && !tests_a_square(about))
            report.verdict = VERDICT_UNDECIDED;
    }
    formulas_free(about);
    return report.verdict;
}

void verdict_reach(task_t *task, report_t *report, const formulas_t *formulas, const tests_t *tests,
                   const means_t *means)
{
    judge(report, formulas, tests, means);
    if (report->verdict != VERDICT_REJECTED || report->failing_order > 2 ||
        !symmetry_is_isotropic(formulas->symmetry))
        return;
    for (int axis = 1; axis <= 3; axis++)
        report->about_axis[axis - 1] = judge_axis(task, formulas, means, report->samples, axis);
}
