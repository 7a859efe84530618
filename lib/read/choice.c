#include "config.h"

#include "read/choice.h"

#include <ctype.h>
#include <strings.h>

#include "base/memory.h"
#include "read/shape.h"

enum { LONGEST_LIST = 600 }; /* bytes, so that a message has room for it */

static const char DIGITS[] = "0123456789";

/* The usual names of components. */
static const char *const SETS[][MOST_COMPONENTS + 1] = {
    {"u1", "u2", "u3"},
    {"u", "v", "w"},
    {"ux", "uy", "uz"},
    {"vx", "vy", "vz"},
    {"v1", "v2", "v3"},
    {"u_x", "u_y", "u_z"},
    {"v_x", "v_y", "v_z"},
    {"velx", "vely", "velz"},
    {"vel_x", "vel_y", "vel_z"},
    {"velocity_x", "velocity_y", "velocity_z"},
    {"velocityx", "velocityy", "velocityz"},
    {"x_velocity", "y_velocity", "z_velocity"},
    {"x-velocity", "y-velocity", "z-velocity"},
    {"a11", "a12", "a13", "a21", "a22", "a23", "a31", "a32", "a33"},
    {"dudx", "dudy", "dudz", "dvdx", "dvdy", "dvdz", "dwdx", "dwdy", "dwdz"},
    {"duxdx", "duxdy", "duxdz", "duydx", "duydy", "duydz", "duzdx", "duzdy", "duzdz"}};

/* Words in the names of vectors and tensors that are taken only when asked for. */
static const char *const OTHER_FIELDS[] = {"vort",  "omega",  "coor",   "mesh",      "position",
                                           "magne", "stress", "strain", "statistics"};

static bool same_shape(const entry_t *a, const entry_t *b)
{
    return a->rank == b->rank && memcmp(a->shape, b->shape, sizeof a->shape) == 0;
}

/* Whether the name is the stem and then so many digits or more. */
static bool is_numbered(const char *name, const char *stem, size_t digits)
{
    size_t length = strlen(stem);
    return strncasecmp(name, stem, length) == 0 && strlen(name + length) >= digits &&
           !name[length + strspn(name + length, DIGITS)];
}

static origin_t known_origin(const entry_t *entry)
{
    const char *name = entry->name, *second = name + strcspn(name, "/");
    bool vectors = entry->rank == 4 && entry->shape[3] == 3;
    if (entry->kind == ENTRY_COMPLEX && vectors && is_numbered(name, "velocity/complex/", 1))
        return ORIGIN_TURTLE_VELOCITY_MODES;
    if (entry->kind == ENTRY_COMPLEX && vectors && is_numbered(name, "vorticity/complex/", 1))
        return ORIGIN_TURTLE_VORTICITY_MODES;
    if (entry->kind != ENTRY_REAL)
        return ORIGIN_UNKNOWN;
    if (vectors && is_numbered(name, "velocity/real/", 1))
        return ORIGIN_TURTLE_VELOCITY;
    if (entry->rank == 5 && entry->shape[3] == 3 && entry->shape[4] == 3 &&
        is_numbered(second, "/real/", 1) && strcasestr(name, "grad"))
        return ORIGIN_TURTLE_GRADIENTS;
    if (vectors && (is_numbered(name, "velocity_", 4) || is_numbered(name, "u", 5)))
        return ORIGIN_JHTDB;
    return ORIGIN_UNKNOWN;
}

static origin_t origin_of(const choice_t *choice, const catalog_t *catalog)
{
    if (choice->parts == MOST_COMPONENTS)
        return ORIGIN_NINE_NAMES;
    if (catalog->column_major)
        return ORIGIN_UNKNOWN;
    if (choice->parts == 1)
        return known_origin(choice->part[0]);
    for (int k = 0; k < 3; k++)
        if (strcmp(choice->part[k]->name, SETS[0][k]) != 0 || choice->part[k]->rank != 3)
            return ORIGIN_UNKNOWN;
    return ORIGIN_ASTR;
}

static bool could_hold_data(const entry_t *entry)
{
    if (entry->kind != ENTRY_REAL || entry->rank < 2)
        return false;
    for (size_t k = 0; k < COUNT_OF(OTHER_FIELDS); k++)
        if (strcasestr(entry->name, OTHER_FIELDS[k]))
            return false;
    const size_t *first = entry->shape, *last = entry->shape + entry->rank - 1;
    if (*first == MOST_COMPONENTS || *last == MOST_COMPONENTS)
        return entry->rank != 3 && shape_count(first, entry->rank) > MOST_COMPONENTS;
    if (entry->rank == 3)
        return first[1] == 3 && (*first == 3 || *last == 3);
    return entry->rank > 3 && (*first == 3 || *last == 3 || first[1] == 3);
}

static bool gather_set(choice_t *choice, const catalog_t *catalog, const entry_t *entry,
                       const char *const *set)
{
    if (strcasecmp(catalog_leaf(entry), set[0]) != 0 || shape_count(entry->shape, entry->rank) < 2)
        return false;
    choice->part[0] = entry;
    for (choice->parts = 1; set[choice->parts]; choice->parts++) {
        const entry_t *part = catalog_sibling(catalog, entry, set[choice->parts]);
        if (!part || !same_shape(entry, part))
            return false;
        choice->part[choice->parts] = part;
    }
    return true;
}

/* What would be read if this entry were the first part. */
static choice_t candidate(const catalog_t *catalog, const entry_t *entry)
{
    choice_t choice = {0};
    bool found = false;
    for (size_t k = 0; k < COUNT_OF(SETS) && !found; k++)
        found = gather_set(&choice, catalog, entry, SETS[k]);
    if (!found)
        choice = (choice_t){.part = {entry}, .parts = 1};
    choice.origin = origin_of(&choice, catalog);
    if (!found && choice.origin == ORIGIN_UNKNOWN && !could_hold_data(entry))
        choice.origin = ORIGIN_NONE;
    return choice;
}

/* Snapshots have names that differ only in a number: that of a known program, of a group, or of
 * the whole leaf. "A1" and "A2" may be anything. */
static bool same_series(const choice_t *first, const choice_t *other)
{
    const char *a = first->part[0]->name, *b = other->part[0]->name;
    const char *leaf = catalog_leaf(first->part[0]);
    if (first->origin <= ORIGIN_UNKNOWN && !is_numbered(leaf, "", 1) &&
        !is_numbered(leaf, "u", 5) && strcmp(leaf, catalog_leaf(other->part[0])) != 0)
        return false;
    for (;; a++, b++) {
        a += strspn(a, DIGITS);
        b += strspn(b, DIGITS);
        if (!*a || tolower((unsigned char)*a) != tolower((unsigned char)*b))
            return !*a && !*b && same_shape(first->part[0], other->part[0]);
    }
}

static void list_entry(text_t *out, const entry_t *entry)
{
    static const char *const KINDS[] = {" (not numbers)", " integers", "", " complex"};
    text_add(out, "\n  ");
    for (const char *c = entry->name; *c; c++)
        text_add_char(out, (char)(iscntrl((unsigned char)*c) ? '?' : *c));
    text_add_char(out, ' ');
    shape_describe(out, entry->shape, entry->rank);
    text_add(out, KINDS[entry->kind]);
}

static bool refuse(task_t *task, const catalog_t *catalog, const char *cause, const char *name)
{
    text_t list = {0};
    size_t listed = 0;
    /* Arrays of many axes are the likeliest to be wanted. */
    for (int rank = MOST_AXES; rank >= 0; rank--)
        for (size_t k = 0; k < catalog->count && list.length < LONGEST_LIST; k++)
            if (catalog->entry[k].rank == rank) {
                list_entry(&list, &catalog->entry[k]);
                listed++;
            }
    if (listed < catalog->count)
        text_printf(&list, "\n  and %zu more", catalog->count - listed);
    for (size_t k = 0; k < catalog->count && catalog->column_major; k++)
        if (catalog->entry[k].kind == ENTRY_OTHER) {
            text_add(&list, "\nto reach the fields of a struct, save it with -struct or -v7.3");
            break;
        }
    task_fail(task, "%s %s%s\ngive the option dataset one of these names, or three for u, v, w:%s",
              catalog->input->path, cause, name, text_string(&list));
    text_clear(&list);
    return false;
}

static bool is_in_group(const entry_t *entry, const char *group)
{
    size_t length = strlen(group);
    return length == 0 || (strncmp(entry->name, group, length) == 0 &&
                           (group[length - 1] == '/' || entry->name[length] == '/'));
}

static bool search(task_t *task, choice_t *choice, const catalog_t *catalog, const char *group)
{
    choice_t first = {0};
    size_t count = 0;
    bool series = true;
    for (const entry_t *entry = catalog->entry; entry < catalog->entry + catalog->count; entry++) {
        if (!is_in_group(entry, group) || !task_ok(task))
            continue;
        choice_t next = candidate(catalog, entry);
        if (next.origin == ORIGIN_NONE || next.origin < first.origin)
            continue;
        if (next.origin > first.origin) {
            first = next;
            count = 0;
            series = true;
        }
        series = series && same_series(&first, &next);
        if (count == 0 || count == catalog->input->snapshot)
            *choice = next;
        count++;
    }
    choice->snapshots = count;
    if (count == 0 && *group)
        return refuse(task, catalog, "has no dataset ", catalog->input->options->dataset[0]);
    if (count == 0)
        return refuse(task, catalog, "has nothing that is clearly a velocity or its gradient", "");
    return series || refuse(task, catalog, "has several datasets that could be the data", "");
}

static const char *without_root(const char *name)
{
    return name + strspn(name, "/");
}

static bool take_named(task_t *task, choice_t *choice, const catalog_t *catalog)
{
    const load_options_t *options = catalog->input->options;
    *choice = (choice_t){.parts = options->datasets, .snapshots = 1};
    for (int k = 0; k < choice->parts; k++) {
        const char *name = without_root(options->dataset[k]);
        for (size_t e = 0; e < catalog->count; e++)
            if (strcmp(catalog->entry[e].name, name) == 0)
                choice->part[k] = &catalog->entry[e];
        if (!choice->part[k] && choice->parts == 1)
            return search(task, choice, catalog, name);
        if (!choice->part[k])
            return refuse(task, catalog, "has no dataset ", options->dataset[k]);
        if (!same_shape(choice->part[0], choice->part[k]))
            return refuse(task, catalog, "has components of different shapes: see ", name);
        for (int earlier = 0; earlier < k; earlier++)
            if (choice->part[earlier] == choice->part[k])
                return refuse(task, catalog, "would give two components from ", name);
    }
    choice->origin = origin_of(choice, catalog);
    return true;
}

bool choice_make(task_t *task, choice_t *choice, const catalog_t *catalog)
{
    const char *path = catalog->input->path;
    if (catalog->count == 0)
        return task_fail(task, "%s holds no arrays", path);
    if (!(catalog->input->options->datasets ? take_named(task, choice, catalog)
                                            : search(task, choice, catalog, "")))
        return false;
    bool modes = choice->origin == ORIGIN_TURTLE_VELOCITY_MODES ||
                 choice->origin == ORIGIN_TURTLE_VORTICITY_MODES;
    for (int k = 0; k < choice->parts; k++) {
        const entry_t *part = choice->part[k];
        if (part->kind == ENTRY_OTHER || (part->kind == ENTRY_COMPLEX && !modes))
            return refuse(task, catalog, "has no plain array of real numbers in ", part->name);
        if (is_numbered(part->name, "vorticity/real/", 1))
            return task_fail(task,
                             "%s: %s is a vorticity in real space\nload its modes, or the velocity",
                             path, part->name);
    }
    return task_ok(task);
}
