/* An error is what the scatter between blocks shows (scatter.c), widened for the eddies that are
 * larger than the blocks (eddies.c). */
#include "config.h"

#include "statistics/testing.h"

#include <float.h>
#include <math.h>

#include "base/memory.h"
#include "statistics/eddies.h"

/* The data may have been kept in single precision, and the terms of a formula may cancel. */
static const double DATA_ROUNDING = 8 * FLT_EPSILON, TERM_ROUNDING = 1000 * DBL_EPSILON;

/* The square of a component of one eddy, turned at random, has about twice its squared mean as its
 * variance. The means of tiles keep only 2/3 of the concentration of the longest waves. */
static const double EDDY_VARIANCE = 3;

static long double without_noise(long double value, long double noise)
{
    return fabsl(value) <= noise ? 0 : value;
}

/* An even power is a sum without cancellation, and so is exact however small. */
static bool may_cancel(const formula_t *formula)
{
    return formula->degree % 2 || formula->predicted.length == 0;
}

/* `rms` is that of an entry of each tensor. */
static void test_init(test_t *test, const formula_t *formula, const means_t *means,
                      const long double *rms)
{
    const linear_t *predicted = &formula->predicted;
    *test = (test_t){.formula = formula, .size = 1};
    test->measured_grouping = test->grouping = scatter_plain(means);
    means_series(&test->measured, means, &formula->measured, NULL);
    means_series(&test->difference, means, &formula->measured, predicted);
    long double prediction = means_of(means, predicted), noise = 0;
    for (size_t k = 0; k < predicted->length; k++)
        noise += TERM_ROUNDING * fabsl(means_of_addend(means, predicted->addend + k));
    for (int tensor = 0; tensor < MOST_HELD; tensor++)
        test->size *= powl(rms[tensor], formula->degree_in[tensor]);
    long double own_noise = may_cancel(formula) ? TERM_ROUNDING * test->size : 0;
    test->value.measured = without_noise(test->measured.whole, own_noise);
    test->value.predicted = without_noise(prediction, noise + own_noise);
    test->size = fmaxl(test->size, fmaxl(fabsl(test->value.measured), fabsl(prediction)));
    test->rounding = DATA_ROUNDING * test->size + noise;
}

/* A difference that vanishes identically, as mean(A12) does in a periodic box, tests nothing. */
bool test_differs(const test_t *test)
{
    return test->formula->is_tested && fabsl(test->difference.whole) > test->rounding;
}

static bool varies(const series_t *series, const means_t *means, long double rounding)
{
    for (size_t b = 0; b < means->blocks; b++)
        if (fabsl(series->block[b] - series->whole) > rounding)
            return true;
    return false;
}

bool test_scatters(const test_t *test, const means_t *means)
{
    return varies(&test->difference, means, test->rounding);
}

/* A correlation is too noisy to measure on one test, so a family of them shares its grouping. */
static grouping_t group_family(const test_t *first, const test_t *end, const means_t *means,
                               bool of_measured)
{
    const series_t **series = memory_array((size_t)(end - first), sizeof *series);
    size_t used = 0;
    for (const test_t *test = first; test < end; test++) {
        series[used] = of_measured ? &test->measured : &test->difference;
        used += fabsl(series[used]->whole) > test->rounding &&
                varies(series[used], means, test->rounding);
    }
    grouping_t grouping = scatter_grouping(means, series, used);
    free(series);
    return grouping;
}

/* But one test may drift alone, and then needs longer runs than its family. */
static void choose_groupings(tests_t *tests, const means_t *means, bool of_measured)
{
    test_t *const *section = tests->section;
    const test_t *products = section[SECTION_PRODUCTS],
                 *estimates = section[SECTION_EQUATIONS + ESTIMATES];
    const grouping_t family[] = {group_family(tests->all, products, means, of_measured),
                                 group_family(products, section[SECTION_ROWS], means, of_measured),
                                 group_family(estimates, section[SECTIONS], means, of_measured)};
    for (test_t *test = tests->all; test < tests->all + tests->count; test++) {
        grouping_t *grouping = of_measured ? &test->measured_grouping : &test->grouping;
        *grouping = family[(test >= products) + (test >= estimates)];
        if (!scatter_trends(means, of_measured ? &test->measured : &test->difference))
            continue;
        grouping_t own = group_family(test, test + 1, means, of_measured);
        if (own.groups < grouping->groups)
            *grouping = own;
    }
}

/* What the large eddies do to a mean square of a tensor. */
typedef struct {
    double variance; /* that they give it, over its square */
    double widening; /* the factor on the variance that the blocks show */
} eddies_t;

static eddies_t eddies_of(const formulas_t *formulas, const tests_t *tests, const means_t *means,
                          int tensor)
{
    const series_t *entry[BATCH_ROWS];
    long double sum = 0, squares = 0, of_blocks = 0;
    size_t count = 0;
    for (size_t k = 0; k < formulas_in(formulas, SECTION_MEANS); k++) {
        const test_t *square = tests->all + formulas->square[k];
        if (square->formula->degree_in[tensor] == 0)
            continue;
        entry[count++] = &tests->all[k].measured;
        sum += square->value.measured;
        squares += powl(square->value.predicted, 2);
        of_blocks += powl(scatter_error(means, &square->measured, &square->grouping), 2);
    }
    double variance = EDDY_VARIANCE * eddies_concentration(means, entry, count, sum);
    return (eddies_t){variance, of_blocks > 0 ? (double)(1 + variance * squares / of_blocks) : 1};
}

long double test_error_of(const test_t *test, const series_t *series, const grouping_t *grouping,
                          const means_t *means)
{
    return without_noise(scatter_error(means, series, grouping),
                         TERM_ROUNDING * fabsl(test->value.measured));
}

/* A wave has no skewness, so it leaves the errors of the odd orders above 1 alone. */
static void set_errors(test_t *test, const means_t *means, const eddies_t *eddies)
{
    const formula_t *formula = test->formula;
    /* No block shows that the longest waves of a box lie along its axes, nor a wave that is longer
     * than the data and so passes for their mean. Runs of rows may be slabs, which hide more. */
    long double unseen = formula->degree == 1  ? 2 * test->size
                         : means->block->tiled ? fabsl(test->value.predicted)
                                               : test->size;
    double most = 1;
    for (int tensor = 0; tensor < MOST_HELD; tensor++) {
        if (formula->degree_in[tensor] == 0 || (formula->degree % 2 && formula->degree > 1))
            continue;
        most = fmax(most, eddies[tensor].widening);
        test->least_error +=
            sqrt(eddies[tensor].variance) * formula->degree_in[tensor] / 2 * unseen;
    }
    test->value.error =
        sqrt(most) * without_noise(scatter_error(means, &test->difference, &test->grouping),
                                   TERM_ROUNDING * test->size);
    test->value.measured_error =
        sqrt(most) * test_error_of(test, &test->measured, &test->measured_grouping, means);
}

void tests_init(tests_t *tests, const formulas_t *formulas, const means_t *means)
{
    long double rms[MOST_HELD];
    eddies_t eddies[MOST_HELD];
    size_t count = formulas->length;
    for (int tensor = 0; tensor < MOST_HELD; tensor++)
        rms[tensor] = sqrtl(means_of(means, formulas->mean_square + tensor));
    *tests = (tests_t){.all = memory_array(count, sizeof *tests->all), .count = count};
    for (size_t k = 0; k < count; k++)
        test_init(tests->all + k, formulas->formula + k, means, rms);
    for (int section = 0; section <= SECTIONS; section++)
        tests->section[section] = tests->all + formulas->first[section];
    for (int of_measured = 0; of_measured < 2 && means->blocks >= LEAST_GROUPS; of_measured++)
        choose_groupings(tests, means, of_measured);
    for (int tensor = 0; tensor < MOST_HELD; tensor++)
        eddies[tensor] = eddies_of(formulas, tests, means, tensor);
    for (test_t *test = tests->all; test < tests->all + count; test++)
        set_errors(test, means, eddies);
}

void tests_clear(tests_t *tests)
{
    free(tests->all);
}

double test_delta(const test_t *test)
{
    const comparison_t *value = &test->value;
    if (value->measured == 0)
        return NAN;
    return (double)without_noise(fabsl(1 - value->predicted / value->measured), TERM_ROUNDING);
}

bool test_vanishes(const test_t *test)
{
    return fabsl(test->value.measured) <=
           fmaxl(test->value.measured_error, may_cancel(test->formula) ? test->rounding : 0);
}

comparison_t test_restore(const test_t *test, const means_t *means)
{
    int degree = test->formula->degree;
    return (comparison_t){means_restore(means, test->value.measured, degree),
                          means_restore(means, test->value.predicted, degree),
                          means_restore(means, test->value.error, degree),
                          means_restore(means, test->value.measured_error, degree)};
}
