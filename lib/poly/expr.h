/* An expression is a quotient of polynomials, with the free indices of its numerator.
 *
 * Canonical form: lowest terms, and a denominator that is absent (of length 0) or has an atom and
 * coprime integer coefficients, the first positive. {0} is the scalar zero.
 *
 * The arithmetic here is that of fractions and knows nothing of indices: tensor.h checks and sums
 * them. Nor does it know the identities between atoms: reduce.h and average/equal.h do. */
#ifndef VGM_POLY_EXPR_H
#define VGM_POLY_EXPR_H

#include "poly/poly.h"

typedef struct {
    poly_t num, den;
    shape_t shape;
    int digits;  /* the precision if the coefficients stand for reals, or 0 */
    bool formal; /* traces in more than three dimensions, to which no identity applies */
} expr_t;

/* An expression inside an atom. */
struct nested {
    size_t references;
    features_t features;
    int depth;
    expr_t value, second; /* the second is 0 except in a function of two arguments */
};

void expr_clear(expr_t *x);
void expr_set(expr_t *out, const expr_t *x);

/* These two leave their source zero. The second gives an exact scalar. */
void expr_move(expr_t *out, expr_t *x);
void expr_take_poly(expr_t *out, poly_t *poly);

void expr_set_si(expr_t *out, slong numerator, ulong denominator);
void expr_set_fmpq(expr_t *out, const fmpq_t number);
void expr_set_fmpz(expr_t *out, const fmpz_t number);
void expr_set_atom(expr_t *out, factor_t atom);
void expr_set_symbol(expr_t *out, const char *name);

/* The atom of that kind around x, which is left zero. */
void expr_nest(task_t *task, expr_t *out, atom_kind_t kind, unsigned number, expr_t *x);
void expr_nest_pair(task_t *task, expr_t *out, atom_kind_t kind, unsigned number, expr_t *x,
                    expr_t *second);

/* Gives `out` the shape of x, and its marks (digits, formal) besides its own. */
void expr_inherit(expr_t *out, const expr_t *x);

/* Restores the canonical form after `num` or `den` was changed. */
void expr_normalise(task_t *task, expr_t *x);

/* A part of that, in root.c. Leaves each base of a root once in a term, with an exponent in lowest
 * terms that is not whole. With `below_one`, whole parts come out too: x^(3/2) is x × x^(1/2). */
void expr_settle_roots(task_t *task, expr_t *x, bool below_one);

static inline bool expr_is_polynomial(const expr_t *x)
{
    return x->den.length == 0;
}

static inline bool expr_is_number(const expr_t *x)
{
    return x->shape.rank == 0 && expr_is_polynomial(x) && poly_is_number(&x->num);
}

/* The value of a number. */
const fmpq *expr_number(const expr_t *x);

/* The atom, if x is just one to the first power, or NULL. */
const factor_t *expr_as_atom(const expr_t *x);

features_t expr_features(const expr_t *x);
double expr_degree(const expr_t *x);

/* An order on the forms, not on the values. */
int expr_compare(const expr_t *a, const expr_t *b);

void expr_add(task_t *task, expr_t *out, const expr_t *a, const expr_t *b);
void expr_sub(task_t *task, expr_t *out, const expr_t *a, const expr_t *b);
void expr_mul(task_t *task, expr_t *out, const expr_t *a, const expr_t *b);
void expr_div(task_t *task, expr_t *out, const expr_t *a, const expr_t *b);
void expr_pow(task_t *task, expr_t *out, const expr_t *base, slong exponent);

/* A sum of many expressions, in time near linear in their terms. {0} is the empty sum. */
typedef struct {
    poly_t pending; /* not in canonical form */
    size_t merged;  /* its length when it last was */
    expr_t quotients;
} sum_t;

/* Adding leaves x zero, and finishing leaves the sum empty. */
void sum_add(task_t *task, sum_t *sum, expr_t *x);
void sum_add_poly(task_t *task, sum_t *sum, poly_t *poly);
void sum_finish(task_t *task, expr_t *out, sum_t *sum);
void sum_finish_poly(task_t *task, poly_t *out, sum_t *sum);

#endif
