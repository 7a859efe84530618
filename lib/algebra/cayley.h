/* The Cayley-Hamilton theorem and its consequences for a matrix and its transpose.
 *
 * Their words span a free module of rank 18 over the first six invariants. Multiplying a generator
 * by a letter is a table, so a word of any length is reduced a letter at a time. */
#ifndef VGM_ALGEBRA_CAYLEY_H
#define VGM_ALGEBRA_CAYLEY_H

#include "algebra/engine.h"

enum { CAYLEY_RANK = 18 };

/* The last generator is the identity times the seventh invariant. */
extern const char *const CAYLEY_GENERATOR[2][CAYLEY_RANK];

/* Fills an empty table with the word's coefficient for each generator. The word may start with
 * LETTER_SEVENTH. */
void cayley_word(engine_t *engine, poly_table_t *coefficients, const char *word, basis_t basis);

void cayley_trace(engine_t *engine, fmpq_mpoly_t out, const char *word, basis_t basis);

/* Rewrites the square of the seventh invariant until none is left. */
void cayley_syzygy(engine_t *engine, fmpq_mpoly_t poly, basis_t basis);

#endif
