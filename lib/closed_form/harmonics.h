/* An invariant from its overlaps with all the monomials, modulo a prime. */
#ifndef VGM_CLOSED_FORM_HARMONICS_H
#define VGM_CLOSED_FORM_HARMONICS_H

#include "base/task.h"
#include "closed_form/monomials.h"

/* Adds its coefficients to a table of zeros. `inverse` has those of the numbers up to 3 order + 6.
 * Returns false for one of the rare primes that cannot serve. The task advances by the cost. */
bool harmonics_solve(task_t *task, ulong *out, const ulong *overlap, const monomials_t *table,
                     const ulong *inverse, nmod_t modulus);

/* About how many products of words that takes. */
double harmonics_cost(const monomials_t *table);

#endif
