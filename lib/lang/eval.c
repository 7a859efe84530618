#include "config.h"

#include "lang/eval.h"

#include "tensor/tensor.h"
#include "average/mean.h"
#include "tensor/canonical.h"
#include "average/normal.h"
#include "lang/arithmetic.h"
#include "lang/help/suggest.h"
#include "lang/names.h"
#include "lang/stored.h"
#include "poly/function.h"

static void eval_number(frame_t *frame, value_t *out, const node_t *node)
{
    fmpq_t number;
    fmpq_init(number);
    if (tree_number(frame->task, number, frame->tree, node))
        expr_set_fmpq(value_new_expr(out), number);
    fmpq_clear(number);
}

static void eval_name(frame_t *frame, value_t *out, const node_t *node)
{
    name_t name = tree_name(frame->tree, node);
    const value_t *stored = frame_find(frame, name.string);
    if (stored && stored->kind == VALUE_FUNCTION)
        frame_fail(frame, node, "'%s' is a function\ncall it, as in %s(x)", name.string,
                   name.string);
    else if (stored)
        stored_read(frame, out, stored, node);
    else if (!names_constant(frame->engine, value_new_expr(out), name.string))
        suggest_fail_unknown(frame, node, false);
    frame->session->names_unit_vector |= strchr("uv", *name.string) && !name.string[1];
}

static void eval_history(frame_t *frame, value_t *out, const node_t *node)
{
    const list_t *history = frame->session->history;
    slong number = (slong)history->length;
    if (node->child && !eval_integer(frame, &number, node->child))
        return;
    if (history->length == 0)
        frame_fail(frame, node, "no result has been printed yet");
    else if (number < 1 || number > (slong)history->length)
        frame_fail(frame, node, "there is no result %%%ld: the last is %%%zu", (long)number,
                   history->length);
    else if (history->item[number - 1].kind == VALUE_NONE)
        frame_fail(frame, node, "the result %%%ld held data, and was let go\ngive it a name",
                   (long)number);
    else
        stored_read(frame, out, history->item + number - 1, node);
}

static void mean_of_value(frame_t *frame, value_t *value)
{
    value_t mean = {0};
    if (value->kind == VALUE_EXPR) {
        mean_of(frame->engine, value_new_expr(&mean), value_expr(value));
    } else if (value->kind == VALUE_LIST) {
        list_t *means = value_new_list(&mean);
        for (size_t i = 0; i < value->list->length && task_ok(frame->task); i++) {
            value_t item = {0};
            value_set(&item, value->list->item + i);
            mean_of_value(frame, &item);
            list_append(frame->task, means, &item);
        }
    } else {
        task_fail(frame->task, "cannot take the mean of %s", value_kind(value));
    }
    value_move(value, &mean);
}

static bool has_locals(const frame_t *frame, const node_t *node)
{
    for (const local_t *local = frame->locals; local && node->kind == NODE_NAME;
         local = local->outer)
        if (strcmp(local->variable.name.string, tree_name(frame->tree, node).string) == 0)
            return true;
    for (const node_t *child = node->child; child && frame->locals; child = child->next)
        if (has_locals(frame, child))
            return true;
    return false;
}

static void eval_list(frame_t *frame, value_t *out, const node_t *node)
{
    const scope_t *globals = &frame->session->globals;
    list_t *list = value_new_list(out);
    if (!has_locals(frame, node))
        list->writing = (writing_t){tree_share(frame->tree), node->child, globals, globals->time};
    value_t item = {0};
    for (const node_t *child = node->child; child && eval(frame, &item, child); child = child->next)
        list_append(frame->task, list, &item);
    value_clear(&item);
}

typedef struct {
    slong first, step, count;
} range_t;

static bool read_range(frame_t *frame, range_t *range, const node_t *node)
{
    const node_t *end = node->child->next;
    slong last = 0;
    *range = (range_t){.step = 1};
    if (!eval_integer(frame, &range->first, node->child) || !eval_integer(frame, &last, end) ||
        (end->next && !eval_integer(frame, &range->step, end->next)))
        return false;
    if (range->step == 0)
        return frame_fail(frame, end->next ? end->next : end, "the step of a range cannot be 0");
    if (last == range->first || (last > range->first) == (range->step > 0))
        range->count = (last - range->first) / range->step + 1;
    if (range->count > LIMIT_LIST)
        return frame_fail(frame, node, "a range has more than %d items", LIMIT_LIST);
    return true;
}

static void eval_range(frame_t *frame, value_t *out, const node_t *node)
{
    range_t range;
    value_t item = {0};
    list_t *list = value_new_list(out);
    if (!read_range(frame, &range, node) ||
        !task_reserve(frame->task,
                      (double)range.count * (sizeof item + sizeof(shared_expr_t) + sizeof(term_t)),
                      "the list"))
        return;
    for (slong i = 0; i < range.count && task_ok(frame->task); i++) {
        value_set_si(&item, range.first + i * range.step);
        list_append(frame->task, list, &item);
    }
}

void eval_loop(frame_t *frame, const node_t *name, const node_t *items, loop_body_t *body,
               const node_t *node, void *data)
{
    local_t local = {{.name = tree_name(frame->tree, name)}, frame->locals};
    value_t list = {0};
    range_t range = {0};
    /* A range is counted out, so that a long loop needs no list. */
    if (items->kind == NODE_RANGE)
        read_range(frame, &range, items);
    else if (eval(frame, &list, items) && list.kind != VALUE_LIST)
        frame_fail(frame, items, "'for' runs over a list or a range, not over %s",
                   value_kind(&list));
    else if (list.kind == VALUE_LIST)
        range.count = (slong)list.list->length;
    names_allow_assignment(frame, name, false);
    frame->locals = &local;
    for (slong i = 0; i < range.count && task_ok(frame->task) && !frame->session->quitting; i++) {
        if (list.kind == VALUE_LIST)
            value_set(&local.variable.value, list.list->item + i);
        else
            value_set_si(&local.variable.value, range.first + i * range.step);
        local.variable.value.in_force = list.in_force;
        if (list.kind == VALUE_LIST)
            local.variable.value.assumed |= list.assumed & ASSUME_DIMENSION;
        body(frame, node, data);
    }
    frame->locals = local.outer;
    value_clear(&local.variable.value);
    value_clear(&list);
}

static void append_item(frame_t *frame, const node_t *comprehension, void *list)
{
    const node_t *condition = comprehension->child->next->next->next;
    value_t item = {0};
    bool wanted = true;
    if ((!condition || eval_truth(frame, &wanted, condition)) && wanted &&
        eval(frame, &item, comprehension->child))
        list_append(frame->task, list, &item);
    value_clear(&item);
}

static void eval_transpose(frame_t *frame, value_t *out, const node_t *node)
{
    expr_t matrix = {0};
    if (!eval(frame, out, node->child))
        return;
    if (!value_make_tensor(frame->engine, out) ||
        !shape_equal(&value_expr(out)->shape, &SHAPE_MATRIX)) {
        frame_fail(frame, node, "only a matrix has a transpose, and this is %s%s", value_kind(out),
                   value_hint(out, "matrix").string);
        return;
    }
    value_take_expr(&matrix, out);
    tensor_transpose(frame->engine, value_new_expr(out), &matrix);
    expr_clear(&matrix);
}

static void eval_comparison(frame_t *frame, value_t *out, const node_t *node)
{
    value_t right = {0};
    if (eval(frame, out, node->child) && eval(frame, &right, node->child->next))
        value_set_bool(out,
                       arithmetic_equal(frame->engine, out, &right) == (node->kind == NODE_EQUAL));
    value_clear(&right);
}

static void dispatch(frame_t *frame, value_t *out, const node_t *node)
{
    switch (node->kind) {
    case NODE_NUMBER:
        eval_number(frame, out, node);
        break;
    case NODE_STRING:
        tree_string(value_new_string(out), frame->tree, node);
        break;
    case NODE_NAME:
        eval_name(frame, out, node);
        break;
    case NODE_TRUE:
    case NODE_FALSE:
        value_set_bool(out, node->kind == NODE_TRUE);
        break;
    case NODE_HISTORY:
        eval_history(frame, out, node);
        break;
    case NODE_GROUP:
        eval(frame, out, node->child);
        break;
    case NODE_MEAN:
        if (eval(frame, out, node->child) &&
            function_refuse(frame->task, value_features(out), "an ensemble mean <...>"))
            mean_of_value(frame, out);
        frame->session->names_unit_vector = false;
        break;
    case NODE_LIST:
        eval_list(frame, out, node);
        break;
    case NODE_COMPREHENSION:
        eval_loop(frame, node->child->next, node->child->next->next, append_item, node,
                  value_new_list(out));
        break;
    case NODE_RANGE:
        eval_range(frame, out, node);
        break;
    case NODE_CALL:
        eval_call(frame, out, node);
        break;
    case NODE_INDEX:
        eval_index(frame, out, node);
        break;
    case NODE_TRANSPOSE:
        eval_transpose(frame, out, node);
        break;
    case NODE_POWER:
        eval_power(frame, out, node);
        break;
    case NODE_NEGATE:
        if (eval(frame, out, node->child))
            arithmetic_negate(frame->engine, out);
        break;
    case NODE_PRODUCT:
        eval_product(frame, out, node);
        break;
    case NODE_SUM:
        eval_sum(frame, out, node);
        break;
    case NODE_EQUAL:
    case NODE_UNEQUAL:
        eval_comparison(frame, out, node);
        break;
    default:
        frame_fail(frame, node, "this is a statement, and has no value");
    }
}

static bool is_pending(const engine_t *engine, const value_t *value)
{
    /* The items of a list need not be in one basis. */
    return value->kind == VALUE_LIST
               ? normal_is_pending(engine, value->list->features & ~(features_t)HAS_MEAN_A)
               : value->kind == VALUE_EXPR &&
                     normal_is_pending(engine, expr_features(value_expr(value)));
}

static void apply_assumptions(engine_t *engine, value_t *value)
{
    value_t simplified = {0};
    if (!is_pending(engine, value))
        return;
    if (value->kind == VALUE_EXPR) {
        value_take_expr(value_new_expr(&simplified), value);
        normal_assume(engine, &simplified.shared->expr);
    } else {
        list_t *list = value_new_list(&simplified);
        list->writing = writing_share(value->list->writing);
        for (size_t i = 0; i < value->list->length && task_ok(engine->task); i++) {
            value_t item = {0};
            value_set(&item, value->list->item + i);
            apply_assumptions(engine, &item);
            list_append(engine->task, list, &item);
        }
    }
    value_move(value, &simplified);
}

static void check_form(engine_t *engine, const value_t *value)
{
    const char *flaw = value->kind == VALUE_EXPR ? canonical_flaw(engine, value_expr(value)) : NULL;
    if (flaw)
        task_fail(engine->task, "internal error: %s", flaw);
}

bool eval_maybe_nothing(frame_t *frame, value_t *out, const node_t *node)
{
    engine_t *engine = frame->engine;
    assumptions_t used_before = engine->used;
    bool named_before = frame->session->names_unit_vector;
    engine->used = 0;
    frame->session->names_unit_vector = false;
    value_clear(out);
    if (++frame->session->depth > LIMIT_EVALUATION)
        task_fail(frame->task, "calls and brackets are nested more than %d deep", LIMIT_EVALUATION);
    if (task_ok(frame->task))
        dispatch(frame, out, node);
    if (task_ok(frame->task))
        apply_assumptions(engine, out);
    if (frame->session->checks && task_ok(frame->task))
        check_form(engine, out);
    frame->session->depth--;
    if (node->kind != NODE_INDEX && node->kind != NODE_POWER && node->kind != NODE_NEGATE)
        frame->summed.rank = 0;
    out->assumed = (uint16_t)engine->used;
    out->in_force = (uint16_t)engine_assumptions(engine);
    out->names_unit_vector = frame->session->names_unit_vector;
    engine->used |= used_before;
    frame->session->names_unit_vector |= named_before;
    return frame_locate(frame, node);
}

bool eval(frame_t *frame, value_t *out, const node_t *node)
{
    return eval_maybe_nothing(frame, out, node) &&
           (out->kind != VALUE_NONE || frame_fail(frame, node, "this call gives no value"));
}

bool eval_truth(frame_t *frame, bool *truth, const node_t *node)
{
    value_t value = {0};
    if (eval(frame, &value, node) && value.kind != VALUE_BOOL)
        frame_fail(frame, node, "expected true or false, not %s\ncompare two values with == or !=",
                   value_kind(&value));
    *truth = value.kind == VALUE_BOOL && value.truth;
    value_clear(&value);
    return task_ok(frame->task);
}

bool eval_integer(frame_t *frame, slong *number, const node_t *node)
{
    value_t value = {0};
    if (eval(frame, &value, node) && !value_get_si(number, &value)) {
        if (value.kind == VALUE_EXPR && expr_is_number(value_expr(&value)))
            frame_fail(frame, node, "expected a whole number of at most 18 digits");
        else
            frame_fail(frame, node, "expected a whole number, not %s", value_kind(&value));
    }
    value_clear(&value);
    return task_ok(frame->task);
}
