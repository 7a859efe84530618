#include "config.h"

#include "closed_form/seven.h"

#include <math.h>

#include "poly/multiply.h"
#include "base/memory.h"

void table_init(const seven_t *seven, poly_table_t *table, size_t length)
{
    *table = (poly_table_t){memory_array(length, sizeof *table->entry), length};
    for (size_t i = 0; i < length; i++)
        fmpq_mpoly_init(table->entry + i, seven->ring);
}

void table_clear(const seven_t *seven, poly_table_t *table)
{
    for (size_t i = 0; i < table->length; i++)
        fmpq_mpoly_clear(table->entry + i, seven->ring);
    free(table->entry);
    *table = (poly_table_t){0};
}

static void seven_clear(void *memo)
{
    seven_t *seven = memo;
    for (identities_t *known = seven->identities; known < seven->identities + 2; known++) {
        for (int basis = 0; basis < BASES; basis++) {
            for (int slot = 0; slot < INVARIANTS; slot++)
                table_clear(seven, &known->change[basis][slot]);
            table_clear(seven, known->times_letter + basis);
            table_clear(seven, known->trace + basis);
        }
        table_clear(seven, &known->traceless);
    }
    fmpq_mpoly_ctx_clear(seven->ring);
}

seven_t *seven_of(engine_t *engine)
{
    static const memo_kind_t SEVEN = {sizeof(seven_t), seven_clear};
    seven_t *seven = engine_memo(engine, &SEVEN);
    if (!seven->engine)
        fmpq_mpoly_ctx_init(seven->ring, INVARIANTS, ORD_LEX);
    seven->engine = engine;
    seven->task = engine->task;
    engine_use(engine, ASSUME_DIMENSION);
    return seven;
}

unsigned seven_of_flow(const seven_t *seven)
{
    return WITH_SEVENTH | (engine_is_incompressible(seven->engine) ? 0 : WITH_DIVERGENCE);
}

static void list_from(const seven_t *seven, fmpq_mpoly_t out, ulong *exponents, int slot,
                      slong degree, unsigned with)
{
    if (slot == SEVENTH) {
        exponents[SEVENTH] = degree != 0;
        if (degree == 0 || (degree == INVARIANT_DEGREE[SEVENTH] && (with & WITH_SEVENTH)))
            fmpq_mpoly_push_term_ui_ui(out, 1, exponents, seven->ring);
        return;
    }
    slong most = slot == 0 && !(with & WITH_DIVERGENCE) ? 0 : degree / INVARIANT_DEGREE[slot];
    for (slong exponent = most; exponent >= 0; exponent--) {
        exponents[slot] = (ulong)exponent;
        list_from(seven, out, exponents, slot + 1, degree - exponent * INVARIANT_DEGREE[slot],
                  with);
    }
}

void seven_list(const seven_t *seven, poly_t *out, slong degree, unsigned with, basis_t basis)
{
    fmpq_mpoly_t sum;
    fmpq_mpoly_init(sum, seven->ring);
    if (degree >= 0)
        list_from(seven, sum, (ulong[INVARIANTS]){0}, 0, degree, with);
    fmpq_mpoly_reduce(sum, seven->ring);
    seven_take_ring(seven, out, sum, basis);
    fmpq_mpoly_clear(sum, seven->ring);
}

double seven_count(double degree, unsigned with)
{
    size_t first = with & WITH_DIVERGENCE ? 0 : 1;
    if (degree < 0)
        return 0;
    return multiply_count_monomials(INVARIANT_DEGREE + first, SEVENTH - first, degree, degree) +
           (with & WITH_SEVENTH
                ? seven_count(degree - INVARIANT_DEGREE[SEVENTH], with & WITH_DIVERGENCE)
                : 0);
}

bool seven_reserve(const seven_t *seven, double degree, unsigned with)
{
    /* The coefficients of an average, in lowest terms, have about this many bits. */
    const double bits_for_each_degree = 5;
    double terms = seven_count(degree, with);
    return poly_reserve(seven->task, terms, fmin(bits_for_each_degree * degree, 1e6));
}

static atoms_t atoms_of_basis(factor_t storage[INVARIANTS], basis_t basis)
{
    for (int slot = 0; slot < INVARIANTS; slot++)
        storage[slot] = atom_invariant(basis, slot);
    return (atoms_t){.atom = storage, .length = INVARIANTS};
}

void seven_to_ring(const seven_t *seven, fmpq_mpoly_t out, const poly_t *poly, basis_t basis)
{
    factor_t storage[INVARIANTS];
    atoms_t atoms = atoms_of_basis(storage, basis);
    bridge_to_flint(out, poly, &atoms, seven->ring);
}

void seven_take_ring(const seven_t *seven, poly_t *out, fmpq_mpoly_t poly, basis_t basis)
{
    factor_t storage[INVARIANTS];
    atoms_t atoms = atoms_of_basis(storage, basis);
    bridge_take_flint(seven->task, out, poly, &atoms, seven->ring);
}
