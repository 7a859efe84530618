/* The values of the language. They are immutable once made, and share what they hold. */
#ifndef VGM_LANG_VALUE_H
#define VGM_LANG_VALUE_H

#include "data/dataset.h"
#include "tensor/engine.h"
#include "figure/figure.h"
#include "format/grouping.h"
#include "statistics/report.h"
#include "syntax/tree.h"

typedef enum {
    VALUE_NONE, /* what print gives; {0} is this */
    VALUE_BOOL,
    VALUE_EXPR,
    VALUE_STRING,
    VALUE_LIST,
    VALUE_FUNCTION,
    VALUE_DATASET,
    VALUE_REPORT,
    VALUE_DISTRIBUTION /* a density or a conditional mean */
} value_kind_t;

/* How the items of a list were written, and when their names were looked up. {0} if not known. */
typedef struct {
    tree_t *tree;
    const node_t *first;
    const struct scope *scope;
    size_t time;
} writing_t;

writing_t writing_share(writing_t writing);

/* How a value is to be printed. With a writing, the grouping has the items of that list. */
typedef struct {
    grouping_t grouping;
    writing_t writing;
} layout_t;

typedef struct {
    size_t references;
    expr_t expr;
    layout_t *layout; /* or NULL */
} shared_expr_t;

typedef struct {
    size_t references;
    text_t text;
} string_t;

/* A data set, a report or a distribution, with the call that makes it again. */
typedef struct {
    size_t references;
    dataset_t *dataset;
    report_t *report;
    histogram_t histogram;
    figure_t *figure;
    text_t call;
} data_t;

typedef struct list list_t;

typedef struct {
    value_kind_t kind;
    uint16_t assumed;               /* the assumptions that simplified it */
    uint16_t in_force : 15;         /* and all those that it was evaluated under */
    uint16_t names_unit_vector : 1; /* it was made of u or v, which may have cancelled */
    union {
        bool truth;
        shared_expr_t *shared;
        string_t *string;
        list_t *list;
        data_t *data;
        struct {
            tree_t *tree;
            const node_t *definition;
        } function;
    };
} value_t;

struct list {
    size_t references;
    value_t *item;
    size_t length, capacity;
    size_t leaves; /* items at every depth, each as often as it occurs */
    int depth;
    features_t features;
    writing_t writing;
    figure_t *figure; /* of means by snapshot; else NULL */
};

void value_clear(value_t *value);
void value_set(value_t *out, const value_t *value);
void value_move(value_t *out, value_t *value);
void value_set_bool(value_t *out, bool truth);
void value_set_si(value_t *out, slong number);

/* Each replaces `out`, and returns the empty thing inside it, to be filled in. */
expr_t *value_new_expr(value_t *out);
text_t *value_new_string(value_t *out);
list_t *value_new_list(value_t *out);
data_t *value_new_data(value_t *out, value_kind_t kind);

/* Gives an expression that nothing shares an empty grouping, of the items of a list or of NULL. */
grouping_t *value_new_grouping(value_t *value, const list_t *items);

static inline bool value_is_data(const value_t *value)
{
    return value->kind >= VALUE_DATASET;
}

/* NULL unless it draws itself. */
static inline const figure_t *value_figure(const value_t *value)
{
    return value->kind == VALUE_LIST ? value->list->figure
           : value_is_data(value)    ? value->data->figure
                                     : NULL;
}

static inline const expr_t *value_expr(const value_t *value)
{
    return &value->shared->expr;
}

static inline features_t value_features(const value_t *value)
{
    return value->kind == VALUE_LIST   ? value->list->features
           : value->kind == VALUE_EXPR ? expr_features(value_expr(value))
                                       : 0;
}

/* Leaves the value clear, and copies its expression only if others share it. */
void value_take_expr(expr_t *out, value_t *value);

/* Whether it is an exact integer that fits. */
bool value_get_si(slong *number, const value_t *value);

/* At least 1 for any value or item. It counts no further than just past `most`. */
size_t value_count_terms(const value_t *value, size_t most);

/* As "a matrix". */
const char *value_kind(const value_t *value);

/* These two leave their item clear. */
void list_append(task_t *task, list_t *list, value_t *item);
void list_append_expr(task_t *task, list_t *list, expr_t *item);

/* Sets `out` to the list of the terms of x. */
void value_set_terms(task_t *task, value_t *out, const expr_t *x);

/* Turns a list with a scalar for each axis into a vector, and as many such lists into a matrix.
 * Returns whether the value is an expression then. */
bool value_make_tensor(engine_t *engine, value_t *value);

/* The variables that it has, at any depth. */
variable_set_t value_variables(const value_t *value);

typedef struct {
    char string[3 * LIMIT_NAME_BYTES];
} hint_t;

/* If the value is a symbol where a tensor of that kind is wanted, a further line for the message.
 */
hint_t value_hint(const value_t *value, const char *kind);

#endif
