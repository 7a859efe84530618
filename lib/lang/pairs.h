/* Many values combined in pairs, then pairs of pairs. Where the result grows with each value, this
 * costs near linear time, and taking them in turn quadratic. */
#ifndef VGM_LANG_PAIRS_H
#define VGM_LANG_PAIRS_H

#include "algebra/expr.h"

/* Commutative and associative, as expr_add is. */
typedef void pairs_operation_t(task_t *task, expr_t *out, const expr_t *a, const expr_t *b);

/* Part k combines 2^k values, where that binary digit of the count is 1. {0} has none. */
typedef struct {
    expr_t *part;
    size_t count, capacity;
} pairs_t;

/* Leaves x zero. */
void pairs_add(task_t *task, pairs_t *pairs, expr_t *x, pairs_operation_t *operation);

/* Combines them all into x, and leaves none. */
void pairs_finish(task_t *task, expr_t *x, pairs_t *pairs, pairs_operation_t *operation);

#endif
