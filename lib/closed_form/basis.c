/* Every change here is triangular: an old invariant is a multiple of the new one in its slot, plus
 * a polynomial in the others. So the slots are replaced one at a time, each by Taylor shifts, and
 * no polynomial is ever composed with another. */
#include "config.h"

#include "closed_form/basis.h"

#include <math.h>

#include "closed_form/identity.h"
#include "closed_form/taylor_shift.h"
#include "tensor/product.h"

static const char CHANGING[] = "changing the basis";

/* The slots change one at a time, from the lowest. So the old invariant in a slot is written in the
 * new ones up to there and the old ones above, and is linear in the new one of its own slot. */
static const fmpq_mpoly_struct *image_of(seven_t *seven, basis_t from, basis_t to, int slot)
{
    poly_table_t *table = &seven_identities(seven)->change[from][slot];
    if (table->length == 0) {
        poly_t one = {0}, old = {0};
        poly_set_si(&one, 1, 1);
        poly_set_atom(&old, atom_invariant(from, slot));
        identity_derive(seven, table, &(identity_t){to, slot, &one, 1, &old, 1});
        poly_clear(&one);
        poly_clear(&old);
    }
    return table->entry;
}

/* A high power of one invariant grows by steps that each fit in memory, and take ever longer. */
static bool reserve_for_power(seven_t *seven, double exponent, int slot, slong image_terms)
{
    double terms = 1;
    for (slong k = 1; k < image_terms; k++)
        terms *= (exponent + (double)k) / (double)k;
    if (terms > 1e4)
        terms = fmin(terms, seven_count(exponent * INVARIANT_DEGREE[slot], seven_of_flow(seven)));
    return poly_reserve(seven->task, terms, exponent * log2((double)image_terms + 1));
}

void basis_change(seven_t *seven, fmpq_mpoly_t poly, basis_t from, basis_t to)
{
    task_plan_t plan = task_plan(seven->task, INVARIANTS - 1);
    for (int slot = 1; slot < INVARIANTS && from != to && task_plan_step(&plan, CHANGING, 1);
         slot++) {
        slong exponent = fmpq_mpoly_degree_si(poly, slot, seven->ring);
        if (exponent <= 0)
            continue;
        /* Only below degree 4 are the identities free of tr A. */
        if (INVARIANT_DEGREE[slot] >= 4)
            engine_use(seven->engine, ASSUME_INCOMPRESSIBLE);
        const fmpq_mpoly_struct *image = image_of(seven, from, to, slot);
        reserve_for_power(seven, (double)exponent, slot, fmpq_mpoly_length(image, seven->ring));
        shift_substitute(seven, poly, slot, image);
    }
    task_plan_end(&plan);
}

void basis_change_traceless(seven_t *seven, fmpq_mpoly_t poly, basis_t from, basis_t to)
{
    assumptions_t assumed = seven->engine->assumed, used = seven->engine->used;
    seven->engine->assumed |= ASSUME_INCOMPRESSIBLE;
    basis_change(seven, poly, from, to);
    seven->engine->assumed = assumed;
    seven->engine->used = used;
}

/* The trace of the word with S - tr(S)/3 Id for each S. */
static void set_deviator_trace(seven_t *seven, poly_t *out, const char *word)
{
    size_t length = strlen(word);
    for (unsigned dropped = 0; dropped < 1U << length; dropped++) {
        product_t product = {0};
        fmpq coefficient = {1, 1};
        char rest[8] = "", *end = rest;
        for (size_t k = 0; k < length; k++) {
            if (dropped >> k & 1) {
                product.vanishes |= word[k] != 'S';
                product_trace(seven->engine, &product, "S");
                coefficient = (fmpq){-coefficient.num, 3 * coefficient.den};
            } else {
                *end++ = word[k];
            }
        }
        product_trace(seven->engine, &product, rest);
        product_push(out, &product, &coefficient);
    }
    poly_normalise(out);
}

/* Each is the invariant of its slot, plus a polynomial in those of lower slots. */
static const fmpq_mpoly_struct *deviator_in_slot(seven_t *seven, int slot)
{
    poly_table_t *table = &seven_identities(seven)->traceless;
    if (table->length == 0) {
        poly_t one = {0}, trace[INVARIANTS] = {0};
        poly_set_si(&one, 1, 1);
        for (int k = 1; k < INVARIANTS; k++)
            set_deviator_trace(seven, trace + k, INVARIANT_WORD[BASIS_SW][k]);
        identity_derive(seven, table, &(identity_t){BASIS_SW, SEVENTH, &one, 1, trace, INVARIANTS});
        for (int k = 0; k < INVARIANTS; k++)
            poly_clear(trace + k);
        poly_clear(&one);
    }
    return table->entry + slot;
}

void basis_from_deviator(seven_t *seven, fmpq_mpoly_t poly)
{
    task_plan_t plan = task_plan(seven->task, INVARIANTS - 1);
    for (int slot = 1; slot < INVARIANTS && !engine_is_incompressible(seven->engine); slot++)
        if (task_plan_step(&plan, CHANGING, 1) && fmpq_mpoly_degree_si(poly, slot, seven->ring) > 0)
            shift_substitute(seven, poly, slot, deviator_in_slot(seven, slot));
    task_plan_end(&plan);
}

void basis_to_deviator(seven_t *seven, fmpq_mpoly_t poly)
{
    fmpq_mpoly_t inverse;
    fmpq_mpoly_init(inverse, seven->ring);
    for (int slot = SEVENTH; slot > 0 && !engine_is_incompressible(seven->engine); slot--) {
        fmpq_mpoly_gen(inverse, slot, seven->ring);
        fmpq_mpoly_add(inverse, inverse, inverse, seven->ring);
        fmpq_mpoly_sub(inverse, inverse, deviator_in_slot(seven, slot), seven->ring);
        if (fmpq_mpoly_degree_si(poly, slot, seven->ring) > 0)
            shift_substitute(seven, poly, slot, inverse);
    }
    fmpq_mpoly_clear(inverse, seven->ring);
}

/* Since W^2 = w w^T - q0 Id, tr W^2 is -2 q0, tr S W^2 is q1, and tr S^2 W^2 is q2 - q0 p2. */
static void change_forms(const seven_t *seven, fmpq_mpoly_t poly, fmpq scale, fmpq shift)
{
    fmpq_mpoly_t image;
    fmpq_mpoly_init(image, seven->ring);
    fmpq_mpoly_set_coeff_fmpq_ui(image, &scale, (ulong[INVARIANTS]){[SLOT_Q0] = 1}, seven->ring);
    shift_substitute(seven, poly, SLOT_Q0, image);
    fmpq_mpoly_gen(image, SLOT_Q2, seven->ring);
    fmpq_mpoly_set_coeff_fmpq_ui(image, &shift, (ulong[INVARIANTS]){[SLOT_P2] = 1, [SLOT_Q0] = 1},
                                 seven->ring);
    shift_substitute(seven, poly, SLOT_Q2, image);
    fmpq_mpoly_clear(image, seven->ring);
}

void basis_from_forms(const seven_t *seven, fmpq_mpoly_t poly)
{
    change_forms(seven, poly, (fmpq){-1, 2}, (fmpq){-1, 2});
}

void basis_to_forms(const seven_t *seven, fmpq_mpoly_t poly)
{
    change_forms(seven, poly, (fmpq){-2, 1}, (fmpq){-1, 1});
}
