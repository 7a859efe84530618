#include "config.h"

#include "average/normal.h"

#include "algebra/reduce.h"
#include "average/ensemble.h"

static const features_t IN_A = HAS_A | HAS_MEAN_A, IN_SW = HAS_SW | HAS_MEAN_SW;

static bool is_in_one_basis(features_t features)
{
    return !(features & IN_A) != !(features & IN_SW) && !(features & HAS_OMEGA);
}

basis_t normal_basis(const engine_t *engine, features_t input)
{
    if (engine->basis != BASIS_AUTO)
        return engine->basis;
    if (is_in_one_basis(input))
        return input & IN_A ? BASIS_A : BASIS_SW;
    return input & (HAS_ROTATION | HAS_MEAN_A) ? BASIS_A : BASIS_SW;
}

/* A function of S alone has neither I6 nor I7. */
static bool has_high_invariant(const poly_t *poly)
{
    const factor_t sixth = atom_invariant(BASIS_A, SEVENTH - 1),
                   seventh = atom_invariant(BASIS_A, SEVENTH);
    for (size_t i = 0; i < poly->length; i++)
        if (monomial_exponent(poly->term[i].monomial, &sixth) ||
            monomial_exponent(poly->term[i].monomial, &seventh))
            return true;
    return false;
}

void normal_prefer_strain(engine_t *engine, expr_t *result, features_t input)
{
    if (engine->basis != BASIS_AUTO || is_in_one_basis(input) || !(expr_features(result) & HAS_A) ||
        has_high_invariant(&result->num))
        return;
    expr_t strain = {0};
    reduce(engine, &strain, result, BASIS_SW);
    if (!(expr_features(&strain) & HAS_ROTATION))
        expr_move(result, &strain);
    expr_clear(&strain);
}

typedef struct {
    engine_t *engine;
    basis_t basis;
} target_t;

static void reduce_inside(expr_t *inside, void *data)
{
    const target_t *target = data;
    normal_form(target->engine, inside, inside, target->basis);
    ensemble_mean(target->engine, inside);
}

void normal_means(engine_t *engine, expr_t *x, basis_t basis)
{
    ensemble_map(engine->task, x, x, basis == BASIS_A ? HAS_MEAN_SW : HAS_MEAN_A, reduce_inside,
                 &(target_t){engine, basis});
}

void normal_form(engine_t *engine, expr_t *out, const expr_t *x, basis_t basis)
{
    features_t input = expr_features(x);
    basis_t chosen = basis == BASIS_AUTO ? normal_basis(engine, input) : basis;
    reduce(engine, out, x, chosen);
    if (basis == BASIS_AUTO && !(input & HAS_MEAN))
        normal_prefer_strain(engine, out, input);
    normal_means(engine, out, chosen);
}

static bool has_means_of_both_bases(features_t features)
{
    return (features & HAS_MEAN_A) && (features & HAS_MEAN_SW);
}

bool normal_is_pending(const engine_t *engine, features_t features)
{
    return (engine_is_incompressible(engine) && (features & HAS_DIVERGENCE)) ||
           ((engine->assumed & ASSUME_HOMOGENEOUS) && (features & HAS_BETCHOV_MEAN)) ||
           has_means_of_both_bases(features);
}

static void assume_inside(expr_t *inside, void *engine)
{
    normal_assume(engine, inside);
    ensemble_mean(engine, inside);
}

void normal_assume(engine_t *engine, expr_t *x)
{
    features_t features = expr_features(x);
    if (!normal_is_pending(engine, features))
        return;
    if (engine_is_incompressible(engine)) {
        reduce_divergence(engine, x);
        ensemble_map(engine->task, x, x, HAS_DIVERGENCE, assume_inside, engine);
    }
    if (has_means_of_both_bases(features))
        normal_means(engine, x, engine->basis == BASIS_AUTO ? BASIS_A : engine->basis);
    ensemble_betchov(engine, x);
}
