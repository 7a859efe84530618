/* What lets a saved report stand alone: where its data come from, and what its names mean. */
#ifndef VGM_REPORT_ORIGIN_H
#define VGM_REPORT_ORIGIN_H

#include "report/words.h"

/* Lines that say how the data were read, with every guess, and name the files. Of many files they
 * name the first few and the last. There are none if the sums did not come from a data set. */
void origin_describe(text_t *out, const report_t *report);

/* A line for each name that the formulas use, as "I2 = tr(A^2)". */
void origin_define(task_t *task, text_t *out, const report_t *report, format_t format);

/* Ends the line at `*rest` and moves past it. Returns it, or NULL after the last. */
char *origin_next_line(char **rest);

#endif
