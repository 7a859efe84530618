/* The built-ins that give a number for numbers, and else a function of a sample. */
#include "config.h"

#include <float.h>
#include <math.h>

#include "average/equal.h"
#include "lang/arithmetic.h"
#include "lang/builtin.h"
#include "poly/function.h"
#include "poly/real.h"
#include "statistics/eigen.h"
#include "tensor/tensor.h"

/* Beyond the digits that are shown. They also cover the whole part of the largest exponent. */
enum { GUARD_DIGITS = 30 };

static bool allow_argument(call_t *call, size_t place, function_kind_t kind, const expr_t *x)
{
    features_t features = expr_features(x);
    return function_accepts(x) ||
           frame_fail(call->frame, call->source[place],
                      "%s takes numbers, or what has a value at each sample of data\n%s",
                      FUNCTION_NAMES[kind],
                      features & HAS_SYMBOL ? "put a number in the place of each symbol"
                      : features & HAS_MEAN ? "take each mean from data first, as at(<x>, data)"
                                            : "the data give no value to e, u and v");
}

static int digits_for(const call_t *call, const expr_t *x)
{
    return x->digits > 0 ? x->digits : call->frame->session->digits;
}

static void transcend_constant(expr_t *out, call_t *call, function_kind_t kind)
{
    int digits = digits_for(call, call_expr(call, 0));
    expr_t near = {0};
    mpfr_t number;
    mpfr_init2(number, (mpfr_prec_t)((digits + GUARD_DIGITS) * log2(10)));
    /* A logarithm near 0 needs all the digits of x - 1. */
    expr_set_si(&near, kind == FUNCTION_LOG, 1);
    expr_sub(call->task, &near, call_expr(call, 0), &near);
    real_approximate(call->task, &near, &near, digits + GUARD_DIGITS);
    if (task_ok(call->task)) {
        fmpq_get_mpfr(number, expr_number(&near), MPFR_RNDN);
        if (kind == FUNCTION_EXP) {
            if (task_allow_bits(call->task, fabs(mpfr_get_d(number, MPFR_RNDN)) / M_LN2))
                mpfr_exp(number, number, MPFR_RNDN);
        } else if (mpfr_cmp_d(number, -0.5) > 0) {
            mpfr_log1p(number, number, MPFR_RNDN);
        } else if (real_sign(call->task, call_expr(call, 0)) > 0) {
            real_approximate(call->task, &near, call_expr(call, 0), digits + GUARD_DIGITS);
            fmpq_get_mpfr(number, expr_number(&near), MPFR_RNDN);
            mpfr_log(number, number, MPFR_RNDN);
        } else {
            frame_fail(call->frame, call->source[0], "only a positive number has a logarithm");
        }
    }
    if (task_ok(call->task))
        real_set(out, number, near.num.length == 0 ? call_expr(call, 0)->digits : digits);
    mpfr_clear(number);
    expr_clear(&near);
}

static void transcend(value_t *out, call_t *call, function_kind_t kind)
{
    const expr_t *x = call_expr(call, 0);
    if (real_is_constant(x))
        transcend_constant(value_new_expr(out), call, kind);
    else if (allow_argument(call, 0, kind, x))
        function_apply(call->task, value_new_expr(out), (function_t){.kind = kind}, x, NULL);
}

static void run_log(value_t *out, call_t *call)
{
    transcend(out, call, FUNCTION_LOG);
}

static void run_exp(value_t *out, call_t *call)
{
    transcend(out, call, FUNCTION_EXP);
}

/* The square of a sum of roots has terms that cancel, and data would lose half their digits. */
static bool must_stay_whole(const call_t *call, const expr_t *x)
{
    features_t features = expr_features(x);
    return x->shape.rank == 0 && function_accepts(x) &&
           (features & HAS_FUNCTION ||
            (call->frame->session->measuring && features & HAS_ROOT && x->num.length > 1));
}

static void run_abs(value_t *out, call_t *call)
{
    const expr_t *x = call_expr(call, 0);
    value_set(out, call->argument);
    if (x->shape.rank > 0 && !shape_equal(&x->shape, &SHAPE_VECTOR)) {
        frame_fail(
            call->frame, call->source[0],
            "abs needs a scalar or a vector, not %s\nthe norm of a matrix X is sqrt(tr(X*X^T))",
            value_kind(out));
    } else if (real_is_constant(x)) {
        if (!equal_to_zero(call->engine, x) && real_sign(call->task, x) < 0)
            arithmetic_negate(call->engine, out);
    } else if (must_stay_whole(call, x)) {
        function_apply(call->task, value_new_expr(out), (function_t){.kind = FUNCTION_ABS}, x,
                       NULL);
    } else {
        arithmetic_raise(call->engine, out, 2, 1);
        arithmetic_raise(call->engine, out, 1, 2);
    }
}

static void keep_extreme(call_t *call, value_t *best, const value_t *item, function_kind_t kind)
{
    const expr_t *a = value_expr(best), *b = value_expr(item);
    expr_t x = {0};
    if (real_is_constant(a) && real_is_constant(b)) {
        expr_sub(call->task, &x, b, a);
        if (!equal_to_zero(call->engine, &x) &&
            real_sign(call->task, &x) == (kind == FUNCTION_MAX ? 1 : -1))
            value_set(best, item);
    } else {
        function_apply(call->task, &x, (function_t){.kind = kind}, a, b);
        expr_move(value_new_expr(best), &x);
    }
    expr_clear(&x);
}

static void choose_extreme(value_t *out, call_t *call, function_kind_t kind)
{
    bool is_list = call->count == 1 && call->argument->kind == VALUE_LIST;
    const value_t *item = is_list ? call->argument->list->item : call->argument;
    size_t count = is_list ? call->argument->list->length : call->count;
    if (count == 0)
        frame_fail(call->frame, call->source[0], "this list is empty");
    for (size_t i = 0; i < count && task_ok(call->task); i++) {
        bool is_scalar = item[i].kind == VALUE_EXPR && value_expr(item + i)->shape.rank == 0;
        if (!is_scalar || !function_accepts(value_expr(item + i)))
            frame_fail(call->frame, call->source[is_list ? 0 : i],
                       "only numbers have an order, and what has a value at each sample of data; "
                       "item %zu is %s",
                       i + 1, is_scalar ? "another formula" : value_kind(item + i));
        else if (i == 0)
            value_set(out, item);
        else
            keep_extreme(call, out, item + i, kind);
    }
}

static void run_min(value_t *out, call_t *call)
{
    choose_extreme(out, call, FUNCTION_MIN);
}

static void run_max(value_t *out, call_t *call)
{
    choose_extreme(out, call, FUNCTION_MAX);
}

static bool is_symmetric(engine_t *engine, const expr_t *matrix)
{
    expr_t rest = {0};
    tensor_transpose(engine, &rest, matrix);
    expr_sub(engine->task, &rest, &rest, matrix);
    bool symmetric = arithmetic_is_zero(engine, &rest);
    expr_clear(&rest);
    return symmetric;
}

static void solve_constant(call_t *call, eigen_t *out, const expr_t *matrix)
{
    int dimension = call->engine->symmetry.dimension;
    double entry[EIGEN_ENTRIES] = {0};
    expr_t component = {0};
    for (int k = 0; k < EIGEN_ENTRIES && task_ok(call->task); k++) {
        if (EIGEN_ROW[k] >= dimension || EIGEN_COLUMN[k] >= dimension)
            continue;
        tensor_component(call->engine, &component, matrix,
                         (size_t)dimension * (size_t)EIGEN_ROW[k] + (size_t)EIGEN_COLUMN[k]);
        entry[k] = real_to_double(call->task, &component);
        if (component.num.length > 0 && !(fabs(entry[k]) > 1e-300 && fabs(entry[k]) < 1e300))
            task_fail(call->task, "the entries must be 0, or from 1e-300 to 1e300 in size");
    }
    eigen_solve(out, entry, dimension);
    expr_clear(&component);
}

static void set_eigen_part(expr_t *out, call_t *call, function_t function)
{
    const expr_t *matrix = call_expr(call, 0);
    if (expr_features(matrix) & HAS_VARYING) {
        function_apply(call->task, out, function, matrix, NULL);
        return;
    }
    eigen_t eigen;
    MPFR_DECL_INIT(number, DBL_MANT_DIG);
    solve_constant(call, &eigen, matrix);
    mpfr_set_d(number,
               function.kind == FUNCTION_EIGENVALUE
                   ? eigen.value[function.place]
                   : eigen.vector[function.place][function.component],
               MPFR_RNDN);
    if (task_ok(call->task))
        real_set(out, number, FLINT_MIN(digits_for(call, matrix), DBL_DIG - 1));
}

static bool read_eigen_call(call_t *call, function_t *function)
{
    slong place = call_integer(call, 1);
    int dimension = engine_dimension(call->engine);
    if (place < 1 || place > dimension)
        frame_fail(call->frame, call->source[1],
                   "eigenvalues are numbered from 1, the largest, to %d", dimension);
    else if (allow_argument(call, 0, function->kind, call_expr(call, 0)) &&
             !is_symmetric(call->engine, call_expr(call, 0)))
        frame_fail(call->frame, call->source[0],
                   "%s needs a symmetric matrix, such as S\n"
                   "the symmetric part of X is (X + X^T)/2",
                   FUNCTION_NAMES[function->kind]);
    function->place = (int)place - 1;
    return task_ok(call->task);
}

static void run_eigenvalue(value_t *out, call_t *call)
{
    function_t function = {.kind = FUNCTION_EIGENVALUE};
    if (read_eigen_call(call, &function))
        set_eigen_part(value_new_expr(out), call, function);
}

static void run_eigenvector(value_t *out, call_t *call)
{
    function_t function = {.kind = FUNCTION_EIGENVECTOR};
    sum_t sum = {0};
    expr_t component = {0};
    if (!read_eigen_call(call, &function))
        return;
    for (; function.component < call->engine->symmetry.dimension; function.component++) {
        set_eigen_part(&component, call, function);
        tensor_add_component(call->engine, &sum, &SHAPE_VECTOR, (size_t)function.component,
                             &component);
    }
    sum_finish(call->task, value_new_expr(out), &sum);
}

const builtin_t FUNCTION_BUILTINS[] = {
    {"abs", run_abs, "@x~", "abs(x)",
     "The absolute value of a scalar, or the length of a vector. For a formula it is sqrt(x^2).",
     "abs(1 - sqrt(2))"},
    {"min", run_min, "a*~", "min(x, y, ...), min(list)",
     "The least of some numbers, or of some scalars at each sample of data.", "min(3/2, sqrt(2))"},
    {"max", run_max, "a*~", "max(x, y, ...), max(list)",
     "The greatest of some numbers, or of some scalars at each sample of data.",
     "max(3, pi)\nmean(max(Q, 0), random_field(16))"},
    {"log", run_log, "@s~", "log(x)",
     "The natural logarithm of a number, as a real, or of a scalar at each sample of data.",
     "log(2)\nmean(log(tr(S^2)), random_field(16))"},
    {"exp", run_exp, "@s~", "exp(x)",
     "The exponential of a number, as a real, or of a scalar at each sample of data.",
     "exp(1)\nmean(exp(-A11^2), random_field(16))"},
    {"eigenvalue", run_eigenvalue, "mn~", "eigenvalue(X, k)",
     "The k-th eigenvalue of a symmetric matrix, from the largest down. The matrix is of numbers, "
     "or has a value at each sample of data.",
     "mean([eigenvalue(S, k) for k in 1..3], random_field(16))"},
    {"eigenvector", run_eigenvector, "mn~", "eigenvector(X, k)",
     "The unit vector that belongs to eigenvalue(X, k). Its largest component is positive.",
     "mean(abs(omega*eigenvector(S, 2))/abs(omega), random_field(16))"},
    {0},
};
