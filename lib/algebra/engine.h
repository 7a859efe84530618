/* The engine: the assumptions in force, and the identities that were derived under them. */
#ifndef VGM_ALGEBRA_ENGINE_H
#define VGM_ALGEBRA_ENGINE_H

#include "algebra/bridge.h"
#include "algebra/expr.h"

typedef unsigned assumptions_t;
enum { ASSUME_INCOMPRESSIBLE = 1, ASSUME_HOMOGENEOUS = 2 };

/* Polynomials in the invariants that were derived once. It is empty until they are needed. */
typedef struct {
    fmpq_mpoly_struct *entry;
    size_t length;
} poly_table_t;

typedef struct {
    poly_table_t change[BASES][BASES][INVARIANTS];
    poly_table_t times_letter[BASES], trace[BASES];
    poly_table_t pope;
} identities_t;

typedef struct {
    task_t *task;
    assumptions_t assumed;
    assumptions_t used; /* whatever simplifies a result by an assumption adds it here */
    basis_t basis;
    unsigned long seed;
    fmpq_mpoly_ctx_t ring;      /* the seven invariants of whichever basis */
    identities_t identities[2]; /* for compressible and for incompressible flow */
} engine_t;

void engine_init(engine_t *engine, task_t *task);
void engine_clear(engine_t *engine);

static inline bool engine_is_incompressible(const engine_t *engine)
{
    return engine->assumed & ASSUME_INCOMPRESSIBLE;
}

static inline identities_t *engine_identities(engine_t *engine)
{
    return engine->identities + engine_is_incompressible(engine);
}

/* Notes that the result at hand may hold only under the assumption, if that is in force. */
static inline void engine_use(engine_t *engine, assumptions_t assumption)
{
    engine->used |= engine->assumed & assumption;
}

void table_init(const engine_t *engine, poly_table_t *table, size_t length);
void table_clear(const engine_t *engine, poly_table_t *table);

#endif
