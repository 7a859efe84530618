/* A periodic, staggered field at the centres of its cells. Each component is shifted by half a step
 * along its own axis, in Fourier space. That of the slowest axis goes through a store; the other
 * two are shifted as their planes are read. */
#include "config.h"

#include "data/field.h"

#include "base/memory.h"
#include "data/fourier.h"
#include "data/store.h"
#include "data/workspace.h"

typedef struct {
    field_t field;
    task_t *task;
    field_t *staggered;
    store_t *store;
    fourier_axis_t axis[3];
} centred_t;

/* The channel that is shifted along an axis, or -1. */
static int own_channel(const field_t *field, int axis)
{
    return field->side[axis] > 1
               ? recipe_velocity(field_recipe(field), field->geometry.direction[axis])
               : -1;
}

static void store_plane(void *data, size_t plane, double *space, int worker)
{
    const centred_t *centred = data;
    field_t *field = centred->staggered;
    size_t area = field->side[1] * field->side[2];
    (void)worker;
    if (field_read_plane(centred->task, field, space, plane))
        store_put(centred->task, centred->store, plane,
                  space + (size_t)own_channel(field, 0) * area);
}

static void shift_columns(const void *axis, double *block, size_t count, size_t pitch,
                          double *space)
{
    fourier_apply(axis, block, block, (grid_lines_t){count, 1, pitch}, space);
}

static bool read_plane(task_t *task, field_t *field, double *const velocity[], strip_t plane)
{
    const centred_t *centred = (centred_t *)field;
    const int own[3] = {own_channel(field, 0), own_channel(field, 1), own_channel(field, 2)};
    size_t rows = field->side[1], columns = field->side[2];
    const grid_lines_t lines[3] = {[1] = {columns, 1, columns}, [2] = {rows, columns, 1}};
    double *space = workspace_new(task, FLINT_MAX(centred->axis[1].space, centred->axis[2].space));
    if (space && centred->staggered->read(task, centred->staggered, velocity, plane)) {
        for (int a = 1; a < 3; a++)
            if (own[a] >= 0)
                fourier_apply(centred->axis + a, velocity[own[a]], velocity[own[a]], lines[a],
                              space);
        if (own[0] >= 0)
            store_copy(task, centred->store, velocity[own[0]], plane.plane, 0, rows * columns);
    }
    free(space);
    return task_ok(task);
}

static void free_centred(field_t *field)
{
    centred_t *centred = (centred_t *)field;
    for (int a = 0; a < 3; a++)
        fourier_axis_clear(centred->axis + a);
    store_free(centred->store);
    free(field);
}

field_t *field_centred(task_t *task, field_t *staggered)
{
    const size_t *side = staggered->side;
    store_t *store = store_new(task, staggered->portion, side[0], side[1] * side[2]);
    if (!store)
        return NULL;
    centred_t *centred = memory_array(1, sizeof *centred);
    *centred = (centred_t){*staggered, task, staggered, .store = store};
    centred->field.read = read_plane;
    centred->field.free = free_centred;
    for (int a = 0; a < 3; a++) {
        fourier_axis_init_shift(centred->axis + a, side[a], -0.5 * staggered->geometry.stagger[a]);
        centred->field.geometry.stagger[a] = 0;
    }
    size_t space = (size_t)field_recipe(staggered)->channels * side[1] * side[2];
    if (own_channel(staggered, 0) >= 0 &&
        field_for_planes(task, staggered, "centring the field", space, store_plane, centred))
        store_change_columns(task, store, "centring the field", centred->axis->space, shift_columns,
                             centred->axis);
    if (task_ok(task))
        return &centred->field;
    free_centred(&centred->field);
    return NULL;
}
