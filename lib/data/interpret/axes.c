/* The axes of an assembly's array, with the letters that the file gives them. */
#include "config.h"

#include "data/interpret/assembly.h"

static void add_axis(assembly_t *a, size_t length, char letter)
{
    a->letter[a->rank] = letter;
    a->shape[a->rank++] = length;
    a->letter[a->rank] = '\0';
}

/* Components of three nameless axes are frames of a plane if the file has just two coordinates, and
 * either times or just two components. */
static void name_frames(assembly_t *a)
{
    const file_variable_t *found[4] = {0}, *space[3]; /* t, x, y and z */
    const char *letters = "txyz";
    int count = 0;
    FOR_VARIABLES (v, a->chosen.part[0]->description) {
        const char *letter = strchr(letters, names_axis(v->leaf));
        if (letter && !found[letter - letters] && v->element.kind && variable_shape(NULL, v) > 1)
            found[letter - letters] = v;
    }
    for (int d = 1; d < 4; d++)
        count += (space[count] = found[d]) != NULL;
    if (count != 2 || (!*found && a->chosen.parts == 3))
        return;
    uint64_t area = variable_shape(NULL, *space) *
                    (variable_long_axes(*space) > 1 ? 1 : variable_shape(NULL, space[1]));
    int axis = area != shape_count(a->shape + 2, 2) && area == shape_count(a->shape + 1, 2) ? 3 : 1;
    if (!*found || variable_long_axes(*found) != 1 ||
        variable_shape(NULL, *found) == a->shape[axis])
        a->letter[axis] = 't';
}

/* The option may split axes but not regroup them, which would mix components with points. An axis
 * of components that it leaves out stays. */
static bool split_axes(assembly_t *a, const assembly_t *whole)
{
    const size_t *told = a->options->shape;
    int used = a->rank = 0, rank = a->options->rank;
    for (int k = 0; k < whole->rank; k++) {
        int pieces = 0;
        while (used + pieces < rank && shape_count(told + used, pieces) < whole->shape[k])
            pieces++;
        pieces = shape_count(told + used, pieces) == whole->shape[k] ? pieces : 0;
        if (a->rank + FLINT_MAX(pieces, 1) > MOST_AXES)
            return false;
        if (pieces <= 1)
            add_axis(a, whole->shape[k], whole->letter[k]);
        for (int p = 0; p < pieces && pieces > 1; p++)
            add_axis(a, told[used + p], whole->letter[k] == 'n' ? 'n' : '?');
        used += pieces;
    }
    /* Columns come first in column-major order, though their user lists them last. */
    return used == rank ||
           (a->column_major && used == rank - 1 && a->rank == rank && told[used] == *a->shape);
}

static void apply_shape(assembly_t *a)
{
    const assembly_t whole = *a;
    text_t shape = {0};
    shape_describe(&shape, a->shape, a->rank);
    if (shape_allow(a->task, a->path, a->shape, a->rank) && a->options->rank && !a->lattice &&
        !a->file[0]->is_table && !split_axes(a, &whole))
        task_fail(
            a->task,
            "%s has the shape %s, from slowest to fastest, and the option shape does not fit it",
            a->path, text_string(&shape));
    text_clear(&shape);
}

static void check_orders(const assembly_t *a)
{
    const file_variable_t *const *part = a->chosen.part;
    for (int k = 1; k < a->chosen.parts; k++)
        for (int axis = 0; axis < part[0]->rank; axis++) {
            char first = convention_of_axis(*part, axis), own = convention_of_axis(part[k], axis);
            if (first != own && first != '?' && own != '?')
                REFUSE(a, "%s and %s have their axes in different orders\nsave them in one order",
                       part[0]->name, part[k]->name);
        }
}

void axes_join(assembly_t *a)
{
    const selection_t *chosen = &a->chosen;
    const file_variable_t *first = *chosen->part;
    const load_options_t *options = a->options;
    if (a->array && a->array->scan) {
        add_axis(a, 0, 'n');
        add_axis(a, (size_t)chosen->parts + (size_t)a->others, 'c');
        return;
    }
    for (const char *letter = chosen->parts == 9 ? "ij"
                              : chosen->whole    ? "c"
                                                 : "";
         *letter; letter++)
        add_axis(a, *letter == 'c' ? (size_t)chosen->parts : 3, *letter);
    /* Gradients are plain samples, unless a region or snapshots are to be taken from their grid. */
    int axes = variable_long_axes(first);
    bool has_grid = chosen->whole != 9 ||
                    (axes == 4 && convention_of_axis(first, 0) == 't' && !*options->layout) ||
                    ((options->ranges || options->fluctuation) && (axes == 3 || axes == 4));
    /* A component may have an axis of one time, or be one of MATLAB's column vectors. */
    for (int k = 0; k < first->rank && has_grid; k++)
        if (first->axis[k].length != 1 || !chosen->whole ||
            (chosen->whole == 3 && first->rank == 3))
            add_axis(a, first->axis[k].length, convention_of_axis(first, k));
    if (!has_grid)
        add_axis(a, variable_shape(NULL, first), 'n');
    if (chosen->convention->layout && !strpbrk(a->letter, "txyz"))
        snprintf(a->letter, sizeof a->letter, "%s", chosen->convention->layout);
    if (chosen->whole == 3 && axes == 3 && !strcmp(a->letter, "c???") && !*options->layout)
        name_frames(a);
    a->column_major = first->column_major && chosen->whole != 9;
    check_orders(a);
    apply_shape(a);
}
