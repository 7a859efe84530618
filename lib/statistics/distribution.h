/* The histogram of any quantities over a data set. */
#ifndef VGM_STATISTICS_DISTRIBUTION_H
#define VGM_STATISTICS_DISTRIBUTION_H

#include "statistics/histogram.h"
#include "tensor/engine.h"

/* Fills an empty histogram. There is a quantity for each axis and then for each sum: scalars that
 * have a value at each sample. If the range of an axis is empty, a pass of its own chooses one.
 * Returns the number of samples left out. */
uint64_t distribution_measure(engine_t *engine, histogram_t *histogram, const dataset_t *dataset,
                              const expr_t *quantity);

#endif
