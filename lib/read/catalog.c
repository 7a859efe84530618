#include "config.h"

#include "read/catalog.h"

#include <ctype.h>
#include <strings.h>

#include "base/file.h"
#include "base/memory.h"
#include "read/choice.h"
#include "read/shape.h"
#include "read/spacing.h"

static const struct {
    const char *program, *layout;
    content_t content;
    answer_t periodic;
} ORIGINS[] = {
    [ORIGIN_NINE_NAMES] = {NULL, "ijn", CONTENT_GRADIENTS, ANSWER_NONE},
    [ORIGIN_UNKNOWN] = {NULL, "", CONTENT_UNKNOWN, ANSWER_NONE},
    [ORIGIN_ASTR] = {"ASTR", "czyx", CONTENT_VELOCITY, ANSWER_NONE},
    [ORIGIN_JHTDB] = {"JHTDB", "zyxc", CONTENT_VELOCITY, ANSWER_NONE},
    [ORIGIN_TURTLE_GRADIENTS] = {"TurTLE", "", CONTENT_GRADIENTS, ANSWER_NONE},
    [ORIGIN_TURTLE_VORTICITY_MODES] = {"TurTLE", "", CONTENT_VORTICITY_MODES, ANSWER_YES},
    [ORIGIN_TURTLE_VELOCITY_MODES] = {"TurTLE", "", CONTENT_VELOCITY_MODES, ANSWER_YES},
    [ORIGIN_TURTLE_VELOCITY] = {"TurTLE", "zyxc", CONTENT_VELOCITY, ANSWER_YES}};

/* The chosen entries, one after another. */
typedef struct {
    array_t array;
    array_t *part[MOST_COMPONENTS];
    uint64_t each;
} joined_t;

void catalog_add(catalog_t *catalog, const char *name, entry_t entry)
{
    entry.name = memory_string(name, strlen(name));
    catalog->entry =
        memory_grow(catalog->entry, &catalog->capacity, catalog->count + 1, sizeof entry);
    catalog->entry[catalog->count++] = entry;
}

const char *catalog_leaf(const entry_t *entry)
{
    return file_leaf(entry->name);
}

const entry_t *catalog_sibling(const catalog_t *catalog, const entry_t *entry, const char *leaf)
{
    const char *own = catalog_leaf(entry);
    size_t group = (size_t)(own - entry->name);
    const entry_t *found = NULL;
    /* Where u, v, w and U, V, W are all there, they do not mix. */
    for (const entry_t *other = catalog->entry; other < catalog->entry + catalog->count; other++)
        if (strncmp(other->name, entry->name, group) == 0 &&
            strcasecmp(other->name + group, leaf) == 0 &&
            (!found ||
             !isupper((unsigned char)*own) == !isupper((unsigned char)other->name[group])))
            found = other;
    return found;
}

static bool read_joined(task_t *task, array_t *array, double *out, uint64_t first, size_t count)
{
    const joined_t *joined = (const joined_t *)array;
    for (size_t done = 0, length; done < count && task_ok(task); done += length) {
        array_t *part = joined->part[(first + done) / joined->each];
        uint64_t within = (first + done) % joined->each;
        length = count - done < joined->each - within ? count - done : joined->each - within;
        part->read(task, part, out + done, within, length);
    }
    return task_ok(task);
}

static void clear_joined(array_t *array)
{
    for (int k = 0; k < MOST_COMPONENTS; k++)
        array_close(((joined_t *)array)->part[k]);
}

static void set_shape(array_t *array, const choice_t *choice)
{
    const entry_t *entry = choice->part[0];
    if (choice->parts > 1)
        array->shape[array->rank++] = 3;
    if (choice->parts == MOST_COMPONENTS) {
        array->shape[array->rank++] = 3;
        array->shape[array->rank++] = shape_count(entry->shape, entry->rank);
        return;
    }
    /* A component may have an axis of one time, or be one of MATLAB's column vectors. */
    for (int k = 0; k < entry->rank; k++)
        if (choice->parts == 1 || entry->rank == 3 || entry->shape[k] != 1)
            array->shape[array->rank++] = entry->shape[k];
    if (entry->kind == ENTRY_COMPLEX)
        array->shape[array->rank++] = 2;
}

static void set_meaning(array_t *array, const choice_t *choice, const catalog_t *catalog)
{
    array->column_major = catalog->column_major && choice->parts != MOST_COMPONENTS;
    array->content = choice->parts == 3 ? CONTENT_VELOCITY : ORIGINS[choice->origin].content;
    array->periodic = ORIGINS[choice->origin].periodic;
    array->transposed = choice->origin == ORIGIN_TURTLE_GRADIENTS;
    array->may_repeat_planes = choice->origin == ORIGIN_ASTR;
    array->snapshots = choice->snapshots;
    snprintf(array->layout, sizeof array->layout, "%s", ORIGINS[choice->origin].layout);
    text_add(&array->description, catalog->format);
    for (int k = 0; k < choice->parts; k++)
        text_printf(&array->description, "%s %s%s", k ? "," : "", catalog->column_major ? "" : "/",
                    choice->part[k]->name);
    if (ORIGINS[choice->origin].program)
        text_printf(&array->description, " (%s)", ORIGINS[choice->origin].program);
}

static array_t *open_choice(task_t *task, catalog_t *catalog, const choice_t *choice)
{
    joined_t *joined = memory_array(1, sizeof *joined);
    array_t *array = &joined->array;
    *array = (array_t){.read = read_joined, .clear = clear_joined};
    set_shape(array, choice);
    set_meaning(array, choice, catalog);
    shape_settle(task, array, catalog->input);
    joined->each = shape_count(array->shape, array->rank) / (uint64_t)choice->parts;
    for (int k = 0; k < choice->parts && task_ok(task); k++)
        joined->part[k] = catalog->open(task, catalog, choice->part[k]);
    if (joined->part[0] && task_ok(task)) {
        text_printf(&array->description, ", %s", text_string(&joined->part[0]->description));
        spacing_find(task, array, catalog, choice->part[0]);
    }
    return array_checked(task, array);
}

/* So "9" comes before "10". */
static int compare_entries(const void *a, const void *b)
{
    const char *first = ((const entry_t *)a)->name, *second = ((const entry_t *)b)->name;
    size_t m = strlen(first), n = strlen(second);
    return m != n ? (m > n) - (m < n) : strcmp(first, second);
}

array_t *catalog_finish(task_t *task, catalog_t *catalog)
{
    choice_t choice = {0};
    if (catalog->count > 1)
        qsort(catalog->entry, catalog->count, sizeof *catalog->entry, compare_entries);
    bool chosen = task_ok(task) && choice_make(task, &choice, catalog);
    array_t *array = chosen ? open_choice(task, catalog, &choice) : NULL;
    for (size_t k = 0; k < catalog->count; k++)
        free(catalog->entry[k].name);
    free(catalog->entry);
    return array;
}
