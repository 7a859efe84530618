/* A moment: a polynomial of one order in the nine components of A, ready to be averaged.
 *
 * Canonical form: no term that a half turn about an axis makes vanish, and of the terms that differ
 * by a permutation of the axes only one, with their sum. Terms are in descending order. */
#ifndef VGM_AVERAGE_MOMENT_H
#define VGM_AVERAGE_MOMENT_H

#include "algebra/poly.h"

/* The exponents of A11, A12, ..., A33. */
typedef struct {
    uint32_t of[9];
} powers_t;

typedef struct {
    powers_t powers;
    fmpz coefficient;
} moment_term_t;

typedef struct {
    moment_term_t *term;
    size_t length;
    slong order;
} moment_t;

/* Takes the terms of the highest order out of a polynomial in components of A. They are `scale`
 * times the moment, whose coefficients are coprime integers, the first positive. */
void moment_take(moment_t *moment, fmpq_t scale, poly_t *poly);
void moment_clear(moment_t *moment);
bool moment_equal(const moment_t *a, const moment_t *b);

/* Whether it has only the components in the mask, whose bit 3i + j is row i and column j. */
bool moment_is_within(const moment_t *moment, unsigned mask);

/* The sum of the canonical monomials of an order. */
void moment_classes(task_t *task, poly_t *out, slong order);

#endif
