/* Each formula against the data, with its errors. See doc/verdict.md. */
#ifndef VGM_STATISTICS_TESTING_H
#define VGM_STATISTICS_TESTING_H

#include "statistics/scatter.h"

/* In the unit of the means. */
typedef struct {
    const formula_t *formula;
    comparison_t value;
    series_t measured, difference;
    grouping_t measured_grouping, grouping; /* the second is that of the difference */
    long double size;                       /* what is typical of such a moment */
    long double least_error; /* that the verdict allows, for what blocks cannot show */
    long double rounding;    /* a difference that means nothing */
} test_t;

typedef struct {
    test_t *all; /* one for each formula */
    size_t count;
    test_t *section[SECTIONS + 1];
} tests_t;

void tests_init(tests_t *tests, const formulas_t *formulas, const means_t *means);
void tests_clear(tests_t *tests);

/* Whether its difference is more than rounding, and whether it varies from block to block. */
bool test_differs(const test_t *test);
bool test_scatters(const test_t *test, const means_t *means);

/* The error of a series of the size of its measured value, or 0 if that is only rounding. */
long double test_error_of(const test_t *test, const series_t *series, const grouping_t *grouping,
                          const means_t *means);

/* The difference as a fraction of the measured value, and whether that is within its error of 0. */
double test_delta(const test_t *test);
bool test_vanishes(const test_t *test);

/* In the units of the data. */
comparison_t test_restore(const test_t *test, const means_t *means);

#endif
