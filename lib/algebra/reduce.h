/* The normal form of what varies from point to point. Means are left as they are. */
#ifndef VGM_ALGEBRA_REDUCE_H
#define VGM_ALGEBRA_REDUCE_H

#include "algebra/engine.h"

/* Leaves only invariants of the basis, the seventh at most once in a term, and only words that
 * generate the module. For scalars and matrices in A alone this form is unique. */
void reduce(engine_t *engine, expr_t *out, const expr_t *x, basis_t basis);

/* Fails if x is formal, so that no identity applies to it. */
bool reduce_is_possible(task_t *task, const expr_t *x);

/* Puts 0 for tr A outside means, if the flow is incompressible. */
void reduce_divergence(engine_t *engine, expr_t *x);

#endif
