#include "config.h"

#include "read/spacing.h"

#include <float.h>
#include <math.h>

#include "base/memory.h"
#include "read/shape.h"

static const char *const NAMES[][3] = {{"xcoor", "ycoor", "zcoor"},
                                       {"x", "y", "z"},
                                       {"grid/x", "grid/y", "grid/z"},
                                       {"mesh/x", "mesh/y", "mesh/z"}};

/* A point may be off by this share of a step, besides its rounding to single precision. */
static const double TOLERANCE = 1e-3;

/* A coordinate is given along one line of the field, or at all its points. */
static bool is_line(const entry_t *entry, const entry_t *field)
{
    uint64_t count = shape_count(entry->shape, entry->rank);
    bool is_vector = false, is_side = false;
    for (int k = 0; k < entry->rank; k++)
        is_vector |= entry->shape[k] == count;
    for (int k = 0; k < field->rank; k++)
        is_side |= field->shape[k] == count;
    return is_vector && is_side && count > 1;
}

static bool is_mesh(const entry_t *entry, const entry_t *field)
{
    size_t bytes = 3 * sizeof *entry->shape;
    return entry->rank == 3 && (memcmp(entry->shape, field->shape, bytes) == 0 ||
                                memcmp(entry->shape, field->shape + 1, bytes) == 0);
}

static double value_at(task_t *task, array_t *array, uint64_t index)
{
    double value = 0;
    array->read(task, array, &value, index, 1);
    return value;
}

/* Returns the step along the axis on which the coordinate changes most, or 0 if it is uneven. */
static double measure(task_t *task, int *axis, array_t *array, const entry_t *entry)
{
    double start = value_at(task, array, 0), span = 0;
    uint64_t stride = 0;
    size_t steps = 0;
    for (int k = 0; k < entry->rank; k++) {
        uint64_t apart = shape_count(entry->shape + k + 1, entry->rank - k - 1);
        double change = value_at(task, array, apart * (entry->shape[k] - 1)) - start;
        if (fabs(change) > fabs(span)) {
            *axis = k;
            span = change;
            stride = apart;
            steps = entry->shape[k] - 1;
        }
    }
    if (!isfinite(span) || span <= 0)
        return 0;
    double step = span / (double)steps;
    double slack = TOLERANCE * step + FLT_EPSILON * (fabs(start) + span);
    for (size_t k = 1; k < steps && task_ok(task); k++)
        if (!(fabs(value_at(task, array, k * stride) - start - (double)k * step) <= slack))
            return 0;
    return step;
}

static bool find(const entry_t *entry[3], const catalog_t *catalog, const entry_t *field,
                 const char *const name[3])
{
    for (int k = 0; k < 3; k++) {
        entry[k] = catalog_sibling(catalog, field, name[k]);
        if (!entry[k])
            entry[k] = catalog_sibling(catalog, &(entry_t){.name = ""}, name[k]);
        if (!entry[k] || (entry[k]->kind != ENTRY_REAL && entry[k]->kind != ENTRY_INTEGER) ||
            !(is_line(entry[k], field) || is_mesh(entry[k], field)))
            return false;
    }
    return true;
}

static void apply(task_t *task, array_t *array, catalog_t *catalog, const entry_t *const entry[3])
{
    char axes[4] = "";
    for (int k = 0; k < 3 && task_ok(task); k++) {
        array_t *coordinate = catalog->open(task, catalog, entry[k]);
        int axis = 0;
        if (!coordinate)
            return;
        array->spacing[k] = measure(task, &axis, coordinate, entry[k]);
        array_close(coordinate);
        if (array->spacing[k] == 0)
            task_fail(task,
                      "%s: the coordinate %s does not rise in equal steps\n"
                      "a field needs a uniform grid; if this is one, give the option box",
                      catalog->input->path, entry[k]->name);
        if (entry[k]->rank == 3)
            axes[axis] = "xyz"[k];
    }
    if (strlen(axes) == 3 && array->rank == 4 && (array->shape[0] == 3) != (array->shape[3] == 3))
        snprintf(array->layout, sizeof array->layout, array->shape[0] == 3 ? "c%s" : "%sc", axes);
}

void spacing_find(task_t *task, array_t *array, catalog_t *catalog, const entry_t *field)
{
    bool is_field = array->rank == 4 && (array->shape[0] == 3 || array->shape[3] == 3);
    if (!is_field || catalog->input->options->box[0] > 0)
        return;
    for (size_t k = 0; k < COUNT_OF(NAMES); k++) {
        const entry_t *entry[3];
        if (find(entry, catalog, field, NAMES[k])) {
            apply(task, array, catalog, entry);
            return;
        }
    }
}
