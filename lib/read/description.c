#include "config.h"

#include "read/description.h"

#include "base/file.h"
#include "base/memory.h"
#include "read/names.h"
#include "read/slice.h"

enum { SHOWN_CHARACTERS = 80 };

description_t *description_new(const char *path, const load_options_t *options)
{
    description_t *description = memory_array(1, sizeof *description);
    description->path = memory_string(path, strlen(path));
    description->options = options;
    return description;
}

static void forget_variables(description_t *description)
{
    while (description->count > 0)
        array_close(description->variable[--description->count].array);
    while (description->strings > 0)
        free(description->string[--description->strings]);
    description->line = NULL;
}

void description_free(description_t *description)
{
    if (!description)
        return;
    forget_variables(description);
    if (description->clear)
        description->clear(description->state);
    free(description->state);
    free(description->variable);
    free(description->string);
    free(description->path);
    text_clear(&description->format);
    text_clear(&description->companions);
    free(description);
}

bool description_next(task_t *task, description_t *description)
{
    forget_variables(description);
    return description->next && task_ok(task) && description->next(task, description) &&
           task_ok(task);
}

const char *description_keep(description_t *description, const char *string)
{
    if (!string)
        return NULL;
    description->string = memory_grow(description->string, &description->string_capacity,
                                      description->strings + 1, sizeof *description->string);
    return description->string[description->strings++] = memory_string(string, strlen(string));
}

file_variable_t *description_add(description_t *description, const char *name, element_t element,
                                 const size_t *shape, int rank)
{
    description->variable = memory_grow(description->variable, &description->capacity,
                                        description->count + 1, sizeof *description->variable);
    file_variable_t *variable = description->variable + description->count++;
    *variable = (file_variable_t){.description = description,
                                  .name = description_keep(description, name),
                                  .element = element,
                                  .rank = rank,
                                  .packing = {.scale = 1, .least = -INFINITY, .most = INFINITY}};
    variable->leaf = description->is_table ? variable->name : file_leaf(variable->name);
    for (int a = 0; a < rank; a++)
        variable->axis[a].length = shape[a];
    return variable;
}

void description_add_companion(description_t *description, const char *path)
{
    text_add_bytes(&description->companions, path, strlen(path) + 1);
}

const file_variable_t *description_find(const description_t *description, const char *name)
{
    for (size_t k = 0; name && k < description->count; k++)
        if (strcmp(description->variable[k].name, name) == 0)
            return description->variable + k;
    return NULL;
}

array_t *variable_open(task_t *task, const file_variable_t *variable)
{
    if (!task_ok(task))
        return NULL;
    return variable->array ? array_share(variable->array)
                           : array_checked(task, variable->description->open(task, variable));
}

const char *variable_unit_text(const file_variable_t *variable)
{
    return variable->unit && *variable->unit ? variable->unit : names_unit(variable->leaf);
}

unit_t variable_unit(const file_variable_t *variable, bool is_velocity)
{
    const char *text = variable_unit_text(variable);
    unit_t unit = unit_parse(text);
    bool run_together =
        is_velocity && unit.quantity == QUANTITY_RATE && strstr(text, "ms") && !strchr(text, '/');
    return run_together ? (unit_t){QUANTITY_SPEED, 1} : unit;
}

bool variable_is_real(const file_variable_t *variable)
{
    return variable->element.kind && variable->element.kind != 'c';
}

void variable_add_name(text_t *out, const file_variable_t *variable)
{
    if (*variable->name)
        slice_show(out, slice_from(variable->name), SHOWN_CHARACTERS);
    else
        text_add_unsigned(out, (size_t)(variable - variable->description->variable) + 1);
}

int variable_group_length(const file_variable_t *variable)
{
    return (int)(variable->leaf - variable->name);
}

int variable_compare_shapes(const file_variable_t *a, const file_variable_t *b)
{
    for (int k = 0; k < a->rank && a->rank == b->rank; k++)
        if (a->axis[k].length != b->axis[k].length)
            return a->axis[k].length < b->axis[k].length ? -1 : 1;
    return a->rank != b->rank ? a->rank - b->rank : a->column_major - b->column_major;
}

int variable_long_axes(const file_variable_t *variable)
{
    int count = 0;
    for (int a = 0; a < variable->rank; a++)
        count += variable->axis[a].length != 1;
    return count;
}

uint64_t variable_shape(size_t *shape, const file_variable_t *variable)
{
    size_t own[MOST_AXES];
    shape = shape ? shape : own;
    for (int a = 0; a < variable->rank; a++)
        shape[a] = variable->axis[a].length;
    return shape_count(shape, variable->rank);
}
