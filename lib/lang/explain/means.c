/* The ensemble mean, and the Betchov constraints that it uses. */
#include "config.h"

#include "average/ensemble.h"
#include "lang/explain/derive.h"

static void write_constraints(steps_t *steps, const expr_t *mean)
{
    atoms_t removed = {0};
    expr_t left = {0}, right = {0};
    atoms_gather(&removed, &mean->num, HAS_BETCHOV_MEAN);
    steps_step(steps, "Homogeneity",
               "The three coefficients of the characteristic equation of `A` are divergences, so "
               "in homogeneous flow their means vanish. Of these Betchov constraints, this uses%s:",
               engine_is_incompressible(steps->engine) ? ", with `tr(A) = 0`" : "");
    for (size_t k = 0; k < removed.length; k++) {
        factor_t atom = atom_share(removed.atom + k);
        atom.exponent = 1;
        expr_set_atom(&left, atom);
        expr_set(&right, &left);
        ensemble_betchov(steps->engine, &right);
        steps_equation(steps, TAKE_ITSELF, &left, &right);
    }
    steps_say(steps, "That leaves:");
    expr_clear(&left);
    expr_clear(&right);
    atoms_clear(&removed);
}

void derive_mean(steps_t *steps, const expr_t *x, const expr_t *value)
{
    engine_t *engine = steps->engine;
    assumptions_t assumed = engine->assumed;
    expr_t mean = {0};
    derive_orientations(steps, &mean, x, derive_basis(steps, x, value));
    /* The constraints wait for a step of their own. */
    engine->assumed &= ~(assumptions_t)ASSUME_HOMOGENEOUS;
    ensemble_mean(engine, &mean);
    engine->assumed = assumed;
    steps_step(steps, "The ensemble mean",
               "In isotropic turbulence a quantity has the same mean as its average over "
               "directions.");
    steps_equation(steps, TAKE_MEAN, x, &mean);
    if ((assumed & ASSUME_HOMOGENEOUS) && (expr_features(&mean) & HAS_BETCHOV_MEAN)) {
        write_constraints(steps, &mean);
        ensemble_betchov(engine, &mean);
        steps_equation(steps, TAKE_MEAN, x, &mean);
    }
    derive_arrive(steps, &mean, value);
    expr_clear(&mean);
}
