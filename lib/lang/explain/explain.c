/* The statement `explain`. It walks the tree of an expression from the inside out, and writes a
 * part for each node that has a derivation. On the way it keeps a stack of the operands that have
 * means, for where those of two bases meet, the evaluator silently brings them to one. */
#include "config.h"

#include "base/memory.h"
#include "lang/builtin.h"
#include "lang/eval.h"
#include "lang/explain/derive.h"
#include "lang/result.h"
#include "lang/show.h"

enum { MOST_DERIVED = 20 };

typedef struct {
    steps_t steps;
    const node_t *done[MOST_DERIVED]; /* outside any loop, where the same text has the same value */
    int done_count, loops;
    bool cut_short;
    const node_t *last; /* that has a part */
    operand_t operand[MOST_DERIVED];
    size_t operands;
} explaining_t;

/* Derives the value from x, which is the first argument or one of its items. */
typedef void derivation_t(steps_t *steps, call_t *call, const expr_t *x, const expr_t *value);

static void explain_mean(steps_t *steps, call_t *call, const expr_t *x, const expr_t *value)
{
    (void)call;
    derive_mean(steps, x, value);
}

static void explain_avg(steps_t *steps, call_t *call, const expr_t *x, const expr_t *value)
{
    if (call->count == 1)
        derive_average(steps, x, value);
    else
        derive_average_over(steps, x, expr_as_atom(call_expr(call, 1))->legs->end[1], value);
}

static void explain_reduce(steps_t *steps, call_t *call, const expr_t *x, const expr_t *value)
{
    (void)call;
    derive_reduction(steps, x, value);
}

static void explain_solve(steps_t *steps, call_t *call, const expr_t *x, const expr_t *value)
{
    slong count = 0;
    expr_t *monomials = call->count > 1 ? call_scalars(call, 1, &count) : NULL;
    derive_solve(steps, x, monomials, count, value);
    free(monomials);
}

static void explain_express(steps_t *steps, call_t *call, const expr_t *x, const expr_t *value)
{
    slong count;
    expr_t *items = call_scalars(call, 1, &count);
    derive_express(steps, x, items, count, value);
    free(items);
}

/* Whether an argument of contract is the bare name of a free index of the first. */
static bool is_free_index(const call_t *call, size_t place, end_t *index)
{
    if (call->source[place]->kind != NODE_NAME)
        return false;
    name_t name = tree_name(call->frame->tree, call->source[place]);
    const value_t *value = frame_find(call->frame, name.string);
    if (strlen(name.string) > LIMIT_INDEX_BYTES ||
        (value && value->kind == VALUE_EXPR && value_expr(value)->shape.rank > 0))
        return false;
    *index = end_from_name(name.string, strlen(name.string));
    return shape_has(&call_expr(call, 0)->shape, *index);
}

static void explain_contract(steps_t *steps, call_t *call, const expr_t *x, const expr_t *value)
{
    end_t indices[2];
    if (call->count == 3 && is_free_index(call, 1, indices) &&
        is_free_index(call, 2, indices + 1)) {
        derive_trace(steps, x, indices, value);
        return;
    }
    expr_t *factors = memory_array(call->count, sizeof *factors);
    size_t count = 1;
    factors[0] = *x;
    for (; count < call->count && eval(call->frame, call->argument + count, call->source[count]) &&
           value_make_tensor(call->engine, call->argument + count);
         count++)
        factors[count] = *call_expr(call, count);
    if (count == call->count)
        derive_product(steps, factors, count, value);
    free(factors);
}

static const struct {
    const char *name;
    derivation_t *derive;
} DERIVATIONS[] = {
    {"avg", explain_avg},       {"contract", explain_contract}, {"express", explain_express},
    {"reduce", explain_reduce}, {"solve", explain_solve},       {"to_A", explain_reduce},
    {"to_SW", explain_reduce},
};

static derivation_t *find_derivation(const frame_t *frame, const node_t *node)
{
    if (node->kind != NODE_CALL)
        return node->kind == NODE_MEAN ? explain_mean : NULL;
    name_t name = tree_name(frame->tree, node->child);
    for (size_t i = 0; i < COUNT_OF(DERIVATIONS) && !frame_find(frame, name.string); i++)
        if (strcmp(DERIVATIONS[i].name, name.string) == 0)
            return DERIVATIONS[i].derive;
    return NULL;
}

static const char *text_of(const frame_t *frame, const node_t *node)
{
    return frame->tree->source->text.data + node->span.start;
}

static size_t length_of(const node_t *node)
{
    return node->span.end - node->span.start;
}

static bool has_room(explaining_t *explaining)
{
    explaining->cut_short |= explaining->steps.parts == MOST_DERIVED;
    return !explaining->cut_short && task_ok(explaining->steps.task);
}

/* A list has a part for each item. */
static void explain_items(explaining_t *explaining, call_t *call, const value_t *x,
                          const value_t *value)
{
    steps_t *steps = &explaining->steps;
    if (x->kind == VALUE_LIST && value->kind == VALUE_LIST) {
        for (size_t i = 0; i < FLINT_MIN(x->list->length, value->list->length); i++)
            explain_items(explaining, call, x->list->item + i, value->list->item + i);
    } else if (x->kind == VALUE_EXPR && value->kind == VALUE_EXPR && has_room(explaining)) {
        steps_part(steps, text_of(call->frame, call->node), length_of(call->node));
        assumptions_t assumed = x->assumed & ASSUME_FLOW;
        if (assumed & call->engine->assumed) {
            steps_say(steps, "With %s, the argument is:",
                      assumed == ASSUME_INCOMPRESSIBLE ? "`tr(A) = 0`"
                      : assumed == ASSUME_HOMOGENEOUS  ? "a homogeneous flow"
                                                       : "`tr(A) = 0` in a homogeneous flow");
            steps_formula(steps, value_expr(x));
        }
        find_derivation(call->frame, call->node)(steps, call, value_expr(x), value_expr(value));
        if (steps->number == 0)
            steps_say(steps, "No step changes it: it is in that form already.");
    }
}

static void explain_part(explaining_t *explaining, frame_t *frame, const node_t *node,
                         const value_t *inside, const value_t *value)
{
    call_t call = {.frame = frame, .task = frame->task, .engine = frame->engine, .node = node};
    if (node->kind == NODE_MEAN) {
        explain_items(explaining, &call, inside, value);
    } else if (call_prepare(&call, frame, builtin_find(tree_name(frame->tree, node->child).string),
                            node)) {
        explain_items(explaining, &call, call.argument, value);
    }
    call_clear(&call);
    frame_locate(frame, node);
}

/* Remembers the part, and returns whether it is the first with its text. */
static bool is_new(explaining_t *explaining, const frame_t *frame, const node_t *node)
{
    if (explaining->loops > 0 || explaining->done_count == MOST_DERIVED)
        return true;
    for (int i = 0; i < explaining->done_count; i++)
        if (length_of(explaining->done[i]) == length_of(node) &&
            memcmp(text_of(frame, explaining->done[i]), text_of(frame, node), length_of(node)) == 0)
            return false;
    explaining->done[explaining->done_count++] = node;
    return true;
}

static void explain_tree(explaining_t *explaining, frame_t *frame, const node_t *node,
                         const value_t *known);

static void explain_iteration(frame_t *frame, const node_t *comprehension, void *explaining)
{
    const node_t *condition = comprehension->child->next->next->next;
    bool wanted = true;
    if ((!condition || eval_truth(frame, &wanted, condition)) && wanted)
        explain_tree(explaining, frame, comprehension->child, NULL);
}

static void drop_operands(explaining_t *explaining, size_t first)
{
    for (; explaining->operands > first; explaining->operands--) {
        expr_clear(&explaining->operand[explaining->operands - 1].value);
        expr_clear(&explaining->operand[explaining->operands - 1].inside);
    }
}

static void push_operands(explaining_t *explaining, const value_t *value, const value_t *inside)
{
    for (size_t i = 0; value->kind == VALUE_LIST && i < value->list->length; i++)
        push_operands(explaining, value->list->item + i, &(value_t){0});
    if (value->kind != VALUE_EXPR || !(expr_features(value_expr(value)) & HAS_MEAN) ||
        explaining->operands == MOST_DERIVED)
        return;
    operand_t *operand = explaining->operand + explaining->operands++;
    expr_set(&operand->value, value_expr(value));
    operand->is_mean = inside->kind == VALUE_EXPR;
    if (operand->is_mean)
        expr_set(&operand->inside, value_expr(inside));
}

/* Whether the node combines operands, from `first` on, whose means are of both bases. */
static bool is_meeting(const explaining_t *explaining, const node_t *node, size_t first)
{
    features_t features = 0;
    for (size_t i = first; i < explaining->operands; i++)
        features |= expr_features(&explaining->operand[i].value);
    return features & HAS_MEAN_A && features & HAS_MEAN_SW &&
           (node->kind == NODE_SUM || node->kind == NODE_PRODUCT || node->kind == NODE_EQUAL ||
            node->kind == NODE_UNEQUAL);
}

static bool is_stored(const frame_t *frame, const node_t *node)
{
    const value_t *value =
        node->kind == NODE_NAME ? frame_find(frame, tree_name(frame->tree, node).string) : NULL;
    return node->kind == NODE_HISTORY || (value && value->kind != VALUE_FUNCTION);
}

/* The operands from `first` on are those inside the node, and its value takes their place. */
static void explain_node(explaining_t *explaining, frame_t *frame, const node_t *node,
                         const value_t *value, size_t first)
{
    value_t inside = {0};
    if (node->kind == NODE_MEAN)
        eval(frame, &inside, node->child);
    if (!is_stored(frame, node) && is_new(explaining, frame, node) && has_room(explaining)) {
        explaining->last = node;
        if (find_derivation(frame, node)) {
            explain_part(explaining, frame, node, &inside, value);
        } else {
            steps_part(&explaining->steps, text_of(frame, node), length_of(node));
            derive_meeting(&explaining->steps, explaining->operand + first,
                           explaining->operands - first,
                           value->kind == VALUE_EXPR ? value_expr(value) : NULL);
        }
    }
    drop_operands(explaining, first);
    push_operands(explaining, value, &inside);
    value_clear(&inside);
}

/* Inner parts come first. `known` is the node's value, or NULL. */
static void explain_tree(explaining_t *explaining, frame_t *frame, const node_t *node,
                         const value_t *known)
{
    if (explaining->cut_short || !task_ok(frame->task))
        return;
    if (node->kind == NODE_COMPREHENSION) {
        explaining->loops++;
        eval_loop(frame, node->child->next, node->child->next->next, explain_iteration, node,
                  explaining);
        explaining->loops--;
        return;
    }
    size_t first = explaining->operands;
    /* The name of a function or of an option is no operand. */
    bool is_named = node->kind == NODE_CALL || node->kind == NODE_OPTION;
    for (const node_t *child = is_named ? node->child->next : node->child; child;
         child = child->next)
        explain_tree(explaining, frame, child, node->kind == NODE_GROUP ? known : NULL);
    value_t value = {0};
    if ((find_derivation(frame, node) || is_stored(frame, node) ||
         is_meeting(explaining, node, first)) &&
        !explaining->cut_short && (known || eval(frame, &value, node)))
        explain_node(explaining, frame, node, known ? known : &value, first);
    value_clear(&value);
}

static void conclude(explaining_t *explaining, const frame_t *frame, const node_t *node)
{
    steps_t *steps = &explaining->steps;
    while (node->kind == NODE_GROUP)
        node = node->child;
    if (explaining->cut_short)
        steps_say(steps, "Only the first %d parts are shown.", MOST_DERIVED);
    if (steps->parts > 0 && (find_derivation(frame, node) || node == explaining->last))
        return;
    bool has_parts = steps->parts > 0;
    steps_part(steps, text_of(frame, node), length_of(node));
    if (has_parts)
        steps_say(steps, "Put in the values of the parts above.");
    else
        steps_say(
            steps,
            "There is nothing to derive here.%s Steps are shown for `<x>`, `avg`, `solve`, "
            "`contract`, `reduce`, `to_A`, `to_SW` and `express`, written out after `explain`.",
            is_stored(frame, node) ? " A stored value does not keep its derivation." : "");
}

void run_explain(frame_t *frame, const node_t *node)
{
    session_t *session = frame->session;
    explaining_t explaining = {0};
    value_t value = {0};
    if (eval(frame, &value, node->child)) {
        const host_t *host = &session->host;
        steps_begin(&explaining.steps, frame->engine, &session->style, host->take_markdown);
        explain_tree(&explaining, frame, node->child, &value);
        conclude(&explaining, frame, node->child);
        /* Code and JSON have no place for prose, so there it goes with the messages. */
        bool apart = session->style.format > FORMAT_LATEX;
        if (!apart)
            steps_end(&explaining.steps);
        if (task_ok(frame->task) && host->take_markdown)
            host->take_markdown(host->data, text_string(&explaining.steps.text));
        else if (task_ok(frame->task))
            session_write(session, apart ? CHANNEL_MESSAGES : CHANNEL_RESULTS,
                          &explaining.steps.text);
    }
    if (task_ok(frame->task))
        result_show(session, &value);
    drop_operands(&explaining, 0);
    text_clear(&explaining.steps.text);
    value_clear(&value);
}
