#include "config.h"

#include "lang/value.h"

#include "tensor/tensor.h"
#include "base/memory.h"

writing_t writing_share(writing_t writing)
{
    if (writing.tree)
        tree_share(writing.tree);
    return writing;
}

static void writing_clear(writing_t *writing)
{
    if (writing->tree)
        tree_release(writing->tree);
}

static void shared_free(shared_expr_t *shared)
{
    if (shared->layout) {
        grouping_clear(&shared->layout->grouping);
        writing_clear(&shared->layout->writing);
        free(shared->layout);
    }
    expr_clear(&shared->expr);
    free(shared);
}

static void figure_free(figure_t *figure)
{
    if (figure)
        figure_clear(figure);
    free(figure);
}

static void list_free(list_t *list)
{
    figure_free(list->figure);
    writing_clear(&list->writing);
    for (size_t i = 0; i < list->length; i++)
        value_clear(list->item + i);
    free(list->item);
    free(list);
}

static void data_free(data_t *data)
{
    if (data->dataset)
        dataset_release(data->dataset);
    if (data->report)
        report_free(data->report);
    histogram_clear(&data->histogram);
    figure_free(data->figure);
    text_clear(&data->call);
    free(data);
}

void value_clear(value_t *value)
{
    if (value->kind == VALUE_EXPR && --value->shared->references == 0) {
        shared_free(value->shared);
    } else if (value->kind == VALUE_STRING && --value->string->references == 0) {
        text_clear(&value->string->text);
        free(value->string);
    } else if (value->kind == VALUE_LIST && --value->list->references == 0) {
        list_free(value->list);
    } else if (value->kind == VALUE_FUNCTION) {
        tree_release(value->function.tree);
    } else if (value_is_data(value) && --value->data->references == 0) {
        data_free(value->data);
    }
    *value = (value_t){0};
}

void value_move(value_t *out, value_t *value)
{
    value_t moved = *value;
    *value = (value_t){0};
    value_clear(out);
    *out = moved;
}

void value_set(value_t *out, const value_t *value)
{
    value_t copy = *value;
    if (copy.kind == VALUE_EXPR)
        copy.shared->references++;
    else if (copy.kind == VALUE_STRING)
        copy.string->references++;
    else if (copy.kind == VALUE_LIST)
        copy.list->references++;
    else if (copy.kind == VALUE_FUNCTION)
        tree_share(copy.function.tree);
    else if (value_is_data(&copy))
        copy.data->references++;
    value_move(out, &copy);
}

void value_set_bool(value_t *out, bool truth)
{
    value_move(out, &(value_t){.kind = VALUE_BOOL, .truth = truth});
}

void value_set_si(value_t *out, slong number)
{
    expr_set_si(value_new_expr(out), number, 1);
}

expr_t *value_new_expr(value_t *out)
{
    shared_expr_t *shared = memory_resize(NULL, sizeof *shared);
    *shared = (shared_expr_t){.references = 1};
    value_move(out, &(value_t){.kind = VALUE_EXPR, .shared = shared});
    return &shared->expr;
}

text_t *value_new_string(value_t *out)
{
    string_t *string = memory_array(1, sizeof *string);
    string->references = 1;
    value_move(out, &(value_t){.kind = VALUE_STRING, .string = string});
    return &string->text;
}

list_t *value_new_list(value_t *out)
{
    list_t *list = memory_array(1, sizeof *list);
    list->references = 1;
    value_move(out, &(value_t){.kind = VALUE_LIST, .list = list});
    return list;
}

data_t *value_new_data(value_t *out, value_kind_t kind)
{
    data_t *data = memory_array(1, sizeof *data);
    data->references = 1;
    value_move(out, &(value_t){.kind = kind, .data = data});
    return data;
}

grouping_t *value_new_grouping(value_t *value, const list_t *items)
{
    layout_t *layout = value->shared->layout = memory_array(1, sizeof *layout);
    for (size_t i = 0; items && i < items->length; i++)
        grouping_add_item(&layout->grouping, value_expr(items->item + i));
    if (items)
        layout->writing = writing_share(items->writing);
    return &layout->grouping;
}

void value_take_expr(expr_t *out, value_t *value)
{
    if (value->shared->references == 1)
        expr_move(out, &value->shared->expr);
    else
        expr_set(out, &value->shared->expr);
    value_clear(value);
}

bool value_get_si(slong *number, const value_t *value)
{
    if (value->kind != VALUE_EXPR || !expr_is_number(value_expr(value)))
        return false;
    const fmpq *exact = expr_number(value_expr(value));
    *number = fmpz_get_si(fmpq_numref(exact));
    return fmpz_is_one(fmpq_denref(exact)) && !COEFF_IS_MPZ(*fmpq_numref(exact));
}

size_t value_count_terms(const value_t *value, size_t most)
{
    if (value->kind == VALUE_EXPR)
        return FLINT_MAX(1, value_expr(value)->num.length + value_expr(value)->den.length);
    size_t count = 0;
    for (size_t i = 0; value->kind == VALUE_LIST && i < value->list->length && count <= most; i++)
        count += value_count_terms(value->list->item + i, most - count);
    return FLINT_MAX(1, count);
}

const char *value_kind(const value_t *value)
{
    static const char *const KINDS[] = {[VALUE_NONE] = "nothing",
                                        [VALUE_BOOL] = "a truth value",
                                        [VALUE_EXPR] = "a number",
                                        [VALUE_STRING] = "a string",
                                        [VALUE_LIST] = "a list",
                                        [VALUE_FUNCTION] = "a function",
                                        [VALUE_DATASET] = "a data set",
                                        [VALUE_REPORT] = "a report",
                                        [VALUE_DISTRIBUTION] = "a distribution"};
    if (value->kind == VALUE_EXPR && !expr_is_number(value_expr(value)))
        return tensor_kind(value_expr(value));
    return KINDS[value->kind];
}

/* What only this value holds, roughly, and its place in a list that grows by doubling. */
static double bytes_of_an_item(const value_t *item)
{
    double bytes = 2 * sizeof *item + sizeof(shared_expr_t);
    if (item->kind == VALUE_STRING && item->string->references == 1)
        return bytes + (double)item->string->text.length;
    for (int side = 0; side < 2 && item->kind == VALUE_EXPR && item->shared->references == 1;
         side++) {
        const poly_t *poly = side ? &value_expr(item)->den : &value_expr(item)->num;
        bytes += (double)poly->length * (sizeof(term_t) + poly_bits(poly) / 8);
    }
    return bytes;
}

void list_append(task_t *task, list_t *list, value_t *item)
{
    const list_t *inner = item->kind == VALUE_LIST ? item->list : NULL;
    size_t leaves = list->leaves + 1 + (inner ? inner->leaves : 0);
    if (leaves > LIMIT_LIST)
        task_fail(task, "a list has more than %d items", LIMIT_LIST);
    if (inner && inner->depth + 1 >= LIMIT_NESTING)
        task_fail(task, "lists are nested more than %d deep", LIMIT_NESTING);
    if (!task_reserve(task, bytes_of_an_item(item), "the list")) {
        value_clear(item);
        return;
    }
    list->leaves = leaves;
    list->depth = FLINT_MAX(list->depth, inner ? inner->depth + 1 : 0);
    list->features |= inner                      ? inner->features
                      : item->kind == VALUE_EXPR ? expr_features(value_expr(item))
                                                 : 0;
    list->item = memory_grow(list->item, &list->capacity, list->length + 1, sizeof *item);
    list->item[list->length++] = *item;
    *item = (value_t){0};
}

void list_append_expr(task_t *task, list_t *list, expr_t *item)
{
    value_t value = {0};
    expr_move(value_new_expr(&value), item);
    list_append(task, list, &value);
}

void value_set_terms(task_t *task, value_t *out, const expr_t *x)
{
    list_t *list = value_new_list(out);
    expr_t term = {0};
    double copied = (double)x->num.length * (double)x->den.length;
    task_reserve(task, copied * (sizeof(term_t) + poly_bits(&x->den) / 8), "the list of terms");
    for (size_t i = 0; i < x->num.length && task_ok(task); i++) {
        poly_set_term(&term.num, x->num.term[i].coefficient, x->num.term[i].monomial);
        poly_set(&term.den, &x->den);
        expr_inherit(&term, x);
        expr_normalise(task, &term);
        list_append_expr(task, list, &term);
    }
}

static bool is_array(const value_t *value, int rank, size_t dimension)
{
    if (rank == 0)
        return value->kind == VALUE_EXPR && value_expr(value)->shape.rank == 0;
    bool fits = value->kind == VALUE_LIST && value->list->length == dimension;
    for (size_t i = 0; i < dimension && fits; i++)
        fits = is_array(value->list->item + i, rank - 1, dimension);
    return fits;
}

bool value_make_tensor(engine_t *engine, value_t *value)
{
    size_t dimension = (size_t)engine->symmetry.dimension;
    const shape_t *shape = is_array(value, 1, dimension)   ? &SHAPE_VECTOR
                           : is_array(value, 2, dimension) ? &SHAPE_MATRIX
                                                           : NULL;
    if (!shape)
        return value->kind == VALUE_EXPR;
    uint16_t assumed = value->assumed;
    sum_t sum = {0};
    expr_t entry = {0};
    for (size_t k = 0; k < tensor_size(engine, shape); k++) {
        const value_t *row = shape->rank == 1 ? value : value->list->item + k / dimension;
        expr_set(&entry, value_expr(row->list->item + k % dimension));
        tensor_add_component(engine, &sum, shape, k, &entry);
    }
    sum_finish(engine->task, value_new_expr(value), &sum);
    value->assumed = assumed;
    return true;
}

variable_set_t value_variables(const value_t *value)
{
    variable_set_t variables = value->kind == VALUE_EXPR ? expr_variables(value_expr(value)) : 0;
    for (size_t i = 0; value->kind == VALUE_LIST && i < value->list->length; i++)
        variables |= value_variables(value->list->item + i);
    return variables;
}

hint_t value_hint(const value_t *value, const char *kind)
{
    const factor_t *atom = value->kind == VALUE_EXPR ? expr_as_atom(value_expr(value)) : NULL;
    hint_t hint = {""};
    if (atom && atom->kind == ATOM_SYMBOL)
        snprintf(hint.string, sizeof hint.string, "\na symbol is a scalar; for a %s, write: %s %s",
                 kind, kind, atom->legs->word[0]);
    return hint;
}
