/* A field from its Fourier modes. They are summed in a store, first along y and then plane by
 * plane, so the axes of the field are those of the modes: y, z, x. */
#include "config.h"

#include "data/field.h"

#include <math.h>

#include "base/memory.h"
#include "data/fourier.h"
#include "data/store.h"
#include "data/workspace.h"

enum { NUMBERS_PER_MODE = 6 };

typedef struct {
    field_t field;
    store_t *store; /* a row has a plane of u, of v and of w */
    size_t half;    /* modes along x */
    size_t pitch;   /* between the components in a row */
} summed_t;

typedef struct {
    task_t *task;
    summed_t *summed;
    const modes_t *modes;
    double lowest[3]; /* wavenumber along x, y and z, over the largest of the three */
    double largest;
    fftw_plan plane;
} synthesis_t;

/* Turns vorticity into u = i k × omega / k², which is 0 at k = 0. */
static void uncurl(double mode[3][2], const double k[3], double unit)
{
    double square = k[0] * k[0] + k[1] * k[1] + k[2] * k[2], omega[3][2];
    double factor = square > 0 ? 1 / (square * unit) : 0;
    memcpy(omega, mode, sizeof omega);
    for (int c = 0; c < 3; c++) {
        int a = (c + 1) % 3, b = (c + 2) % 3;
        mode[c][0] = -factor * (k[a] * omega[b][1] - k[b] * omega[a][1]);
        mode[c][1] = factor * (k[a] * omega[b][0] - k[b] * omega[a][0]);
    }
}

static bool allow_modes(const synthesis_t *synthesis, const double *numbers, size_t count, size_t y)
{
    size_t half = synthesis->summed->half;
    for (size_t i = 0; i < count; i++)
        if (!isfinite(numbers[i]))
            return task_fail(synthesis->task,
                             "the Fourier mode at (%zu, %zu, %zu), counted from 0, is not finite, "
                             "and every point of the field depends on it",
                             y, i / NUMBERS_PER_MODE / half, i / NUMBERS_PER_MODE % half);
    return true;
}

/* The space holds a spare row, and the modes as they are read. */
static void store_modes(void *data, size_t y, double *space, int worker)
{
    const synthesis_t *synthesis = data;
    const summed_t *summed = synthesis->summed;
    const size_t *side = summed->field.side;
    array_t *modes = synthesis->modes->array;
    size_t count = side[1] * summed->half * NUMBERS_PER_MODE;
    double *row = store_place(summed->store, y, space), *numbers = space + 3 * summed->pitch;
    (void)worker;
    if (!modes->read(synthesis->task, modes, numbers, (uint64_t)y * count, count) ||
        !allow_modes(synthesis, numbers, count, y))
        return;
    /* A mean flow has no gradient, and would only cost digits. */
    if (y == 0)
        memset(numbers, 0, NUMBERS_PER_MODE * sizeof *numbers);

    memset(row, 0, 3 * summed->pitch * sizeof *row);
    double k[3] = {0, synthesis->lowest[1] * fourier_wavenumber(y, side[0]), 0}, mode[3][2];
    for (size_t z = 0, m = 0; z < side[1]; z++) {
        k[2] = synthesis->lowest[2] * fourier_wavenumber(z, side[1]);
        for (size_t x = 0; x < summed->half; x++, m++) {
            k[0] = synthesis->lowest[0] * fourier_wavenumber(x, side[2]);
            memcpy(mode, numbers + m * NUMBERS_PER_MODE, sizeof mode);
            if (synthesis->modes->of_vorticity)
                uncurl(mode, k, synthesis->largest);
            for (size_t c = 0; c < 3; c++)
                memcpy(row + c * summed->pitch + 2 * m, mode[c], sizeof mode[c]);
        }
    }
    store_put(synthesis->task, summed->store, y, row);
}

static void sum_columns(const void *axis, double *block, size_t count, size_t pitch, double *space)
{
    fourier_sum(axis, block, (grid_lines_t){count, 1, pitch}, space);
}

static void sum_plane(void *data, size_t y, double *space, int worker)
{
    const synthesis_t *synthesis = data;
    const summed_t *summed = synthesis->summed;
    double *row = store_get(synthesis->task, summed->store, y, space);
    (void)worker;
    if (!row)
        return;
    size_t columns = summed->field.side[2];
    for (double *plane = row; plane < row + 3 * summed->pitch; plane += summed->pitch) {
        fftw_execute_dft_c2r(synthesis->plane, (fftw_complex *)plane, plane);
        /* FFTW leaves each line as long as its modes were. */
        for (size_t z = 1; z < summed->field.side[1]; z++)
            memmove(plane + z * columns, plane + z * 2 * summed->half, columns * sizeof *plane);
    }
    store_put(synthesis->task, summed->store, y, row);
}

static void synthesise(task_t *task, summed_t *summed, const modes_t *modes, const double box[3])
{
    const size_t *side = summed->field.side;
    size_t row = 3 * summed->pitch;
    double shortest = fmin(box[0], fmin(box[1], box[2]));
    synthesis_t synthesis = {task, summed, modes, .largest = 2 * M_PI / shortest,
                             .plane = fourier_plan_plane(side[1], side[2])};
    for (int d = 0; d < 3; d++)
        synthesis.lowest[d] = shortest / box[d];
    fourier_axis_t axis;
    fourier_axis_init(&axis, side[0], summed->field.geometry.spacing[0]);

    field_for_planes(task, &summed->field, "taking the modes", 2 * row, store_modes, &synthesis);
    store_change_columns(task, summed->store, "summing the modes", axis.space, sum_columns, &axis);
    field_for_planes(task, &summed->field, "making the field", row, sum_plane, &synthesis);

    fourier_axis_clear(&axis);
    fourier_plan_free(synthesis.plane);
}

static bool read_strip(task_t *task, field_t *field, double *const velocity[], strip_t strip)
{
    const summed_t *summed = (summed_t *)field;
    for (size_t c = 0; c < 3; c++)
        store_copy(task, summed->store, velocity[c], strip.plane,
                   c * summed->pitch + strip.first * field->side[2], strip.rows * field->side[2]);
    return task_ok(task);
}

static void free_summed(field_t *field)
{
    store_free(((summed_t *)field)->store);
    free(field);
}

/* Half the modes of 2n points and of 2n + 1 are as many. The side is even, as in TurTLE, unless an
 * odd one makes the grid a cube. */
static size_t side_along_x(const size_t shape[3])
{
    return shape[0] == shape[1] && shape[0] / 2 + 1 == shape[2] ? shape[0] : 2 * (shape[2] - 1);
}

field_t *field_from_modes(task_t *task, const modes_t *modes, const double box[3])
{
    const size_t *shape = modes->side;
    if (!shape[0] || !shape[1] || shape[2] < 2) {
        task_fail(task, "Fourier modes must be complex, with the shape (ny, nz, nx/2 + 1, 3)");
        return NULL;
    }
    double plane_bytes = (double)shape[1] * (double)shape[2] * NUMBERS_PER_MODE * sizeof(double);
    if (!task_reserve(task, 2 * plane_bytes, "a plane of Fourier modes"))
        return NULL;

    summed_t *summed = memory_array(1, sizeof *summed);
    field_t *field = &summed->field;
    *field = (field_t){.side = {shape[0], shape[1], side_along_x(shape)},
                       .geometry.direction = {1, 2, 0},
                       .portion = modes->portion,
                       .read = read_strip,
                       .free = free_summed};
    for (int axis = 0; axis < 3; axis++)
        field->geometry.spacing[axis] =
            box[field->geometry.direction[axis]] / (double)field->side[axis];
    summed->half = shape[2];
    summed->pitch = workspace_pitch(2 * shape[1] * shape[2]);
    summed->store = store_new(task, field->portion, shape[0], 3 * summed->pitch);
    if (summed->store)
        synthesise(task, summed, modes, box);
    if (task_ok(task))
        return field;
    free_summed(field);
    return NULL;
}
