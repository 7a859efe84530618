#include "config.h"

#include "poly/bridge.h"

#include "poly/denominator.h"
#include "base/memory.h"
#include "base/parallel.h"

void atoms_clear(atoms_t *atoms)
{
    free(atoms->atom);
    *atoms = (atoms_t){0};
}

static int compare(const void *a, const void *b)
{
    return atom_compare(a, b);
}

static factor_t *search(const atoms_t *atoms, size_t length, const factor_t *atom)
{
    return length ? bsearch(atom, atoms->atom, length, sizeof *atom, compare) : NULL;
}

static void sort_and_merge(atoms_t *atoms)
{
    size_t kept = 0;
    qsort(atoms->atom, atoms->length, sizeof(factor_t), compare);
    for (size_t i = 0; i < atoms->length; i++) {
        if (kept == 0 || compare(atoms->atom + kept - 1, atoms->atom + i) != 0)
            atoms->atom[kept++] = atoms->atom[i];
        else if (atoms->atom[i].exponent > atoms->atom[kept - 1].exponent)
            atoms->atom[kept - 1] = atoms->atom[i];
    }
    atoms->length = kept;
}

void atoms_gather(atoms_t *atoms, const poly_t *poly, features_t features)
{
    /* New atoms wait unsorted until they outnumber the others, which keeps this n log n. */
    size_t sorted = atoms->length;
    for (size_t i = 0; i < poly->length; i++) {
        const monomial_t *monomial = poly->term[i].monomial;
        for (size_t k = 0; k < monomial_length(monomial); k++) {
            const factor_t *atom = monomial->factor + k;
            if (!(atom_features(atom) & features))
                continue;
            factor_t *known = search(atoms, sorted, atom);
            if (known) {
                known->exponent = FLINT_MAX(known->exponent, atom->exponent);
                continue;
            }
            atoms->atom =
                memory_grow(atoms->atom, &atoms->capacity, atoms->length + 1, sizeof *atom);
            atoms->atom[atoms->length++] = *atom;
            if (atoms->length > 2 * sorted + 8) {
                sort_and_merge(atoms);
                sorted = atoms->length;
            }
        }
    }
    if (atoms->length > sorted)
        sort_and_merge(atoms);
}

slong atoms_find(const atoms_t *atoms, const factor_t *atom)
{
    const factor_t *found = search(atoms, atoms->length, atom);
    return found ? found - atoms->atom : -1;
}

bool atoms_contain(const factor_t *atom, const void *data)
{
    return atoms_find(data, atom) >= 0;
}

void bridge_to_flint(fmpq_mpoly_t out, const poly_t *poly, const atoms_t *atoms,
                     const fmpq_mpoly_ctx_t ring)
{
    ulong *exponents = memory_array(atoms->length, sizeof *exponents);
    fmpz_t integer;
    fmpq_t content;
    fmpz_init(integer);
    fmpq_init(content);
    fmpq_mpoly_zero(out, ring);
    if (poly->length > 0)
        poly_content(content, poly);
    for (size_t i = 0; i < poly->length; i++) {
        const term_t *term = poly->term + i;
        memset(exponents, 0, atoms->length * sizeof *exponents);
        for (size_t k = 0; k < monomial_length(term->monomial); k++)
            exponents[atoms_find(atoms, term->monomial->factor + k)] =
                term->monomial->factor[k].exponent;
        fmpz_divexact(integer, fmpq_denref(content), fmpq_denref(term->coefficient));
        fmpz_mul(integer, integer, fmpq_numref(term->coefficient));
        fmpz_divexact(integer, integer, fmpq_numref(content));
        fmpz_mpoly_push_term_fmpz_ui(out->zpoly, integer, exponents, ring->zctx);
    }
    fmpq_swap(out->content, content);
    fmpq_clear(content);
    fmpz_clear(integer);
    free(exponents);
}

/* Fewer fractions than this do not repay factoring their denominator. */
enum { FEWEST_TO_FACTOR = 256, TERMS_PER_JOB = 4096 };

typedef struct {
    poly_t result;
    fmpq_mpoly_struct *poly;
    const atoms_t *atoms;
    const fmpq_mpoly_ctx_struct *ring;
    denominator_t *denominator; /* of the content, or NULL */
} crossing_t;

static void take_fraction(fmpq_t fraction, fmpz_t integer, mpz_t scratch,
                          const crossing_t *crossing)
{
    const fmpq *content = crossing->poly->content;
    fmpq_init(fraction);
    fmpz_swap(fmpq_numref(fraction), integer);
    if (!crossing->denominator) {
        fmpq_mul(fraction, fraction, content);
        return;
    }
    fmpz_get_mpz(scratch, fmpq_numref(fraction));
    denominator_divide(fraction, scratch, crossing->denominator);
    if (!fmpz_is_one(fmpq_numref(content)))
        fmpz_mul(fmpq_numref(fraction), fmpq_numref(fraction), fmpq_numref(content));
}

/* Atoms count their references without locks, so these monomials only borrow them. */
static void take_terms(void *data, size_t first, size_t end)
{
    const crossing_t *crossing = data;
    const atoms_t *atoms = crossing->atoms;
    ulong *exponents = memory_array(atoms->length, sizeof *exponents);
    factor_t *factors = memory_array(atoms->length, sizeof *factors);
    mpz_t scratch;
    mpz_init(scratch);
    for (size_t i = first; i < end; i++) {
        term_t *term = crossing->result.term + i;
        size_t count = 0;
        fmpq_mpoly_get_term_exp_ui(exponents, crossing->poly, (slong)i, crossing->ring);
        for (size_t k = 0; k < atoms->length; k++) {
            if (exponents[k] > 0) {
                factors[count] = atoms->atom[k];
                factors[count++].exponent = (uint32_t)exponents[k];
            }
        }
        term->monomial = monomial_new(factors, count);
        take_fraction(term->coefficient, crossing->poly->zpoly->coeffs + i, scratch, crossing);
    }
    mpz_clear(scratch);
    free(factors);
    free(exponents);
}

static void own_atoms(const poly_t *poly, const atoms_t *atoms)
{
    bool counted = false;
    for (size_t k = 0; k < atoms->length; k++)
        counted |= atoms->atom[k].kind != ATOM_INVARIANT;
    for (size_t i = 0; counted && i < poly->length; i++)
        for (size_t k = 0; k < monomial_length(poly->term[i].monomial); k++)
            atom_share(poly->term[i].monomial->factor + k);
}

void bridge_take_flint(task_t *task, poly_t *out, fmpq_mpoly_t poly, const atoms_t *atoms,
                       const fmpq_mpoly_ctx_t ring)
{
    size_t length = (size_t)fmpq_mpoly_length(poly, ring);
    crossing_t crossing = {.result = {memory_array(length, sizeof(term_t)), length, length},
                           .poly = poly,
                           .atoms = atoms,
                           .ring = ring};
    if (length >= FEWEST_TO_FACTOR)
        crossing.denominator = denominator_new(fmpq_denref(poly->content));
    parallel_ranges(task, length, TERMS_PER_JOB, take_terms, &crossing);
    own_atoms(&crossing.result, atoms);
    if (!task_ok(task))
        poly_clear(&crossing.result);
    poly_move(out, &crossing.result);
    denominator_free(crossing.denominator);
    fmpq_mpoly_zero(poly, ring);
}

static bool is_simple(const factor_t *atom, const void *data)
{
    (void)data;
    return !atom_is_nested(atom);
}

void atoms_gather_varying(atoms_t *atoms, const expr_t *x)
{
    poly_t inside = {0};
    for (int side = 0; side < 2; side++) {
        const poly_t *poly = side ? &x->den : &x->num;
        for (size_t i = 0; i < poly->length; i++) {
            monomial_t *monomial = poly->term[i].monomial;
            poly_push(&inside, &(fmpq){1, 1}, monomial_select(monomial, is_simple, NULL, true));
            for (size_t k = 0; k < monomial_length(monomial); k++) {
                const factor_t *atom = monomial->factor + k;
                if (atom->kind == ATOM_MEAN)
                    poly_push(&inside, &(fmpq){1, 1}, monomial_share(atom->monomial));
                else if (!is_simple(atom, NULL))
                    atoms_gather_varying(atoms, &atom->nested->value);
                if (atom->kind == ATOM_FUNCTION)
                    atoms_gather_varying(atoms, &atom->nested->second);
            }
        }
    }
    atoms_gather(atoms, &inside, HAS_VARYING);
    poly_clear(&inside);
}
