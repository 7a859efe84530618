#include "config.h"

#include "lang/arithmetic.h"

#include "poly/function.h"
#include "poly/real.h"
#include "tensor/tensor.h"
#include "average/equal.h"

static bool is_scalar(const value_t *value)
{
    return value->kind == VALUE_EXPR && value_expr(value)->shape.rank == 0;
}

bool arithmetic_is_zero(engine_t *engine, const expr_t *x)
{
    return !(poly_features(&x->num) & HAS_FUNCTION) && equal_to_zero(engine, x);
}

static void add_lists(engine_t *engine, value_t *sum, const list_t *addend)
{
    value_t result = {0}, item = {0};
    list_t *list = value_new_list(&result);
    if (sum->list->length != addend->length)
        task_fail(engine->task, "cannot add lists of %zu and %zu items", sum->list->length,
                  addend->length);
    for (size_t i = 0; i < addend->length && task_ok(engine->task); i++) {
        total_t total = {0};
        for (int side = 0; side < 2; side++) {
            value_set(&item, (side ? addend : sum->list)->item + i);
            total_add(engine, &total, &item);
        }
        total_finish(engine, &item, &total);
        list_append(engine->task, list, &item);
    }
    value_move(sum, &result);
}

static void add_expr(task_t *task, total_t *total, value_t *term)
{
    expr_t x = {0};
    /* Only the shape of the sum so far matters, and whether it is a plain 0. */
    expr_t so_far = {.num.length = total->nonzero, .shape = total->terms.quotients.shape};
    value_take_expr(&x, term);
    total->started = true;
    total->nonzero |= x.num.length > 0;
    if (tensor_same_shape(task, &so_far, &x, "add")) {
        if (expr_is_polynomial(&x)) {
            sum_add(task, &total->terms, &x);
        } else {
            expr_inherit(&total->terms.quotients, &x);
            pairwise_add(task, &total->quotients, &x, expr_add);
        }
    }
    expr_clear(&x);
}

void total_add(engine_t *engine, total_t *total, value_t *term)
{
    if (term->kind == VALUE_EXPR)
        add_expr(engine->task, total, term);
    else if (term->kind != VALUE_LIST)
        task_fail(engine->task, "cannot add %s", value_kind(term));
    else if (total->lists.kind == VALUE_NONE)
        value_move(&total->lists, term);
    else
        add_lists(engine, &total->lists, term->list);
    value_clear(term);
}

void total_finish(engine_t *engine, value_t *out, total_t *total)
{
    if (total->lists.kind == VALUE_LIST && total->started) {
        if (value_make_tensor(engine, &total->lists))
            add_expr(engine->task, total, &total->lists);
        else
            task_fail(engine->task, "cannot add a list and what is not one");
    }
    pairwise_finish(engine->task, &total->terms.quotients, &total->quotients, expr_add);
    sum_finish(engine->task, value_new_expr(out), &total->terms);
    if (total->lists.kind == VALUE_LIST)
        value_move(out, &total->lists);
}

void arithmetic_negate(engine_t *engine, value_t *x)
{
    value_t minus_one = {0};
    value_set_si(&minus_one, -1);
    if (x->kind == VALUE_EXPR && x->shared->references == 1 && !x->shared->layout)
        poly_neg(&x->shared->expr.num);
    else if (x->kind == VALUE_EXPR || x->kind == VALUE_LIST)
        arithmetic_multiply(engine, x, &minus_one, false);
    else
        task_fail(engine->task, "cannot negate %s", value_kind(x));
    value_clear(&minus_one);
}

static void scale_list(engine_t *engine, value_t *out, const list_t *items, value_t *scalar,
                       bool divide)
{
    list_t *list = value_new_list(out);
    value_t item = {0};
    for (size_t i = 0; i < items->length && task_ok(engine->task); i++) {
        value_set(&item, items->item + i);
        arithmetic_multiply(engine, &item, scalar, divide);
        list_append(engine->task, list, &item);
    }
}

/* A divisor may be zero in disguise, as I1 - tr(S) is. */
static bool allow_divisor(engine_t *engine, const expr_t *divisor)
{
    assumptions_t used = engine->used;
    if (arithmetic_is_zero(engine, divisor))
        task_fail(engine->task, "division by zero");
    engine->used = used;
    return task_ok(engine->task);
}

void arithmetic_multiply(engine_t *engine, value_t *x, value_t *y, bool divide)
{
    task_t *task = engine->task;
    value_t result = {0};
    if (divide && !is_scalar(y))
        task_fail(task, "cannot divide by %s", value_kind(y));
    else if (x->kind == VALUE_LIST && is_scalar(y))
        scale_list(engine, &result, x->list, y, divide);
    else if (y->kind == VALUE_LIST && is_scalar(x))
        scale_list(engine, &result, y->list, x, false);
    else if (!value_make_tensor(engine, x) || !value_make_tensor(engine, y))
        task_fail(task, "cannot %s %s by %s", divide ? "divide" : "multiply", value_kind(x),
                  value_kind(y));
    else if (!divide)
        tensor_mul(engine, value_new_expr(&result), value_expr(x), value_expr(y));
    else if (allow_divisor(engine, value_expr(y)))
        expr_div(task, value_new_expr(&result), value_expr(x), value_expr(y));
    value_move(x, &result);
}

static void power_of_inverse(engine_t *engine, expr_t *out, const expr_t *matrix,
                             const fmpq_t exponent)
{
    expr_t determinant = {0};
    fmpq_t positive;
    fmpq_init(positive);
    fmpq_neg(positive, exponent);
    tensor_det(engine, &determinant, matrix);
    if (arithmetic_is_zero(engine, &determinant))
        task_fail(engine->task, "this matrix has no inverse: its determinant is 0");
    if (task_ok(engine->task)) {
        tensor_adjugate(engine, out, matrix);
        expr_div(engine->task, out, out, &determinant);
        tensor_power(engine, out, out, positive);
    }
    fmpq_clear(positive);
    expr_clear(&determinant);
}

void arithmetic_power(engine_t *engine, value_t *base, const value_t *exponent)
{
    task_t *task = engine->task;
    value_t result = {0};
    if (exponent->kind != VALUE_EXPR || !expr_is_number(value_expr(exponent))) {
        task_fail(task, "an exponent must be a rational number, not %s",
                  is_scalar(exponent) ? "a formula" : value_kind(exponent));
    } else if (!value_make_tensor(engine, base)) {
        task_fail(task, "cannot take a power of %s", value_kind(base));
    } else {
        const fmpq *number = expr_number(value_expr(exponent));
        expr_t *power = value_new_expr(&result);
        if (fmpz_is_even(fmpq_denref(number)) && !expr_is_number(value_expr(base)) &&
            real_is_constant(value_expr(base)) && real_sign(task, value_expr(base)) < 0)
            task_fail(task, "a negative number has no real root of even order");
        else if (fmpq_sgn(number) < 0 && fmpz_is_one(fmpq_denref(number)) &&
                 shape_equal(&value_expr(base)->shape, &SHAPE_MATRIX))
            power_of_inverse(engine, power, value_expr(base), number);
        else if (fmpq_sgn(number) >= 0 || !is_scalar(base) ||
                 allow_divisor(engine, value_expr(base)))
            tensor_power(engine, power, value_expr(base), number);
        /* The root of a real has a number to work on. */
        if (power->digits > 0 && task_ok(task))
            real_approximate(task, power, power, power->digits);
    }
    value_move(base, &result);
}

void arithmetic_raise(engine_t *engine, value_t *base, slong above, ulong below)
{
    value_t exponent = {0};
    expr_set_si(value_new_expr(&exponent), above, below);
    if (task_ok(engine->task))
        arithmetic_power(engine, base, &exponent);
    value_clear(&exponent);
}

static bool equal_lists(engine_t *engine, const list_t *a, const list_t *b)
{
    bool equal = a->length == b->length;
    for (size_t i = 0; i < a->length && equal && task_ok(engine->task); i++)
        equal = arithmetic_equal(engine, a->item + i, b->item + i);
    return equal;
}

bool arithmetic_equal(engine_t *engine, const value_t *a, const value_t *b)
{
    if (a->kind == b->kind && a->kind == VALUE_LIST)
        return equal_lists(engine, a->list, b->list);
    if (a->kind == b->kind && a->kind == VALUE_BOOL)
        return a->truth == b->truth;
    if (a->kind == b->kind && a->kind == VALUE_STRING)
        return strcmp(text_string(&a->string->text), text_string(&b->string->text)) == 0;
    if (a->kind == b->kind && a->kind == VALUE_EXPR && value_features(a) & HAS_FUNCTION &&
        expr_compare(value_expr(a), value_expr(b)) == 0)
        return true;
    if (!function_refuse(engine->task, value_features(a) | value_features(b), "a comparison"))
        return false;
    value_t x = {0}, y = {0};
    value_set(&x, a);
    value_set(&y, b);
    bool equal =
        value_make_tensor(engine, &x) && value_make_tensor(engine, &y)
            ? equal_values(engine, value_expr(&x), value_expr(&y))
            : task_fail(engine->task, "cannot compare %s with %s", value_kind(a), value_kind(b));
    value_clear(&x);
    value_clear(&y);
    return equal;
}
