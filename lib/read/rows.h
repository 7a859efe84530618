/* The numbers in a table's rows, parsed on all threads. Of several faults, the first in the file is
 * reported. */
#ifndef VGM_READ_ROWS_H
#define VGM_READ_ROWS_H

#include "read/columns.h"

typedef struct {
    char *path;
    dialect_t dialect;
    columns_t columns;
    char mark; /* of decimals */
    bool skip_invalid;
} table_t;

/* The `scan` of array.h, for a table of gradients. */
uint64_t rows_scan(task_t *task, const table_t *table, rows_visitor_t *visit, void *data);

/* {0} is no rows. Both arrays are released with free. */
typedef struct {
    double *value;  /* those of the chosen columns, row after row */
    uint64_t *line; /* of each row */
    size_t count, capacity;
} rows_t;

/* Reads all the rows of a field. With skip_invalid, a velocity may be NaN or infinite. */
bool rows_collect(task_t *task, rows_t *rows, const table_t *table);
void rows_clear(rows_t *rows);

#endif
