#include "config.h"

#include "algebra/invariants.h"

#include <math.h>

#include "algebra/multiply.h"
#include "base/memory.h"

unsigned invariants_of_flow(const engine_t *engine)
{
    return WITH_SEVENTH | (engine_is_incompressible(engine) ? 0 : WITH_DIVERGENCE);
}

static void list_from(exponents_list_t *list, exponents_t *partial, int slot, slong degree,
                      unsigned with)
{
    if (slot == SEVENTH) {
        if (degree != 0 && !(degree == INVARIANT_DEGREE[SEVENTH] && (with & WITH_SEVENTH)))
            return;
        partial->of[SEVENTH] = degree != 0;
        list->item = memory_grow(list->item, &list->capacity, list->length + 1, sizeof *partial);
        list->item[list->length++] = *partial;
        return;
    }
    slong most = slot == 0 && !(with & WITH_DIVERGENCE) ? 0 : degree / INVARIANT_DEGREE[slot];
    for (slong exponent = most; exponent >= 0; exponent--) {
        partial->of[slot] = (ulong)exponent;
        list_from(list, partial, slot + 1, degree - exponent * INVARIANT_DEGREE[slot], with);
    }
}

void invariants_list(exponents_list_t *list, slong degree, unsigned with)
{
    if (degree >= 0)
        list_from(list, &(exponents_t){{0}}, 0, degree, with);
}

double invariants_count(double degree, unsigned with)
{
    size_t first = with & WITH_DIVERGENCE ? 0 : 1;
    if (degree < 0)
        return 0;
    return multiply_count_monomials(INVARIANT_DEGREE + first, SEVENTH - first, degree, degree) +
           (with & WITH_SEVENTH
                ? invariants_count(degree - INVARIANT_DEGREE[SEVENTH], with & WITH_DIVERGENCE)
                : 0);
}

bool invariants_reserve(const engine_t *engine, double degree, unsigned with)
{
    /* The coefficients of an average, in lowest terms, have about this many bits. */
    const double bits_for_each_degree = 5;
    double terms = invariants_count(degree, with);
    return poly_reserve(engine->task, terms, fmin(bits_for_each_degree * degree, 1e6));
}

static atoms_t atoms_of_basis(factor_t storage[INVARIANTS], basis_t basis)
{
    for (int slot = 0; slot < INVARIANTS; slot++)
        storage[slot] = atom_invariant(basis, slot);
    return (atoms_t){.atom = storage, .length = INVARIANTS};
}

void invariants_to_ring(const engine_t *engine, fmpq_mpoly_t out, const poly_t *poly, basis_t basis)
{
    factor_t storage[INVARIANTS];
    atoms_t atoms = atoms_of_basis(storage, basis);
    bridge_to_flint(out, poly, &atoms, engine->ring);
}

void invariants_take_ring(const engine_t *engine, poly_t *out, fmpq_mpoly_t poly, basis_t basis)
{
    factor_t storage[INVARIANTS];
    atoms_t atoms = atoms_of_basis(storage, basis);
    bridge_take_flint(engine->task, out, poly, &atoms, engine->ring);
}

void invariants_from_ring(const engine_t *engine, poly_t *out, const fmpq_mpoly_t poly,
                          basis_t basis)
{
    fmpq_mpoly_t copy;
    fmpq_mpoly_init(copy, engine->ring);
    fmpq_mpoly_set(copy, poly, engine->ring);
    invariants_take_ring(engine, out, copy, basis);
    fmpq_mpoly_clear(copy, engine->ring);
}

void invariants_sample(fmpz_mat_t a, random_t *random, slong bound, bool traceless)
{
    for (slong k = 0; k < 9; k++)
        fmpz_set_si(fmpz_mat_entry(a, k / 3, k % 3), 6 * random_small(random, bound));
    if (traceless) {
        fmpz *last = fmpz_mat_entry(a, 2, 2);
        fmpz_add(last, fmpz_mat_entry(a, 0, 0), fmpz_mat_entry(a, 1, 1));
        fmpz_neg(last, last);
    }
}

static void subtract_trace_over(fmpz_mat_t m, ulong divisor)
{
    fmpz_t share;
    fmpz_init(share);
    fmpz_mat_trace(share, m);
    fmpz_divexact_ui(share, share, divisor);
    for (slong k = 0; k < 3; k++)
        fmpz_sub(fmpz_mat_entry(m, k, k), fmpz_mat_entry(m, k, k), share);
    fmpz_clear(share);
}

static void letter_at(fmpz_mat_t out, char letter, const fmpz_mat_t a)
{
    if (letter == 'A') {
        fmpz_mat_set(out, a);
    } else if (letter == 'T') {
        fmpz_mat_transpose(out, a);
    } else if (letter == 'w') {
        invariants_word_at(out, "WW", a);
        subtract_trace_over(out, 2);
    } else {
        fmpz_mat_transpose(out, a);
        (letter == 'W' ? fmpz_mat_sub : fmpz_mat_add)(out, a, out);
        fmpz_mat_scalar_divexact_si(out, out, 2);
        if (letter == 'D')
            subtract_trace_over(out, 3);
    }
}

void invariants_word_at(fmpz_mat_t out, const char *word, const fmpz_mat_t a)
{
    fmpz_mat_t letter;
    fmpz_mat_init(letter, 3, 3);
    fmpz_mat_one(out);
    for (; *word; word++) {
        letter_at(letter, *word, a);
        fmpz_mat_mul(out, out, letter);
    }
    fmpz_mat_clear(letter);
}

void invariants_at(fmpz *values, const char *const words[INVARIANTS], const fmpz_mat_t a)
{
    fmpz_mat_t product;
    fmpz_mat_init(product, 3, 3);
    for (int slot = 0; slot < INVARIANTS; slot++) {
        invariants_word_at(product, words[slot], a);
        fmpz_mat_trace(values + slot, product);
    }
    fmpz_mat_clear(product);
}

void invariants_monomial_at(fmpz_t out, const exponents_t *monomial, const fmpz *values)
{
    fmpz_t power;
    fmpz_init(power);
    fmpz_one(out);
    for (int slot = 0; slot < INVARIANTS; slot++) {
        fmpz_pow_ui(power, values + slot, monomial->of[slot]);
        fmpz_mul(out, out, power);
    }
    fmpz_clear(power);
}
