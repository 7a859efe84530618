/* The operators, on values. Lists go item by item where that has a meaning, and else stand for
 * vectors and matrices. */
#ifndef VGM_LANG_ARITHMETIC_H
#define VGM_LANG_ARITHMETIC_H

#include "lang/pairwise.h"
#include "lang/value.h"

/* A sum of many values. {0} is the empty one. */
typedef struct {
    sum_t terms;
    pairwise_t quotients;
    bool started, nonzero;
    value_t lists;
} total_t;

/* Adding leaves the term clear, and finishing leaves the total so. */
void total_add(engine_t *engine, total_t *total, value_t *term);
void total_finish(engine_t *engine, value_t *out, total_t *total);

/* Each replaces its first operand with the result, and may change the form of the second. */
void arithmetic_negate(engine_t *engine, value_t *x);
void arithmetic_multiply(engine_t *engine, value_t *x, value_t *y, bool divide);
void arithmetic_power(engine_t *engine, value_t *base, const value_t *exponent);

/* The power above/below. After a failure it does nothing. */
void arithmetic_raise(engine_t *engine, value_t *base, slong above, ulong below);

/* As equal_to_zero, but what has a function of a sample counts as not zero. */
bool arithmetic_is_zero(engine_t *engine, const expr_t *x);

bool arithmetic_equal(engine_t *engine, const value_t *a, const value_t *b);

#endif
