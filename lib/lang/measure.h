/* Values taken from data, in one pass however many they are. They are reals, and keep their
 * symbols. In both functions x is an expression or a list, and `node` is where it was written. */
#ifndef VGM_LANG_MEASURE_H
#define VGM_LANG_MEASURE_H

#include "lang/eval.h"

/* The mean of x over the samples. */
void measure_mean(frame_t *frame, value_t *out, const value_t *x, const node_t *node,
                  const dataset_t *dataset);

/* x with each of its means taken from the data. Warns if they break what simplified x. */
void measure_formula(frame_t *frame, value_t *out, const value_t *x, const node_t *node,
                     const dataset_t *dataset);

#endif
