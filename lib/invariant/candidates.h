/* The single traces, chains and epsilons of a block, from which its new generators are chosen. */
#ifndef VGM_INVARIANT_CANDIDATES_H
#define VGM_INVARIANT_CANDIDATES_H

#include "invariant/degrees.h"

/* No block of a higher total degree has a new generator. */
slong candidates_most_degree(const engine_t *engine);

/* Appends a term for each. A trace of one matrix is not among them. */
void candidates_push(engine_t *engine, poly_t *out, const degrees_t *degrees);

/* Whether the atom needs an epsilon, or the vorticity vector, which hides one. */
bool candidate_has_epsilon(const factor_t *atom);

/* Negative if results would rather be written with a than with b. */
int candidate_compare(const factor_t *a, const factor_t *b);

/* Whether the atom has more letters than any candidate. */
bool candidate_is_too_long(const factor_t *atom);

#endif
