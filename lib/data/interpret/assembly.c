#include "config.h"

#include "data/interpret/assembly.h"

#include "base/memory.h"
#include "data/interpret/scalars.h"
#include "read/names.h"

static const convention_t OF_POINTS = {.content = CONTENT_VELOCITY, .repeats_planes = true};

static bool select_all(assembly_t *assembly)
{
    free(assembly->selection);
    assembly->taken = 0;
    assembly->selections =
        assembly->files == 3
            ? scalars_select(assembly->task, &assembly->selection, assembly->file)
            : selection_find(assembly->task, &assembly->selection, *assembly->file);
    return task_ok(assembly->task);
}

bool assembly_open(task_t *task, assembly_t *assembly, description_t *const *file, size_t files)
{
    *assembly = (assembly_t){task, .files = files};
    memcpy(assembly->file, file, files * sizeof *file);
    if (!task_ok(task))
        return false;
    assembly->path = file[0]->path;
    assembly->options = file[0]->options;
    if (assembly->options->skip && !file[0]->is_table)
        return task_fail(task, "%s: skip does not apply, for the file is no text table",
                         assembly->path);
    return select_all(assembly);
}

static void disassemble(assembly_t *assembly)
{
    array_close(assembly->array);
    description_free(assembly->lattice);
    assembly->array = NULL;
    assembly->lattice = NULL;
    assembly->points = (points_t){0};
    text_clear(&assembly->title);
    text_clear(&assembly->notes);
}

void assembly_close(assembly_t *assembly)
{
    disassemble(assembly);
    free(assembly->selection);
    for (size_t k = 0; k < assembly->files; k++)
        description_free(assembly->file[k]);
}

bool assembly_next(assembly_t *assembly)
{
    disassemble(assembly);
    if (!task_ok(assembly->task))
        return false;
    if (assembly->taken == assembly->selections) {
        for (size_t k = 0; k < assembly->files; k++)
            if (!description_next(assembly->task, assembly->file[k]))
                return false;
        if (!select_all(assembly))
            return false;
    }
    assembly->chosen = assembly->selection[assembly->taken++];
    return true;
}

static void write_title(assembly_t *assembly)
{
    const selection_t *chosen = &assembly->chosen;
    const file_variable_t *first = chosen->part[0];
    const description_t *file = first->description;
    const char *format = text_string(&file->format);
    text_t *title = &assembly->title;
    text_printf(title, "%s%s", format, file->is_table ? ", columns" : "");
    for (int k = 0; k < chosen->parts && (file->is_table || *first->name); k++) {
        text_add(title, k && !file->is_table ? ", " : " ");
        text_add(title, strcmp(format, "HDF5") == 0 ? "/" : "");
        selection_add_name(title, chosen->part[k]);
    }
    for (int d = 0, listed = 0; d < 4 && file->is_table; d++)
        if (assembly->points.position[d] && (d < 3 || !listed)) {
            text_add(title, listed++ ? " " : " at ");
            selection_add_name(title, assembly->points.position[d]);
        }
    if (chosen->convention->program)
        text_printf(title, " (%s)", chosen->convention->program);
    if (assembly->points.count && !file->is_table) {
        text_printf(title, " of %zu %ss", assembly->points.count,
                    first->axis->name ? first->axis->name : "point");
    } else if (!file->is_table) {
        text_add(title, ", ");
        element_describe(title, first->element);
    }
    for (int k = 0; k < 3 && assembly->files == 3; k++)
        text_printf(&assembly->notes, "  %c is in %s\n", "uvw"[k],
                    chosen -> part[k] -> description -> path);
    decoding_describe(&assembly->notes, chosen, &assembly->flags);
}

/* A column is read once, though it may be asked for again. Returns whether it is new. */
static bool add_column(columns_t *columns, const file_variable_t *variable)
{
    size_t column = (size_t)(variable - variable->description->variable);
    for (size_t k = 0; k < columns->count; k++)
        if (columns->column[k] == column)
            return false;
    columns->column[columns->count++] = column;
    return true;
}

/* Gradients are left to be scanned. The columns of a field are held, and become plain variables. */
static void open_columns(assembly_t *assembly)
{
    description_t *table = *assembly->file;
    const selection_t *chosen = &assembly->chosen;
    const file_variable_t *const *position = assembly->points.position;
    columns_t columns = {.is_flagged = assembly->flags.count ? flags_mark_row : NULL,
                         .data = &assembly->flags,
                         .streamed = chosen->whole == MOST_COMPONENTS};
    bool distinct = true;
    for (int k = 0; k < chosen->parts; k++)
        add_column(&columns, chosen->part[k]);
    for (int k = 0; k < assembly->others.count; k++)
        distinct &= add_column(&columns, assembly->others.variable[k]) || !columns.streamed;
    columns.components = columns.count;
    for (int d = 0; d < 4; d++)
        if (position[d] && add_column(&columns, position[d]))
            columns.positions += d < 3 || !columns.positions;
    assembly->flags.first_column = columns.count;
    for (int f = 0; f < assembly->flags.count; f++)
        distinct &= add_column(&columns, assembly->flags.variable[f]);
    if (!distinct) {
        task_fail(assembly->task, "%s: one column is asked for twice", assembly->path);
        return;
    }
    array_t *rows = table->open_columns(assembly->task, table, &columns);
    if (columns.streamed) {
        assembly->array = decoding_scan(assembly->task, chosen, rows, columns.components);
        return;
    }
    for (size_t k = 0; k < columns.count; k++)
        table->variable[columns.column[k]].array =
            array_column(array_share(rows), k, columns.count);
    array_close(rows);
}

static bool lists_points(const file_variable_t *variable, const void *count)
{
    return variable->description->open_columns ||
           (variable_long_axes(variable) == 1 &&
            variable_shape(NULL, variable) == *(const size_t *)count);
}

/* T may be a temperature, and a step or a frame only counts. */
static int likeness_to_time(const file_variable_t *variable)
{
    return !names_among(variable->leaf, " t time ")                       ? 0
           : *variable->leaf == 'T' && names_among(variable->leaf, " t ") ? 1
                                                                          : 2;
}

/* Without names, a lone column before the velocity is the time, unless it only counts the rows. */
static const file_variable_t *find_time(const selection_t *chosen, size_t count)
{
    const file_variable_t *first = chosen->part[0], *time = NULL;
    const description_t *file = first->description;
    if (file->is_table && !*first->name && first == file->variable + 1 && !file->indexed &&
        selection_is_beside(chosen, file->variable))
        return file->variable;
    for (const file_variable_t *v = file->variable; v < file->variable + file->count; v++)
        if (selection_is_beside(chosen, v) && lists_points(v, &count) &&
            names_axis(v->leaf) == 't' && (!time || likeness_to_time(v) > likeness_to_time(time)))
            time = v;
    return time;
}

/* Whether the selection is a velocity at a list of points, which are to be put on their grid. */
static bool find_points(assembly_t *assembly)
{
    const selection_t *chosen = &assembly->chosen;
    const load_options_t *options = assembly->options;
    const file_variable_t *first = chosen->part[0];
    const description_t *file = first->description;
    points_t points = {first,
                       .count = variable_shape(NULL, first),
                       .components = chosen->whole ? (size_t)chosen->parts : 3,
                       .zero_is_missing = assembly->flags.zero_is_missing,
                       .interleaved = !chosen->whole,
                       .other = assembly->others.variable,
                       .others = assembly->others.count};
    if (points.interleaved ? first->rank != 2 || first->axis[1].length != 3 || options->components
                           : chosen->whole != 3 || !lists_points(first, &points.count))
        return false;
    points.count /= points.interleaved ? 3 : 1;
    int found = selection_find_positions(assembly->task, points.position, chosen, lists_points,
                                         &points.count);
    /* A shape is given where the columns do not show the grid. */
    if (!found || (found < 3 && options->rank)) {
        memset(points.position, 0, sizeof points.position);
        found = 0;
    }
    if ((found || !options->rank) && options->dt == 0)
        points.position[3] = find_time(chosen, points.count);
    if (!found && !points.position[3] && !file->is_table &&
        (first->rank != 2 || convention_of_axis(first, 1) != 'c'))
        return false;
    assembly->points = points;
    return task_ok(assembly->task);
}

static void put_on_lattice(assembly_t *assembly)
{
    points_t *points = &assembly->points;
    size_t shape[MOST_AXES];
    points->count = variable_shape(shape, points->first) / (points->interleaved ? 3 : 1);
    if (shape_allow(assembly->task, assembly->path, shape, points->first->rank) &&
        selection_check_quantity(assembly->task, &assembly->chosen, 3) &&
        (points->velocity = decoding_open(assembly->task, &assembly->chosen, &assembly->flags)))
        assembly->lattice = lattice_describe(assembly->task, points);
    array_close(points->velocity);
    if (!assembly->lattice)
        return;
    assembly->chosen = (selection_t){{assembly->lattice->variable},
                                     1,
                                     &OF_POINTS,
                                     .entries = assembly->chosen.entries,
                                     .picked = true};
    assembly->array = array_share(assembly->lattice->variable->array);
}

static void add_axis(assembly_t *assembly, size_t length, char letter)
{
    assembly->letter[assembly->rank] = letter;
    assembly->shape[assembly->rank++] = length;
    assembly->letter[assembly->rank] = '\0';
}

static void add_axes(assembly_t *assembly, const file_variable_t *variable, bool short_ones)
{
    for (int a = 0; a < variable->rank; a++)
        if (variable->axis[a].length != 1 || short_ones ||
            (assembly->lattice && a == variable->rank - 1))
            add_axis(assembly, variable->axis[a].length, convention_of_axis(variable, a));
}

/* Nine variables are plain samples, unless a region or snapshots are to be taken from their grid.
 */
static bool needs_grid(const assembly_t *assembly)
{
    const file_variable_t *first = assembly->chosen.part[0];
    const load_options_t *options = assembly->options;
    int axes = variable_long_axes(first);
    bool is_timed = axes == 4 && convention_of_axis(first, 0) == 't' && !*options->layout;
    return is_timed || ((**options->region || options->fluctuation) && (axes == 3 || axes == 4));
}

static const file_variable_t *find_coordinate(const selection_t *chosen, char letter)
{
    const description_t *file = chosen->part[0]->description;
    for (const file_variable_t *v = file->variable; v < file->variable + file->count; v++)
        if (v->element.kind && variable_shape(NULL, v) > 1 && names_axis(v->leaf) == letter)
            return v;
    return NULL;
}

/* Components of three nameless axes are frames of a plane if the file has just two coordinates, and
 * either times or just two components. */
static void name_frames(assembly_t *assembly)
{
    const selection_t *chosen = &assembly->chosen;
    if (chosen->whole != 3 || strcmp(assembly->letter, "c???") != 0 ||
        variable_long_axes(*chosen->part) != 3 || *assembly->options->layout)
        return;
    const file_variable_t *time = find_coordinate(chosen, 't'), *space[3];
    int count = 0;
    for (int d = 0; d < 3; d++)
        count += (space[count] = find_coordinate(chosen, (char)('x' + d))) != NULL;
    if (count != 2 || (!time && chosen->parts == 3))
        return;
    uint64_t area = variable_shape(NULL, space[0]) *
                    (variable_long_axes(space[0]) > 1 ? 1 : variable_shape(NULL, space[1]));
    const size_t *side = assembly->shape + 1;
    int axis = area != side[1] * side[2] && area == side[0] * side[1] ? 2 : 0;
    if (time && variable_long_axes(time) == 1 && variable_shape(NULL, time) != side[axis])
        return;
    assembly->letter[1 + axis] = 't';
}

static void join_axes(assembly_t *assembly)
{
    const selection_t *chosen = &assembly->chosen;
    const file_variable_t *first = chosen->part[0];
    const char *usual = chosen->convention->layout;
    assembly->rank = 0;
    if (assembly->array && assembly->array->scan) {
        add_axis(assembly, 0, 'n');
        add_axis(assembly, (size_t)chosen->parts + (size_t)assembly->others.count, 'c');
    } else if (chosen->whole == MOST_COMPONENTS) {
        if (chosen->parts == MOST_COMPONENTS) {
            add_axis(assembly, 3, 'i');
            add_axis(assembly, 3, 'j');
        } else {
            add_axis(assembly, (size_t)chosen->parts, 'c');
        }
        if (needs_grid(assembly))
            add_axes(assembly, first, false);
        else
            add_axis(assembly, variable_shape(NULL, first), 'n');
    } else {
        if (chosen->whole)
            add_axis(assembly, (size_t)chosen->parts, 'c');
        /* A component may have an axis of one time, or be one of MATLAB's column vectors. */
        add_axes(assembly, first, chosen->whole ? first->rank == 3 : !assembly->lattice);
    }
    if (usual && !strpbrk(assembly->letter, "txyz"))
        snprintf(assembly->letter, sizeof assembly->letter, "%s", usual);
    name_frames(assembly);
    for (int k = 1; k < chosen->parts; k++)
        for (int a = 0; a < first->rank; a++)
            if (convention_of_axis(first, a) != '?' &&
                convention_of_axis(chosen->part[k], a) != '?' &&
                convention_of_axis(first, a) != convention_of_axis(chosen->part[k], a))
                task_fail(assembly->task,
                          "%s: %s and %s have their axes in different orders\n"
                          "save them in one order",
                          assembly->path, first->name, chosen->part[k]->name);
}

/* The option may split axes but not regroup them, which would mix components with points. An axis
 * of components that it leaves out stays. */
static bool split_axes(assembly_t *assembly)
{
    const load_options_t *options = assembly->options;
    assembly_t whole = *assembly;
    int used = 0;
    assembly->rank = 0;
    for (int k = 0; k < whole.rank; k++) {
        int end = used;
        while (end < options->rank &&
               shape_count(options->shape + used, end - used) < whole.shape[k])
            end++;
        bool splits =
            end > used && shape_count(options->shape + used, end - used) == whole.shape[k];
        if (assembly->rank + (splits ? end - used : 1) > MOST_AXES)
            return false;
        if (!splits || end == used + 1)
            add_axis(assembly, whole.shape[k], whole.letter[k]);
        else
            for (int a = used; a < end; a++)
                add_axis(assembly, options->shape[a], whole.letter[k] == 'n' ? 'n' : '?');
        used = splits ? end : used;
    }
    /* Columns come first in column-major order, though their user lists them last. */
    return used == options->rank ||
           (assembly->column_major && used == options->rank - 1 &&
            assembly->rank == options->rank && options->shape[used] == assembly->shape[0]);
}

static bool apply_shape(assembly_t *assembly)
{
    text_t shape = {0};
    shape_describe(&shape, assembly->shape, assembly->rank);
    if (shape_allow(assembly->task, assembly->path, assembly->shape, assembly->rank) &&
        assembly->options->rank && !assembly->lattice && !assembly->file[0]->is_table &&
        !split_axes(assembly))
        task_fail(
            assembly->task,
            "%s has the shape %s, from slowest to fastest, and the option shape does not fit it",
            assembly->path, text_string(&shape));
    text_clear(&shape);
    return task_ok(assembly->task);
}

bool assembly_join(assembly_t *assembly)
{
    const selection_t *chosen = &assembly->chosen;
    assembly->flags = flags_find(chosen);
    assembly->may_miss = decoding_may_miss(chosen, &assembly->flags);
    if (!others_find(assembly->task, &assembly->others, chosen, assembly->selections > 1))
        return false;
    for (int k = 0; k < assembly->others.count; k++) {
        selection_t other = {{assembly->others.variable[k]}, .parts = 1};
        assembly->may_miss |= *other.part && decoding_may_miss(&other, &(flags_t){0});
    }
    bool is_list = find_points(assembly);
    if (assembly->file[0]->open_columns && task_ok(assembly->task))
        open_columns(assembly);
    write_title(assembly);
    if (is_list && task_ok(assembly->task))
        put_on_lattice(assembly);
    if (!task_ok(assembly->task))
        return false;
    assembly->content = !chosen->whole       ? chosen->convention->content
                        : chosen->whole == 3 ? CONTENT_VELOCITY
                                             : CONTENT_GRADIENTS;
    assembly->column_major = chosen->part[0]->column_major && chosen->whole != MOST_COMPONENTS;
    join_axes(assembly);
    return (assembly->array && assembly->array->scan) || apply_shape(assembly);
}

bool assembly_read(assembly_t *assembly)
{
    if (!assembly->array && task_ok(assembly->task))
        assembly->array = decoding_open(assembly->task, &assembly->chosen, &assembly->flags);
    return task_ok(assembly->task);
}
