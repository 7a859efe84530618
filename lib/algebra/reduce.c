#include "config.h"

#include "algebra/reduce.h"

#include "algebra/basis.h"
#include "algebra/cayley.h"
#include "algebra/contract.h"
#include "algebra/identity.h"
#include "algebra/product.h"
#include "algebra/root.h"
#include "algebra/substitute.h"
#include "base/text.h"

typedef struct {
    engine_t *engine;
    basis_t basis;
} reduction_t;

/* Replaces two omegas in each term: omega[i] omega[j] = 4 (W^2)[i,j] - 2 tr(W^2) delta[i,j]. */
static void pair_omegas(task_t *task, poly_t *poly)
{
    product_t product = {0};
    poly_t outer = {0};
    product_chain(&product, END_SPARE_1, "WW", END_SPARE_2);
    product_push(&outer, &product, &(fmpq){4, 1});
    product_trace(&product, "WW");
    product_chain(&product, END_SPARE_1, "", END_SPARE_2);
    product_push(&outer, &product, &(fmpq){-2, 1});
    poly_normalise(&outer);
    contract_open(poly, poly, END_OMEGA, END_SPARE_1, false);
    contract_open(poly, poly, END_OMEGA, END_SPARE_2, false);
    contract_product(task, poly, poly, &outer);
    poly_clear(&outer);
}

static bool has_two_omegas(const monomial_t *monomial)
{
    return contract_count_vector(monomial, END_OMEGA) >= 2;
}

static void pair_all_omegas(task_t *task, poly_t *poly)
{
    poly_t paired = {0};
    while (poly_extract(&paired, poly, has_two_omegas), paired.length > 0) {
        pair_omegas(task, &paired);
        poly_absorb(poly, &paired);
        poly_normalise(poly);
    }
    poly_clear(&paired);
}

static bool without_omegas(expr_t *image, const factor_t *atom, void *data)
{
    if (atom->kind == ATOM_ROOT)
        return false;
    expr_set_atom(image, atom_share(atom));
    pair_all_omegas(data, &image->num);
    return true;
}

/* left · word · right, in the generators. */
static void chain_in_generators(const reduction_t *reduction, poly_t *out, end_t left,
                                const char *word, end_t right)
{
    engine_t *engine = reduction->engine;
    poly_table_t coefficients;
    expr_t generator = {0};
    poly_t part = {0};
    cayley_word(engine, &coefficients, word, reduction->basis);
    poly_clear(out);
    for (size_t i = 0; i < CAYLEY_RANK; i++) {
        bool seventh = i == CAYLEY_RANK - 1;
        invariants_from_ring(engine, &part, coefficients.entry + i, reduction->basis);
        expr_set_chain(&generator, left, seventh ? "" : CAYLEY_GENERATOR[reduction->basis][i],
                       right);
        poly_mul(engine->task, &part, &part, &generator.num);
        if (seventh) {
            expr_set_atom(&generator, atom_invariant(reduction->basis, SEVENTH));
            poly_mul(engine->task, &part, &part, &generator.num);
        }
        poly_absorb(out, &part);
    }
    poly_normalise(out);
    expr_clear(&generator);
    table_clear(engine, &coefficients);
}

static bool reduced_word(expr_t *image, const factor_t *atom, void *data)
{
    const reduction_t *reduction = data;
    engine_t *engine = reduction->engine;
    expr_clear(image);
    if (atom->kind == ATOM_CHAIN && *atom->legs->word[0]) {
        chain_in_generators(reduction, &image->num, atom->legs->end[0], atom->legs->word[0],
                            atom->legs->end[1]);
        return true;
    }
    if (atom->kind != ATOM_TRACE)
        return false;
    fmpq_mpoly_t trace;
    fmpq_mpoly_init(trace, engine->ring);
    cayley_trace(engine, trace, atom->legs->word[0], reduction->basis);
    invariants_from_ring(engine, &image->num, trace, reduction->basis);
    fmpq_mpoly_clear(trace, engine->ring);
    return true;
}

static bool is_invariant_of(const factor_t *atom, const void *basis)
{
    return atom->kind == ATOM_INVARIANT && atom_basis(atom) == *(const basis_t *)basis;
}

/* Brings the invariants of one basis to the normal form of another, or of the same. */
static void rewrite_invariants(engine_t *engine, poly_t *poly, basis_t from, basis_t to)
{
    groups_t groups = {0};
    sum_t sum = {0};
    fmpq_mpoly_t part;
    fmpq_mpoly_init(part, engine->ring);
    poly_collect(&groups, poly, is_invariant_of, &from);
    for (group_t *group = groups.group; group < groups.group + groups.length; group++) {
        invariants_to_ring(engine, part, &group->inner, from);
        if (from == to)
            cayley_syzygy(engine, part, to);
        basis_change(engine, part, from, to);
        invariants_from_ring(engine, &group->inner, part, to);
        poly_mul_monomial(&group->inner, group->key);
        sum_add_poly(engine->task, &sum, &group->inner);
    }
    sum_finish_poly(engine->task, poly, &sum);
    fmpq_mpoly_clear(part, engine->ring);
    groups_clear(&groups);
}

static void reduce_invariants(expr_t *out, const poly_t *poly, void *data)
{
    const reduction_t *reduction = data;
    basis_t other = reduction->basis == BASIS_A ? BASIS_SW : BASIS_A;
    poly_set(&out->num, poly);
    if (poly_features(&out->num) & (other == BASIS_A ? HAS_A : HAS_SW))
        rewrite_invariants(reduction->engine, &out->num, other, reduction->basis);
    if (poly_features(&out->num) & HAS_UNREDUCED)
        rewrite_invariants(reduction->engine, &out->num, reduction->basis, reduction->basis);
}

static const legs_t *matrix_word_of(const monomial_t *monomial)
{
    const factor_t *last = monomial ? monomial->factor + monomial->length - 1 : NULL;
    bool found = last && last->kind == ATOM_CHAIN && last->legs->end[1] == END_COLUMN;
    return found ? last->legs : NULL;
}

/* The seventh invariant is independent of the generators only as a multiple of the identity. */
static void absorb_seventh(const reduction_t *reduction, poly_t *poly)
{
    factor_t seventh = atom_invariant(reduction->basis, SEVENTH);
    groups_t groups = {0};
    poly_t image = {0};
    text_t word = {0};
    poly_collect(&groups, poly, atom_has, &(features_t){HAS_INDEX});
    poly_clear(poly);
    monomial_t *divisor = monomial_new(&seventh, 1);
    for (group_t *group = groups.group; group < groups.group + groups.length; group++) {
        for (const term_t *term = group->inner.term; term < group->inner.term + group->inner.length;
             term++) {
            const legs_t *legs = matrix_word_of(term->monomial);
            if (!legs || !*legs->word[0] || !monomial_exponent(group->key, &seventh)) {
                poly_push(poly, term->coefficient, monomial_mul(group->key, term->monomial));
                continue;
            }
            text_truncate(&word, 0);
            text_printf(&word, "%c%s", LETTER_SEVENTH, legs->word[0]);
            chain_in_generators(reduction, &image, END_ROW, word.data, END_COLUMN);
            poly_scale(&image, term->coefficient);
            poly_mul_monomial(&image, group->key);
            poly_div_monomial(&image, divisor);
            poly_absorb(poly, &image);
        }
    }
    poly_normalise(poly);
    monomial_release(divisor);
    text_clear(&word);
    groups_clear(&groups);
}

static bool reduced_root(expr_t *image, const factor_t *atom, void *data)
{
    const reduction_t *reduction = data;
    reduce(reduction->engine, image, &atom->nested->value, reduction->basis);
    root_take(reduction->engine->task, image, image, atom->number);
    return true;
}

bool reduce_is_possible(task_t *task, const expr_t *x)
{
    return x->formal
               ? task_fail(task, "these traces are of a matrix in more than three dimensions, "
                                 "and the identities of 3×3 matrices do not hold for them")
               : task_ok(task);
}

void reduce(engine_t *engine, expr_t *out, const expr_t *x, basis_t basis)
{
    task_t *task = engine->task;
    reduction_t reduction = {engine, basis};
    if (!reduce_is_possible(task, x))
        return;
    bool is_matrix = shape_equal(&x->shape, &SHAPE_MATRIX);
    substitute(task, out, x, HAS_ROOT, reduced_root, &reduction);
    substitute(task, out, out, HAS_OMEGA, without_omegas, task);
    if (is_matrix)
        pair_all_omegas(task, &out->num);
    reduce_divergence(engine, out);
    substitute(task, out, out, HAS_CHAIN | HAS_UNREDUCED, reduced_word, &reduction);
    if (expr_features(out) & (HAS_UNREDUCED | (basis == BASIS_A ? HAS_SW : HAS_A)))
        substitute_halves(task, out, out, reduce_invariants, &reduction);
    if (is_matrix && task_ok(task)) {
        absorb_seventh(&reduction, &out->num);
        expr_normalise(task, out);
    }
}

static bool zero_divergence(expr_t *image, const factor_t *atom, void *data)
{
    if (atom->kind != ATOM_INVARIANT)
        return false;
    expr_clear(image);
    engine_use(data, ASSUME_INCOMPRESSIBLE);
    return true;
}

void reduce_divergence(engine_t *engine, expr_t *x)
{
    if (engine_is_incompressible(engine))
        substitute(engine->task, x, x, HAS_DIVERGENCE, zero_divergence, engine);
}
