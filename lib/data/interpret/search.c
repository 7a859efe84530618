/* The search for the data among named arrays. Each array, and each set of like arrays with the
 * usual names, is offered with a merit. Those of the highest must be the snapshots of one series.
 */
#include "config.h"

#include <ctype.h>

#include "base/memory.h"
#include "data/interpret/selection.h"

enum { LONGEST_LIST = 600 }; /* bytes, so that a message has room for it */

/* A known program's own merit is added to the last. */
enum { NO_MERIT, SOME_GRADIENTS, SOME_VELOCITIES, LINK, NINE_NAMES, SHAPE, NAME, THREE_NAMES };

static const char DIGITS[] = "0123456789";

bool search_refuse(task_t *task, const description_t *file, const char *cause, const char *name,
                   const char *hint)
{
    text_t list = {0};
    size_t listed = 0, shape[MOST_AXES];
    bool has_struct = false;
    /* Arrays of many axes are the likeliest to be wanted. */
    for (int rank = MOST_AXES; rank >= 0; rank--)
        FOR_VARIABLES (v, file) {
            char kind = v->element.kind;
            has_struct |= v->column_major && !kind;
            if (v->rank != rank || list.length >= LONGEST_LIST)
                continue;
            variable_shape(shape, v);
            text_add(&list, "\n  ");
            variable_add_name(&list, v);
            text_add_char(&list, ' ');
            shape_describe(&list, shape, rank);
            text_add(&list, !kind ? " (not numbers)" : kind == 'c' ? " complex" : "");
            text_add(&list, kind == 'i' || kind == 'u' ? " integers" : "");
            listed++;
        }
    if (listed < file->count)
        text_printf(&list, "\n  and %zu more", file->count - listed);
    task_fail(task, "%s %s%s\n%s:%s%s", file->path, cause, name,
              hint ? hint : "give the option dataset one of these names, or three for u, v, w",
              text_string(&list),
              has_struct ? "\nto reach the fields of a struct, save it with -struct or -v7.3" : "");
    text_clear(&list);
    return false;
}

static bool names_velocity(const file_variable_t *variable)
{
    return names_among(variable->leaf, " u v uvw vel velocity velocities ");
}

static bool names_other_field(const file_variable_t *variable)
{
    static const char *const PARTS[] = {"vort",  "omega",  "coor",   "mesh",      "position",
                                        "magne", "stress", "strain", "statistics"};
    const char *words = " c points normals force displacement acceleration curl curlu ";
    bool found = variable->axis->name && names_among(variable->leaf, words);
    for (size_t k = 0; k < COUNT_OF(PARTS); k++)
        found |= strcasestr(variable->name, PARTS[k]) != NULL;
    return found;
}

bool search_check_quantity(task_t *task, const selection_t *selection, bool of_gradients)
{
    const file_variable_t *first = *selection->part;
    const description_t *file = first->description;
    const char *asked = file->options->datasets ? *file->options->dataset : NULL;
    if (of_gradients && !strcmp(first->leaf, "grad(U)") && first->axis->coordinate &&
        !file->options->transpose)
        return input_refuse(task, file->path, EITHER_ORDER);
    quantity_t unit = variable_unit(first, !of_gradients).quantity;
    bool says_gradient = strcasestr(first->leaf, "grad") != NULL;
    bool fits =
        !unit || (of_gradients ? unit == QUANTITY_RATE || says_gradient : unit == QUANTITY_SPEED);
    if (!selection->whole && !names_velocity(first))
        fits &= !names_other_field(first) && (of_gradients || !says_gradient || unit);
    return fits || selection->convention->program || file->is_table ||
           (asked && (!file->is_one_field || !strcmp(asked, first->name))) ||
           input_refuse(task, file->path,
                        "%s is no velocity%s, by its name or its unit\n"
                        "load the velocity; or if this is it, give the option dataset its name",
                        first->name, of_gradients ? " gradient" : "");
}

/* Whether it has an axis that could be that of the components. */
static bool could_hold_data(const file_variable_t *v)
{
    size_t shape[MOST_AXES];
    uint64_t count = variable_shape(shape, v);
    int last = v->rank - 1;
    if (!variable_is_real(v) || last < 1 ||
        (v->element.kind != 'f' && v->packing.scale == 1 && !names_velocity(v)))
        return false;
    for (int a = 0; a <= last; a++)
        if (names_axis(v->axis[a].name) == 'c')
            return shape[a] == 3 || shape[a] == 9 || (shape[a] == 2 && names_velocity(v));
        else if (names_axis(v->axis[a].name) != '?')
            shape[a] = 0;
    if (shape[0] == 9 || shape[last] == 9)
        return last != 2 && count > 9;
    bool at_end = shape[0] == 3 || shape[last] == 3;
    return last == 2 ? at_end && shape[1] == 3 : last > 2 && (at_end || shape[1] == 3);
}

const file_variable_t *search_lone(const description_t *file)
{
    const file_variable_t *lone = NULL;
    uint64_t largest = 0;
    FOR_VARIABLES (v, file) {
        uint64_t count = variable_shape(NULL, v);
        if (variable_is_real(v) && !v->secondary && count >= largest &&
            !strchr("xyz", names_axis(v->leaf))) {
            lone = count > largest ? v : NULL;
            largest = count;
        }
    }
    return lone;
}

selection_t search_single(const file_variable_t *v)
{
    const load_options_t *options = v->description->options;
    bool is_record = variable_long_axes(v) == 1 && variable_shape(NULL, v) > MOST_COMPONENTS &&
                     options->rank <= 1 && (*v->name || options->dt != 0 || *options->layout);
    return (selection_t){{v}, 1, .whole = is_record ? 3 : 0};
}

static void offer(selections_t *best, selection_t offered, int merit)
{
    int own = convention_of(*offered.part, offered.parts)->merit;
    offered.merit =
        FLINT_MIN(own ? THREE_NAMES + own : merit, offered.part[0]->secondary ? LINK : INT_MAX);
    if (!offered.merit || (best->count && offered.merit < best->at->merit))
        return;
    if (best->count && offered.merit > best->at->merit)
        best->count = 0;
    best->at = memory_grow(best->at, &best->capacity, best->count + 1, sizeof offered);
    best->at[best->count++] = offered;
}

/* Kin have one group and one shape, and so could be components of one thing. */
static void offer_kin(selections_t *best, const file_variable_t *const *kin, size_t count)
{
    const load_options_t *options = kin[0]->description->options;
    for (size_t k = 0; k < count; k++) {
        quantity_t unit = unit_parse(kin[k]->unit).quantity;
        bool possible =
            could_hold_data(kin[k]) && unit != QUANTITY_OTHER && unit != QUANTITY_LENGTH;
        int merit = names_velocity(kin[k]) ? NAME : names_other_field(kin[k]) ? NO_MERIT : SHAPE;
        offer(best, (selection_t){{kin[k]}, .parts = 1}, possible ? merit : NO_MERIT);
    }
    selection_t gradient = usual_names(kin, count, NAMES_GRADIENT);
    selection_t velocity = usual_names(kin, count, NAMES_VELOCITY);
    bool is_list = variable_long_axes(*kin) == 1 && !options->rank;
    if ((gradient.parts > 1 || (is_list && gradient.entries == 1)) &&
        (!gradient.either_order || options->transpose))
        offer(best, gradient, gradient.parts == 9 ? NINE_NAMES : SOME_GRADIENTS);
    if (velocity.parts == 3)
        offer(best, velocity, THREE_NAMES);
    else if ((velocity.parts > 1 || (is_list && velocity.entries == 1)) &&
             !usual_are_gradients(&velocity, &gradient))
        offer(best, velocity, SOME_VELOCITIES);
}

static int compare_kin(const void *left, const void *right)
{
    const file_variable_t *a = *(file_variable_t *const *)left,
                          *b = *(file_variable_t *const *)right;
    int length = variable_group_length(a), order = length - variable_group_length(b);
    order = order ? order : strncmp(a->name, b->name, (size_t)length);
    return order ? order : variable_compare_shapes(a, b);
}

/* So "9" comes before "10". */
static int compare_snapshots(const void *left, const void *right)
{
    const char *a = ((const selection_t *)left)->part[0]->name;
    const char *b = ((const selection_t *)right)->part[0]->name;
    return strlen(a) == strlen(b) ? strcmp(a, b) : strlen(a) < strlen(b) ? -1 : 1;
}

/* Snapshots have names that differ only in a number: that of a known program, of a group, or of
 * the whole leaf. "A1" and "A2" may be anything. */
static bool same_series(const file_variable_t *first, int parts, const file_variable_t *other)
{
    const char *a = first->name, *b = other->name, *leaf = first->leaf;
    const char *number = leaf + (tolower((unsigned char)*leaf) == 'u' && strlen(leaf) > 5);
    if (!convention_of(first, parts)->program && number[strspn(number, DIGITS)] &&
        strcmp(leaf, other->leaf) != 0)
        return false;
    for (;; a++, b++) {
        a += strspn(a, DIGITS);
        b += strspn(b, DIGITS);
        if (!*a || tolower((unsigned char)*a) != tolower((unsigned char)*b))
            return !*a && !*b && !variable_compare_shapes(first, other);
    }
}

bool search_group(task_t *task, selections_t *out, const description_t *file, const char *group)
{
    const load_options_t *options = file->options;
    const file_variable_t **kin = memory_array(file->count, sizeof *kin);
    size_t count = 0, length = strlen(group);
    FOR_VARIABLES (v, file)
        if (variable_shape(NULL, v) > 1 && !strncmp(v->name, group, length) &&
            (!length || group[length - 1] == '/' || v->name[length] == '/'))
            kin[count++] = v;
    qsort(kin, count, sizeof *kin, compare_kin);
    for (size_t first = 0, end = 1; first < count && task_ok(task); end++)
        if (end == count || compare_kin(kin + first, kin + end) != 0) {
            offer_kin(out, kin + first, end - first);
            first = end;
        }
    free(kin);
    const file_variable_t *lone = length ? NULL : search_lone(file);
    bool told = options->rank || options->dt != 0 || *options->layout || options->components;
    if (lone && (!out->count || (out->at->merit < LINK && lone != *out->at->part)) &&
        (told || names_velocity(lone) || could_hold_data(lone)))
        offer(out, search_single(lone), SHAPE);
    if (!out->count)
        return search_refuse(task, file,
                             length ? "has no dataset "
                                    : "has nothing that is clearly a velocity or its gradient",
                             length && options->datasets ? *options->dataset : group, NULL);
    qsort(out->at, out->count, sizeof *out->at, compare_snapshots);
    for (const selection_t *s = out->at; s < out->at + out->count; s++)
        if (s->doubled || !same_series(*out->at->part, out->at->parts, *s->part))
            return search_refuse(task, file, "has several datasets that could be the data", "",
                                 NULL);
    return task_ok(task);
}
