#include "config.h"

#include "algebra/identity.h"

#include <flint/fmpz_vec.h>

#include "base/memory.h"

/* The linear system for the targets of one degree. An unknown is a monomial times a generator. */
typedef struct {
    const identity_t *identity;
    exponents_list_t monomials;
    size_t *first_unknown; /* of each generator, and then the end */
    size_t *target, targets;
    fmpq_mat_t matrix;
} system_t;

static slong degree_of(const char *word)
{
    slong degree = 0;
    for (; *word; word++)
        degree += *word == LETTER_SEVENTH ? INVARIANT_DEGREE[SEVENTH] : *word == 'w' ? 2 : 1;
    return degree;
}

/* The independent entries of a part. */
static slong entries_of(matrix_part_t part)
{
    return part == PART_TRACE ? 1 : part == PART_WHOLE ? 9 : 5;
}

/* A fixed multiple of the part will do, for both sides have it. */
static void part_at(fmpz *entries, matrix_part_t part, const char *word, const fmpz_mat_t a,
                    const fmpz *invariants)
{
    fmpz_mat_t m;
    fmpz_mat_init(m, 3, 3);
    invariants_word_at(m, word + (*word == LETTER_SEVENTH), a);
    if (*word == LETTER_SEVENTH)
        fmpz_mat_scalar_mul_fmpz(m, m, invariants + SEVENTH);
    if (part == PART_TRACE)
        fmpz_mat_trace(entries, m);
    for (slong k = 0; k < 9 && part == PART_WHOLE; k++)
        fmpz_set(entries + k, fmpz_mat_entry(m, k / 3, k % 3));
    for (slong k = 0; k < 3 && part == PART_DEVIATOR; k++) {
        fmpz_add(entries + k, fmpz_mat_entry(m, k, (k + 1) % 3), fmpz_mat_entry(m, (k + 1) % 3, k));
        if (k > 0)
            fmpz_sub(entries + 2 + k, fmpz_mat_entry(m, k, k), fmpz_mat_entry(m, 0, 0));
    }
    fmpz_mat_clear(m);
}

static void set_column(system_t *system, slong row, size_t column, const fmpz *entries,
                       const fmpz_t factor)
{
    for (slong k = 0; k < entries_of(system->identity->part); k++)
        fmpz_mul(fmpq_mat_entry_num(system->matrix, row + k, (slong)column), entries + k, factor);
}

static void add_sample(system_t *system, slong row, const fmpz_mat_t a)
{
    const identity_t *identity = system->identity;
    fmpz *invariants = _fmpz_vec_init(INVARIANTS), *entries = _fmpz_vec_init(9);
    fmpz_t monomial;
    fmpz_init(monomial);
    invariants_at(invariants, identity->invariants, a);
    for (size_t g = 0; g < identity->generator_count; g++) {
        if (identity->part == PART_TRACE)
            fmpz_one(entries);
        else
            part_at(entries, identity->part, identity->generators[g], a, invariants);
        for (size_t u = system->first_unknown[g]; u < system->first_unknown[g + 1]; u++) {
            invariants_monomial_at(monomial, system->monomials.item + u, invariants);
            set_column(system, row, u, entries, monomial);
        }
    }
    fmpz_one(monomial);
    for (size_t t = 0; t < system->targets; t++) {
        part_at(entries, identity->part, identity->targets[system->target[t]], a, invariants);
        set_column(system, row, system->monomials.length + t, entries, monomial);
    }
    fmpz_clear(monomial);
    _fmpz_vec_clear(entries, 9);
    _fmpz_vec_clear(invariants, INVARIANTS);
}

static void read_solution(const engine_t *engine, poly_table_t *table, const system_t *system)
{
    size_t generators = system->identity->generator_count;
    for (size_t t = 0; t < system->targets; t++)
        for (size_t g = 0; g < generators; g++)
            for (size_t u = system->first_unknown[g]; u < system->first_unknown[g + 1]; u++)
                fmpq_mpoly_set_coeff_fmpq_ui(
                    table->entry + system->target[t] * generators + g,
                    fmpq_mat_entry(system->matrix, (slong)u, (slong)(system->monomials.length + t)),
                    system->monomials.item[u].of, engine->ring);
}

static void solve_system(const engine_t *engine, poly_table_t *table, system_t *system)
{
    /* Each sample fixes at most one unknown of a generator, and the first has the most. */
    const slong spare_samples = 4;
    slong unknowns = (slong)system->monomials.length, entries = entries_of(system->identity->part);
    slong most =
        (slong)FLINT_MAX(system->first_unknown[1], system->monomials.length / (size_t)entries);
    slong samples = most + spare_samples + (entries > 1 ? most / 2 : 0);
    random_t random;
    fmpz_mat_t a;
    random_init(&random, 0);
    fmpz_mat_init(a, 3, 3);
    fmpq_mat_init(system->matrix, samples * entries, unknowns + (slong)system->targets);
    for (slong sample = 0; sample < samples; sample++) {
        invariants_sample(a, &random, 4, engine_is_incompressible(engine));
        add_sample(system, sample * entries, a);
    }
    if (linear_solve(system->matrix, unknowns))
        read_solution(engine, table, system);
    else
        task_fail(engine->task,
                  "internal error: an identity of the algebra has no single solution");
    fmpq_mat_clear(system->matrix);
    fmpz_mat_clear(a);
    random_clear(&random);
}

static void derive_degree(const engine_t *engine, poly_table_t *table, const identity_t *identity,
                          slong degree)
{
    system_t system = {.identity = identity,
                       .first_unknown = memory_array(identity->generator_count + 1, sizeof(size_t)),
                       .target = memory_array(identity->target_count, sizeof(size_t))};
    unsigned with =
        invariants_of_flow(engine) & (identity->part == PART_TRACE ? ~0U : WITH_DIVERGENCE);
    for (size_t t = 0; t < identity->target_count; t++)
        if (degree_of(identity->targets[t]) == degree)
            system.target[system.targets++] = t;
    for (size_t g = 0; g < identity->generator_count && system.targets > 0; g++) {
        invariants_list(&system.monomials, degree - degree_of(identity->generators[g]), with);
        system.first_unknown[g + 1] = system.monomials.length;
    }
    if (system.targets > 0)
        solve_system(engine, table, &system);
    free(system.monomials.item);
    free(system.first_unknown);
    free(system.target);
}

void identity_derive(const engine_t *engine, poly_table_t *table, const identity_t *identity)
{
    slong highest = 0;
    for (size_t t = 0; t < identity->target_count; t++)
        highest = FLINT_MAX(highest, degree_of(identity->targets[t]));
    table_init(engine, table, identity->target_count * identity->generator_count);
    /* This is brief and does not poll, so that no interrupt leaves a table half filled. */
    for (slong degree = 0; degree <= highest; degree++)
        derive_degree(engine, table, identity, degree);
}
