/* Means in a Gaussian isotropic ensemble with zero mean. */
#ifndef VGM_AVERAGE_GAUSSIAN_H
#define VGM_AVERAGE_GAUSSIAN_H

#include "algebra/engine.h"

/* Writes every mean in x by those of second order. */
void gaussian_means(engine_t *engine, expr_t *out, const expr_t *x);

#endif
