/* The verdict that the tests of a symmetry give together. See doc/verdict.md. */
#ifndef VGM_STATISTICS_VERDICT_H
#define VGM_STATISTICS_VERDICT_H

#include "statistics/testing.h"

/* Fills in the fields from `testable` to `about_axis`. The report has its number of samples. */
void verdict_reach(task_t *task, report_t *report, const formulas_t *formulas, const tests_t *tests,
                   const means_t *means);

#endif
