/* The search is greedy. It puts tr A for the last diagonal entry, then S or W for one entry of each
 * pair across the diagonal, and keeps each change that shortens the polynomial. */
#include "config.h"

#include "statistics/rewrite.h"

#include "tensor/product.h"
#include "reduce/reduce.h"
#include "poly/factor.h"
#include "poly/function.h"
#include "poly/root.h"
#include "poly/substitute.h"

/* A change may multiply the terms before they cancel, so it is tried only where it is cheap. */
enum { MOST_WORK = 1000000, MOST_DEGREE_REDUCED = 16, MOST_TERMS_FACTORED = 5000 };

/* An atom, and an expression that equals it. */
typedef struct {
    expr_t atom, image;
} change_t;

static void keep_shorter(poly_t *poly, expr_t *candidate)
{
    if (candidate->num.length < poly->length)
        poly_move(poly, &candidate->num);
    expr_clear(candidate);
}

static bool apply_change(expr_t *image, const factor_t *atom, void *data)
{
    const change_t *change = data;
    /* What is under a root is judged by itself. */
    if (atom->kind == ATOM_ROOT)
        expr_set_atom(image, atom_share(atom));
    else if (atom_compare(atom, expr_as_atom(&change->atom)) == 0)
        expr_set(image, &change->image);
    else
        return false;
    return true;
}

static void try_change(task_t *task, poly_t *poly, change_t *change)
{
    expr_t candidate = {0};
    substitute(task, &candidate, &(expr_t){.num = *poly}, HAS_AXIS, apply_change, change);
    keep_shorter(poly, &candidate);
    expr_clear(&change->atom);
    expr_clear(&change->image);
}

static void add_entry(expr_t *sum, slong factor, const char *letter, end_t i, end_t j)
{
    expr_t entry = {0};
    expr_set_chain(&entry, i, letter, j);
    poly_scale_si(&entry.num, factor, 1);
    poly_add(&sum->num, &sum->num, &entry.num);
    expr_clear(&entry);
}

static void try_divergence(task_t *task, poly_t *poly, const char *letter)
{
    change_t change = {0};
    add_entry(&change.atom, 1, letter, END_AXIS_3, END_AXIS_3);
    expr_set_atom(&change.image, atom_invariant(BASIS_A, 0));
    for (end_t i = END_AXIS_1; i < END_AXIS_3; i++)
        add_entry(&change.image, -1, letter, i, i);
    try_change(task, poly, &change);
}

/* Aij = 2 Wij + Aji = 2 Sij - Aji. */
static void try_part(task_t *task, poly_t *poly, const char *letter, end_t i, end_t j)
{
    change_t change = {0};
    add_entry(&change.atom, 1, "A", i, j);
    add_entry(&change.image, 2, letter, i, j);
    add_entry(&change.image, *letter == 'W' ? 1 : -1, "A", j, i);
    try_change(task, poly, &change);
}

static void try_strain_and_rotation(engine_t *engine, poly_t *poly)
{
    assumptions_t assumed = engine->assumed;
    expr_t candidate = {0};
    engine->assumed = 0;
    reduce(engine, &candidate, &(expr_t){.num = *poly}, BASIS_SW);
    engine->assumed = assumed;
    keep_shorter(poly, &candidate);
}

static void shorten(engine_t *engine, poly_t *poly)
{
    double degree = poly_degree(poly);
    if (poly->length < 2 || (double)poly->length * degree * degree > MOST_WORK)
        return;
    features_t features = poly_features(poly);
    if (features & HAS_AXIS) {
        try_divergence(engine->task, poly, "A");
        try_divergence(engine->task, poly, "S");
        for (end_t i = END_AXIS_1; i <= END_AXIS_3; i++) {
            try_part(engine->task, poly, "W", i, i % 3 + 1);
            try_part(engine->task, poly, "S", i, i % 3 + 1);
        }
    } else if ((features & HAS_A) && !(features & (HAS_ROOT | HAS_FUNCTION)) &&
               degree <= MOST_DEGREE_REDUCED) {
        try_strain_and_rotation(engine, poly);
    }
}

/* A radicand, as the square of `modulus` times `rest`. */
typedef struct {
    task_t *task;
    expr_t modulus, rest;
    slong sign; /* of the exponents: -1 in a denominator */
} squares_t;

static void multiply_by_power(task_t *task, expr_t *x, const expr_t *base, slong exponent)
{
    expr_t power = {0};
    expr_pow(task, &power, base, exponent);
    expr_mul(task, x, x, &power);
    expr_clear(&power);
}

static void take_factor(void *data, const poly_t *factor, ulong exponent)
{
    squares_t *squares = data;
    task_t *task = squares->task;
    const expr_t base = {.num = *factor};
    expr_t modulus = {0};
    if (exponent > 1) {
        function_apply(task, &modulus, (function_t){.kind = FUNCTION_ABS}, &base, NULL);
        multiply_by_power(task, &squares->modulus, &modulus, squares->sign * (slong)(exponent / 2));
    }
    multiply_by_power(task, &squares->rest, &base, squares->sign * (slong)(exponent % 2));
    expr_clear(&modulus);
}

/* abs(x) is the root of x^2 multiplied out, which near 0 would be rounding error, and maybe
 * negative. So the squares of sums leave the radicand, and their moduli go to `out`. */
static void take_out_squares(task_t *task, expr_t *out, expr_t *radicand)
{
    squares_t squares = {.task = task, .sign = 1};
    expr_set_si(&squares.modulus, 1, 1);
    expr_set_si(&squares.rest, 1, 1);
    poly_factor(task, &radicand->num, take_factor, &squares);
    squares.sign = -1;
    if (!expr_is_polynomial(radicand))
        poly_factor(task, &radicand->den, take_factor, &squares);
    /* What is too large to factor stays as it is. */
    if (task_ok(task)) {
        expr_move(out, &squares.modulus);
        expr_move(radicand, &squares.rest);
    }
    task_recover(task);
    expr_clear(&squares.modulus);
    expr_clear(&squares.rest);
}

static bool shorten_root(expr_t *image, const factor_t *atom, void *data)
{
    engine_t *engine = data;
    expr_t modulus = {0};
    expr_set_si(&modulus, 1, 1);
    expr_set(image, &atom->nested->value);
    if (atom->number == 2 && atom_features(atom) & HAS_VARYING && task_ok(engine->task) &&
        image->num.length + image->den.length <= MOST_TERMS_FACTORED)
        take_out_squares(engine->task, &modulus, image);
    rewrite_shorter(engine, image);
    root_take(engine->task, image, image, atom->number);
    expr_mul(engine->task, image, image, &modulus);
    expr_clear(&modulus);
    return true;
}

static void shorten_half(expr_t *out, const poly_t *poly, void *data)
{
    poly_set(&out->num, poly);
    shorten(data, &out->num);
}

void rewrite_shorter(engine_t *engine, expr_t *x)
{
    substitute(engine->task, x, x, HAS_ROOT, shorten_root, engine);
    substitute_halves(engine->task, x, x, shorten_half, engine);
}
