/* A sink that sums the rows of its batches, and their squares. */
#ifndef VGM_DATA_ROW_SUMS_H
#define VGM_DATA_ROW_SUMS_H

#include <pthread.h>

#include "data/batch.h"
#include "data/team.h"

/* The extra digits hide the order in which the threads come. */
typedef struct {
    int rows;
    uint64_t count;
    long double sum[BATCH_ROWS], squares[BATCH_ROWS];
    pthread_mutex_t lock;
} row_sums_t;

sink_t row_sums_start(row_sums_t *sums, int rows);

/* Gives each member the sums of all. */
void row_sums_pool(task_t *task, row_sums_t *sums, const team_t *team);

/* The sums stay readable. */
void row_sums_clear(row_sums_t *sums);

#endif
