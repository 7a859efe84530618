/* One block of a transverse moment: G(k,j), the sphere average of rho^(2k) (w·n)^(2j) of
 * doc/mathematics.md, from the recurrences that its coefficients obey. */
#ifndef VGM_AVERAGE_BLOCK_H
#define VGM_AVERAGE_BLOCK_H

#include "algebra/engine.h"

/* The slots of the graded basis. */
enum { SLOT_T, SLOT_P2, SLOT_Q0, SLOT_P3, SLOT_Q1, SLOT_Q2 };

/* In the graded basis. Safe to call from several threads at once. */
void block_average(const engine_t *engine, fmpq_mpoly_t out, slong k, slong j);

/* The same for j >= 1 by one exact solve, which block_average falls back on. */
void block_average_by_solving(const engine_t *engine, fmpq_mpoly_t out, slong k, slong j);

#endif
