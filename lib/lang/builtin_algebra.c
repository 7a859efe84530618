/* The built-ins for matrices, tensors and invariants. */
#include "config.h"

#include "reduce/pope.h"
#include "tensor/tensor.h"
#include "average/normal.h"
#include "lang/arithmetic.h"
#include "lang/builtin.h"
#include "invariant/integrity.h"
#include "lang/operators.h"
#include "lang/settings.h"

static void run_tr(value_t *out, call_t *call)
{
    tensor_trace(call->engine, value_new_expr(out), call_expr(call, 0));
}

static void run_det(value_t *out, call_t *call)
{
    tensor_det(call->engine, value_new_expr(out), call_expr(call, 0));
}

static void run_inverse(value_t *out, call_t *call)
{
    value_set(out, call->argument);
    arithmetic_raise(call->engine, out, -1, 1);
}

static void run_outer(value_t *out, call_t *call)
{
    tensor_outer(call->engine, value_new_expr(out), call_expr(call, 0), call_expr(call, 1));
}

static void run_cross(value_t *out, call_t *call)
{
    tensor_cross(call->engine, value_new_expr(out), call_expr(call, 0), call_expr(call, 1));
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

/* The part that an item of a list of tensors is, or 0. */
static end_t part_of_item(const value_t *item)
{
    const factor_t *atom = item->kind == VALUE_EXPR ? expr_as_atom(value_expr(item)) : NULL;
    if (atom && atom_features(atom) & HAS_OMEGA && atom_degree(atom) == 1 &&
        (atom->kind == ATOM_TRACE || atom->legs->end[0] == END_ROW))
        return part_of_letter('W');
    if (!atom || atom->kind != ATOM_CHAIN || atom->legs->end[0] != END_ROW ||
        atom_degree(atom) != 1)
        return 0;
    const char *word = atom->legs->word[0];
    if (!*word)
        return atom->legs->end[1];
    bool is_letter =
        !word[1] && atom->legs->end[1] == END_COLUMN && letter_part(*word) != PART_TRANSPOSE;
    return is_letter ? part_of_letter(*word) : 0;
}

static void set_integrity_basis(value_t *out, call_t *call, tensor_kind_t kind)
{
    const list_t *items = call->argument->list;
    degrees_t parts = {0};
    expr_list_t basis = {0};
    for (size_t i = 0; i < items->length && task_ok(call->task); i++) {
        end_t part = part_of_item(items->item + i);
        if (!part)
            task_fail(call->task, "item %zu is not A, S, W, omega or a declared tensor%s", i + 1,
                      value_hint(items->item + i, "vector").string);
        else if (degrees_in(&parts, part))
            task_fail(call->task, "item %zu is in the list already", i + 1);
        else
            degrees_add(call->task, &parts, part, 1);
    }
    if (degrees_in(&parts, part_of_letter('A')) &&
        degrees_in(&parts, part_of_letter('S')) + degrees_in(&parts, part_of_letter('W')) > 0)
        task_fail(call->task, "S and W are parts of A\nlist either A or them");
    if (frame_locate(call->frame, call->source[0]))
        integrity_basis(call->engine, &basis, &parts, kind);
    list_t *list = value_new_list(out);
    for (size_t i = 0; i < basis.length; i++)
        list_append_expr(call->task, list, basis.item + i);
    free(basis.item);
}

static void run_invariants(value_t *out, call_t *call)
{
    set_integrity_basis(out, call, KIND_SCALAR);
}

static void run_tensor_basis(value_t *out, call_t *call)
{
    static const char *const KINDS[] = {"vector", "symmetric", "symmetric traceless",
                                        "antisymmetric", NULL};
    int kind = settings_choose(call->task, "kind of tensor",
                               text_string(&call->argument[1].string->text), KINDS);
    if (frame_locate(call->frame, call->source[1]))
        set_integrity_basis(out, call, (tensor_kind_t)(KIND_VECTOR + kind));
}

/* Whether an argument of contract is the bare name of an index, and not a tensor. */
static bool names_an_index(const call_t *call, size_t place)
{
    const node_t *node = call->source[place];
    if (node->kind != NODE_NAME)
        return false;
    name_t name = tree_name(call->frame->tree, node);
    const value_t *value = frame_find(call->frame, name.string);
    if (!value && variables_find(&call->engine->variables, name.string) > 0)
        return shape_has(&call_expr(call, 0)->shape,
                         end_from_name(name.string, strlen(name.string)));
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
        tensor_apply(call->engine, value_new_expr(out), tensor, ends);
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
    {"tr", run_tr, "m~", "tr(X)",
     "The trace of a matrix. One that is not an invariant stays as written until it is reduced.",
     "tr(A*A^T)"},
    {"det", run_det, "m~", "det(X)", "The determinant of a matrix, in traces of its powers.",
     "det(A)"},
    {"inverse", run_inverse, "m~", "inverse(X)",
     "The inverse of a matrix, in its powers over its determinant. X^-1 is the same.",
     "inverse(A)"},
    {"reduce", run_reduce, "@x", "reduce(x)",
     "The Cayley-Hamilton normal form of a scalar or a matrix.", "reduce(tr(S^4))"},
    {"to_A", run_to_a, "@x", "to_A(x)",
     "x reduced in the basis of A and A^T, with the invariants I1 to I7.", "to_A(tr(S^2))"},
    {"to_SW", run_to_sw, "@x", "to_SW(x)",
     "x reduced in the basis of the strain S and the rotation W.", "to_SW(<A21^2>)"},
    {"pope", run_pope, "m", "pope(X)",
     "The ten coefficients of the traceless symmetric part of X in Pope's tensor basis.",
     "pope(W*S*W)"},
    {"invariants", run_invariants, "l", "invariants(list)",
     "An integrity basis: the fewest invariants of these tensors that generate all the others, "
     "under the assumptions in force.",
     "vector g\ninvariants([S, g])"},
    {"tensor_basis", run_tensor_basis, "lt", "tensor_basis(list, kind)",
     "The fewest tensors from which, with invariants for coefficients, every polynomial function "
     "of that kind is made. The kinds are \"vector\", \"symmetric\", \"symmetric traceless\" and "
     "\"antisymmetric\".",
     "assume incompressible\ntensor_basis([S, W], \"symmetric traceless\")"},
    {"contract", run_contract, "x?q*~", "contract(T, U, ...), contract(T, i, j)",
     "The product of tensors with repeated indices summed, or the sum over two free indices of "
     "one. It is not reduced.",
     "contract(sum(pairings(4)), S[i1,i2], S[i3,i4])"},
    {"outer", run_outer, "vv~", "outer(a, b)",
     "The outer product of two vectors, which is a matrix.", "reduce(outer(omega, omega))"},
    {"cross", run_cross, "vv~", "cross(a, b)", "The cross product of two vectors.",
     "cross(u, v)^2"},
    {0},
};
