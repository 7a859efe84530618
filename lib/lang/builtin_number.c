/* The built-ins for numbers, and for lists of them. */
#include "config.h"

#include <float.h>

#include "lang/arithmetic.h"
#include "lang/builtin.h"
#include "lang/eval.h"
#include "poly/real.h"

static void run_sum(value_t *out, call_t *call)
{
    const list_t *list = call->argument->list;
    total_t total = {0};
    for (size_t i = 0; i < list->length && task_ok(call->task); i++) {
        value_set(out, list->item + i);
        total_add(call->engine, &total, out);
    }
    total_finish(call->engine, out, &total);
}

/* Vectors multiply from left to right, so only scalars may be taken in pairs. */
static void run_product(value_t *out, call_t *call)
{
    const list_t *list = call->argument->list;
    pairwise_t pairs = {0};
    size_t scalars = 0;
    for (; scalars < list->length && task_ok(call->task); scalars++) {
        const value_t *item = list->item + scalars;
        if (item->kind != VALUE_EXPR || value_expr(item)->shape.rank > 0)
            break;
        expr_t scalar = {0};
        expr_set(&scalar, value_expr(item));
        pairwise_add(call->task, &pairs, &scalar, expr_mul);
    }
    value_set_si(out, 1);
    pairwise_finish(call->task, &out->shared->expr, &pairs, expr_mul);
    value_t factor = {0};
    for (size_t i = scalars; i < list->length && task_ok(call->task); i++) {
        value_set(&factor, list->item + i);
        arithmetic_multiply(call->engine, out, &factor, false);
    }
    value_clear(&factor);
}

static void run_factorial(value_t *out, call_t *call)
{
    ulong n = (ulong)call_integer(call, 0);
    fmpz_t factorial;
    fmpz_init(factorial);
    if (task_allow_bits(call->task, (double)(n * FLINT_BIT_COUNT(n))))
        fmpz_fac_ui(factorial, n);
    expr_set_fmpz(value_new_expr(out), factorial);
    fmpz_clear(factorial);
}

static void run_binomial(value_t *out, call_t *call)
{
    ulong n = (ulong)call_integer(call, 0), k = (ulong)call_integer(call, 1);
    fmpz_t binomial;
    fmpz_init(binomial);
    if (k <= n &&
        task_allow_bits(call->task, (double)FLINT_MIN(n, FLINT_MIN(k, n - k) * FLINT_BIT_COUNT(n))))
        fmpz_bin_uiui(binomial, n, k);
    expr_set_fmpz(value_new_expr(out), binomial);
    fmpz_clear(binomial);
}

static void approximate(call_t *call, value_t *out, const value_t *x, int digits)
{
    if (x->kind == VALUE_EXPR) {
        if (value_expr(x)->digits > 0 && digits > FLINT_MAX(value_expr(x)->digits, DBL_DIG))
            frame_warn(call->frame, call->source[0],
                       "this is a real of %d digits, so further ones may be false",
                       value_expr(x)->digits);
        real_approximate(call->task, value_new_expr(out), value_expr(x), digits);
    } else if (x->kind == VALUE_LIST) {
        list_t *list = value_new_list(out);
        value_t item = {0};
        for (size_t i = 0; i < x->list->length && task_ok(call->task); i++) {
            approximate(call, &item, x->list->item + i, digits);
            list_append(call->task, list, &item);
        }
    } else {
        frame_fail(call->frame, call->source[0],
                   "num needs a scalar, a vector, a matrix or a tensor here, not %s",
                   value_kind(x));
    }
}

/* A logarithm is a real from the start, so x itself must be worked out to all the digits. */
static void run_num(value_t *out, call_t *call)
{
    session_t *session = call->frame->session;
    int usual = session->digits;
    slong digits = call->count > 1 ? call_integer(call, 1) : usual;
    if (digits < 1 || digits > LIMIT_REAL_DIGITS) {
        frame_fail(call->frame, call->source[1], "a real has from 1 to %d digits",
                   LIMIT_REAL_DIGITS);
        return;
    }
    session->digits = FLINT_MAX(usual, (int)digits);
    if (eval(call->frame, call->argument, call->source[0]))
        approximate(call, out, call->argument, (int)digits);
    session->digits = usual;
}

static void run_sqrt(value_t *out, call_t *call)
{
    value_set(out, call->argument);
    arithmetic_raise(call->engine, out, 1, 2);
}

const builtin_t NUMBER_BUILTINS[] = {
    {"sum", run_sum, "l~", "sum(list)", "The sum of the items of a list.",
     "sum([A[i,i]^2 for i in 1..3])"},
    {"product", run_product, "l~", "product(list)",
     "The product of the items of a list, from left to right.", "product([2*k - 1 for k in 1..4])"},
    {"factorial", run_factorial, "@n", "factorial(n)", "The product of the numbers from 1 to n.",
     "factorial(5)"},
    {"binomial", run_binomial, "nn", "binomial(n, k)",
     "The number of ways to choose k things out of n.", "binomial(6, 2)"},
    {"num", run_num, "q?n~", "num(x), num(x, digits)",
     "x with its numbers as correctly rounded reals.", "num(sqrt(2), 30)"},
    {"sqrt", run_sqrt, "@s~", "sqrt(x)",
     "The square root. Numbers, and factors that cannot be negative, come out of it.",
     "sqrt(<A11^2>)"},
    {0},
};
