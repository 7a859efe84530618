/* The charts of a report's tables, for its page of HTML. */
#ifndef VGM_REPORT_CHART_H
#define VGM_REPORT_CHART_H

#include "figure/figure.h"
#include "statistics/report.h"

/* The rules of CSS that lay them out. */
extern const char CHART_STYLE[];

/* Appends a figure with its caption, unless it has nothing to show, and clears it. Several stand
 * side by side in an element of the class "charts". */
void chart_add(text_t *out, figure_t *figure);

/* The standardised moments against their order, and how far they are from their predictions. */
void chart_moments(text_t *out, const report_t *report, direction_t direction);

/* A section with a bar for each term of each order that has several. */
void chart_shares(task_t *task, text_t *out, const report_t *report);

#endif
