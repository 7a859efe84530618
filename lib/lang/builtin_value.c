/* The built-ins that take values apart and evaluate them. */
#include "config.h"

#include <math.h>

#include "average/equal.h"
#include "average/normal.h"
#include "lang/builtin.h"
#include "lang/measure.h"
#include "solver/change.h"
#include "solver/parts.h"
#include "tensor/product.h"
#include "tensor/tensor.h"

static void read_tensors(call_t *call, tensors_t *given)
{
    expr_t tensor = {0};
    for (const node_t *option = call->options; option && task_ok(call->task);
         option = option->next) {
        int variable = call_tensor_option(call, option);
        if (variable == NO_VARIABLE)
            break;
        expr_set_variable(call->engine, &tensor, variable);
        if (given->variables >> variable & 1)
            frame_fail(call->frame, option, "A is given twice");
        else if (call_tensor_value(call, given->of + variable, variable, option->child->next))
            parts_check_traits(call->engine, given->of + variable, expr_as_atom(&tensor));
        given->variables |= 1U << variable;
        frame_locate(call->frame, option);
    }
    expr_clear(&tensor);
}

static void run_at(value_t *out, call_t *call)
{
    if (call->count > 1 && call->argument[1].kind == VALUE_DATASET) {
        if (call->options)
            frame_fail(call->frame, call->options, "a data set gives every tensor its values");
        else
            measure_formula(call->frame, out, call->argument, call->source[0],
                            call->argument[1].data->dataset);
        return;
    }
    tensors_t given = {.variables = call->count > 1};
    if (call->count > 1)
        expr_set(given.of, call_expr(call, 1));
    else if (!call->options)
        frame_fail(
            call->frame, call->node,
            "too few arguments for at\nusage: at(x, matrix), at(x, A=..., g=...), at(x, data)");
    read_tensors(call, &given);
    if (task_ok(call->task))
        frame_warn_assumptions(call->frame, call->source[0],
                               parts_at(call->engine, value_new_expr(out), call_expr(call, 0),
                                        &given, call->argument->assumed),
                               "which this matrix does not fit");
    tensors_clear(&given);
}

static void run_coeff(value_t *out, call_t *call)
{
    const expr_t *monomial = call_expr(call, 1);
    if (!expr_is_polynomial(monomial) || monomial->num.length != 1)
        frame_fail(call->frame, call->source[1],
                   "under the assumptions in force this is %s, not one monomial",
                   monomial->num.length ? "a sum or a quotient" : "0");
    else
        parts_coefficient(call->engine, value_new_expr(out), call_expr(call, 0), monomial);
}

/* The second argument must be one name. Returns it if that is a whole tensor. */
static const factor_t *check_name(call_t *call)
{
    const expr_t *name = call_expr(call, 1);
    /* In incompressible flow, Q is a multiple of I2. */
    term_t unit = {{{1, 1}}, name->num.length == 1 ? name->num.term->monomial : NULL};
    const factor_t *atom = name->shape.rank > 0
                               ? change_tensor_of(name)
                               : expr_as_atom(&(expr_t){.num = {&unit, 1, 1}, .den = name->den});
    if (!atom || atom->kind == ATOM_ROOT)
        frame_fail(call->frame, call->source[1],
                   "under the assumptions in force this is not one symbol, invariant, trace, "
                   "component, mean, vector or matrix");
    return name->shape.rank > 0 ? atom : NULL;
}

/* Homogeneity has traded some means for others, which is sound only if a whole variable is scaled.
 */
static bool may_break_homogeneity(const call_t *call, const factor_t *tensor)
{
    const expr_t *name = call_expr(call, 1), *image = call_expr(call, 2);
    features_t features = expr_features(name);
    bool is_entry = features & HAS_VARYING && features & (HAS_INDEX | HAS_AXIS) &&
                    !(features & HAS_RANDOM_VECTOR);
    bool scales =
        tensor && !(features & (HAS_SW | HAS_OMEGA)) && !(poly_features(&image->den) & HAS_VARYING);
    for (size_t i = 0; i < image->num.length && scales; i++) {
        monomial_t *varying = monomial_select(image->num.term[i].monomial, atom_has,
                                              &(features_t){HAS_VARYING | HAS_INDEX}, true);
        scales = monomial_compare(varying, name->num.term->monomial) == 0;
        monomial_release(varying);
    }
    return is_entry && !scales && call->argument->assumed & ASSUME_HOMOGENEOUS &&
           expr_features(call_expr(call, 0)) & HAS_MEAN;
}

static void run_subs(value_t *out, call_t *call)
{
    const factor_t *tensor = check_name(call);
    expr_t image = *call_expr(call, 2);
    if (image.num.length == 0 && image.shape.rank == 0)
        image.shape = call_expr(call, 1)->shape;
    if (!shape_equal(&image.shape, &call_expr(call, 1)->shape))
        task_fail(call->task, "cannot put %s in the place of %s", tensor_kind(&image),
                  tensor_kind(call_expr(call, 1)));
    if (task_ok(call->task) && may_break_homogeneity(call, tensor))
        frame_fail(call->frame, call->source[0],
                   "homogeneity has simplified this mean, and need not hold after the "
                   "change\nsubstitute first: <subs(x, name, y)>");
    if (tensor && task_ok(call->task))
        parts_check_traits(call->engine, &image, tensor);
    if (frame_locate(call->frame, call->source[2]))
        parts_substitute(call->engine, value_new_expr(out), call_expr(call, 0), call_expr(call, 1),
                         &image);
}

static void run_diff(value_t *out, call_t *call)
{
    check_name(call);
    if (task_ok(call->task))
        parts_derivative(call->engine, value_new_expr(out), call_expr(call, 0), call_expr(call, 1));
}

static void check_divergence(call_t *call, const expr_t *rate)
{
    expr_t trace = {0};
    tensor_trace(call->engine, &trace, rate);
    if (!equal_to_zero(call->engine, &trace))
        frame_warn(call->frame, call->options,
                   "this rate of A has a trace, so the flow would not stay incompressible");
    expr_clear(&trace);
}

static void run_rate(value_t *out, call_t *call)
{
    const expr_t *x = call_expr(call, 0);
    tensors_t rates = {0};
    change_t change = {0};
    expr_t tensor = {0}, *rate = value_new_expr(out);
    if (!call->options)
        frame_fail(call->frame, call->node,
                   "too few arguments for rate\nusage: rate(x, A=..., g=...)");
    read_tensors(call, &rates);
    if (task_ok(call->task) && rates.variables & 1 && engine_is_incompressible(call->engine))
        check_divergence(call, rates.of);
    for (int k = 0; k < LIMIT_VARIABLES && task_ok(call->task); k++) {
        if (rates.variables >> k & 1) {
            expr_set_variable(call->engine, &tensor, k);
            change_set(call->engine, &change, expr_as_atom(&tensor), rates.of + k, true);
        }
    }
    /* Under a symmetry a mean has lost terms, whose rates need not vanish. */
    if (expr_features(x) & HAS_MEAN && expr_variables(x) & rates.variables)
        frame_fail(call->frame, call->source[0],
                   "this has a mean\nthe rate of <x> is <rate(x, ...)>");
    if (task_ok(call->task))
        change_rate(call->engine, rate, x, &change);
    bool keeps_strain =
        call->engine->basis == BASIS_AUTO && expr_features(x) & (HAS_SW | HAS_OMEGA);
    if (task_ok(call->task) && !rate->formal)
        normal_form(call->engine, rate, rate, keeps_strain ? BASIS_SW : BASIS_AUTO);
    expr_clear(&tensor);
    change_clear(&change);
    tensors_clear(&rates);
}

static void run_terms(value_t *out, call_t *call)
{
    value_set_terms(call->task, out, call_expr(call, 0));
}

static void run_len(value_t *out, call_t *call)
{
    const value_t *x = call->argument;
    if (x->kind == VALUE_LIST || x->kind == VALUE_EXPR)
        value_set_si(out,
                     (slong)(x->kind == VALUE_LIST ? x->list->length : value_expr(x)->num.length));
    else
        frame_fail(call->frame, call->source[0], "len needs a polynomial or a list, not %s",
                   value_kind(x));
}

/* Under roots the degree is a fraction, the simplest that is so near. */
static void run_degree(value_t *out, call_t *call)
{
    double degree = expr_degree(call_expr(call, 0));
    ulong below = 1;
    while (below < LIMIT_ROOT && fabs(remainder(degree * (double)below, 1)) > 1e-7)
        below++;
    expr_set_si(value_new_expr(out), llround(degree * (double)below), below);
}

const builtin_t VALUE_BUILTINS[] = {
    {"at", run_at, "@x?M=", "at(x, matrix), at(x, A=..., g=...), at(x, data)",
     "The value of x where A is that matrix, or at those tensors, or with each mean of invariants "
     "taken from a data set. The last is what the symmetry predicts; where components are missing, "
     "it is estimated from those at hand. A list takes one pass over the data.",
     "at(avg(A11^2), [[1,2,3],[4,5,6],[7,8,10]])\nat(<A11^4>/<A11^2>^2, random_field(16))"},
    {"coeff", run_coeff, "@xx", "coeff(x, monomial)",
     "The coefficient of a monomial, wherever its names hide in x.", "coeff(<A21^4>, <I6>)"},
    {"terms", run_terms, "x~", "terms(x)", "The list of the terms of x.", "terms(<A11^3>)"},
    {"len", run_len, "a~", "len(x)", "The number of terms of a polynomial, or of items of a list.",
     "len(<A21^20>)"},
    {"degree", run_degree, "@x", "degree(x)", "The degree of x in all its tensors together.",
     "degree(I2*I5)"},
    {"subs", run_subs, "@xxx", "subs(x, name, y)",
     "x with y in place of a symbol, an invariant, a component, a mean, a vector or a matrix, "
     "wherever that hides in x.",
     "subs(<A11^4>, tr(S), 0)"},
    {"diff", run_diff, "@xx", "diff(x, name)",
     "The derivative by a symbol, an invariant, a component or a mean. By a vector or a matrix, it "
     "is the vector or matrix of derivatives.",
     "diff(I4, A)"},
    {"rate", run_rate, "@x=", "rate(x, A=..., g=...)",
     "The time derivative of x, given those of the tensors. One that is not named is constant.",
     "assume incompressible\nrate(Q, A=-A^2 + tr(A^2)/3*Id)"},
    {0},
};
