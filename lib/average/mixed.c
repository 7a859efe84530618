#include "config.h"

#include "average/mixed.h"

#include <math.h>

#include <flint/fmpq_vec.h>
#include <flint/fmpz_vec.h>
#include <flint/nmod.h>
#include <flint/nmod_mat.h>

#include "algebra/invariants.h"
#include "average/block.h"
#include "average/quadrature.h"
#include "base/effort.h"
#include "base/memory.h"
#include "base/parallel.h"

/* Entries this large make dependent rows rare, and a false pass of the check unthinkable. */
enum { SAMPLE_BOUND = 1 << 28, CHECKS = 2 };

typedef struct {
    fmpz_mat_t a;
    ulong invariant[INVARIANTS];
    ulong *sums;
} sample_t;

typedef struct {
    const engine_t *engine;
    const moment_t *moment;
    slong rows, width;          /* block (k, l), of degree k in tr A and l in W, is k·width + l */
    exponents_list_t monomials; /* the unknowns, block by block */
    random_t random;
    grid_t grid;
    sample_t *sample;
    size_t samples;
    fmpz *residue; /* of each unknown */
    fmpz_t modulus;
} system_t;

static slong rotation_degree(const exponents_t *m)
{
    return (slong)(2 * (m->of[SLOT_Q0] + m->of[SLOT_Q1] + m->of[SLOT_Q2]) + 3 * m->of[SEVENTH]);
}

static int compare_blocks(const void *left, const void *right)
{
    const exponents_t *a = left, *b = right;
    slong order = (slong)a->of[SLOT_T] - (slong)b->of[SLOT_T];
    return (int)(order != 0 ? order : rotation_degree(a) - rotation_degree(b));
}

static size_t block_size(const system_t *system, size_t first)
{
    size_t end = first;
    while (end < system->monomials.length &&
           compare_blocks(system->monomials.item + first, system->monomials.item + end) == 0)
        end++;
    return end - first;
}

/* Only diagonal components have tr A, and only the others have W. */
static void list_unknowns(system_t *system)
{
    const moment_t *moment = system->moment;
    exponents_list_t *list = &system->monomials;
    slong most_diagonal = 0, most_other = 0;
    size_t kept = 0;
    for (size_t i = 0; i < moment->length; i++) {
        const uint32_t *powers = moment->term[i].powers.of;
        slong diagonal = (slong)powers[0] + powers[4] + powers[8];
        most_diagonal = FLINT_MAX(most_diagonal, diagonal);
        most_other = FLINT_MAX(most_other, moment->order - diagonal);
    }
    system->rows = engine_is_incompressible(system->engine) ? 1 : most_diagonal + 1;
    system->width = moment->order + 1;
    invariants_list(list, moment->order, invariants_of_flow(system->engine));
    for (size_t i = 0; i < list->length; i++)
        if ((slong)list->item[i].of[SLOT_T] < system->rows &&
            rotation_degree(list->item + i) <= most_other)
            list->item[kept++] = list->item[i];
    list->length = kept;
    if (kept > 0)
        qsort(list->item, kept, sizeof *list->item, compare_blocks);
}

static void draw_samples(system_t *system, size_t count, bool traceless)
{
    fmpz *values = _fmpz_vec_init(INVARIANTS);
    system->sample = memory_array(count, sizeof(sample_t));
    system->samples = count;
    for (sample_t *sample = system->sample; sample < system->sample + count; sample++) {
        fmpz_mat_init(sample->a, 3, 3);
        invariants_sample(sample->a, &system->random, SAMPLE_BOUND, traceless);
        invariants_at(values, INVARIANT_WORD[BASIS_GRADED], sample->a);
        for (int slot = 0; slot < INVARIANTS; slot++)
            sample->invariant[slot] = fmpz_fdiv_ui(values + slot, system->grid.modulus.n);
        sample->sums = memory_array((size_t)(system->rows * system->width), sizeof(ulong));
    }
    _fmpz_vec_clear(values, INVARIANTS);
}

static void clear_samples(system_t *system)
{
    for (size_t i = 0; i < system->samples; i++) {
        fmpz_mat_clear(system->sample[i].a);
        free(system->sample[i].sums);
    }
    free(system->sample);
}

static void integrate_graded(void *data, size_t index, int worker)
{
    const system_t *system = data;
    sample_t *sample = system->sample + index;
    (void)worker;
    quadrature_graded(system->engine->task, sample->sums, system->rows, &system->grid,
                      system->moment, sample->a);
    /* The sums are the coefficients of powers of x in x Id + A, whose trace is 3x. */
    sample->invariant[SLOT_T] = 3;
}

static void integrate_whole(void *data, size_t index, int worker)
{
    const system_t *system = data;
    sample_t *sample = system->sample + index;
    (void)worker;
    sample->sums[0] =
        quadrature_residue(system->engine->task, &system->grid, system->moment, sample->a);
}

static ulong monomial_at(const exponents_t *monomial, const sample_t *sample, nmod_t modulus)
{
    ulong value = 1;
    for (int slot = 0; slot < INVARIANTS; slot++)
        value = nmod_mul(value, nmod_pow_ui(sample->invariant[slot], monomial->of[slot], modulus),
                         modulus);
    return value;
}

/* Returns false if the rows are dependent. */
static bool solve_block(const system_t *system, ulong *solution, size_t first, size_t size)
{
    const exponents_t *monomials = system->monomials.item + first;
    slong block = (slong)monomials->of[SLOT_T] * system->width + rotation_degree(monomials);
    ulong *averages = memory_array(size, sizeof *averages);
    nmod_mat_t rows;
    nmod_mat_init(rows, (slong)size, (slong)size, system->grid.modulus.n);
    for (size_t i = 0; i < size; i++) {
        averages[i] = system->sample[i].sums[block];
        for (size_t j = 0; j < size; j++)
            nmod_mat_set_entry(
                rows, (slong)i, (slong)j,
                monomial_at(monomials + j, system->sample + i, system->grid.modulus));
    }
    bool independent = nmod_mat_solve_vec(solution + first, rows, averages);
    nmod_mat_clear(rows);
    free(averages);
    return independent;
}

/* Samples whose rows are dependent are dropped, with their prime. */
static void add_prime(system_t *system, size_t samples)
{
    task_t *task = system->engine->task;
    size_t unknowns = system->monomials.length;
    ulong *solution = memory_array(unknowns, sizeof *solution), prime = system->grid.modulus.n;
    bool independent = true;
    draw_samples(system, samples, true);
    task_stage(task, "sampling", samples);
    parallel_for(task, samples, integrate_graded, system);
    for (size_t first = 0, size; first < unknowns && independent; first += size) {
        size = block_size(system, first);
        independent = task_ok(task) && solve_block(system, solution, first, size);
    }
    for (size_t i = 0; i < unknowns && independent; i++)
        fmpz_CRT_ui(system->residue + i, system->residue + i, system->modulus, solution[i], prime,
                    0);
    if (independent)
        fmpz_mul_ui(system->modulus, system->modulus, prime);
    clear_samples(system);
    free(solution);
}

static bool reconstruct(const system_t *system, fmpq_mpoly_t out)
{
    bool found = fmpz_cmp_ui(system->modulus, 2) > 0;
    size_t unknowns = system->monomials.length;
    fmpq *fractions = _fmpq_vec_init((slong)unknowns + 1);
    for (size_t i = 0; i < unknowns && found; i++)
        found = fmpq_reconstruct_fmpz(fractions + i, system->residue + i, system->modulus);
    fmpq_mpoly_zero(out, system->engine->ring);
    for (size_t i = 0; i < unknowns && found; i++)
        fmpq_mpoly_push_term_fmpq_ui(out, fractions + i, system->monomials.item[i].of,
                                     system->engine->ring);
    fmpq_mpoly_sort_terms(out, system->engine->ring);
    fmpq_mpoly_combine_like_terms(out, system->engine->ring);
    _fmpq_vec_clear(fractions, (slong)unknowns + 1);
    return found;
}

static bool holds_at_fresh_matrices(system_t *system, const fmpq_mpoly_t formula)
{
    const engine_t *engine = system->engine;
    nmod_t modulus = system->grid.modulus;
    bool holds = true;
    draw_samples(system, CHECKS, engine_is_incompressible(engine));
    parallel_for(engine->task, CHECKS, integrate_whole, system);
    for (const sample_t *sample = system->sample; sample < system->sample + CHECKS; sample++) {
        ulong value = fmpz_mpoly_evaluate_all_nmod(formula->zpoly, sample->invariant,
                                                   engine->ring->zctx, modulus);
        holds &= nmod_mul(value, fmpz_fdiv_ui(fmpq_numref(formula->content), modulus.n), modulus) ==
                 nmod_mul(sample->sums[0], fmpz_fdiv_ui(fmpq_denref(formula->content), modulus.n),
                          modulus);
    }
    clear_samples(system);
    return holds;
}

/* Far more primes than the fractions can need. */
static size_t most_primes(const moment_t *moment)
{
    flint_bitcnt_t bits = 0;
    for (size_t i = 0; i < moment->length; i++)
        bits = FLINT_MAX(bits, fmpz_bits(&moment->term[i].coefficient));
    return 10 + (size_t)moment->order + bits / 16;
}

/* Within a small factor. The fractions need about one prime for each 9 of the order. */
static double count_products(const system_t *system, size_t samples)
{
    double order = (double)system->moment->order;
    double of_a_term = order * ((double)system->rows + order / 8) / 2;
    double of_a_rotation = 100 + (double)system->moment->length * of_a_term;
    return ceil(order / 9) * (double)samples * 2 * pow(order + 1, 3) * of_a_rotation;
}

void mixed_average(const engine_t *engine, fmpq_mpoly_t out, const moment_t *moment,
                   mixed_record_t *record)
{
    system_t system = {.engine = engine, .moment = moment};
    *record = (mixed_record_t){.checks = CHECKS};
    fmpq_mpoly_zero(out, engine->ring);
    if (!invariants_reserve(engine, (double)moment->order, invariants_of_flow(engine)))
        return;
    list_unknowns(&system);
    record->unknowns = system.monomials.length;
    for (size_t first = 0, size; first < record->unknowns; first += size, record->blocks++) {
        size = block_size(&system, first);
        record->largest_block = FLINT_MAX(record->largest_block, size);
    }
    effort_allow(engine->task, count_products(&system, record->largest_block), "this moment");
    random_init(&system.random, engine->seed);
    system.residue = _fmpz_vec_init((slong)record->unknowns + 1);
    fmpz_init_set_ui(system.modulus, 1);
    for (bool solved = false; !solved && task_ok(engine->task);) {
        grid_init(&system.grid, moment->order, system.grid.modulus.n);
        solved = reconstruct(&system, out) && holds_at_fresh_matrices(&system, out);
        if (!solved && ++record->primes > most_primes(moment))
            task_fail(engine->task,
                      "internal error: no formula passes the check at fresh matrices");
        else if (!solved)
            add_prime(&system, record->largest_block);
        grid_clear(&system.grid);
    }
    record->samples = record->primes * record->largest_block;
    fmpz_clear(system.modulus);
    _fmpz_vec_clear(system.residue, (slong)record->unknowns + 1);
    random_clear(&system.random);
    free(system.monomials.item);
}
