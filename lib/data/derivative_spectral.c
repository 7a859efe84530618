/* A spectral derivative needs transforms along its own axis alone. Those along the slowest axis
 * are taken first, in a store. The field is then read again, and the other two are taken plane by
 * plane, so that only three of the nine gradients are ever held whole. */
#include "config.h"

#include "data/derivative.h"

#include "data/fourier.h"
#include "data/stencil.h"
#include "data/store.h"
#include "data/workspace.h"

/* Shares of the time, for the display of progress. The first two are for each store. */
static const double READING_COST = 1, DIFFERENTIATING_COST = 2, SUMMING_COST = 7;

typedef struct {
    task_t *task;
    field_t *field;
    const tiles_t *tiles;
    const recipe_t *recipe;
    store_t *store[MOST_ORDER + 1]; /* by their order; a row has a plane of each channel */
    int order;                      /* of the store that is being made */
    size_t area, planes;            /* the latter of the work space */
    fourier_axis_t axis[3];
    _Atomic uint64_t left_out;
} spectral_t;

static void store_plane(void *data, size_t plane, double *space, int worker)
{
    const spectral_t *spectral = data;
    store_t *store = spectral->store[spectral->order];
    double *row = store_place(store, plane, space);
    (void)worker;
    if (field_read_plane(spectral->task, spectral->field, row, plane))
        store_put(spectral->task, store, plane, row);
}

static void differentiate_columns(const void *data, double *block, size_t count, size_t pitch,
                                  double *space)
{
    const spectral_t *spectral = data;
    for (int k = 0; k < spectral->order; k++)
        fourier_apply(spectral->axis, block, block, (grid_lines_t){count, 1, pitch}, space);
}

/* Whether a row is ready as it comes from the last store that is read, and so needs no room. */
static bool stays_in_place(const spectral_t *spectral, int row)
{
    int order = derivative_order(spectral->field, row, 0);
    return order == spectral->order && order == ingredient_order(spectral->recipe->row + row);
}

static void differentiate_in_plane(const spectral_t *spectral, double *out, const double *in,
                                   int row, double *space)
{
    size_t rows = spectral->field->side[1], columns = spectral->field->side[2];
    const grid_lines_t lines[3] = {[1] = {columns, 1, columns}, [2] = {rows, columns, 1}};
    for (int axis = 1; axis < 3; axis++)
        for (int k = derivative_order(spectral->field, row, axis); k > 0; k--, in = out)
            fourier_apply(spectral->axis + axis, out, in, lines[axis], space);
    if (in != out)
        memcpy(out, in, spectral->area * sizeof *out);
}

/* The space holds a plane of each channel, one of each row that needs room, and what the transforms
 * need. */
static void send_plane(void *data, size_t plane, double *space, int worker)
{
    spectral_t *spectral = data;
    const recipe_t *recipe = spectral->recipe;
    size_t pitch = workspace_pitch(spectral->area);
    const double *derived[BATCH_ROWS] = {0};
    double *out = space + (size_t)recipe->channels * pitch;
    field_read_plane(spectral->task, spectral->field, space, plane);
    for (int order = 0; order <= spectral->order; order++) {
        const double *channels =
            order ? store_get(spectral->task, spectral->store[order], plane, space) : space;
        for (int r = 0; r < recipe->rows && task_ok(spectral->task); r++) {
            if (recipe->row[r].kind != ROW_DERIVED ||
                derivative_order(spectral->field, r, 0) != order)
                continue;
            derived[r] = channels + recipe->row[r].source * spectral->area;
            if (stays_in_place(spectral, r))
                continue;
            differentiate_in_plane(spectral, out, derived[r], r, space + spectral->planes * pitch);
            derived[r] = out;
            out += pitch;
        }
    }
    if (task_ok(spectral->task))
        spectral->left_out += tiles_send_plane(spectral->tiles, derived, plane, worker);
}

static bool make_stores(spectral_t *spectral)
{
    for (int r = 0; r < spectral->recipe->rows; r++)
        for (int order = derivative_order(spectral->field, r, 0); order > 0; order--)
            if (!spectral->store[order] && task_ok(spectral->task))
                spectral->store[order] =
                    store_new(spectral->task, spectral->field->portion, spectral->field->side[0],
                              (size_t)spectral->recipe->channels * spectral->area);
    return task_ok(spectral->task);
}

static void fill_stores(spectral_t *spectral, task_plan_t *progress)
{
    size_t row = (size_t)spectral->recipe->channels * spectral->area;
    while (spectral->order < MOST_ORDER && spectral->store[spectral->order + 1]) {
        store_t *store = spectral->store[++spectral->order];
        task_plan_step(progress, NULL, READING_COST);
        field_for_planes(spectral->task, spectral->field, "reading the field", row, store_plane,
                         spectral);
        if (task_plan_step(progress, NULL, DIFFERENTIATING_COST))
            store_change_columns(spectral->task, store, "differentiating", spectral->axis->space,
                                 differentiate_columns, spectral);
    }
}

static void send_planes(spectral_t *spectral)
{
    const field_t *field = spectral->field;
    fourier_axis_t *axis = spectral->axis;
    for (int a = 0; a < 3; a++)
        fourier_axis_init(axis + a, field->side[a], field->geometry.spacing[a]);
    int stores = 0;
    for (int order = 1; order <= MOST_ORDER; order++)
        stores += spectral->store[order] != NULL;
    task_plan_t progress =
        task_plan(spectral->task, stores * (READING_COST + DIFFERENTIATING_COST) + SUMMING_COST);
    fill_stores(spectral, &progress);
    task_plan_step(&progress, NULL, SUMMING_COST);
    for (int r = 0; r < spectral->recipe->rows; r++)
        spectral->planes +=
            spectral->recipe->row[r].kind == ROW_DERIVED && !stays_in_place(spectral, r);
    size_t space = spectral->planes * workspace_pitch(spectral->area) +
                   FLINT_MAX(axis[1].space, axis[2].space);
    field_for_planes(spectral->task, field, "summing over the field", space, send_plane, spectral);
    task_plan_end(&progress);
    for (int a = 0; a < 3; a++)
        fourier_axis_clear(axis + a);
}

uint64_t derivative_spectral(task_t *task, field_t *field, const tiles_t *tiles)
{
    const recipe_t *recipe = field_recipe(field);
    spectral_t spectral = {task,
                           field,
                           tiles,
                           recipe,
                           .area = field->side[1] * field->side[2],
                           .planes = (size_t)recipe->channels};
    double plane_bytes = 3.0 * recipe->channels * (double)spectral.area * sizeof(double);
    if (task_reserve(task, plane_bytes, "a plane of gradients") && make_stores(&spectral))
        send_planes(&spectral);
    for (int order = 1; order <= MOST_ORDER; order++)
        store_free(spectral.store[order]);
    return spectral.left_out;
}
