/* Many fractions over one smooth denominator, each brought to lowest terms without a gcd.
 *
 * The denominators of averages are products of factorials. Such a number is cut into words, and an
 * integer's remainder by a word shows which of that word's prime powers divide it. */
#ifndef VGM_POLY_DENOMINATOR_H
#define VGM_POLY_DENOMINATOR_H

#include <stdbool.h>

#include "base/numbers.h"

typedef struct denominator denominator_t;

/* NULL if the positive number has a large prime factor, or is so long that a gcd is faster. */
denominator_t *denominator_new(const fmpz_t number);
void denominator_free(denominator_t *denominator);

/* Divides an integer other than zero, which is spoilt, by the smooth number. */
void denominator_divide(fmpq_t fraction, mpz_t above, const denominator_t *denominator);

#endif
