/* Reals. A constant made of rationals, roots and pi is enclosed in an interval, ever narrower until
 * its sign or its rounding is certain. A real is then kept as a rational close enough to round the
 * same way, with the number of digits to show. */
#ifndef VGM_POLY_REAL_H
#define VGM_POLY_REAL_H

#include "poly/expr.h"

/* Whether x is a scalar made of nothing but rationals, roots and pi. */
bool real_is_constant(const expr_t *x);

/* The sign of a constant, or 0 if it cannot be told from zero. */
int real_sign(task_t *task, const expr_t *constant);

double real_to_double(task_t *task, const expr_t *constant);

/* The number is finite. */
void real_set(expr_t *out, const mpfr_t number, int digits);

/* x with its roots of numbers and pi worked into the coefficients, which become reals. */
void real_approximate(task_t *task, expr_t *out, const expr_t *x, int digits);

/* Rounds to nearest, ties to even: the number is about mantissa × 10^exponent, and the mantissa has
 * exactly that many digits unless it is 0. Returns the exponent. */
slong real_decimal(fmpz_t mantissa, const fmpq_t number, int digits);

/* Replaces each coefficient by the decimal that is shown for it. */
void real_round(task_t *task, expr_t *x, int digits);

#endif
