#include "config.h"

#include "data/interpret/scalars.h"

#include "base/memory.h"
#include "read/names.h"

static const file_variable_t *find_scalar(const description_t *file)
{
    const load_options_t *options = file->options;
    const file_variable_t *scalar =
        options->datasets == 1
            ? description_find(file, options->dataset[0] + strspn(options->dataset[0], "/"))
            : selection_find_lone(file);
    if (!scalar || file->is_table || options->components || options->datasets == 3 ||
        scalar->element.kind == 'c')
        return NULL;
    size_t axes = 0, times = 0, shortest = SIZE_MAX;
    bool may_be_vector = false;
    for (int a = 0; a < (options->rank ? options->rank : scalar->rank); a++) {
        size_t length = options->rank ? options->shape[a] : scalar->axis[a].length;
        char letter = (char)(options->rank ? '?' : convention_of_axis(scalar, a));
        axes += length > 1;
        if (length > 1 && letter != 't')
            shortest = FLINT_MIN(shortest, length);
        times += length > 1 && letter == 't';
        may_be_vector |=
            letter == 'c' || (letter == '?' && (length == 2 || length == 3 || length == 9));
    }
    if (options->rank && shape_count(options->shape, options->rank) != variable_shape(NULL, scalar))
        return NULL;
    bool fits = *options->layout
                    ? axes == strspn(options->layout, "txyz") && !options->layout[axes]
                    : (axes == 3 + times || (axes == 2 + times && shortest > MOST_COMPONENTS)) &&
                          !may_be_vector;
    return fits && scalar->element.kind ? scalar : NULL;
}

bool scalars_recognise(const description_t *file)
{
    return find_scalar(file) != NULL;
}

size_t scalars_select(task_t *task, selection_t **out, description_t *const file[3])
{
    const file_variable_t *scalar[3];
    *out = NULL;
    for (size_t k = 0; k < 3; k++)
        if (!(scalar[k] = find_scalar(file[k])) || !selection_are_alike(scalar[0], scalar[k]))
            return task_fail(
                task, "%s holds one component of the velocity, but %s holds no array like it",
                file[0]->path, file[k]->path);
    /* Where the axes have no names, the divergence finds this out. */
    if (scalar[0]->axis->name && strcmp(scalar[0]->leaf, scalar[1]->leaf) == 0 &&
        names_among(scalar[0]->leaf, " u v w ux uy uz vx vy vz p t theta "))
        return task_fail(
            task,
            "%s holds only %s, and so does the next file\nload one file for each of u, v and w",
            file[0]->path, scalar[0]->name);
    names_t names = {0};
    for (size_t k = 0; k < 3; k++)
        names_add(&names, scalar[k]->leaf);
    naming_t naming = names_match(&names, NAMES_VELOCITY);
    names_clear(&names);
    *out = memory_array(1, sizeof **out);
    **out = (selection_t){.parts = 3, .whole = 3, .convention = convention_of(*scalar, 0)};
    for (size_t k = 0; k < 3; k++)
        (*out)->part[k] = scalar[naming.found == 3 ? naming.place[k] : k];
    return 1;
}
