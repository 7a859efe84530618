/* The built-ins of the solver. */
#include "config.h"

#include "base/memory.h"
#include "lang/builtin.h"
#include "poly/function.h"
#include "solver/ansatz.h"
#include "lang/arithmetic.h"
#include "lang/eval.h"
#include "lang/label.h"
#include "solver/equations.h"
#include "solver/express.h"
#include "solver/sample.h"
#include "solver/solve.h"

static void run_ansatz(value_t *out, call_t *call)
{
    expr_t sum = {0};
    degrees_t degrees = call_degrees(call);
    if (task_ok(call->task))
        ansatz_monomials(call->engine, &sum.num, &degrees, BASIS_AUTO);
    value_set_terms(call->task, out, &sum);
    expr_clear(&sum);
}

static void run_solve(value_t *out, call_t *call)
{
    if (call->count == 1) {
        solve_graded(call->engine, value_new_expr(out), call_expr(call, 0), NULL);
        return;
    }
    slong count;
    solve_record_t record;
    expr_t *monomials = call_scalars(call, 1, &count);
    solve_in(call->engine, value_new_expr(out), call_expr(call, 0), monomials, count, &record);
    solve_record_clear(&record);
    free(monomials);
}

static void run_verify(value_t *out, call_t *call)
{
    value_set_bool(out, sample_verify(call->engine, call_expr(call, 0), call_expr(call, 1)));
}

/* The items of a list, to be combined. */
typedef struct {
    call_t *call;
    const list_t *list;
    expr_t *item;
    slong count;
    bool is_plain; /* each is a monomial that prints as it was written */
    list_t *results;
} items_t;

static items_t items_of(call_t *call, size_t place)
{
    items_t items = {.call = call, .list = call->argument[place].list, .is_plain = true};
    items.item = call_scalars(call, place, &items.count);
    label_t *labels =
        labels_new(call->engine, &items.list->writing, items.list->length, &(style_t){0});
    text_t printed = {0};
    for (slong k = 0; k < items.count && items.is_plain; k++) {
        const expr_t *item = items.item + k;
        text_truncate(&printed, 0);
        if (labels[k].text.length > 0)
            print_expr(call->engine, &printed, item, &(style_t){0});
        items.is_plain = expr_is_polynomial(item) && item->num.length == 1 &&
                         strcmp(text_string(&printed), text_string(&labels[k].text)) == 0 &&
                         fmpq_is_one(item->num.term->coefficient);
    }
    text_clear(&printed);
    labels_free(labels, items.list->length);
    return items;
}

static void combine(value_t *out, const items_t *items, const expr_t *weight)
{
    express_combine(items->call->task, value_new_expr(out), weight, items->item, items->count);
    grouping_t *grouping = items->is_plain ? NULL : value_new_grouping(out, items->list);
    for (slong k = 0; grouping && k < items->count; k++)
        if (weight[k].num.length > 0)
            bundle_add_piece(bundles_add(&grouping->above, weight + k), (size_t)k, 1);
}

static void run_express(value_t *out, call_t *call)
{
    items_t items = items_of(call, 1);
    expr_t *weight = memory_array((size_t)items.count, sizeof *weight);
    express_mean(call->engine, weight, call_expr(call, 0), items.item, items.count);
    combine(out, &items, weight);
    for (slong k = 0; k < items.count; k++)
        expr_clear(weight + k);
    free(weight);
    free(items.item);
}

static void add_relation(void *data, const expr_t *weight)
{
    const items_t *items = data;
    value_t relation = {0};
    combine(&relation, items, weight);
    list_append(items->call->task, items->results, &relation);
}

static void run_relations(value_t *out, call_t *call)
{
    items_t items = items_of(call, 0);
    items.results = value_new_list(out);
    express_relations(call->engine, items.item, items.count, add_relation, &items);
    free(items.item);
}

static void add_zero(frame_t *frame, equations_t *equations, const value_t *value)
{
    if (value->kind == VALUE_EXPR)
        equations_add(equations, value_expr(value));
    else if (value->kind != VALUE_LIST)
        task_fail(frame->task,
                  "an equation is written with == inside solve_for, or is a formula that must be "
                  "0; this is %s",
                  value_kind(value));
    for (size_t i = 0; value->kind == VALUE_LIST && i < value->list->length && task_ok(frame->task);
         i++)
        add_zero(frame, equations, value->list->item + i);
}

static void add_equations(frame_t *frame, const node_t *node, void *equations);

static void add_if_wanted(frame_t *frame, const node_t *comprehension, void *equations)
{
    const node_t *condition = comprehension->child->next->next->next;
    bool wanted = true;
    if ((!condition || eval_truth(frame, &wanted, condition)) && wanted)
        add_equations(frame, comprehension->child, equations);
}

/* Elsewhere == gives true or false at once, so here its sides are taken from the tree. */
static void add_equations(frame_t *frame, const node_t *node, void *equations)
{
    value_t value = {0};
    total_t total = {0};
    if (node->kind == NODE_COMPREHENSION) {
        eval_loop(frame, node->child->next, node->child->next->next, add_if_wanted, node,
                  equations);
    } else if (node->kind == NODE_LIST || node->kind == NODE_GROUP) {
        for (const node_t *child = node->child; child && task_ok(frame->task); child = child->next)
            add_equations(frame, child, equations);
    } else if (node->kind == NODE_EQUAL) {
        for (const node_t *side = node->child; side && eval(frame, &value, side);
             side = side->next) {
            if (side != node->child)
                arithmetic_negate(frame->engine, &value);
            total_add(frame->engine, &total, &value);
        }
        total_finish(frame->engine, &value, &total);
    } else {
        eval(frame, &value, node);
    }
    if (function_refuse(frame->task, value_features(&value), "solve_for") &&
        value.kind != VALUE_NONE)
        add_zero(frame, equations, &value);
    value_clear(&value);
    frame_locate(frame, node);
}

static bool check_unknowns(call_t *call, const value_t *unknown, size_t count)
{
    for (size_t k = 0; k < count && task_ok(call->task); k++) {
        const factor_t *atom =
            unknown[k].kind == VALUE_EXPR ? expr_as_atom(value_expr(unknown + k)) : NULL;
        if (!atom || atom->kind != ATOM_SYMBOL)
            return frame_fail(call->frame, call->source[1],
                              "an unknown must be a symbol, and item %zu is not\ndeclare unknowns "
                              "as in: symbol a, b",
                              k + 1);
        for (size_t earlier = 0; earlier < k; earlier++)
            if (expr_compare(value_expr(unknown + earlier), value_expr(unknown + k)) == 0)
                return frame_fail(call->frame, call->source[1], "'%s' is in the list twice",
                                  atom->legs->word[0]);
    }
    return task_ok(call->task);
}

static void run_solve_for(value_t *out, call_t *call)
{
    const value_t *given = call->argument + 1;
    bool is_list = given->kind == VALUE_LIST;
    slong count = is_list ? (slong)given->list->length : 1;
    if (!check_unknowns(call, is_list ? given->list->item : given, (size_t)count))
        return;
    expr_t solution = {0}, *unknown = is_list ? call_scalars(call, 1, &count) : NULL;
    equations_t equations;
    text_t free_names = {0};
    equations_init(&equations, call->engine, is_list ? unknown : value_expr(given), (size_t)count);
    add_equations(call->frame, call->source[0], &equations);
    list_t *solutions = value_new_list(out);
    for (size_t k = 0; k < equations.unknowns && task_ok(call->task); k++) {
        equations_solution(&equations, &solution, k);
        list_append_expr(call->task, solutions, &solution);
        if (!equations.row[k])
            text_printf(&free_names, "%s%s", free_names.length ? ", " : "",
                        expr_as_atom(equations.unknown + k)->legs->word[0]);
    }
    if (free_names.length && task_ok(call->task))
        frame_warn(call->frame, call->source[1], "the equations leave %s free", free_names.data);
    if (!is_list && task_ok(call->task))
        value_set(out, solutions->item);
    text_clear(&free_names);
    equations_clear(&equations);
    free(unknown);
}

const builtin_t SOLVER_BUILTINS[] = {
    {"ansatz", run_ansatz, "?n=", "ansatz(n), ansatz(A=2, g=2)",
     "The independent monomials in the invariants of degree n in A, or of these degrees in each "
     "tensor. For A alone in isotropy they are in the A basis, unless `set basis SW`.",
     "ansatz(3)"},
    {"solve", run_solve, "@s?L", "solve(x), solve(x, monomials)",
     "avg(x) by the paper's method: sample at random integer matrices, solve exactly, check at "
     "fresh ones. It is an error if the given monomials cannot give it.",
     "solve(A21^2, [I1^2, I2, I3])"},
    {"verify", run_verify, "xx", "verify(x, formula)",
     "Whether avg(x) equals the formula at fresh random integer matrices, by direct integration.",
     "verify(A11^2, (tr(S)^2 + 2*tr(S^2))/15)"},
    {"express", run_express, "@sL", "express(x, list)",
     "The combination of the list's items whose mean is <x>, using the earliest items that serve.",
     "express(tr(S^2), [A11^2, A21^2])"},
    {"relations", run_relations, "L", "relations(list)",
     "The combinations whose mean is 0: each item that depends on earlier ones, minus its "
     "expression in them.",
     "relations(moments(2))"},
    {"solve_for", run_solve_for, "qa", "solve_for(equations, unknowns)",
     "The values of symbols that enter linearly. An equation holds for all tensors and all values "
     "of its free indices; means and other symbols are constants.",
     "symbol a, b\nsolve_for(avg(A11^2) == a*I1^2 + b*tr(S^2), [a, b])"},
    {0},
};
