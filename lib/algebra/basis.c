#include "config.h"

#include "algebra/basis.h"

#include <math.h>

#include "algebra/identity.h"
#include "algebra/shift.h"

/* The slots change one at a time, from the lowest. So the old invariant in a slot is written in the
 * new ones up to there and the old ones above, and is linear in the new one of its own slot. */
static const fmpq_mpoly_struct *image_of(engine_t *engine, basis_t from, basis_t to, int slot)
{
    poly_table_t *table = &engine_identities(engine)->change[from][to][slot];
    if (table->length == 0) {
        const char *mixed[INVARIANTS];
        for (int k = 0; k < INVARIANTS; k++)
            mixed[k] = INVARIANT_WORD[k <= slot ? to : from][k];
        identity_derive(engine, table,
                        &(identity_t){PART_TRACE, mixed, (const char *[]){""}, 1,
                                      INVARIANT_WORD[from] + slot, 1});
    }
    return table->entry;
}

/* A high power of one invariant grows by steps that each fit in memory, and take ever longer. */
static bool reserve_for_power(engine_t *engine, double exponent, int slot, slong image_terms)
{
    double terms = 1;
    for (slong k = 1; k < image_terms; k++)
        terms *= (exponent + (double)k) / (double)k;
    if (terms > 1e4)
        terms = fmin(
            terms, invariants_count(exponent * INVARIANT_DEGREE[slot], invariants_of_flow(engine)));
    return poly_reserve(engine->task, terms, exponent * log2((double)image_terms + 1));
}

void basis_change(engine_t *engine, fmpq_mpoly_t poly, basis_t from, basis_t to)
{
    for (int slot = 1; slot < INVARIANTS && from != to && task_ok(engine->task); slot++) {
        slong exponent = fmpq_mpoly_degree_si(poly, slot, engine->ring);
        if (exponent <= 0)
            continue;
        /* Only between A and S/W, and below degree 4, are the identities free of tr A. */
        if (INVARIANT_DEGREE[slot] >= 4)
            engine_use(engine, ASSUME_INCOMPRESSIBLE);
        const fmpq_mpoly_struct *image = image_of(engine, from, to, slot);
        reserve_for_power(engine, (double)exponent, slot, fmpq_mpoly_length(image, engine->ring));
        shift_substitute(engine, poly, slot, image);
    }
}

void basis_change_traceless(engine_t *engine, fmpq_mpoly_t poly, basis_t from, basis_t to)
{
    assumptions_t assumed = engine->assumed, used = engine->used;
    engine->assumed |= ASSUME_INCOMPRESSIBLE;
    basis_change(engine, poly, from, to);
    engine->assumed = assumed;
    engine->used = used;
}
