/* An invariant among the components of a formula, where it cannot be brought into the open. */
#ifndef VGM_SOLVER_HIDDEN_H
#define VGM_SOLVER_HIDDEN_H

#include "tensor/engine.h"

bool monomial_has_component(const monomial_t *monomial);

/* Fails if the components of x may hold the invariant of that name. */
void hidden_refuse(engine_t *engine, const expr_t *x, const factor_t *name);

#endif
