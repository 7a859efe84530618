/* An invariant goes to its ring whole, and so does a vector or a matrix. Elsewhere the words are
 * reduced one by one, as matrices, and then the invariants that multiply them. */
#include "config.h"

#include "reduce/reduce.h"

#include "closed_form/cayley.h"
#include "invariant/normal_form.h"
#include "poly/root.h"
#include "poly/substitute.h"
#include "tensor/contract.h"
#include "tensor/point.h"
#include "tensor/product.h"

typedef struct {
    engine_t *engine;
    basis_t basis;
    bool classical, short_cut;
    bool whole; /* the free indices go to the ring with the rest */
} reduction_t;

/* Replaces two omegas in each term: omega[i] omega[j] = 4 (W^2)[i,j] - 2 tr(W^2) delta[i,j]. */
static void pair_omegas(engine_t *engine, poly_t *poly)
{
    product_t product = {0};
    poly_t outer = {0};
    product_chain(&product, END_SPARE_1, "WW", END_SPARE_2);
    product_push(&outer, &product, &(fmpq){4, 1});
    product_trace(engine, &product, "WW");
    product_chain(&product, END_SPARE_1, "", END_SPARE_2);
    product_push(&outer, &product, &(fmpq){-2, 1});
    poly_normalise(&outer);
    contract_open(poly, poly, END_OMEGA, END_SPARE_1, false);
    contract_open(poly, poly, END_OMEGA, END_SPARE_2, false);
    contract_product(engine, poly, poly, &outer);
    poly_clear(&outer);
}

static bool has_two_omegas(const monomial_t *monomial)
{
    return contract_count_vector(monomial, END_OMEGA) >= 2;
}

static void pair_all_omegas(engine_t *engine, poly_t *poly)
{
    poly_t paired = {0};
    while (poly_extract(&paired, poly, has_two_omegas), paired.length > 0) {
        pair_omegas(engine, &paired);
        poly_absorb(poly, &paired);
        poly_normalise(poly);
    }
    poly_clear(&paired);
}

static bool without_omegas(expr_t *image, const factor_t *atom, void *data)
{
    if (!atom_has_ends(atom))
        return false;
    expr_set_atom(image, atom_share(atom));
    pair_all_omegas(data, &image->num);
    return true;
}

static bool goes_to_ring(const factor_t *atom, const void *data)
{
    const reduction_t *reduction = data;
    features_t features = atom_features(atom);
    if (!atom_has_ends(atom))
        return atom_trace_word(atom);
    /* The vectors of A alone are left as they are written. */
    if (reduction->classical)
        return atom->kind == ATOM_CHAIN && atom->legs->end[0] == END_ROW &&
               atom->legs->end[1] == END_COLUMN;
    return !(features & HAS_DIRECTION) && (reduction->whole || !(features & HAS_INDEX));
}

static bool reduced_word(expr_t *image, const factor_t *atom, void *data)
{
    const reduction_t *reduction = data;
    engine_t *engine = reduction->engine;
    const char *word =
        atom->kind == ATOM_TRACE || atom->kind == ATOM_CHAIN ? atom->legs->word[0] : "";
    if (!*word || (!reduction->short_cut && goes_to_ring(atom, data)))
        return false;
    expr_clear(image);
    if (atom->kind == ATOM_TRACE) {
        cayley_trace(seven_of(engine), &image->num, word, reduction->basis);
        return true;
    }
    if (reduction->short_cut) {
        cayley_matrix(seven_of(engine), &image->num, word, reduction->basis);
    } else {
        expr_set_chain(image, END_ROW, word, END_COLUMN);
        ring_reduce(engine, &image->num, reduction->basis);
        image->shape.rank = 0;
    }
    if (!goes_to_ring(atom, data))
        contract_rename(engine, &image->num, &image->num, SHAPE_MATRIX.index, atom->legs->end, 2);
    return true;
}

static void reduce_invariants(expr_t *out, const poly_t *poly, void *data)
{
    const reduction_t *reduction = data;
    engine_t *engine = reduction->engine;
    groups_t groups = {0};
    sum_t sum = {0};
    if (reduction->short_cut) {
        poly_set(&out->num, poly);
        cayley_finish(seven_of(engine), &out->num, reduction->basis);
        return;
    }
    poly_collect(&groups, poly, goes_to_ring, data);
    for (group_t *group = groups.group; group < groups.group + groups.length; group++) {
        ring_reduce(engine, &group->inner, reduction->basis);
        poly_mul_monomial(&group->inner, group->key);
        sum_add_poly(engine->task, &sum, &group->inner);
    }
    sum_finish_poly(engine->task, &out->num, &sum);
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
               ? task_fail(task,
                           "these traces are of a matrix in more dimensions than the flow has, "
                           "and the identities of its matrices do not hold for them")
               : task_ok(task);
}

static void reduce_to_components(engine_t *engine, expr_t *x, basis_t basis)
{
    point_t *point = point_new_independent(engine, basis);
    if (expr_variables(x) & 1)
        engine_use(engine, ASSUME_INCOMPRESSIBLE);
    point_evaluate(point, x, x);
    point_free(point);
}

void reduce(engine_t *engine, expr_t *out, const expr_t *x, basis_t basis)
{
    task_t *task = engine->task;
    features_t features = expr_features(x);
    reduction_t reduction = {engine, basis, engine_is_classical(engine, features),
                             seven_applies(engine, features),
                             x->shape.rank == 1 || x->shape.rank == 2};
    if (!reduce_is_possible(task, x))
        return;
    features_t unwanted = HAS_ROOT | HAS_OMEGA | HAS_CHAIN | HAS_UNREDUCED | HAS_INDEX |
                          (basis == BASIS_A ? HAS_SW : HAS_A) |
                          (engine_is_incompressible(engine) ? HAS_DIVERGENCE : 0);
    /* A long average is reduced already, and each step below would read it again. */
    if (reduction.short_cut && !(features & unwanted)) {
        expr_set(out, x);
        return;
    }
    substitute(task, out, x, HAS_ROOT, reduced_root, &reduction);
    if (!engine->symmetry.rotations) {
        reduce_to_components(engine, out, basis);
        return;
    }
    if (reduction.classical)
        substitute(task, out, out, HAS_OMEGA, without_omegas, engine);
    if (reduction.classical && shape_equal(&out->shape, &SHAPE_MATRIX))
        pair_all_omegas(engine, &out->num);
    reduce_divergence(engine, out);
    substitute(task, out, out, HAS_CHAIN | HAS_UNREDUCED, reduced_word, &reduction);
    if (expr_features(out) & (!reduction.short_cut ? HAS_VARYING | HAS_INDEX
                              : basis == BASIS_A   ? HAS_UNREDUCED | HAS_INDEX | HAS_SW
                                                   : HAS_UNREDUCED | HAS_INDEX | HAS_A))
        substitute_halves(task, out, out, reduce_invariants, &reduction);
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
