/* The values of some nodes of a graph at each sample of a batch, as doubles. */
#ifndef VGM_STATISTICS_COLUMNS_H
#define VGM_STATISTICS_COLUMNS_H

#include "statistics/graph.h"

/* For one thread. */
typedef struct columns columns_t;

/* The bytes that one takes. */
double columns_size(const graph_t *graph, size_t results);

/* The graph and the results must outlive it. */
columns_t *columns_new(const graph_t *graph, const int *result, size_t results);
void columns_free(columns_t *columns);

/* A column for each result, which lasts until the next call. It is NULL after a failure, which
 * comes if a result has no value at a sample, or one that is too large for a double. */
const double *const *columns_evaluate(task_t *task, columns_t *columns, const batch_t *batch);

#endif
