/* Many fractions over one smooth denominator, each brought to lowest terms without a gcd.
 *
 * The denominators of averages are products of factorials. Such a number is cut into words, and an
 * integer's remainder by a word shows which of that word's prime powers divide it. */
#ifndef VGM_ALGEBRA_SMOOTH_H
#define VGM_ALGEBRA_SMOOTH_H

#include <stdbool.h>

#include "base/numbers.h"

typedef struct smooth smooth_t;

/* NULL if the positive number has a large prime factor, or is so long that a gcd is faster. */
smooth_t *smooth_new(const fmpz_t number);
void smooth_free(smooth_t *smooth);

/* Divides an integer other than zero, which the fraction holds, by the smooth number. */
void smooth_divide(fmpq_t fraction, const smooth_t *smooth);

#endif
