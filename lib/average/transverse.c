#include "config.h"

#include "average/transverse.h"

#include <flint/fmpz_poly.h>

#include "algebra/basis.h"
#include "algebra/invariants.h"
#include "average/block.h"
#include "average/lift.h"
#include "base/parallel.h"

/* The moment as a polynomial in W12, at S12 = 1: A12 is 1 + W12, and A21 is 1 - W12. */
static void in_strain_and_rotation(const task_t *task, fmpz_poly_t out, const moment_t *moment)
{
    fmpz_poly_t plus, minus;
    fmpz_poly_init(plus);
    fmpz_poly_init(minus);
    for (size_t i = 0; i < moment->length && task_ok(task); i++) {
        fmpz_poly_one(plus);
        fmpz_poly_one(minus);
        fmpz_poly_set_coeff_si(plus, 1, 1);
        fmpz_poly_set_coeff_si(minus, 1, -1);
        fmpz_poly_pow(plus, plus, moment->term[i].powers.of[1]);
        fmpz_poly_pow(minus, minus, moment->term[i].powers.of[3]);
        fmpz_poly_mul(plus, plus, minus);
        fmpz_poly_scalar_addmul_fmpz(out, plus, &moment->term[i].coefficient);
    }
    fmpz_poly_clear(plus);
    fmpz_poly_clear(minus);
}

typedef struct {
    const engine_t *engine;
    slong half; /* of the order: k + j */
    fmpz_poly_t weights;
    poly_table_t blocks;
} sum_of_blocks_t;

/* avg(S12^(2k) W12^(2j)) = C(2k,k)/4^k G(k,j). */
static void weighted_block(void *data, size_t index, int worker)
{
    sum_of_blocks_t *sum = data;
    slong j = (slong)index, k = sum->half - j;
    fmpq_t factor;
    fmpz_t weight;
    (void)worker;
    fmpq_init(factor);
    fmpz_init(weight);
    fmpz_poly_get_coeff_fmpz(weight, sum->weights, 2 * j);
    if (!fmpz_is_zero(weight)) {
        fmpq_mpoly_struct *block = sum->blocks.entry + index;
        fmpz_bin_uiui(fmpq_numref(factor), 2 * (ulong)k, (ulong)k);
        fmpq_mul_fmpz(factor, factor, weight);
        fmpq_div_2exp(factor, factor, 2 * (ulong)k);
        block_average(sum->engine, block, k, j);
        fmpq_mpoly_scalar_mul_fmpq(block, block, factor, sum->engine->ring);
    }
    fmpq_clear(factor);
    fmpz_clear(weight);
}

/* No two blocks share a monomial, so their sum is their terms over a common denominator. */
static void join_blocks(const engine_t *engine, fmpq_mpoly_t out, poly_table_t *blocks)
{
    fmpq_t common;
    fmpq_init(common);
    fmpq_mpoly_zero(out, engine->ring);
    for (size_t i = 0; i < blocks->length; i++)
        fmpq_gcd(common, common, blocks->entry[i].content);
    for (fmpq_mpoly_struct *block = blocks->entry; block < blocks->entry + blocks->length;
         block++) {
        if (fmpq_mpoly_is_zero(block, engine->ring) || !task_ok(engine->task))
            continue;
        fmpq_div(block->content, block->content, common);
        for (slong i = 0; i < block->zpoly->length; i++) {
            ulong exponents[INVARIANTS];
            fmpq_mpoly_get_term_exp_ui(exponents, block, i, engine->ring);
            fmpz_mpoly_push_term_ui_ui(out->zpoly, 0, exponents, engine->ring->zctx);
            fmpz_mul(out->zpoly->coeffs + out->zpoly->length - 1, block->zpoly->coeffs + i,
                     fmpq_numref(block->content));
        }
    }
    fmpq_swap(out->content, common);
    fmpq_clear(common);
    fmpq_mpoly_sort_terms(out, engine->ring);
    fmpq_mpoly_reduce(out, engine->ring);
}

void transverse_average(engine_t *engine, fmpq_mpoly_t out, const moment_t *moment, basis_t basis)
{
    sum_of_blocks_t sum = {.engine = engine, .half = moment->order / 2};
    fmpq_mpoly_zero(out, engine->ring);
    if (!invariants_reserve(engine, (double)moment->order,
                            invariants_of_flow(engine) & WITH_DIVERGENCE))
        return;
    fmpz_poly_init(sum.weights);
    in_strain_and_rotation(engine->task, sum.weights, moment);
    table_init(engine, &sum.blocks, (size_t)sum.half + 1);
    task_stage(engine->task, "averaging", sum.blocks.length);
    parallel_for(engine->task, sum.blocks.length, weighted_block, &sum);
    join_blocks(engine, out, &sum.blocks);
    table_clear(engine, &sum.blocks);
    fmpz_poly_clear(sum.weights);

    task_stage(engine->task, "changing the basis", 0);
    basis_change_traceless(engine, out, BASIS_GRADED, BASIS_SW);
    basis_change_traceless(engine, out, BASIS_SW, basis);
    if (!engine_is_incompressible(engine))
        lift_to_compressible(engine, out, basis, moment->order);
}
