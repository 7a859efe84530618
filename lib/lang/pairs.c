#include "config.h"

#include "lang/pairs.h"

#include "base/memory.h"

static void take_part(task_t *task, expr_t *x, expr_t *part, pairs_operation_t *operation)
{
    if (task_ok(task))
        operation(task, x, x, part);
    expr_clear(part);
}

void pairs_add(task_t *task, pairs_t *pairs, expr_t *x, pairs_operation_t *operation)
{
    size_t k = 0;
    for (; pairs->count >> k & 1; k++)
        take_part(task, x, pairs->part + k, operation);
    pairs->part = memory_grow(pairs->part, &pairs->capacity, k + 1, sizeof *x);
    pairs->part[k] = (expr_t){0};
    expr_move(pairs->part + k, x);
    pairs->count++;
}

void pairs_finish(task_t *task, expr_t *x, pairs_t *pairs, pairs_operation_t *operation)
{
    for (size_t k = 0; pairs->count >> k; k++)
        if (pairs->count >> k & 1)
            take_part(task, x, pairs->part + k, operation);
    free(pairs->part);
    *pairs = (pairs_t){0};
}
