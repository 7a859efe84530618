/* Numbers as the tables of a report show them. */
#ifndef VGM_REPORT_CELLS_H
#define VGM_REPORT_CELLS_H

#include "statistics/report.h"

typedef struct {
    char string[48];
} cell_t;

/* A number that is not finite gives an empty cell. */
cell_t cell_number(long double number, int digits);
cell_t cell_percent(double fraction);

/* Empty where it means nothing. */
cell_t cell_delta(const row_t *row);

/* An error has two digits, and the values end at the same place as that of the measured one. A
 * value whose error is not known has four. */
typedef struct {
    cell_t measured, measured_error, predicted, error;
} cells_t;

cells_t cells_of(const comparison_t *value);

#endif
