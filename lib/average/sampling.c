/* The average of a moment is an invariant of the same degrees, so the fit finds it from its values,
 * which the quadrature gives. One integration serves the blocks of every degree in W at once.
 *
 * For A alone there is a short cut. The trace is split off too, which makes the blocks several
 * times smaller, and a change of basis puts it back. The projection can then give the coefficients,
 * and the quadrature only checks them. */
#include "config.h"

#include "average/sampling.h"

#include <math.h>

#include "average/quadrature.h"
#include "base/effort.h"
#include "base/memory.h"
#include "closed_form/basis.h"
#include "closed_form/projection.h"
#include "invariant/character.h"
#include "invariant/ring.h"

static void integrate(void *quadrature, ulong *values, residues_t *at)
{
    quadrature_align(quadrature, at);
    quadrature_at(quadrature, values, at);
}

/* The block of x^k y^l. */
static degrees_t block_of(const quadrature_t *quadrature, degrees_t degrees, split_t split,
                          size_t number)
{
    task_t *task = quadrature->engine->task;
    size_t width = quadrature->integrand.width;
    if (split == SPLIT_NONE)
        return degrees;
    degrees_add(task, &degrees, part_of_letter('A'), -(slong)(number / width));
    return degrees_split(task, degrees, (slong)(number % width));
}

/* The fractions of an average are found with about so many bits of primes. */
static double likely_bits(const poly_t *moment)
{
    const double for_each_degree = 2.7, at_least = 10;
    return at_least + for_each_degree * poly_degree(moment) + poly_bits(moment);
}

static bool allow_effort(const fit_t *fit, const degrees_t *degrees, split_t split)
{
    const quadrature_t *quadrature = fit->data;
    engine_t *engine = quadrature->engine;
    double primes = ceil(fit->likely_bits / fit->prime_bits), largest = 1;
    double of_a_point = primes * fit->cost_of_a_point;
    effort_allow(engine->task, of_a_point, "this moment");
    if (fit->formula)
        return effort_allow(engine->task,
                            fit->likely_bits / fit->formula->prime_bits * fit->formula->cost,
                            "this moment");
    for (size_t k = 0; k < fit->systems && task_ok(engine->task); k++) {
        degrees_t own = block_of(quadrature, *degrees, split, k);
        if (degrees_are_valid(&own))
            largest = fmax(largest, split == SPLIT_BOTH ? character_size(engine, &own, false, 1e9)
                                                        : (double)ring_size(engine, &own));
        effort_allow(engine->task, of_a_point * largest, "this moment");
    }
    return task_ok(engine->task);
}

static void list_members(const quadrature_t *quadrature, poly_t *members, const degrees_t *degrees,
                         split_t split)
{
    engine_t *engine = quadrature->engine;
    size_t rows = quadrature->integrand.rows, width = quadrature->integrand.width;
    poly_t all = {0};
    for (size_t k = 0; k < rows && split == SPLIT_BOTH; k++) {
        seven_list(seven_of(engine), &all, degrees_total(degrees) - (slong)k, WITH_SEVENTH,
                   BASIS_SW);
        for (const term_t *term = all.term; term < all.term + all.length; term++) {
            degrees_t own = degrees_of_monomial(engine, term->monomial, false);
            size_t rotation = (size_t)degrees_in(&own, part_of_letter('W'));
            if (rotation < width)
                poly_push(members + k * width + rotation, term->coefficient,
                          monomial_share(term->monomial));
        }
    }
    if (split != SPLIT_BOTH) {
        double cost = 0;
        for (size_t k = 0; k < width; k++) {
            degrees_t own = block_of(quadrature, *degrees, split, k);
            cost += ring_cost(ring_size(engine, &own));
        }
        task_plan_t plan = task_plan(engine->task, cost);
        for (size_t k = 0; k < width; k++) {
            degrees_t own = block_of(quadrature, *degrees, split, k);
            task_plan_step(&plan, "finding the invariants", ring_cost(ring_size(engine, &own)));
            ring_basis(engine, members + k, &own);
        }
        task_plan_end(&plan);
    }
    poly_clear(&all);
}

static void fit_blocks(quadrature_t *quadrature, poly_t *out, const poly_t *moment, split_t split,
                       const fit_formula_t *formula, fit_record_t *record)
{
    engine_t *engine = quadrature->engine;
    degrees_t degrees = degrees_of_monomial(engine, moment->term->monomial, true);
    size_t width = quadrature->integrand.width, count = quadrature->integrand.rows * width;
    fit_t fit = {NULL,
                 count,
                 integrate,
                 quadrature,
                 .prime_bits = INTEGRAND_PRIME_BITS,
                 .period = quadrature->period,
                 .bits = poly_bits(moment),
                 .degree = poly_degree(moment),
                 .likely_bits = likely_bits(moment),
                 .cost_of_a_point = quadrature_cost(quadrature),
                 .formula = formula};
    if (!allow_effort(&fit, &degrees, split))
        return;
    poly_t *members = memory_array(count, sizeof *members), power = {0}, part = {0};
    fit.system = memory_array(count, sizeof(system_t));
    list_members(quadrature, members, &degrees, split);
    for (size_t k = 0; k < count; k++)
        system_init_terms(fit.system + k, members + k, 1);
    fit_solve(engine, &fit);
    if (record && fit.record.unknowns >= record->unknowns)
        *record = fit.record;
    for (size_t k = 0; k < count; k++) {
        /* The sums are the coefficients of powers of x in x Id + A, whose trace is 3x. */
        poly_set_atom(&power, atom_invariant(BASIS_SW, 0));
        poly_scale_si(&power, 1, 3);
        poly_pow(engine->task, &power, &power, k / width);
        system_push_result(&part, fit.system + k, 0);
        poly_mul(engine->task, &part, &part, &power);
        poly_absorb(out, &part);
        system_clear(fit.system + k);
        poly_clear(members + k);
    }
    poly_normalise(out);
    poly_clear(&power);
    free(fit.system);
    free(members);
}

static void put_trace_back(engine_t *engine, poly_t *poly, basis_t basis)
{
    seven_t *seven = seven_of(engine);
    fmpq_mpoly_t formula;
    fmpq_mpoly_init(formula, seven->ring);
    seven_to_ring(seven, formula, poly, BASIS_SW);
    /* The costs are about as measured. */
    task_plan_t plan = task_plan(engine->task, 8);
    task_plan_step(&plan, "changing the basis", 3);
    basis_from_deviator(seven, formula);
    task_plan_step(&plan, "changing the basis", 4);
    basis_change(seven, formula, BASIS_SW, basis);
    task_plan_step(&plan, "reducing the fractions", 1);
    seven_take_ring(seven, poly, formula, basis);
    task_plan_end(&plan);
    fmpq_mpoly_clear(formula, seven->ring);
}

void sampling_average(engine_t *engine, poly_t *out, const poly_t *moment, basis_t basis,
                      bool may_project, fit_record_t *record)
{
    bool short_cut = seven_applies(engine, poly_features(moment));
    split_t split = short_cut ? SPLIT_BOTH : basis == BASIS_SW ? SPLIT_ROTATION : SPLIT_NONE;
    assumptions_t assumed = engine->assumed, used = engine->used;
    bool projects = short_cut && may_project;
    projection_t projection = {0};
    fit_formula_t formula = {0};
    quadrature_t quadrature;
    poly_clear(out);
    if (short_cut &&
        !seven_reserve(seven_of(engine), poly_degree(moment), seven_of_flow(seven_of(engine))))
        return;
    quadrature_init(engine, &quadrature, moment, split, true);
    if (engine_is_incompressible(engine))
        quadrature.integrand.rows = 1;
    engine->assumed |= short_cut ? ASSUME_INCOMPRESSIBLE : 0;
    if (projects)
        projection_init(engine->task, &projection, &formula, moment, quadrature.integrand.rows,
                        quadrature.integrand.width);
    /* Sampling is slower, and needs next to no memory. */
    projects = projects && 2 * formula.bytes <= engine->task->memory;
    /* Beside sampling, the change of basis costs next to nothing. */
    double of_fit = projects ? formula.cost * likely_bits(moment) / formula.prime_bits : 1;
    double of_change = projects ? 12 * poly_degree(moment) * (double)projection.table.length : 0;
    task_plan_t plan = task_plan(engine->task, of_fit + of_change);
    task_plan_step(&plan, NULL, of_fit);
    fit_blocks(&quadrature, out, moment, split, projects ? &formula : NULL, record);
    projection_clear(&projection);
    engine->assumed = assumed;
    engine->used = used;
    if (short_cut && task_plan_step(&plan, NULL, of_change))
        put_trace_back(engine, out, basis);
    task_plan_end(&plan);
    quadrature_clear(&quadrature);
}
