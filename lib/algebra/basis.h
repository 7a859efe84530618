/* Changes between the bases of invariants. */
#ifndef VGM_ALGEBRA_BASIS_H
#define VGM_ALGEBRA_BASIS_H

#include "algebra/engine.h"

/* In incompressible flow the polynomial has no tr A, and neither has the result. */
void basis_change(engine_t *engine, fmpq_mpoly_t poly, basis_t from, basis_t to);

/* The same by the identities for tr A = 0, whatever the flow. */
void basis_change_traceless(engine_t *engine, fmpq_mpoly_t poly, basis_t from, basis_t to);

#endif
