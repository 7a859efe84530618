/* Values taken from data, in one pass however many they are. They are reals, and keep their
 * symbols. In both functions x is an expression or a list, and `node` is where it was written. */
#ifndef VGM_LANG_MEASURE_H
#define VGM_LANG_MEASURE_H

#include "lang/eval.h"

#define MEASURE_NO_RANDOM_VECTORS                                                                  \
    "the data give no value to the random vectors e, u and v\n"                                    \
    "average over them first: mean(avg(x), data)"

/* Evaluates what is to be measured as it is written, without any assumption. Returns task_ok. */
bool measure_read(frame_t *frame, value_t *out, const node_t *node);

/* After a pass: fails if it had no sample, and warns if it left some out. */
void measure_count_samples(frame_t *frame, const node_t *node, const dataset_t *dataset,
                           uint64_t samples, uint64_t skipped);

/* The mean of x over the samples. */
void measure_mean(frame_t *frame, value_t *out, const value_t *x, const node_t *node,
                  const dataset_t *dataset);

/* x with each of its means taken from the data. Warns if they break what simplified x. */
void measure_formula(frame_t *frame, value_t *out, const value_t *x, const node_t *node,
                     const dataset_t *dataset);

#endif
