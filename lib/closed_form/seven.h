/* The invariants of A alone in isotropy. They are so few that a polynomial in them fits one ring
 * of FLINT's, with a slot for each of the seven of whichever basis.
 *
 * This folder has short cuts for that case. With `set shortcuts off` the general engine gives the
 * same results, and the tests compare the two. */
#ifndef VGM_CLOSED_FORM_SEVEN_H
#define VGM_CLOSED_FORM_SEVEN_H

#include "tensor/engine.h"

/* Polynomials in the invariants that were derived once. It is empty until they are needed. */
typedef struct {
    fmpq_mpoly_struct *entry;
    size_t length;
} poly_table_t;

typedef struct {
    poly_table_t change[BASES][INVARIANTS]; /* to the other basis */
    poly_table_t traceless;                 /* those of the traceless part of A, in S and W */
    poly_table_t times_letter[BASES], trace[BASES];
} identities_t;

typedef struct {
    engine_t *engine;
    task_t *task;
    fmpq_mpoly_ctx_t ring;
    identities_t identities[2]; /* for compressible and for incompressible flow */
} seven_t;

/* Whether the short cuts are on, and hold for a value with these features. */
static inline bool seven_applies(const engine_t *engine, features_t features)
{
    return engine->short_cuts && engine_is_classical(engine, features);
}

seven_t *seven_of(engine_t *engine);

static inline identities_t *seven_identities(seven_t *seven)
{
    return seven->identities + engine_is_incompressible(seven->engine);
}

void table_init(const seven_t *seven, poly_table_t *table, size_t length);
void table_clear(const seven_t *seven, poly_table_t *table);

/* Which invariants the monomials may have. */
enum { WITH_DIVERGENCE = 1, WITH_SEVENTH = 2 };

/* All that the flow has. */
unsigned seven_of_flow(const seven_t *seven);

/* The sum of the reduced monomials of a degree. */
void seven_list(const seven_t *seven, poly_t *out, slong degree, unsigned with, basis_t basis);
double seven_count(double degree, unsigned with);

/* Fails unless there is memory for a formula with every monomial of the degree. */
bool seven_reserve(const seven_t *seven, double degree, unsigned with);

/* Crossings to and from the ring. The polynomial has only invariants of that basis. The second
 * leaves `poly` zero. */
void seven_to_ring(const seven_t *seven, fmpq_mpoly_t out, const poly_t *poly, basis_t basis);
void seven_take_ring(const seven_t *seven, poly_t *out, fmpq_mpoly_t poly, basis_t basis);

#endif
