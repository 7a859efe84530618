#include "config.h"

#include "poly/real.h"

#include <math.h>

#include "poly/substitute.h"

/* Doublings of the precision before a constant counts as zero, or as an exact tie. */
enum { GUARD_BITS = 96, MOST_REFINEMENTS = 5 };

typedef struct {
    mpfr_t low, high;
} interval_t;

static void interval_init(interval_t *x, mpfr_prec_t precision, long value)
{
    mpfr_inits2(precision, x->low, x->high, (mpfr_ptr)NULL);
    mpfr_set_si(x->low, value, MPFR_RNDD);
    mpfr_set_si(x->high, value, MPFR_RNDU);
}

static void interval_clear(interval_t *x)
{
    mpfr_clears(x->low, x->high, (mpfr_ptr)NULL);
}

static int interval_sign(const interval_t *x)
{
    return mpfr_sgn(x->low) > 0 ? 1 : mpfr_sgn(x->high) < 0 ? -1 : 0;
}

typedef int operation_t(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t);

/* The extremes of a sum, a product or a quotient lie at the corners. */
static void interval_apply(interval_t *x, const interval_t *y, operation_t *operation)
{
    interval_t hull, corner;
    interval_init(&hull, mpfr_get_prec(x->low), 0);
    interval_init(&corner, mpfr_get_prec(x->low), 0);
    mpfr_set_inf(hull.low, 1);
    mpfr_set_inf(hull.high, -1);
    for (int k = 0; k < 4; k++) {
        mpfr_srcptr a = k & 1 ? x->high : x->low, b = k & 2 ? y->high : y->low;
        operation(corner.low, a, b, MPFR_RNDD);
        operation(corner.high, a, b, MPFR_RNDU);
        mpfr_min(hull.low, hull.low, corner.low, MPFR_RNDD);
        mpfr_max(hull.high, hull.high, corner.high, MPFR_RNDU);
    }
    interval_clear(x);
    interval_clear(&corner);
    *x = hull;
}

/* Each of these returns false if the precision is too low to tell. */
static bool enclose(task_t *task, interval_t *out, const expr_t *x);

static bool enclose_atom(task_t *task, interval_t *out, const factor_t *atom)
{
    if (atom->kind == ATOM_PI) {
        mpfr_const_pi(out->low, MPFR_RNDD);
        mpfr_const_pi(out->high, MPFR_RNDU);
        return true;
    }
    if (!enclose(task, out, &atom->nested->value))
        return false;
    if (atom->number % 2 == 0 && interval_sign(out) < 0)
        return task_fail(task, "a negative number has no real root of even order");
    if (atom->number % 2 == 0 && interval_sign(out) == 0)
        mpfr_set_zero(out->low, 1);
    mpfr_rootn_ui(out->low, out->low, atom->number, MPFR_RNDD);
    mpfr_rootn_ui(out->high, out->high, atom->number, MPFR_RNDU);
    return true;
}

static bool enclose_poly(task_t *task, interval_t *out, const poly_t *poly)
{
    bool known = true;
    interval_t term, square;
    interval_init(&term, mpfr_get_prec(out->low), 0);
    interval_init(&square, mpfr_get_prec(out->low), 0);
    mpfr_set_zero(out->low, 1);
    mpfr_set_zero(out->high, 1);
    for (size_t i = 0; i < poly->length && known && task_ok(task); i++) {
        const monomial_t *monomial = poly->term[i].monomial;
        fmpq_get_mpfr(term.low, poly->term[i].coefficient, MPFR_RNDD);
        fmpq_get_mpfr(term.high, poly->term[i].coefficient, MPFR_RNDU);
        for (size_t k = 0; k < monomial_length(monomial) && known; k++) {
            known = enclose_atom(task, &square, monomial->factor + k);
            for (uint32_t rest = monomial->factor[k].exponent; rest > 0 && known; rest /= 2) {
                if (rest % 2)
                    interval_apply(&term, &square, mpfr_mul);
                interval_apply(&square, &square, mpfr_mul);
            }
        }
        interval_apply(out, &term, mpfr_add);
    }
    interval_clear(&term);
    interval_clear(&square);
    return known && task_ok(task);
}

static bool enclose(task_t *task, interval_t *out, const expr_t *x)
{
    bool known = enclose_poly(task, out, &x->num);
    if (known && !expr_is_polynomial(x)) {
        interval_t below;
        interval_init(&below, mpfr_get_prec(out->low), 0);
        known = enclose_poly(task, &below, &x->den) && interval_sign(&below) != 0;
        interval_apply(out, &below, mpfr_div);
        interval_clear(&below);
    }
    if (!known)
        return false;
    bool finite = mpfr_number_p(out->low) && mpfr_number_p(out->high);
    return task_allow_bits(task, !finite                  ? INFINITY
                                 : mpfr_zero_p(out->high) ? 0
                                                          : fabs((double)mpfr_get_exp(out->high)));
}

static void set_from_mpfr(fmpq_t out, const mpfr_t number)
{
    mpq_t exact;
    mpq_init(exact);
    mpfr_get_q(exact, number);
    fmpq_set_mpq(out, exact);
    mpq_clear(exact);
}

void real_set(expr_t *out, const mpfr_t number, int digits)
{
    fmpq_t exact;
    fmpq_init(exact);
    set_from_mpfr(exact, number);
    expr_set_fmpq(out, exact);
    out->digits = digits;
    fmpq_clear(exact);
}

static void multiply_by_power_of_ten(fmpq_t number, slong exponent)
{
    fmpz_t power;
    fmpz_init_set_ui(power, 10);
    fmpz_pow_ui(power, power, (ulong)FLINT_ABS(exponent));
    (exponent < 0 ? fmpq_div_fmpz : fmpq_mul_fmpz)(number, number, power);
    fmpz_clear(power);
}

static void round_to_integer(fmpz_t out, const fmpq_t number)
{
    fmpz_t rest;
    fmpz_init(rest);
    fmpz_fdiv_qr(out, rest, fmpq_numref(number), fmpq_denref(number));
    fmpz_mul_2exp(rest, rest, 1);
    int side = fmpz_cmp(rest, fmpq_denref(number));
    fmpz_add_ui(out, out, side > 0 || (side == 0 && fmpz_is_odd(out)));
    fmpz_clear(rest);
}

/* MPFR would round a rational twice, to binary and then to decimal, and so miss exact ties. */
slong real_decimal(fmpz_t mantissa, const fmpq_t number, int digits)
{
    fmpz_zero(mantissa);
    if (fmpq_is_zero(number))
        return 0;
    /* This starts too low, by less than four. */
    slong exponent = (slong)fmpz_sizeinbase(fmpq_numref(number), 10) -
                     (slong)fmpz_sizeinbase(fmpq_denref(number), 10) - digits - 2;
    fmpq_t scaled;
    fmpz_t too_long;
    fmpq_init(scaled);
    fmpz_init_set_ui(too_long, 10);
    fmpz_pow_ui(too_long, too_long, (ulong)digits);
    fmpq_set(scaled, number);
    multiply_by_power_of_ten(scaled, -exponent);
    while (round_to_integer(mantissa, scaled), fmpz_cmpabs(mantissa, too_long) >= 0) {
        multiply_by_power_of_ten(scaled, -1);
        exponent++;
    }
    fmpq_clear(scaled);
    fmpz_clear(too_long);
    return exponent;
}

static void round_number(fmpq_t out, const fmpq_t number, int digits)
{
    fmpz_t mantissa;
    fmpz_init(mantissa);
    slong exponent = real_decimal(mantissa, number, digits);
    fmpq_set_fmpz_frac(out, mantissa, &(fmpz){1});
    multiply_by_power_of_ten(out, exponent);
    fmpz_clear(mantissa);
}

/* A rational that has the constant's sign and rounds as it does. */
static void approximate(task_t *task, fmpq_t out, const expr_t *constant, int digits)
{
    if (expr_is_number(constant)) {
        fmpq_set(out, expr_number(constant));
        return;
    }
    fmpq_t low, high;
    fmpq_init(low);
    fmpq_init(high);
    bool known = false, certain = false;
    mpfr_prec_t precision =
        (mpfr_prec_t)(digits * log2(10) + poly_bits(&constant->num)) + GUARD_BITS;
    for (int round = 0; round <= MOST_REFINEMENTS && !certain && task_ok(task); round++) {
        interval_t bounds;
        interval_init(&bounds, precision << round, 0);
        known = enclose(task, &bounds, constant);
        fmpq_zero(out);
        if (known && interval_sign(&bounds) != 0) {
            set_from_mpfr(out, bounds.low);
            set_from_mpfr(high, bounds.high);
            round_number(low, out, digits);
            round_number(high, high, digits);
            certain = fmpq_equal(low, high);
        }
        interval_clear(&bounds);
    }
    if (!known)
        task_fail(task, "division by a number that cannot be told from zero");
    fmpq_clear(low);
    fmpq_clear(high);
}

bool real_is_constant(const expr_t *x)
{
    return x->shape.rank == 0 && !(expr_features(x) & ~(features_t)(HAS_PI | HAS_ROOT));
}

int real_sign(task_t *task, const expr_t *constant)
{
    fmpq_t near;
    fmpq_init(near);
    approximate(task, near, constant, 1);
    int sign = fmpq_sgn(near);
    fmpq_clear(near);
    return sign;
}

double real_to_double(task_t *task, const expr_t *constant)
{
    fmpq_t near;
    mpfr_t rounded;
    fmpq_init(near);
    mpfr_init2(rounded, 53);
    approximate(task, near, constant, 20);
    fmpq_get_mpfr(rounded, near, MPFR_RNDN);
    double number = mpfr_get_d(rounded, MPFR_RNDN);
    mpfr_clear(rounded);
    fmpq_clear(near);
    return number;
}

static bool is_constant_atom(const factor_t *atom, const void *data)
{
    (void)data;
    return !(atom_features(atom) & ~(features_t)(HAS_PI | HAS_ROOT));
}

typedef struct {
    task_t *task;
    int digits;
    poly_t divisor; /* a constant denominator, which goes into each coefficient */
} rounding_t;

static void approximate_poly(expr_t *out, const poly_t *poly, void *data)
{
    const rounding_t *rounding = data;
    groups_t groups = {0};
    fmpq_t near;
    fmpq_init(near);
    poly_collect(&groups, poly, is_constant_atom, NULL);
    for (size_t i = 0; i < groups.length && task_ok(rounding->task); i++) {
        approximate(rounding->task, near,
                    &(expr_t){.num = groups.group[i].inner, .den = rounding->divisor},
                    rounding->digits);
        poly_push(&out->num, near, monomial_share(groups.group[i].key));
    }
    poly_normalise(&out->num);
    fmpq_clear(near);
    groups_clear(&groups);
}

void real_approximate(task_t *task, expr_t *out, const expr_t *x, int digits)
{
    rounding_t rounding = {task, digits, {0}};
    expr_set(out, x);
    if (real_is_constant(&(expr_t){.num = out->den}))
        poly_move(&rounding.divisor, &out->den);
    substitute_halves(task, out, out, approximate_poly, &rounding);
    out->digits = digits;
    poly_clear(&rounding.divisor);
}

void real_round(task_t *task, expr_t *x, int digits)
{
    real_approximate(task, x, x, digits);
    for (size_t i = 0; i < x->num.length; i++)
        round_number(x->num.term[i].coefficient, x->num.term[i].coefficient, digits);
}
