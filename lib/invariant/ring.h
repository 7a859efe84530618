/* The ring of invariants of the proper rotations in force, with a basis for each block.
 *
 * A basis is made of monomials, and depends on nothing but the block and the rotations. Each factor
 * of a member is a member of its own block, and the trace of a matrix multiplies freely. */
#ifndef VGM_INVARIANT_RING_H
#define VGM_INVARIANT_RING_H

#include "invariant/degrees.h"

/* The size of the block. It fails, and gives 0, if that is too large to compute. */
size_t ring_size(engine_t *engine, const degrees_t *degrees);

/* About how many products of words it takes to find a basis of that size. */
double ring_cost(size_t size);

/* The sum of the members of the block. */
void ring_basis(engine_t *engine, poly_t *out, const degrees_t *degrees);

/* The same for all the blocks with these degrees in whole variables, with A in that basis. */
void ring_basis_in(engine_t *engine, poly_t *out, const degrees_t *degrees, basis_t basis);

/* Whether the monomial is a member of its block, with A in that basis. */
bool ring_has(engine_t *engine, monomial_t *monomial, basis_t basis);

/* An atom_test_t: whether the atom is the trace of one matrix. */
bool ring_is_single_trace(const factor_t *atom, const void *data);

#endif
