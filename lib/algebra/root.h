/* Fractional powers. A root stays as written, unless it is of a number and is rational. */
#ifndef VGM_ALGEBRA_ROOT_H
#define VGM_ALGEBRA_ROOT_H

#include "algebra/expr.h"

/* The real root of a scalar: not negative if the order is even. */
void root_take(task_t *task, expr_t *out, const expr_t *x, ulong order);

/* Any rational power of a scalar. */
void root_power(task_t *task, expr_t *out, const expr_t *base, const fmpq_t exponent);

/* Leaves each base once in a term, with an exponent in lowest terms that is not whole. With
 * `below_one`, whole parts come out too: x^(3/2) becomes x × x^(1/2). */
void root_settle(task_t *task, expr_t *x, bool below_one);

#endif
