/* The built-ins for matrices, tensors and invariants. */
#include "config.h"

#include "algebra/pope.h"
#include "algebra/tensor.h"
#include "average/normal.h"
#include "lang/arithmetic.h"
#include "lang/builtin.h"
#include "lang/operators.h"

static void run_tr(value_t *out, call_t *call)
{
    tensor_trace(call->task, value_new_expr(out), call_expr(call, 0));
}

static void run_det(value_t *out, call_t *call)
{
    tensor_det(call->task, value_new_expr(out), call_expr(call, 0));
}

static void run_outer(value_t *out, call_t *call)
{
    tensor_outer(call->task, value_new_expr(out), call_expr(call, 0), call_expr(call, 1));
}

static void run_cross(value_t *out, call_t *call)
{
    tensor_cross(call->task, value_new_expr(out), call_expr(call, 0), call_expr(call, 1));
}

static void run_reduce(value_t *out, call_t *call)
{
    normal_form(call->engine, value_new_expr(out), call_expr(call, 0), BASIS_AUTO);
}

static void run_to_a(value_t *out, call_t *call)
{
    normal_form(call->engine, value_new_expr(out), call_expr(call, 0), BASIS_A);
}

static void run_to_sw(value_t *out, call_t *call)
{
    normal_form(call->engine, value_new_expr(out), call_expr(call, 0), BASIS_SW);
}

static void run_pope(value_t *out, call_t *call)
{
    expr_t coefficients[POPE_TENSORS] = {0};
    list_t *list = value_new_list(out);
    pope_coefficients(call->engine, coefficients, call_expr(call, 0));
    for (int k = 0; k < POPE_TENSORS; k++) {
        if (call->engine->basis == BASIS_A)
            normal_form(call->engine, coefficients + k, coefficients + k, BASIS_A);
        list_append_expr(call->task, list, coefficients + k);
    }
}

/* Whether an argument of contract is the bare name of an index, and not a tensor. */
static bool names_an_index(const call_t *call, size_t place)
{
    const node_t *node = call->source[place];
    if (node->kind != NODE_NAME)
        return false;
    const value_t *value = frame_find(call->frame, tree_name(call->frame->tree, node).string);
    return !value || value->kind != VALUE_EXPR || value_expr(value)->shape.rank == 0;
}

static void contract_two_indices(value_t *out, call_t *call)
{
    const expr_t *tensor = call_expr(call, 0);
    end_t named[2] = {0}, ends[LIMIT_RANK];
    for (size_t k = 0; k < 2; k++)
        if (operators_index_name(call->frame, named + k, call->source[k + 1]) &&
            !shape_has(&tensor->shape, named[k]))
            frame_fail(call->frame, call->source[k + 1], "'%s' is not a free index of this tensor",
                       end_name(named[k]).string);
    if (named[0] == named[1])
        frame_fail(call->frame, call->source[2], "the index '%s' cannot be contracted with itself",
                   end_name(named[0]).string);
    for (int k = 0; k < tensor->shape.rank; k++)
        ends[k] = tensor->shape.index[k] == named[1] ? named[0] : tensor->shape.index[k];
    if (task_ok(call->task))
        tensor_apply(call->task, value_new_expr(out), tensor, ends);
}

static void run_contract(value_t *out, call_t *call)
{
    if (call->count == 3 && names_an_index(call, 1) && names_an_index(call, 2)) {
        contract_two_indices(out, call);
        return;
    }
    index_count_t count = {0};
    value_set_si(out, 1);
    for (size_t i = 0; i < call->count; i++) {
        value_t *factor = call->argument + i;
        if (i > 0 && !eval(call->frame, factor, call->source[i]))
            return;
        if (factor->kind == VALUE_EXPR && shape_is_indexed(&value_expr(factor)->shape))
            index_count_add(call->task, &count, &value_expr(factor)->shape);
        arithmetic_multiply(call->engine, out, factor, false);
        frame_locate(call->frame, call->source[i]);
    }
}

const builtin_t ALGEBRA_BUILTINS[] = {
    {"tr", run_tr, "m", "tr(X)",
     "The trace of a matrix. One that is not an invariant stays as written until it is reduced.",
     "tr(A*A^T)"},
    {"det", run_det, "m", "det(X)", "The determinant of a matrix, in traces of its powers.",
     "det(A)"},
    {"reduce", run_reduce, "@x", "reduce(x)",
     "The Cayley-Hamilton normal form of a scalar or a matrix.", "reduce(tr(S^4))"},
    {"to_A", run_to_a, "@x", "to_A(x)",
     "x reduced in the basis of A and A^T, with the invariants I1 to I7.", "to_A(tr(S^2))"},
    {"to_SW", run_to_sw, "@x", "to_SW(x)",
     "x reduced in the basis of the strain S and the rotation W.", "to_SW(<A21^2>)"},
    {"pope", run_pope, "m", "pope(X)",
     "The ten coefficients of the traceless symmetric part of X in Pope's tensor basis.",
     "pope(W*S*W)"},
    {"contract", run_contract, "x?q*", "contract(T, U, ...), contract(T, i, j)",
     "The product of tensors with repeated indices summed, or the sum over two free indices of "
     "one. It is not reduced.",
     "contract(sum(pairings(4)), S[i1,i2], S[i3,i4])"},
    {"outer", run_outer, "vv", "outer(a, b)",
     "The outer product of two vectors, which is a matrix.", "reduce(outer(omega, omega))"},
    {"cross", run_cross, "vv", "cross(a, b)", "The cross product of two vectors.", "cross(u, v)^2"},
    {0},
};
