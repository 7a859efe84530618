/* A Gaussian filter is the product of one along each axis. Those within a plane are applied as it
 * is read, and the third in the store that then holds the field. */
#include "config.h"

#include "data/field.h"

#include <math.h>

#include "base/memory.h"
#include "data/fourier.h"
#include "data/store.h"
#include "data/workspace.h"

typedef struct {
    field_t field;
    store_t *store; /* a row has a plane of each channel */
} filtered_t;

typedef struct {
    task_t *task;
    field_t *rough;
    store_t *store;
    size_t row;
    fourier_axis_t axis[3];
} smoothing_t;

static void store_plane(void *data, size_t plane, double *space, int worker)
{
    const smoothing_t *s = data;
    size_t rows = s->rough->side[1], columns = s->rough->side[2];
    const grid_lines_t lines[3] = {[1] = {columns, 1, columns}, [2] = {rows, columns, 1}};
    (void)worker;
    if (!field_read_plane(s->task, s->rough, space, plane))
        return;
    for (double *values = space; values < space + s->row; values += rows * columns)
        for (int a = 1; a < 3; a++)
            if (s->rough->side[a] > 1)
                fourier_apply(s->axis + a, values, values, lines[a],
                              space + workspace_pitch(s->row));
    store_put(s->task, s->store, plane, space);
}

static void smooth_columns(const void *axis, double *block, size_t count, size_t pitch,
                           double *space)
{
    fourier_apply(axis, block, block, (grid_lines_t){count, 1, pitch}, space);
}

static bool read_strip(task_t *task, field_t *field, double *const channel[], strip_t strip)
{
    for (size_t c = 0; c < (size_t)field_recipe(field)->channels; c++)
        store_copy(task, ((filtered_t *)field)->store, channel[c], strip.plane,
                   (c * field->side[1] + strip.first) * field->side[2],
                   strip.rows * field->side[2]);
    return task_ok(task);
}

static void free_filtered(field_t *field)
{
    store_free(((filtered_t *)field)->store);
    free(field);
}

field_t *field_filtered(task_t *task, field_t *rough, double width)
{
    const size_t *side = rough->side;
    smoothing_t s = {task, rough, .row = (size_t)field_recipe(rough)->channels * side[1] * side[2]};
    if (!(s.store = store_new(task, rough->portion, side[0], s.row)))
        return NULL;
    for (int a = 0; a < 3; a++)
        fourier_axis_init_filter(s.axis + a, side[a], width / fabs(rough->geometry.spacing[a]));
    size_t space = workspace_pitch(s.row) + FLINT_MAX(s.axis[1].space, s.axis[2].space);
    if (field_for_planes(task, rough, "filtering the field", space, store_plane, &s) && side[0] > 1)
        store_change_columns(task, s.store, "filtering the field", s.axis->space, smooth_columns,
                             s.axis);
    for (int a = 0; a < 3; a++)
        fourier_axis_clear(s.axis + a);
    filtered_t *filtered = memory_array(1, sizeof *filtered);
    *filtered = (filtered_t){*rough, s.store};
    filtered->field.read = read_strip;
    filtered->field.free = free_filtered;
    if (task_ok(task))
        return &filtered->field;
    free_filtered(&filtered->field);
    return NULL;
}
