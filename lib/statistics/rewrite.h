/* Expansion hides what is small: (A11 + A22 + A33)^2 becomes six terms that cancel in a nearly
 * incompressible flow. Exact changes of variables bring tr A, S and W back. */
#ifndef VGM_STATISTICS_REWRITE_H
#define VGM_STATISTICS_REWRITE_H

#include "tensor/engine.h"

/* Makes each change that leaves fewer terms, also under roots, and turns the square root of a
 * square into its modulus. It uses no assumption. */
void rewrite_shorter(engine_t *engine, expr_t *x);

#endif
