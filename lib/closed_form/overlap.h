/* The overlap of two polynomials in the entries of A is the number f(d/dA) g. It is a scalar
 * product that rotations keep, so a moment and its average have the same overlap with every
 * invariant. */
#ifndef VGM_CLOSED_FORM_OVERLAP_H
#define VGM_CLOSED_FORM_OVERLAP_H

#include "closed_form/monomials.h"
#include "poly/poly.h"

/* Sums of products of residues below such a prime still fit two words. */
enum { OVERLAP_PRIME_BITS = FLINT_BITS - 6 };

/* Fills the table with the overlaps of the moment with its monomials. `inverse` has those of the
 * numbers up to the order. The task advances by the cost. */
void overlap_find(task_t *task, ulong *out, const monomials_t *table, const poly_t *moment,
                  const ulong *inverse, nmod_t modulus);

/* About how many products of words that takes, and how many bytes. */
double overlap_cost(const monomials_t *table, const poly_t *moment, double *bytes);

#endif
