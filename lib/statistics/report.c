#include "config.h"

#include "statistics/report.h"

#include <stdlib.h>

void report_free(report_t *report)
{
    if (!report)
        return;
    for (int d = 0; d < DIRECTIONS; d++) {
        for (row_t *row = report->row[d]; row < report->row[d] + report->rows[d]; row++) {
            for (size_t k = 0; k < row->shares; k++)
                expr_clear(&row->share[k].term);
            free(row->share);
        }
        free(report->row[d]);
    }
    for (int kind = 0; kind < EQUATION_KINDS; kind++) {
        for (size_t k = 0; k < report->equations[kind]; k++) {
            expr_clear(&report->equation[kind][k].left);
            expr_clear(&report->equation[kind][k].right);
        }
        free(report->equation[kind]);
    }
    dataset_release(report->dataset);
    free(report->source);
    free(report);
}
