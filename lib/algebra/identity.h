/* Every identity of the algebra is derived here: a word is written as a combination of others, with
 * polynomials in the invariants for coefficients, by an exact solve at sample matrices. Theory says
 * that there is one such combination, so a system of full rank finds it. */
#ifndef VGM_ALGEBRA_IDENTITY_H
#define VGM_ALGEBRA_IDENTITY_H

#include "algebra/invariants.h"

/* What the identity is about. */
typedef enum {
    PART_TRACE,   /* the trace, as a polynomial: the one generator is the empty word */
    PART_WHOLE,   /* the matrix */
    PART_DEVIATOR /* its traceless symmetric part */
} matrix_part_t;

/* A word that starts with this letter is multiplied by the seventh invariant. */
enum { LETTER_SEVENTH = '7' };

typedef struct {
    matrix_part_t part;
    const char *const *invariants; /* the words of seven that generate all */
    const char *const *generators;
    size_t generator_count;
    const char *const *targets;
    size_t target_count;
} identity_t;

/* Fills an empty table with the coefficients: a row for each target, a column for each generator.
 */
void identity_derive(const engine_t *engine, poly_table_t *table, const identity_t *identity);

#endif
