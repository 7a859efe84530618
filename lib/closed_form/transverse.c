/* A12 and A21 are S12 plus and minus W12, so the moment is a sum of parts S12^(2k) W12^(2j). Each
 * comes from its recurrence, for a traceless A; the trace is put back at the end. */
#include "config.h"

#include "closed_form/transverse.h"

#include <flint/fmpz_poly.h>

#include "closed_form/basis.h"
#include "closed_form/seven.h"
#include "closed_form/recurrence.h"
#include "closed_form/compressible.h"
#include "base/parallel.h"

/* The moment as a polynomial in W12, at S12 = 1: A12 is 1 + W12, and A21 is 1 - W12. */
static void in_strain_and_rotation(const task_t *task, fmpz_poly_t out, const poly_t *moment)
{
    fmpz_poly_t plus, minus;
    fmpz_poly_init(plus);
    fmpz_poly_init(minus);
    for (size_t i = 0; i < moment->length && task_ok(task); i++) {
        const monomial_t *monomial = moment->term[i].monomial;
        ulong power[2] = {0};
        for (size_t k = 0; k < monomial->length; k++)
            power[monomial->factor[k].legs->end[0] - END_AXIS_1] = monomial->factor[k].exponent;
        fmpz_poly_one(plus);
        fmpz_poly_one(minus);
        fmpz_poly_set_coeff_si(plus, 1, 1);
        fmpz_poly_set_coeff_si(minus, 1, -1);
        fmpz_poly_pow(plus, plus, power[0]);
        fmpz_poly_pow(minus, minus, power[1]);
        fmpz_poly_mul(plus, plus, minus);
        fmpz_poly_scalar_addmul_fmpz(out, plus, fmpq_numref(moment->term[i].coefficient));
    }
    fmpz_poly_clear(plus);
    fmpz_poly_clear(minus);
}

typedef struct {
    const seven_t *seven;
    slong half; /* of the order: k + j */
    fmpz_poly_t weights;
    poly_table_t parts;
} sum_of_parts_t;

/* avg(S12^(2k) W12^(2j)) = C(2k,k)/4^k G(k,j). */
static void weighted_part(void *data, size_t index, int worker)
{
    sum_of_parts_t *sum = data;
    slong j = (slong)index, k = sum->half - j;
    fmpq_t factor;
    fmpz_t weight;
    (void)worker;
    fmpq_init(factor);
    fmpz_init(weight);
    fmpz_poly_get_coeff_fmpz(weight, sum->weights, 2 * j);
    if (!fmpz_is_zero(weight)) {
        fmpq_mpoly_struct *part = sum->parts.entry + index;
        fmpz_bin_uiui(fmpq_numref(factor), 2 * (ulong)k, (ulong)k);
        fmpq_mul_fmpz(factor, factor, weight);
        fmpq_div_2exp(factor, factor, 2 * (ulong)k);
        recurrence_average(sum->seven, part, k, j);
        fmpq_mpoly_scalar_mul_fmpq(part, part, factor, sum->seven->ring);
    }
    fmpq_clear(factor);
    fmpz_clear(weight);
}

/* No two parts share a monomial, so their sum is their terms over a common denominator. */
static void join_parts(const seven_t *seven, fmpq_mpoly_t out, poly_table_t *parts)
{
    fmpq_t common;
    fmpq_init(common);
    fmpq_mpoly_zero(out, seven->ring);
    for (size_t i = 0; i < parts->length; i++)
        fmpq_gcd(common, common, parts->entry[i].content);
    for (fmpq_mpoly_struct *part = parts->entry; part < parts->entry + parts->length; part++) {
        if (fmpq_mpoly_is_zero(part, seven->ring) || !task_ok(seven->task))
            continue;
        fmpq_div(part->content, part->content, common);
        for (slong i = 0; i < part->zpoly->length; i++) {
            ulong exponents[INVARIANTS];
            fmpq_mpoly_get_term_exp_ui(exponents, part, i, seven->ring);
            fmpz_mpoly_push_term_ui_ui(out->zpoly, 0, exponents, seven->ring->zctx);
            fmpz_mul(out->zpoly->coeffs + out->zpoly->length - 1, part->zpoly->coeffs + i,
                     fmpq_numref(part->content));
        }
    }
    fmpq_swap(out->content, common);
    fmpq_clear(common);
    fmpq_mpoly_sort_terms(out, seven->ring);
    fmpq_mpoly_reduce(out, seven->ring);
}

void transverse_average(seven_t *seven, poly_t *out, const poly_t *moment, basis_t basis)
{
    slong order = (slong)poly_degree(moment);
    sum_of_parts_t sum = {.seven = seven, .half = order / 2};
    fmpq_mpoly_t formula;
    poly_clear(out);
    if (!seven_reserve(seven, (double)order, seven_of_flow(seven) & WITH_DIVERGENCE))
        return;
    fmpq_mpoly_init(formula, seven->ring);
    fmpz_poly_init(sum.weights);
    in_strain_and_rotation(seven->task, sum.weights, moment);
    table_init(seven, &sum.parts, (size_t)sum.half + 1);
    /* The costs are about as measured. The divergence multiplies the terms by a fifth of the order.
     */
    bool lifts = !engine_is_incompressible(seven->engine);
    double of_last = lifts ? (double)order / 4 : 1;
    task_plan_t plan = task_plan(seven->task, 3 + 1 + 5 + of_last);
    task_plan_step(&plan, NULL, 3);
    task_stage(seven->task, "averaging", sum.parts.length);
    parallel_for(seven->task, sum.parts.length, weighted_part, &sum);
    join_parts(seven, formula, &sum.parts);
    table_clear(seven, &sum.parts);
    fmpz_poly_clear(sum.weights);

    task_plan_step(&plan, "changing the basis", 1);
    basis_from_forms(seven, formula);
    task_plan_step(&plan, "changing the basis", 5);
    basis_change_traceless(seven, formula, BASIS_SW, basis);
    task_plan_step(&plan, "reducing the fractions", of_last);
    if (lifts)
        lift_to_compressible(seven, out, formula, basis, order);
    else
        seven_take_ring(seven, out, formula, basis);
    task_plan_end(&plan);
    fmpq_mpoly_clear(formula, seven->ring);
}
