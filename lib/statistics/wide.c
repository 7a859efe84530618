#include "config.h"

#include "statistics/wide.h"

#include <float.h>

wide_t wide_normalise(double value, int64_t exponent)
{
    if (value == 0 || !isfinite(value))
        return (wide_t){value, 0};
    int shift;
    value = frexp(value, &shift);
    return (wide_t){value, exponent + shift};
}

/* Divides by 2^bits, several times faster than ldexp. A longer shift than a double can express
 * leaves a term that is negligible beside any other. */
static double shift_down(double value, int64_t bits)
{
    union {
        uint64_t pattern;
        double value;
    } factor = {0};
    if (bits < DBL_MAX_EXP - 1)
        factor.pattern = (uint64_t)(DBL_MAX_EXP - 1 - bits) << (DBL_MANT_DIG - 1);
    return value * factor.value;
}

wide_t wide_from_fmpq(const fmpq_t number)
{
    MPFR_DECL_INIT(rounded, DBL_MANT_DIG);
    long exponent = 0;
    fmpq_get_mpfr(rounded, number, MPFR_RNDN);
    double value = mpfr_get_d_2exp(&exponent, rounded, MPFR_RNDN);
    /* Numbers of a moderate size share the exponent 0, and so add quickly. */
    return labs(exponent) < 300 ? wide_make(ldexp(value, (int)exponent), 0)
                                : (wide_t){value, exponent};
}

wide_t wide_add_unaligned(wide_t a, wide_t b)
{
    if (a.value == 0 || b.value == 0)
        return a.value == 0 ? b : a;
    int64_t top = FLINT_MAX(a.exponent, b.exponent);
    return wide_make(shift_down(a.value, top - a.exponent) + shift_down(b.value, top - b.exponent),
                     top);
}

wide_t wide_div(wide_t a, wide_t b)
{
    /* An infinity could vanish again in a later quotient. */
    return wide_make(b.value == 0 ? NAN : a.value / b.value, a.exponent - b.exponent);
}

wide_t wide_root(wide_t x, int order)
{
    if (x.value < 0 && order % 2 == 0)
        return (wide_t){NAN, 0};
    if (order > 2)
        x = wide_normalise(x.value, x.exponent);
    int rest = (int)(x.exponent % order);
    double root = order == 2 ? sqrt(ldexp(x.value, rest))
                             : pow(fabs(x.value), 1.0 / order) * exp2((double)rest / order);
    return wide_make(copysign(root, x.value), x.exponent / order);
}

wide_t wide_log(wide_t x)
{
    double plain = wide_to_double(x);
    return wide_make(!(x.value > 0)    ? NAN
                     : isnormal(plain) ? log(plain)
                                       : log(x.value) + (double)x.exponent * M_LN2,
                     0);
}

wide_t wide_exp(wide_t x)
{
    double plain = exp(wide_to_double(x));
    if (isnormal(plain))
        return wide_make(plain, 0);
    int exponent = 0;
    long double fraction = frexpl(expl(wide_to_double(x)), &exponent);
    return isfinite(fraction) ? wide_make((double)fraction, exponent) : (wide_t){NAN, 0};
}

double wide_sum_align(wide_sum_t *sum, wide_t x)
{
    if (x.value == 0)
        return 0;
    int64_t top = sum->high == 0 ? x.exponent : FLINT_MAX(sum->exponent, x.exponent);
    if (top > sum->exponent) {
        sum->high = shift_down(sum->high, top - sum->exponent);
        sum->low = shift_down(sum->low, top - sum->exponent);
    }
    sum->exponent = top;
    return shift_down(x.value, top - x.exponent);
}

void wide_sum_merge(wide_sum_t *sum, const wide_sum_t *other)
{
    wide_sum_add(sum, wide_make(other->high, other->exponent));
    wide_sum_add(sum, wide_make(other->low, other->exponent));
}

static void set_exactly(fmpq_t out, double value, int64_t exponent)
{
    wide_t x = wide_normalise(value, exponent);
    fmpz_set_d(fmpq_numref(out), ldexp(x.value, DBL_MANT_DIG));
    fmpz_one(fmpq_denref(out));
    if (x.exponent >= DBL_MANT_DIG)
        fmpq_mul_2exp(out, out, (ulong)(x.exponent - DBL_MANT_DIG));
    else
        fmpq_div_2exp(out, out, (ulong)(DBL_MANT_DIG - x.exponent));
}

void wide_sum_to_fmpq(fmpq_t out, const wide_sum_t *sum)
{
    fmpq_t low;
    fmpq_init(low);
    set_exactly(out, sum->high, sum->exponent);
    set_exactly(low, sum->low, sum->exponent);
    fmpq_add(out, out, low);
    fmpq_clear(low);
}
