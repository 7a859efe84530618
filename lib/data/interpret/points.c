/* A velocity may be given at a list of points. Its grid then comes from their positions, or else
 * from the option `shape`, and a description of the field on that grid stands in for the file. */
#include "config.h"

#include "data/derived.h"
#include "data/interpret/assembly.h"
#include "data/lattice.h"

enum { TIME = LATTICE_TIME };

static bool lists_points(const file_variable_t *variable, const void *count)
{
    return variable->description->open_columns ||
           (variable_long_axes(variable) == 1 &&
            variable_shape(NULL, variable) == *(const uint64_t *)count);
}

/* T may be a temperature, and a step or a frame only counts. */
static int likeness_to_time(const char *name)
{
    return names_among(name, " t time ") ? 2 - (*name == 'T' && names_among(name, " t ")) : 0;
}

/* Without names, a lone column before the velocity is the time, unless it only counts the rows. */
static const file_variable_t *find_time(const selection_t *chosen, uint64_t count)
{
    const file_variable_t *first = *chosen->part, *time = NULL;
    const description_t *file = first->description;
    if (file->is_table && !*first->name && first == file->variable + 1 && !file->indexed &&
        usual_is_beside(chosen, file->variable))
        return file->variable;
    FOR_VARIABLES (v, file)
        if (usual_is_beside(chosen, v) && lists_points(v, &count) && names_axis(v->leaf) == 't' &&
            (!time || likeness_to_time(v->leaf) > likeness_to_time(time->leaf)))
            time = v;
    return time;
}

void points_find(assembly_t *a)
{
    const selection_t *chosen = &a->chosen;
    const file_variable_t *first = *chosen->part;
    uint64_t count = variable_shape(NULL, first) / (chosen->whole ? 1 : 3);
    if (chosen->whole ? chosen->whole != 3 || !lists_points(first, &count)
                      : first->rank != 2 || first->axis[1].length != 3 || a->options->components)
        return;
    int found = usual_positions(a->task, a->position, chosen, lists_points, &count);
    /* A shape is given where the columns do not show the grid. */
    if (found < 3 && a->options->rank)
        memset(a->position, found = 0, sizeof a->position);
    else if (a->options->dt == 0)
        a->position[TIME] = find_time(chosen, count);
    a->is_list = found || a->position[TIME] || first->description->is_table ||
                 (first->rank == 2 && convention_of_axis(first, 1) == 'c');
}

/* The option gives the sides, or else the file does. Cells without their mesh may fill a cube. */
static void take_sides(lattice_t *l, const assembly_t *a)
{
    const file_variable_t *first = *a->chosen.part;
    const size_t *shape = a->options->shape, root = (size_t)round(cbrt((double)l->count));
    int told = FLINT_MIN(3, a->options->rank);
    /* The last of the numbers may be that of the columns. */
    told -= told > 1 && shape_count(shape, told - 1) == l->count;
    for (int d = 0; d < (told ? told : 3); d++)
        l->side[d] = told               ? shape[told - 1 - d]
                     : first->rank == 3 ? first->axis[2 - d].length
                                        : root;
    bool fills = shape_count(l->side, 3) == l->count;
    if (!told && first->rank != 3 && (!fills || first->description->is_table))
        REFUSE(
            a,
            "it has the velocity at %zu points, but not their grid\ngive its three sides, slowest "
            "first, as shape=[nz, ny, nx]; or for a record in time, give dt",
            l->count);
    else if (!fills)
        REFUSE(a, "it has %zu points, but `shape` asks for %zu x %zu x %zu", l->count, l->side[2],
               l->side[1], l->side[0]);
}

/* Its variables are the velocity, with the components last; the other fields; and the planes. */
static description_t *describe_grid(lattice_t *l, const assembly_t *a)
{
    static const char *const NAMES[] = {"x", "y", "z", "t"};
    const element_t real = element_native('f', sizeof(double));
    sorting_t sorting = {l->count,        shape_count(l->side, 4), l->place,
                         (size_t)a->held, !a->chosen.whole,        a->zero_is_missing};
    size_t shape[5];
    int rank = 0;
    for (int d = TIME; d >= 0; d--)
        rank += (shape[rank] = l->side[d]) > 1;
    shape[rank] = sorting.width;
    description_t *grid = description_new(a->path, a->options);
    grid->periodic = a->file[0]->periodic;
    description_add(grid, "velocity", real, shape, rank + 1)->unit =
        variable_unit_text(*a->chosen.part);
    grid->variable->axis[rank].name = "component";
    grid->variable->array = array_sorted(a->task, values_open(a), &sorting, a->path);
    sorting.width = 1;
    sorting.zero_is_missing = false;
    for (int k = 0; k < a->others; k++)
        if ((a->other[k] && variable_shape(NULL, a->other[k]) == l->count) ||
            REFUSE(a, "each other field must have one value for each of its %zu points", l->count))
            description_add(grid, "other", real, shape, rank)->array =
                array_sorted(a->task, values_of(a->task, a->other[k]), &sorting, a->path);
    for (int d = 0; d <= TIME; d++) {
        if (l->side[d] > 1)
            grid->variable->axis[--rank] =
                (axis_t){l->side[d], l->plane[d] || d == TIME ? NAMES[d] : NULL, NAMES[d]};
        if (!l->plane[d])
            continue;
        file_variable_t *coordinate = description_add(grid, NAMES[d], real, l->side + d, 1);
        coordinate->unit = variable_unit_text(a->position[d]);
        coordinate->packing = a->position[d]->packing;
        coordinate->array = array_in_memory(l->plane[d]);
        l->plane[d] = NULL;
    }
    return grid;
}

void points_put_on_grid(assembly_t *a)
{
    static const convention_t OF_POINTS = {.repeats_planes = true};
    const file_variable_t *first = *a->chosen.part, *const *position = a->position;
    size_t shape[MOST_AXES];
    lattice_t l = {variable_shape(shape, first) / (a->chosen.whole ? 1 : 3), .side = {1, 1, 1, 1}};
    a->held = a->held ? a->held : 3;
    a->content = CONTENT_VELOCITY;
    if (!shape_allow(a->task, a->path, shape, first->rank) ||
        !search_check_quantity(a->task, &a->chosen, false))
        return;
    if (position[0] || position[1] || position[2] || position[TIME] || a->options->dt != 0)
        lattice_find(a->task, &l, l.count, position, first);
    else
        take_sides(&l, a);
    a->lattice = task_ok(a->task) ? describe_grid(&l, a) : NULL;
    a->shuffled = l.place != NULL;
    memcpy(a->reversed, l.reversed, sizeof a->reversed);
    if (shape_count(l.side, 4) > l.count) {
        a->may_miss = true;
        text_add(&a->notes, "  warning: the points that it does not list count as missing\n");
    }
    lattice_clear(&l);
    if (!a->lattice || !task_ok(a->task))
        return;
    for (int k = 0; k < a->others; k++)
        a->other[k] = a->lattice->variable + 1 + k;
    a->chosen =
        (selection_t){{a->lattice->variable}, 1, 0, a->chosen.entries, &OF_POINTS, .picked = true};
    a->array = array_share(a->lattice->variable->array);
}
