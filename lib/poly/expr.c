#include "config.h"

#include "poly/expr.h"

#include "base/memory.h"

void expr_clear(expr_t *x)
{
    poly_clear(&x->num);
    poly_clear(&x->den);
    x->shape.rank = x->digits = 0;
    x->formal = false;
}

void expr_move(expr_t *out, expr_t *x)
{
    if (out == x)
        return;
    expr_clear(out);
    *out = *x;
    x->num = x->den = (poly_t){0};
    expr_clear(x);
}

void expr_set(expr_t *out, const expr_t *x)
{
    if (out == x)
        return;
    expr_t copy = {0};
    poly_set(&copy.num, &x->num);
    poly_set(&copy.den, &x->den);
    expr_inherit(&copy, x);
    expr_move(out, &copy);
}

void expr_take_poly(expr_t *out, poly_t *poly)
{
    poly_t taken = {0};
    poly_move(&taken, poly);
    expr_clear(out);
    out->num = taken;
}

void expr_set_si(expr_t *out, slong numerator, ulong denominator)
{
    expr_clear(out);
    poly_set_si(&out->num, numerator, denominator);
}

void expr_set_fmpq(expr_t *out, const fmpq_t number)
{
    poly_t poly = {0};
    poly_set_term(&poly, number, NULL);
    expr_take_poly(out, &poly);
}

void expr_set_fmpz(expr_t *out, const fmpz_t number)
{
    expr_set_fmpq(out, &(fmpq){*number, 1});
}

void expr_set_atom(expr_t *out, factor_t atom)
{
    expr_clear(out);
    poly_set_atom(&out->num, atom);
}

void expr_set_symbol(expr_t *out, const char *name)
{
    expr_set_atom(out, atom_with_legs(ATOM_SYMBOL, (end_t[3]){0}, (const char *[]){name, "", ""}));
}

/* Atoms are shared, so a value that doubles in a loop takes no room. But whatever reads it walks
 * every copy. */
enum { MOST_NESTED_TERMS = 10000000 };

/* Adds to `terms` those of x written out in full, until they are too many. Returns its depth. */
static int measure_nesting(size_t *terms, const expr_t *x)
{
    int depth = 0;
    for (int side = 0; side < 2; side++) {
        const poly_t *poly = side ? &x->den : &x->num;
        *terms += poly->length;
        for (size_t i = 0; i < poly->length && *terms <= MOST_NESTED_TERMS; i++) {
            const monomial_t *monomial = poly->term[i].monomial;
            for (size_t k = 0; k < monomial_length(monomial); k++) {
                const factor_t *atom = monomial->factor + k;
                if (!atom_is_nested(atom))
                    continue;
                measure_nesting(terms, &atom->nested->value);
                measure_nesting(terms, &atom->nested->second);
                depth = FLINT_MAX(depth, atom->nested->depth);
            }
        }
    }
    return depth;
}

static bool allow_nesting(task_t *task, int depth, size_t terms)
{
    if (depth > LIMIT_NESTING)
        return task_fail(task, "roots and means are nested more than %d deep", LIMIT_NESTING);
    return terms <= MOST_NESTED_TERMS ||
           task_fail(task, "a root or a mean holds more than %d terms", MOST_NESTED_TERMS);
}

void expr_nest(task_t *task, expr_t *out, atom_kind_t kind, unsigned number, expr_t *x)
{
    expr_nest_pair(task, out, kind, number, x, &(expr_t){0});
}

void expr_nest_pair(task_t *task, expr_t *out, atom_kind_t kind, unsigned number, expr_t *x,
                    expr_t *second)
{
    size_t terms = 0;
    int depth = measure_nesting(&terms, x), other_depth = measure_nesting(&terms, second);
    int digits = x->digits > 0 ? x->digits : second->digits;
    depth = FLINT_MAX(depth, other_depth) + 1;
    bool formal = x->formal;
    if (!allow_nesting(task, depth, terms)) {
        expr_clear(x);
        expr_clear(second);
        return;
    }
    nested_t *nested = memory_array(1, sizeof *nested);
    nested->references = 1;
    nested->features = expr_features(x) | expr_features(second);
    nested->depth = depth;
    expr_move(&nested->value, x);
    expr_move(&nested->second, second);
    expr_set_atom(
        out,
        (factor_t){.kind = kind, .number = number & 0xffffff, .exponent = 1, .nested = nested});
    out->digits = digits;
    out->formal = formal;
}

static void add_marks(expr_t *out, const expr_t *x)
{
    if (x->digits > 0 && (out->digits == 0 || x->digits < out->digits))
        out->digits = x->digits;
    out->formal |= x->formal;
}

void expr_inherit(expr_t *out, const expr_t *x)
{
    if (out->shape.rank > 0 || x->shape.rank > 0)
        out->shape = x->shape;
    add_marks(out, x);
}

/* Moves the denominator's content into the numerator. */
static void make_primitive(expr_t *x)
{
    fmpq_t content;
    fmpq_init(content);
    poly_content(content, &x->den);
    fmpq_inv(content, content);
    poly_scale(&x->num, content);
    poly_scale(&x->den, content);
    if (poly_is_number(&x->den) || x->num.length == 0)
        poly_clear(&x->den);
    fmpq_clear(content);
}

void expr_normalise(task_t *task, expr_t *x)
{
    if (!expr_is_polynomial(x)) {
        if (x->num.length > 0 && !poly_is_number(&x->den))
            poly_cancel(task, &x->num, &x->den);
        make_primitive(x);
    }
    if (expr_features(x) & HAS_ROOT)
        expr_settle_roots(task, x, false);
}

const fmpq *expr_number(const expr_t *x)
{
    static const fmpq ZERO = {0, 1};
    return x->num.length ? x->num.term->coefficient : &ZERO;
}

const factor_t *expr_as_atom(const expr_t *x)
{
    if (!expr_is_polynomial(x) || x->num.length != 1 || !fmpq_is_one(x->num.term->coefficient))
        return NULL;
    const monomial_t *monomial = x->num.term->monomial;
    return monomial_length(monomial) == 1 && monomial->factor->exponent == 1 ? monomial->factor
                                                                             : NULL;
}

features_t expr_features(const expr_t *x)
{
    return poly_features(&x->num) | poly_features(&x->den);
}

double expr_degree(const expr_t *x)
{
    return poly_degree(&x->num) - poly_degree(&x->den);
}

int expr_compare(const expr_t *a, const expr_t *b)
{
    int order = poly_compare(&a->num, &b->num);
    return order != 0 ? order : poly_compare(&a->den, &b->den);
}

/* The product of a polynomial and a denominator, which may be absent. */
static void mul_den(task_t *task, poly_t *out, const poly_t *poly, const poly_t *den)
{
    if (den->length > 0)
        poly_mul(task, out, poly, den);
    else
        poly_set(out, poly);
}

static void mul_dens(task_t *task, poly_t *out, const poly_t *a, const poly_t *b)
{
    mul_den(task, out, a->length ? a : b, a->length ? b : a);
}

static void finish(task_t *task, expr_t *out, expr_t *result, const expr_t *a, const expr_t *b)
{
    add_marks(result, b->shape.rank ? a : b);
    expr_inherit(result, b->shape.rank ? b : a);
    expr_normalise(task, result);
    expr_move(out, result);
}

void expr_add(task_t *task, expr_t *out, const expr_t *a, const expr_t *b)
{
    expr_t sum = {0};
    if (poly_compare(&a->den, &b->den) == 0) {
        poly_add(&sum.num, &a->num, &b->num);
        poly_set(&sum.den, &a->den);
    } else {
        poly_t addend = {0};
        mul_den(task, &sum.num, &a->num, &b->den);
        mul_den(task, &addend, &b->num, &a->den);
        poly_absorb(&sum.num, &addend);
        poly_normalise(&sum.num);
        mul_dens(task, &sum.den, &a->den, &b->den);
    }
    finish(task, out, &sum, a, b);
}

void expr_sub(task_t *task, expr_t *out, const expr_t *a, const expr_t *b)
{
    expr_t negated = {0};
    expr_set(&negated, b);
    poly_neg(&negated.num);
    expr_add(task, out, a, &negated);
    expr_clear(&negated);
}

void expr_mul(task_t *task, expr_t *out, const expr_t *a, const expr_t *b)
{
    expr_t product = {0};
    poly_mul(task, &product.num, &a->num, &b->num);
    mul_dens(task, &product.den, &a->den, &b->den);
    finish(task, out, &product, a, b);
}

void expr_div(task_t *task, expr_t *out, const expr_t *a, const expr_t *b)
{
    if (b->num.length == 0) {
        task_fail(task, "division by zero");
        return;
    }
    expr_t quotient = {0};
    mul_den(task, &quotient.num, &a->num, &b->den);
    mul_den(task, &quotient.den, &b->num, &a->den);
    finish(task, out, &quotient, a, b);
}

void expr_pow(task_t *task, expr_t *out, const expr_t *base, slong exponent)
{
    expr_t power = {0};
    ulong magnitude = exponent < 0 ? -(ulong)exponent : (ulong)exponent;
    poly_pow(task, &power.num, &base->num, magnitude);
    if (!expr_is_polynomial(base) && exponent != 0)
        poly_pow(task, &power.den, &base->den, magnitude);
    add_marks(&power, base);
    if (exponent < 0) {
        expr_t one = {0};
        expr_set_si(&one, 1, 1);
        expr_div(task, &power, &one, &power);
        expr_clear(&one);
    } else if (expr_features(&power) & HAS_ROOT) {
        expr_settle_roots(task, &power, false);
    }
    expr_move(out, &power);
}

static void merge_pending(task_t *task, sum_t *sum)
{
    poly_normalise(&sum->pending);
    task_allow_bits(task, poly_bits(&sum->pending));
}

void sum_add_poly(task_t *task, sum_t *sum, poly_t *poly)
{
    /* Merging cannot be interrupted, so fewer long numbers wait for it than short ones. */
    const double waiting_terms = 4096, bits_of_a_short_number = 1024;
    bool was_empty = sum->pending.length == 0;
    double bits = poly_bits(poly);
    poly_reserve(task, (double)poly->length, 0);
    task_reserve(task, (double)poly->length * bits / 8, "the sum");
    poly_absorb(&sum->pending, poly);
    if ((double)sum->pending.length >
        2 * (double)sum->merged + waiting_terms / (1 + bits / bits_of_a_short_number)) {
        if (!was_empty)
            merge_pending(task, sum);
        sum->merged = sum->pending.length;
    }
}

void sum_add(task_t *task, sum_t *sum, expr_t *x)
{
    if (x->shape.rank > 0)
        sum->quotients.shape = x->shape;
    add_marks(&sum->quotients, x);
    if (expr_is_polynomial(x))
        sum_add_poly(task, sum, &x->num);
    else
        expr_add(task, &sum->quotients, &sum->quotients, x);
    expr_clear(x);
}

void sum_finish(task_t *task, expr_t *out, sum_t *sum)
{
    expr_t total = {0};
    if (task_ok(task)) {
        merge_pending(task, sum);
        expr_take_poly(&total, &sum->pending);
    }
    expr_inherit(&total, &sum->quotients);
    if (sum->quotients.num.length > 0)
        expr_add(task, &total, &total, &sum->quotients);
    expr_move(out, &total);
    poly_clear(&sum->pending);
    expr_clear(&sum->quotients);
    sum->merged = 0;
}

void sum_finish_poly(task_t *task, poly_t *out, sum_t *sum)
{
    expr_t total = {0};
    sum_finish(task, &total, sum);
    poly_move(out, &total.num);
    expr_clear(&total);
}
