/* The seven invariants that the overlaps are built from, as polynomials in the entries of A modulo
 * a prime. The entries are numbered row by row. */
#ifndef VGM_CLOSED_FORM_GENERATORS_H
#define VGM_CLOSED_FORM_GENERATORS_H

#include "poly/poly.h"

#include <flint/nmod_mpoly.h>

enum { ENTRIES = 9 };
enum { TRACE, P2, Q0, P3, Q1, Q2, I7, GENERATORS };
static const int GENERATOR_DEGREE[GENERATORS] = {1, 2, 2, 3, 3, 4, 6};

/* Of a product of entries. */
void generators_read_exponents(ulong exponent[ENTRIES], const monomial_t *product);

/* Those up to the order, with 0 for each entry that the moment lacks. `out` starts as zeros. */
void generators_expand(nmod_mpoly_struct *out, const poly_t *moment, int order,
                       const nmod_mpoly_ctx_t ring);

#endif
