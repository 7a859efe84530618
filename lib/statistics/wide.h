/* Floating-point numbers whose exponent has no practical bound, and sums of them in twice the
 * precision of a double. {0} is zero. */
#ifndef VGM_STATISTICS_WIDE_H
#define VGM_STATISTICS_WIDE_H

#include "base/numbers.h"

#include <math.h>

/* value × 2^exponent. The value is 0, not finite, or of a size from 2^-300 to 2^300. */
typedef struct {
    double value;
    int64_t exponent;
} wide_t;

/* (high + low) × 2^exponent. */
typedef struct {
    double high, low;
    int64_t exponent;
} wide_sum_t;

wide_t wide_normalise(double value, int64_t exponent);

static inline wide_t wide_make(double value, int64_t exponent)
{
    bool moderate = fabs(value) >= 0x1p-300 && fabs(value) <= 0x1p300;
    return moderate ? (wide_t){value, exponent} : wide_normalise(value, exponent);
}

static inline wide_t wide_mul(wide_t a, wide_t b)
{
    return wide_make(a.value * b.value, a.exponent + b.exponent);
}

wide_t wide_add_unaligned(wide_t a, wide_t b);

static inline wide_t wide_add(wide_t a, wide_t b)
{
    return a.exponent == b.exponent ? wide_make(a.value + b.value, a.exponent)
                                    : wide_add_unaligned(a, b);
}

wide_t wide_from_fmpq(const fmpq_t number);

/* Infinite or 0 beyond the range of a double. */
static inline double wide_to_double(wide_t x)
{
    return x.exponent == 0 ? x.value : scalbln(x.value, x.exponent);
}

/* These give NaN where there is no real result, and the last also beyond the range of a long
 * double. */
wide_t wide_div(wide_t a, wide_t b);
wide_t wide_root(wide_t x, int order);
wide_t wide_log(wide_t x);
wide_t wide_exp(wide_t x);

/* Knuth's sum of two doubles, with its rounding error. */
static inline double two_sum(double *error, double a, double b)
{
    double sum = a + b, from_b = sum - a;
    *error = (a - (sum - from_b)) + (b - from_b);
    return sum;
}

/* Gives the sum an exponent that suits x too, and returns the value of x for that exponent. */
double wide_sum_align(wide_sum_t *sum, wide_t x);

static inline void wide_sum_add(wide_sum_t *sum, wide_t x)
{
    double term = x.exponent == sum->exponent ? x.value : wide_sum_align(sum, x);
    double error, high = two_sum(&error, sum->high, term);
    sum->high = two_sum(&sum->low, high, sum->low + error);
}

void wide_sum_merge(wide_sum_t *sum, const wide_sum_t *other);

/* Exact. The sum is finite. */
void wide_sum_to_fmpq(fmpq_t out, const wide_sum_t *sum);

#endif
