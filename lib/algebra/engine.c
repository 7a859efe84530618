#include "config.h"

#include "algebra/engine.h"

#include "base/memory.h"

void engine_init(engine_t *engine, task_t *task)
{
    *engine =
        (engine_t){.task = task, .assumed = ASSUME_HOMOGENEOUS, .basis = BASIS_AUTO, .seed = 1};
    fmpq_mpoly_ctx_init(engine->ring, INVARIANTS, ORD_LEX);
}

static void identities_clear(const engine_t *engine, identities_t *identities)
{
    for (int basis = 0; basis < BASES; basis++) {
        for (int other = 0; other < BASES; other++)
            for (int slot = 0; slot < INVARIANTS; slot++)
                table_clear(engine, &identities->change[basis][other][slot]);
        table_clear(engine, identities->times_letter + basis);
        table_clear(engine, identities->trace + basis);
    }
    table_clear(engine, &identities->pope);
}

void engine_clear(engine_t *engine)
{
    identities_clear(engine, engine->identities);
    identities_clear(engine, engine->identities + 1);
    fmpq_mpoly_ctx_clear(engine->ring);
}

void table_init(const engine_t *engine, poly_table_t *table, size_t length)
{
    *table = (poly_table_t){memory_array(length, sizeof *table->entry), length};
    for (size_t i = 0; i < length; i++)
        fmpq_mpoly_init(table->entry + i, engine->ring);
}

void table_clear(const engine_t *engine, poly_table_t *table)
{
    for (size_t i = 0; i < table->length; i++)
        fmpq_mpoly_clear(table->entry + i, engine->ring);
    free(table->entry);
    *table = (poly_table_t){0};
}
