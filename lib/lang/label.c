#include "config.h"

#include "lang/label.h"

#include "base/memory.h"
#include "format/notation.h"
#include "lang/scope.h"
#include "poly/function.h"

typedef struct {
    engine_t *engine;
    const writing_t *writing;
    notation_t notation;
    text_t *out;
    bool failed;
} labeller_t;

static void add_node(labeller_t *labeller, const node_t *node);

static void add_fenced(labeller_t *labeller, const fence_t *fence, const node_t *first)
{
    text_add(labeller->out, fence->open);
    for (const node_t *node = first; node; node = node->next) {
        text_add(labeller->out, node == first ? "" : fence->between);
        add_node(labeller, node);
    }
    text_add(labeller->out, fence->close);
}

static int rank_of(const labeller_t *labeller, const char *name)
{
    const variables_t *variables = &labeller->engine->variables;
    const value_t *own = scope_find(labeller->writing->scope, name);
    int variable = variables_find(variables, name),
        rank = variable == NO_VARIABLE ? 0 : variables->of[variable].rank;
    if (own)
        rank = own->kind == VALUE_EXPR && !shape_is_indexed(&value_expr(own)->shape)
                   ? value_expr(own)->shape.rank
                   : 0;
    else if (strcmp(name, "omega") == 0 || (!name[1] && strchr("euvSW", *name)))
        rank = *name < 'a' ? 2 : *name == 'o' ? labeller->engine->symmetry.dimension - 2 : 1;
    return rank;
}

/* Typeset, a tensor is bold, and the digits of A21 or I2 are subscripts. */
static void add_name(labeller_t *labeller, const char *name)
{
    const notation_t *notation = &labeller->notation;
    bool own = scope_find(labeller->writing->scope, name);
    int rank = rank_of(labeller, name);
    (rank == 2   ? notation->matrix
     : rank == 1 ? notation->vector
     : own       ? notation->symbol
                 : notation->name)(labeller->out, name);
}

static void add_call(labeller_t *labeller, const node_t *node)
{
    const notation_t *notation = &labeller->notation;
    name_t name = tree_name(labeller->writing->tree, node->child);
    if (strcmp(name.string, "tr") == 0 || strcmp(name.string, "sqrt") == 0) {
        add_fenced(labeller, *name.string == 't' ? &notation->trace : &notation->square_root,
                   node->child->next);
        return;
    }
    if (notation->typeset && function_is_named(name.string))
        text_printf(labeller->out, "\\mathrm{%s}", name.string);
    else
        notation->symbol(labeller->out, name.string);
    add_fenced(labeller,
               &(fence_t){notation->group.open, notation->list.between, notation->group.close},
               node->child->next);
}

static void add_power(labeller_t *labeller, const node_t *base)
{
    fmpq_t exponent;
    fmpq_init(exponent);
    bool braced = labeller->notation.typeset && base->kind != NODE_NAME && base->kind != NODE_GROUP;
    text_add(labeller->out, braced ? "{" : "");
    add_node(labeller, base);
    text_add(labeller->out, braced ? "}" : "");
    if (base->next->kind == NODE_NUMBER &&
        tree_number(labeller->engine->task, exponent, labeller->writing->tree, base->next) &&
        fmpz_is_one(fmpq_denref(exponent)) && fmpz_abs_fits_ui(fmpq_numref(exponent)))
        labeller->notation.power(labeller->out, fmpz_get_ui(fmpq_numref(exponent)), 1);
    else
        add_fenced(labeller,
                   labeller->notation.typeset ? &(fence_t){"^{", "", "}"} : &(fence_t){"^", "", ""},
                   base->next);
    fmpq_clear(exponent);
}

static void add_operands(labeller_t *labeller, const node_t *node, const char *sign,
                         const char *inverse)
{
    /* Vectors multiply from left to right, so every other one starts a scalar product. */
    bool is_open = false, follows_vector = false;
    for (const node_t *operand = node->child; operand; operand = operand->next) {
        bool needs_dot =
            node->kind == NODE_PRODUCT && (operand->kind == NODE_NUMBER || follows_vector);
        bool is_vector = operand->kind == NODE_NAME &&
                         rank_of(labeller, tree_name(labeller->writing->tree, operand).string) == 1;
        if (operand != node->child)
            text_add(labeller->out, operand->inverted ? inverse
                                    : needs_dot       ? labeller->notation.dot
                                                      : sign);
        is_open ^= is_vector;
        follows_vector = is_vector && is_open;
        add_node(labeller, operand);
    }
}

static void add_number(labeller_t *labeller, const node_t *node)
{
    const char *text = labeller->writing->tree->source->text.data + node->span.start;
    size_t length = node->span.end - node->span.start;
    labeller->failed |= strspn(text, "0123456789.") < length;
    text_add_bytes(labeller->out, text, length);
}

static void add_node(labeller_t *labeller, const node_t *node)
{
    const notation_t *notation = &labeller->notation;
    switch (node->kind) {
    case NODE_NUMBER:
        add_number(labeller, node);
        break;
    case NODE_NAME:
        add_name(labeller, tree_name(labeller->writing->tree, node).string);
        break;
    case NODE_GROUP:
    case NODE_MEAN:
        add_fenced(labeller, node->kind == NODE_MEAN ? &notation->tall_mean : &notation->group,
                   node->child);
        break;
    case NODE_CALL:
        add_call(labeller, node);
        break;
    case NODE_INDEX:
    case NODE_TRANSPOSE:
        text_add(labeller->out, notation->typeset ? "{" : "");
        add_node(labeller, node->child);
        text_add(labeller->out, notation->typeset ? "}" : "");
        if (node->kind == NODE_INDEX)
            add_fenced(labeller, &notation->indices, node->child->next);
        else
            text_add(labeller->out, notation->transpose);
        break;
    case NODE_POWER:
        add_power(labeller, node->child);
        break;
    case NODE_NEGATE:
        add_fenced(labeller, &(fence_t){notation->negative, "", ""}, node->child);
        break;
    case NODE_PRODUCT:
        add_operands(labeller, node, notation->times, "/");
        break;
    case NODE_SUM:
        add_operands(labeller, node, notation->plus, notation->minus);
        break;
    default:
        labeller->failed = true;
    }
}

static bool means_the_same(const labeller_t *labeller, const node_t *node)
{
    const writing_t *writing = labeller->writing;
    if (node->kind == NODE_NAME) {
        name_t name = tree_name(writing->tree, node);
        return !(labeller->notation.typeset && *name.string == '\\') &&
               scope_is_unchanged(writing->scope, name.string, writing->time);
    }
    for (const node_t *child = node->child; child; child = child->next)
        if (!means_the_same(labeller, child))
            return false;
    return true;
}

static binding_t binding_of(const node_t *node)
{
    if (node->kind == NODE_PRODUCT)
        return node->child->kind == NODE_NEGATE || node->child->kind == NODE_NUMBER
                   ? BINDS_AS_SUM
                   : BINDS_AS_PRODUCT;
    return node->kind == NODE_SUM || node->kind == NODE_NEGATE ? BINDS_AS_SUM
           : node->kind == NODE_POWER ? BINDS_AS_PRODUCT + (node->child->kind != NODE_INDEX)
           : node->kind == NODE_INDEX ? BINDS_AS_PRODUCT
                                      : BINDS_AS_NAME;
}

label_t *labels_new(engine_t *engine, const writing_t *writing, size_t count, const style_t *style)
{
    label_t *labels = memory_array(count, sizeof *labels), *label = labels;
    for (const node_t *node = writing->first; node; node = node->next, label++) {
        labeller_t labeller = {engine, writing, notation_of(style), &label->text, false};
        if (means_the_same(&labeller, node))
            add_node(&labeller, node);
        if (labeller.failed)
            text_clear(&label->text);
        label->binding = binding_of(node);
    }
    return labels;
}

void labels_free(label_t *labels, size_t count)
{
    for (size_t i = 0; labels && i < count; i++)
        text_clear(&labels[i].text);
    free(labels);
}
