/* A store is a matrix of doubles, as large as a field, that is worked on by rows and by columns. A
 * row holds a plane, so a column is a line along the slowest axis.
 *
 * It lies in memory if the task has room, and else in a scratch file in $TMPDIR. That file has no
 * name, so it vanishes however the process ends. Threads may work on different rows at once.
 *
 * A team may share a store. Each member then holds only its portion of the rows, and all change the
 * columns together. */
#ifndef VGM_DATA_STORE_H
#define VGM_DATA_STORE_H

#include "data/portion.h"

typedef struct store store_t;

/* Returns NULL after a failure. */
store_t *store_new(task_t *task, portion_t portion, size_t rows, size_t columns);
void store_free(store_t *store);

/* Where to make a row for store_put: in its final place if that is in memory, else in `spare`. */
double *store_place(const store_t *store, size_t row, double *spare);
bool store_put(task_t *task, store_t *store, size_t row, const double *values);

/* The row, in that same place. Returns NULL after a failure. */
double *store_get(task_t *task, const store_t *store, size_t row, double *spare);

/* Copies out `count` numbers of a row, from column `first` on. Returns task_ok. */
bool store_copy(task_t *task, const store_t *store, double *out, size_t row, size_t first,
                size_t count);

/* Changes `count` neighbouring columns, whose rows are `pitch` apart. */
typedef void store_job_t(const void *data, double *block, size_t count, size_t pitch,
                         double *space);

/* Every block starts at a multiple of this, wherever the store lies. */
enum { STORE_BLOCK_COLUMNS = 128 };

/* Passes every column through the job, which gets `doubles` of space. Returns task_ok. */
bool store_change_columns(task_t *task, store_t *store, const char *stage, size_t doubles,
                          store_job_t *job, const void *data);

#endif
