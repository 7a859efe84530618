/* Calls: finding the function, checking its arguments and running it. */
#include "config.h"

#include "base/memory.h"
#include "lang/builtin.h"
#include "lang/eval.h"
#include "lang/help/suggest.h"
#include "lang/names.h"
#include "poly/function.h"

const builtin_group_t BUILTIN_GROUPS[] = {
    {"Averages", AVERAGE_BUILTINS},
    {"Matrices, tensors and invariants", ALGEBRA_BUILTINS},
    {"The solver", SOLVER_BUILTINS},
    {"Parts and values", VALUE_BUILTINS},
    {"Forms", FORM_BUILTINS},
    {"Numbers", NUMBER_BUILTINS},
    {"Functions of numbers and samples", FUNCTION_BUILTINS},
    {"Data", DATA_BUILTINS},
    {"Output", OUTPUT_BUILTINS},
    {"The session", SESSION_BUILTINS},
    {NULL, NULL},
};

const builtin_t *builtin_find(const char *name)
{
    name += *name == '\\';
    for (const builtin_group_t *group = BUILTIN_GROUPS; group->title; group++)
        for (const builtin_t *builtin = group->builtin; builtin->name; builtin++)
            if (strcmp(builtin->name, name) == 0)
                return builtin;
    return NULL;
}

slong call_integer(const call_t *call, size_t place)
{
    return fmpz_get_si(fmpq_numref(expr_number(call_expr(call, place))));
}

expr_t *call_scalars(const call_t *call, size_t place, slong *count)
{
    const list_t *list = call->argument[place].list;
    size_t length = list->length;
    /* Callers also keep a result or a column for each. */
    if (!task_reserve(call->task, 3.0 * sizeof(expr_t) * (double)length, "the list"))
        length = 0;
    expr_t *items = memory_array(length, sizeof *items);
    for (size_t i = 0; i < length; i++)
        items[i] = *value_expr(list->item + i);
    *count = (slong)length;
    return items;
}

/* The letter of a parameter, or 0 past the last. */
static char letter_of(const builtin_t *builtin, size_t place)
{
    char last = 0;
    for (const char *letter = builtin->parameters; *letter; letter++) {
        if (*letter == '*')
            return last;
        if (strchr("@?=~", *letter))
            continue;
        last = *letter;
        if (place-- == 0)
            return last;
    }
    return 0;
}

static bool has_shape(engine_t *engine, value_t *value, const shape_t *shape)
{
    return (shape->rank == 0 ? value->kind == VALUE_EXPR : value_make_tensor(engine, value)) &&
           shape_equal(&value_expr(value)->shape, shape);
}

/* What the letter asks for if the value is not that, or NULL. */
static const char *find_mismatch(engine_t *engine, char letter, value_t *value)
{
    static const shape_t SCALAR = {0};
    bool plane = engine->symmetry.dimension == 2;
    slong number = -1;
    bool fits = value->kind == VALUE_LIST;
    switch (letter) {
    case 'x':
        return value_make_tensor(engine, value) ? NULL : "a scalar, a vector, a matrix or a tensor";
    case 's':
        return has_shape(engine, value, &SCALAR) ? NULL : "a scalar";
    case 'v':
        return has_shape(engine, value, &SHAPE_VECTOR) ? NULL : "a vector";
    case 'm':
        return has_shape(engine, value, &SHAPE_MATRIX) ? NULL
               : plane                                 ? "a 2×2 matrix"
                                                       : "a 3×3 matrix";
    case 'M':
        return value->kind == VALUE_DATASET || has_shape(engine, value, &SHAPE_MATRIX) ? NULL
               : plane ? "a 2×2 matrix or a data set"
                       : "a 3×3 matrix or a data set";
    case 'd':
        return value->kind == VALUE_DATASET ? NULL : "a data set";
    case 'n':
        return value_get_si(&number, value) && number >= 0 && number <= INT32_MAX
                   ? NULL
                   : "a whole number from 0 to 2147483647";
    case 'l':
        return fits ? NULL : "a list";
    case 'L':
        for (size_t i = 0; fits && i < value->list->length; i++)
            fits = has_shape(engine, value->list->item + i, &SCALAR);
        return fits ? NULL : "a list of scalars";
    case 't':
        return value->kind == VALUE_STRING ? NULL : "a string";
    default:
        return NULL;
    }
}

const node_t *call_option(const call_t *call, const char *name)
{
    const node_t *option = call->options;
    while (option && strcmp(tree_name(call->frame->tree, option->child).string, name) != 0)
        option = option->next;
    return option;
}

int call_tensor_option(call_t *call, const node_t *option)
{
    frame_t *frame = call->frame;
    name_t name = tree_name(frame->tree, option->child);
    int variable = variables_find(&call->engine->variables, name.string);
    if (variable == NO_VARIABLE)
        frame_fail(frame, option->child, "'%s' is neither A nor a declared tensor\n%s", name.string,
                   strchr("SW", *name.string) && !name.string[1]
                       ? "S and W follow from A"
                       : "declare it with vector or matrix");
    if (call_option(call, name.string) != option)
        frame_fail(frame, option, "the option '%s' is given twice", name.string);
    return task_ok(call->task) ? variable : NO_VARIABLE;
}

bool call_tensor_value(call_t *call, expr_t *out, int variable, const node_t *node)
{
    const variable_t *tensor = call->engine->variables.of + variable;
    value_t value = {0};
    const char *wanted = eval(call->frame, &value, node)
                             ? find_mismatch(call->engine, tensor->rank == 1 ? 'v' : 'm', &value)
                             : NULL;
    if (wanted && value.kind == VALUE_EXPR && expr_compare(value_expr(&value), &(expr_t){0}) == 0)
        wanted = NULL;
    if (wanted)
        frame_fail(call->frame, node, "%s needs %s here, not %s", tensor->name, wanted,
                   value_kind(&value));
    function_refuse(call->task, value_features(&value), "this option");
    if (frame_locate(call->frame, node))
        value_take_expr(out, &value);
    out->shape = tensor->rank == 1 ? SHAPE_VECTOR : SHAPE_MATRIX;
    value_clear(&value);
    return task_ok(call->task);
}

degrees_t call_degrees(call_t *call)
{
    degrees_t degrees = {0};
    if (call->count > 0)
        degrees_add(call->task, &degrees, part_of_letter('A'), call_integer(call, 0));
    else if (!call->options)
        frame_fail(call->frame, call->node,
                   "too few arguments: give a degree, as in (4) or (A=2, g=2)");
    for (const node_t *option = call->options; option && task_ok(call->task);
         option = option->next) {
        int variable = call_tensor_option(call, option);
        slong degree = 0;
        if (variable == 0 && call->count > 0)
            frame_fail(call->frame, option, "the degree in A is given twice");
        if (task_ok(call->task) && eval_integer(call->frame, &degree, option->child->next) &&
            (degree < 0 || degree > INT32_MAX))
            frame_fail(call->frame, option, "a degree is a whole number from 0 to 2147483647");
        if (task_ok(call->task))
            degrees_add(call->task, &degrees, part_of_variable(call->engine, variable), degree);
    }
    return degrees;
}

/* With a data set a list stays whole, so that the samples are read once. */
static bool maps_over(const builtin_t *builtin, const call_t *call)
{
    return builtin->parameters[0] == '@' && call->argument->kind == VALUE_LIST &&
           call->argument[call->count - 1].kind != VALUE_DATASET;
}

static bool check_argument(const builtin_t *builtin, call_t *call, size_t place)
{
    value_t *value = call->argument + place;
    if (!strchr(builtin->parameters, '~') &&
        !function_refuse(call->task, value_features(value), builtin->name))
        return frame_locate(call->frame, call->source[place]);
    if (place == 0 && maps_over(builtin, call))
        return true;
    char letter = letter_of(builtin, place);
    const char *wanted = find_mismatch(call->engine, letter, value);
    bool same_kind = letter == 'n' ? strcmp(value_kind(value), "a number") == 0
                                   : letter == 'L' && value->kind == VALUE_LIST;
    bool is_path = strchr("dM", letter) && value->kind == VALUE_STRING;
    return !wanted ||
           frame_fail(call->frame, call->source[place], "%s needs %s here%s%s\nusage: %s%s",
                      builtin->name, wanted, same_kind ? "" : ", not ",
                      same_kind ? "" : value_kind(value), builtin->signature,
                      is_path ? "\nload(\"file\") makes a data set of a file"
                      : strchr("vm", letter)
                          ? value_hint(value, letter == 'v' ? "vector" : "matrix").string
                          : "");
}

static bool check_count(const builtin_t *builtin, const call_t *call)
{
    size_t required = strcspn(builtin->parameters, "?*=~") - (builtin->parameters[0] == '@');
    if (call->options && !strchr(builtin->parameters, '='))
        return frame_fail(call->frame, call->options,
                          "%s takes no options\nusage: %s; to compare, write ==", builtin->name,
                          builtin->signature);
    if (call->count < required || (call->count > 0 && !letter_of(builtin, call->count - 1)))
        return frame_fail(call->frame, call->node, "too %s arguments for %s\nusage: %s",
                          call->count < required ? "few" : "many", builtin->name,
                          builtin->signature);
    return true;
}

bool call_prepare(call_t *call, frame_t *frame, const builtin_t *builtin, const node_t *node)
{
    size_t most = node_count_children(node);
    *call = (call_t){.frame = frame,
                     .task = frame->task,
                     .engine = frame->engine,
                     .node = node,
                     .argument = memory_array(most, sizeof(value_t)),
                     .source = memory_array(most, sizeof(node_t *)),
                     .options = node->child->next};
    for (; call->options && call->options->kind != NODE_OPTION; call->options = call->options->next)
        call->source[call->count++] = call->options;
    bool fit = check_count(builtin, call);
    for (size_t i = 0; i < call->count && fit; i++)
        fit = letter_of(builtin, i) == 'q' || (eval(frame, call->argument + i, call->source[i]) &&
                                               check_argument(builtin, call, i));
    return fit;
}

void call_clear(call_t *call)
{
    for (size_t i = 0; i < call->count; i++)
        value_clear(call->argument + i);
    free(call->argument);
    free(call->source);
}

static void run_builtin(value_t *out, const builtin_t *builtin, call_t *call)
{
    if (!maps_over(builtin, call)) {
        builtin->run(out, call);
        return;
    }
    value_t items = {0}, result = {0};
    list_t *results = value_new_list(out);
    value_move(&items, call->argument);
    for (size_t i = 0; i < items.list->length && task_ok(call->task); i++) {
        value_set(call->argument, items.list->item + i);
        call->argument->assumed = items.assumed;
        if (check_argument(builtin, call, 0))
            run_builtin(&result, builtin, call);
        list_append(call->task, results, &result);
    }
    value_clear(&items);
}

static void call_function(frame_t *frame, value_t *out, const value_t *function, const node_t *node)
{
    const node_t *parameters = function->function.definition->child->next,
                 *argument = node->child->next;
    size_t count = node_count_children(parameters), bound = 0;
    if (node_count_children(node) - 1 != count) {
        frame_fail(frame, node, "'%s' takes %zu argument%s, not %zu",
                   tree_name(frame->tree, node->child).string, count, count == 1 ? "" : "s",
                   node_count_children(node) - 1);
        return;
    }
    frame_t inner = frame_new(frame->session, function->function.tree);
    local_t *locals = memory_array(count, sizeof *locals);
    for (const node_t *parameter = parameters->child; parameter;
         parameter = parameter->next, argument = argument->next) {
        locals[bound] = (local_t){{.name = tree_name(inner.tree, parameter)}, inner.locals};
        inner.locals = locals + bound++;
        if (argument->kind == NODE_OPTION)
            frame_fail(frame, argument,
                       "a function of your own takes no options\nto compare, write ==");
        eval(frame, &inner.locals->variable.value, argument);
    }
    if (++frame->session->calls > LIMIT_RECURSION)
        frame_fail(frame, node, "functions call one another more than %d deep", LIMIT_RECURSION);
    eval_maybe_nothing(&inner, out, parameters->next);
    frame->session->calls--;
    while (bound > 0)
        value_clear(&locals[--bound].variable.value);
    free(locals);
}

void eval_call(frame_t *frame, value_t *out, const node_t *node)
{
    name_t name = tree_name(frame->tree, node->child);
    const value_t *own = frame_find(frame, name.string);
    const builtin_t *builtin = own ? NULL : builtin_find(name.string);
    if (builtin) {
        call_t call;
        if (call_prepare(&call, frame, builtin, node))
            run_builtin(out, builtin, &call);
        call_clear(&call);
        /* The others may have averaged over it. */
        frame->session->names_unit_vector &= strchr(builtin->parameters, '~') != NULL;
    } else if (own && own->kind == VALUE_FUNCTION) {
        call_function(frame, out, own, node);
    } else if (own || names_constant(frame->engine, value_new_expr(out), name.string)) {
        frame_fail(frame, node->child,
                   "'%s' is %s, not a function\nwrite * to multiply, and [ ] for components",
                   name.string, value_kind(own ? own : out));
    } else {
        suggest_fail_unknown(frame, node->child, true);
    }
}
