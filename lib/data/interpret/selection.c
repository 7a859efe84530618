/* What the user selects: by the options `dataset` and `components`, or by a file for each
 * component. If neither speaks, columns.c or search.c does. */
#include "config.h"

#include "data/interpret/selection.h"

#include "base/memory.h"

static const file_variable_t *find_path(const description_t *file, const char *name)
{
    return name ? description_find(file, name + strspn(name, "/")) : NULL;
}

/* The one array of a file, if it is a scalar on a grid. Two files make only a plane. */
static const file_variable_t *find_scalar(const description_t *file, size_t files)
{
    const load_options_t *options = file->options;
    const file_variable_t *v =
        options->datasets == 1 ? find_path(file, *options->dataset) : search_lone(file);
    if (!v || !variable_is_real(v) || file->is_table || options->components ||
        options->datasets == 3 ||
        (options->rank && shape_count(options->shape, options->rank) != variable_shape(NULL, v)))
        return NULL;
    size_t axes = 0, spatial = 0;
    bool is_short = false, may_be_vector = false;
    for (int a = 0; a < (options->rank ? options->rank : v->rank); a++) {
        size_t length = options->rank ? options->shape[a] : v->axis[a].length;
        int letter = options->rank ? '?' : convention_of_axis(v, a);
        axes += length > 1;
        spatial += length > 1 && letter != 't';
        is_short |= length > 1 && letter != 't' && length <= MOST_COMPONENTS;
        may_be_vector |=
            letter == 'c' || (letter == '?' && (length == 2 || length == 3 || length == 9));
    }
    const char *layout = options->layout;
    if (*layout)
        return axes == strspn(layout, "txyz") && !layout[axes] &&
                       (files == 3 || axes - !!strchr(layout, 't') == 2)
                   ? v
                   : NULL;
    return !may_be_vector && (spatial == 2 ? !is_short : spatial == 3 && files == 3) ? v : NULL;
}

/* The largest array may also be a picture, beside the velocity. */
bool selection_is_component(const description_t *file, size_t files)
{
    const file_variable_t *scalar = find_scalar(file, files);
    selections_t found = {0};
    bool has_more = scalar && !file->options->datasets &&
                    search_group(&(task_t){0}, &found, file, "") && *found.at->part != scalar;
    free(found.at);
    return scalar && !has_more;
}

/* They come in the order of the files, unless their names give another. */
static selection_t take_files(task_t *task, description_t *const *file, size_t files)
{
    selection_t out = {.whole = 3};
    for (const file_variable_t **part = out.part; out.parts < (int)files; part++)
        if (!(*part = find_scalar(file[out.parts++], files)) ||
            variable_compare_shapes(*out.part, *part)) {
            task_fail(task, "%s holds one component of the velocity, but %s holds no array like it",
                      file[0]->path, file[out.parts - 1]->path);
            return out;
        }
    const file_variable_t *first = *out.part;
    /* Where the axes of a volume have no names, the divergence finds this out. */
    if ((first->axis->name || files == 2) && strcmp(first->leaf, out.part[1]->leaf) == 0 &&
        names_among(first->leaf, " u v w ux uy uz vx vy vz p t theta "))
        task_fail(
            task,
            "%s holds only %s, and so does the next file\nload one file for each of u, v and w",
            file[0]->path, first->name);
    selection_t named = usual_names(out.part, files, NAMES_VELOCITY);
    return named.parts == out.parts ? named : out;
}

/* Parts are taken in their order, unless they are some gradients whose names say which. */
static selection_t identify_parts(task_t *task, selection_t told)
{
    selection_t velocity = usual_names(told.part, (size_t)told.parts, NAMES_VELOCITY);
    selection_t gradient = usual_names(told.part, (size_t)told.parts, NAMES_GRADIENT);
    if (velocity.parts == told.parts)
        told.entries = velocity.entries;
    else if (gradient.parts == told.parts && told.parts < 9 && !gradient.either_order)
        return gradient;
    if (told.parts > 4 && told.parts < 9)
        input_refuse(task, told.part[0]->description->path,
                     "%d components need names such as A11 or dudx, which say what they are",
                     told.parts);
    told.whole = told.parts > 3 ? 9 : 3;
    return told;
}

static selection_t take_told(task_t *task, const description_t *file, bool by_dataset)
{
    const load_options_t *options = file->options;
    selection_t told = {.parts = by_dataset ? options->datasets : options->components};
    for (int k = 0; k < told.parts && task_ok(task); k++) {
        const char *name = by_dataset ? options->dataset[k] : options->component[k].name;
        told.part[k] = file->is_table
                           ? columns_find(task, file, "components", options->component + k)
                           : find_path(file, name);
        if (!told.part[k]) {
            search_refuse(task, file, "has no dataset ", name ? name : "by number", NULL);
            return told;
        }
        for (int earlier = 0; earlier < k && task_ok(task); earlier++)
            if (told.part[earlier] == told.part[k] && file->is_table)
                input_refuse(task, file->path, "`components` asks for column %td twice",
                             told.part[k] - file->variable + 1);
            else if (told.part[earlier] == told.part[k])
                search_refuse(task, file, "would give two components from ", told.part[k]->name,
                              NULL);
    }
    bool are_components =
        task_ok(task) && (told.parts > 1 || file->is_table || search_single(*told.part).whole);
    return are_components ? identify_parts(task, told) : told;
}

static void check_parts(task_t *task, const selection_t *selection)
{
    const description_t *file = selection->part[0]->description;
    for (int k = 0; k < selection->parts; k++) {
        const file_variable_t *part = selection->part[k];
        if (!variable_is_real(part) && selection->convention->content < CONTENT_VELOCITY_MODES)
            search_refuse(task, file, "has no plain array of real numbers in ", part->name, NULL);
        if (variable_compare_shapes(part, *selection->part))
            search_refuse(task, file, "has components of different shapes: see ", part->name, NULL);
        if (strstr(part->name, "vorticity/real/") == part->name)
            input_refuse(task, file->path,
                         "%s is a vorticity in real space\nload its modes, or the velocity",
                         part->name);
    }
}

bool selection_find(task_t *task, selections_t *out, description_t *const *file, size_t files)
{
    const description_t *first = *file;
    const load_options_t *options = first->options;
    const char *name = options->datasets ? *options->dataset : options->component->name;
    bool has_names = files == 1 && !first->is_table && !first->is_one_field;
    out->at = memory_grow(out->at, &out->capacity, 1, sizeof *out->at);
    out->count = 0;
    if (first->count == 0)
        return task_fail(task, "%s holds no arrays", first->path);
    /* One name that is no array's is that of a group. */
    if (has_names &&
        (!name || ((options->datasets ? options->datasets : options->components) == 1 &&
                   !find_path(first, name))))
        search_group(task, out, first, name ? name + strspn(name, "/") : "");
    else if (has_names || (first->is_table && options->components))
        out->at[out->count++] = take_told(task, first, has_names && options->datasets);
    else
        out->at[out->count++] = files > 1         ? take_files(task, file, files)
                                : first->is_table ? columns_select(task, first)
                                                  : search_single(first->variable);
    for (selection_t *s = out->at; s < out->at + out->count && task_ok(task) && *s->part; s++) {
        s->picked =
            first->is_table || (has_names && name && !options->datasets && find_path(first, name));
        s->convention = convention_of(*s->part, files > 1 ? 0 : s->parts);
        check_parts(task, s);
    }
    return task_ok(task);
}
