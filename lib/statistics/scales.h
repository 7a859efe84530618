/* The scales of a flow: dissipation, u', Taylor's and Kolmogorov's lengths, and the resolution. */
#ifndef VGM_STATISTICS_SCALES_H
#define VGM_STATISTICS_SCALES_H

#include "statistics/report.h"

/* Adds them to a report of a data set, whose velocity it reads. The viscosity is positive. */
void scales_measure(task_t *task, report_t *report, double viscosity);

/* Whether k_max eta is known, and too small. */
bool scales_are_unresolved(const report_t *report);

/* If so, appends a clause that says it. Returns whether it did. */
bool scales_warn(text_t *out, const report_t *report);

#endif
