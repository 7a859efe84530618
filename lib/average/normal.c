#include "config.h"

#include "average/normal.h"

#include "average/average.h"
#include "average/ensemble.h"
#include "average/mean.h"
#include "reduce/reduce.h"
#include "tensor/contract.h"
#include "tensor/point.h"

/* Whether the turns about an axis, from 1, leave a scalar in components unchanged. */
static bool is_invariant_about(engine_t *engine, const expr_t *x, int axis)
{
    return point_survives_turns(engine, &x->num, axis) &&
           point_survives_turns(engine, &x->den, axis);
}

/* An invariant is its own average, which rests on no symmetry of the flow. */
static void average_invariant(engine_t *engine, expr_t *out, const expr_t *x, symmetry_t group,
                              basis_t basis)
{
    symmetry_t symmetry = engine->symmetry;
    assumptions_t used = engine->used;
    expr_t below = {0};
    engine->symmetry = group;
    engine->symmetry.mirrors = false;
    average_in(engine, &below, &(expr_t){.num = x->den}, basis);
    average_in(engine, out, &(expr_t){.num = x->num}, basis);
    if (!expr_is_polynomial(x))
        expr_div(engine->task, out, out, &below);
    expr_inherit(out, x);
    engine->symmetry = symmetry;
    engine->used = used | (engine->used & (ASSUME_FLOW | ASSUME_DIMENSION));
    expr_clear(&below);
}

static void reduce_in_widest_group(engine_t *engine, expr_t *out, const expr_t *x, basis_t basis)
{
    symmetry_t symmetry = engine->symmetry, space = symmetry_of_space(symmetry.dimension);
    features_t features = expr_features(x);
    if (!(features & (HAS_AXIS | HAS_POLE))) {
        engine->symmetry = space;
        reduce(engine, out, x, basis);
        engine->symmetry = symmetry;
        return;
    }
    expr_t plain = {0};
    bool testable =
        x->shape.rank == 0 && !(features & (HAS_RANDOM_VECTOR | HAS_ROOT)) && !x->formal;
    expr_set(&plain, x);
    contract_drop_poles(engine->task, &plain, HAS_POLE);
    if (testable && is_invariant_about(engine, &plain, 3) &&
        (space.dimension == 2 || is_invariant_about(engine, &plain, 1)))
        average_invariant(engine, out, &plain, space, basis);
    else if (testable && symmetry.axis && features & HAS_AXIS &&
             is_invariant_about(engine, &plain, symmetry.axis))
        average_invariant(engine, out, &plain, symmetry, basis);
    else
        reduce(engine, out, x, basis);
    expr_clear(&plain);
}

typedef struct {
    engine_t *engine;
    basis_t basis;
} target_t;

static void reduce_inside(expr_t *inside, void *data)
{
    const target_t *target = data;
    reduce(target->engine, inside, inside, target->basis);
    normal_means(target->engine, inside, target->basis);
    mean_of_invariants(target->engine, inside);
}

void normal_means(engine_t *engine, expr_t *x, basis_t basis)
{
    /* With other tensors, a mean may look the same in both bases and be needed in just one. */
    features_t foreign = !engine_is_classical(engine, expr_features(x)) ? HAS_MEAN
                         : basis == BASIS_A                             ? HAS_MEAN_SW
                                                                        : HAS_MEAN_A;
    basis_t setting = engine->basis;
    engine->basis = basis;
    ensemble_map(engine->task, x, x, foreign, reduce_inside, &(target_t){engine, basis});
    engine->basis = setting;
}

void normal_form(engine_t *engine, expr_t *out, const expr_t *x, basis_t basis)
{
    features_t input = expr_features(x);
    basis_t chosen = basis == BASIS_AUTO ? reduce_basis(engine, input) : basis;
    reduce_in_widest_group(engine, out, x, chosen);
    if (basis == BASIS_AUTO && !(input & HAS_MEAN))
        reduce_revise_basis(engine, out, input);
    normal_means(engine, out, chosen);
}

void normal_average(engine_t *engine, expr_t *out, const expr_t *x)
{
    if (engine->symmetry.rotations || expr_features(x) & HAS_RANDOM_VECTOR)
        average(engine, out, x);
    else
        expr_set(out, x);
    if (!engine->symmetry.rotations || engine->symmetry.axis)
        reduce_in_widest_group(engine, out, out, reduce_basis(engine, expr_features(out)));
}

static bool has_means_of_both_bases(features_t features)
{
    return (features & HAS_MEAN_A) && (features & HAS_MEAN_SW);
}

/* Those of a symmetry that is no longer in force. */
static features_t foreign_poles(const engine_t *engine)
{
    return HAS_POLE & ~(engine->symmetry.axis ? HAS_POLE_1 << (engine->symmetry.axis - 1) : 0);
}

bool normal_is_pending(const engine_t *engine, features_t features)
{
    return (engine_is_incompressible(engine) && (features & HAS_DIVERGENCE)) ||
           (features & foreign_poles(engine)) || has_means_of_both_bases(features);
}

void normal_assume(engine_t *engine, expr_t *x)
{
    features_t features = expr_features(x);
    if (!normal_is_pending(engine, features))
        return;
    reduce_divergence(engine, x);
    contract_drop_poles(engine->task, x, foreign_poles(engine));
    if (has_means_of_both_bases(features))
        normal_means(engine, x,
                     engine->basis == BASIS_AUTO ? reduce_common_basis(engine, features)
                                                 : engine->basis);
}

static bool has_other_rotations(const engine_t *engine, assumptions_t before)
{
    return (engine_assumptions(engine) ^ before) &
           (ASSUME_ISOTROPIC | ASSUME_AXES | ASSUME_DIMENSION);
}

bool normal_is_stale(const engine_t *engine, features_t features, assumptions_t before)
{
    assumptions_t added = engine_assumptions(engine) & ~before;
    if (!(features & HAS_MEAN) || has_other_rotations(engine, before))
        return features & HAS_MEAN;
    if (!engine_is_classical(engine, features))
        return added;
    return (added & ASSUME_INCOMPRESSIBLE && features & HAS_DIVERGENCE) ||
           (added & ASSUME_HOMOGENEOUS && features & HAS_LOW_MEAN);
}

typedef struct {
    engine_t *engine;
    assumptions_t before;
} renewal_t;

static void renew_inside(expr_t *inside, void *data)
{
    const renewal_t *renewal = data;
    engine_t *engine = renewal->engine;
    features_t features = expr_features(inside);
    basis_t basis = features & HAS_A ? BASIS_A : BASIS_SW;
    if (has_other_rotations(engine, renewal->before) && !engine_is_classical(engine, features))
        basis = reduce_basis(engine, features);
    normal_renew(engine, inside, renewal->before);
    contract_drop_poles(engine->task, inside, foreign_poles(engine));
    average_in(engine, inside, inside, basis);
    mean_of_invariants(engine, inside);
}

void normal_renew(engine_t *engine, expr_t *x, assumptions_t before)
{
    if (normal_is_stale(engine, expr_features(x), before))
        ensemble_map(engine->task, x, x, HAS_MEAN, renew_inside, &(renewal_t){engine, before});
}
