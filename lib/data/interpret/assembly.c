#include "config.h"

#include "data/interpret/assembly.h"

#include "base/memory.h"

bool assembly_open(task_t *task, assembly_t *a, description_t *const *file, size_t files)
{
    *a = (assembly_t){task, .files = files};
    memcpy(a->file, file, files * sizeof *file);
    if (!task_ok(task))
        return false;
    a->path = file[0]->path;
    a->options = file[0]->options;
    if (a->options->skip && !file[0]->is_table)
        return REFUSE(a, "skip does not apply, for the file is no text table");
    return selection_find(task, &a->selections, file, files);
}

static void disassemble(assembly_t *a)
{
    array_close(a->array);
    description_free(a->lattice);
    text_clear(&a->title);
    text_clear(&a->notes);
    while (a->keeps > 0)
        free(a->kept[--a->keeps]);
    free(a->kept);
    memset(&a->chosen, 0, sizeof *a - offsetof(assembly_t, chosen));
}

void assembly_close(assembly_t *a)
{
    disassemble(a);
    free(a->selections.at);
    for (size_t k = 0; k < a->files; k++)
        description_free(a->file[k]);
}

bool assembly_next(assembly_t *a)
{
    disassemble(a);
    if (task_ok(a->task) && a->taken == a->selections.count) {
        for (size_t k = 0; k < a->files; k++)
            if (!description_next(a->task, a->file[k]))
                return false;
        a->taken = 0;
        selection_find(a->task, &a->selections, a->file, a->files);
    }
    if (task_ok(a->task))
        a->chosen = a->selections.at[a->taken++];
    return task_ok(a->task);
}

double *assembly_room(assembly_t *a, size_t count)
{
    if (!task_reserve(a->task, (double)count * sizeof(double), "a line of the field"))
        return NULL;
    a->kept = memory_grow(a->kept, &a->capacity, a->keeps + 1, sizeof *a->kept);
    return a->kept[a->keeps++] = memory_array(count, sizeof(double));
}

/* A part of a declared tensor is first sought in the group of the velocity. */
static const file_variable_t *find_other(const assembly_t *a, const char *name)
{
    const file_variable_t *first = *a->chosen.part;
    text_t beside = {0};
    text_printf(&beside, "%.*s%s", variable_group_length(first), first->name, name);
    const file_variable_t *found = description_find(first->description, text_string(&beside));
    text_clear(&beside);
    if (a->selections.count > 1 && (!found || first->leaf == first->name))
        task_fail(a->task,
                  "%s has several snapshots, and no group for each with its own %s\n"
                  "give the option dataset the velocity that goes with it",
                  a->path, name);
    for (size_t k = 0; k < a->files && !found; k++)
        found = description_find(a->file[k], name + strspn(name, "/"));
    if (!found || !variable_is_real(found))
        search_refuse(a->task, first->description, "has no array of real numbers named ", name,
                      "it has");
    return found;
}

static void write_title(assembly_t *a)
{
    const file_variable_t *first = *a->chosen.part;
    const char *format = text_string(&first->description->format);
    bool is_table = first->description->is_table;
    text_printf(&a->title, "%s%s", format, is_table ? ", columns" : "");
    for (int k = 0; k < a->chosen.parts && (is_table || *first->name); k++) {
        text_printf(&a->title, "%s %s", k && !is_table ? "," : "",
                    strcmp(format, "HDF5") ? "" : "/");
        variable_add_name(&a->title, a->chosen.part[k]);
    }
    for (int d = 0, listed = 0; d < 4 && is_table; d++)
        if (a->position[d] && (d < 3 || !listed)) {
            text_add(&a->title, listed++ ? " " : " at ");
            variable_add_name(&a->title, a->position[d]);
        }
    if (a->chosen.convention->program)
        text_printf(&a->title, " (%s)", a->chosen.convention->program);
    if (a->is_list && !is_table) {
        text_printf(&a->title, " of %ju %ss",
                    (uintmax_t)variable_shape(NULL, first) / (a->chosen.whole ? 1 : 3),
                    first->axis->name ? first->axis->name : "point");
    } else if (!is_table) {
        text_add(&a->title, ", ");
        element_describe(&a->title, first->element);
    }
}

bool assembly_join(assembly_t *a)
{
    const selection_t *chosen = &a->chosen;
    const load_options_t *options = a->options;
    for (const tensor_option_t *t = options->tensor; t < options->tensor + options->tensors; t++)
        for (const column_t *part = t->part; part < t->part + t->parts; part++, a->others++)
            if (a->file[0]->is_table)
                a->other[a->others] = columns_find(a->task, *a->file, t->name, part);
            else if (part->name)
                a->other[a->others] = find_other(a, part->name);
    for (int d = 0, k = 0; k < chosen->parts && a->files > 1; d++)
        if (!chosen->entries || chosen->entries >> d & 1)
            text_printf(&a->notes, "  %c is in %s\n", 'u' + d,
                        chosen->part[k++]->description->path);
    a->held = chosen->whole ? chosen->parts : 0;
    a->content = chosen->whole == 9 ? CONTENT_GRADIENTS
                 : chosen->whole    ? CONTENT_VELOCITY
                                    : chosen->convention->content;
    values_find(a);
    points_find(a);
    if (task_ok(a->task) && a->file[0]->open_columns)
        values_open_columns(a);
    write_title(a);
    if (task_ok(a->task) && a->is_list)
        points_put_on_grid(a);
    if (task_ok(a->task))
        axes_join(a);
    return task_ok(a->task);
}

bool assembly_read(assembly_t *a)
{
    if (!a->array && task_ok(a->task))
        a->array = values_open(a);
    return task_ok(a->task);
}
