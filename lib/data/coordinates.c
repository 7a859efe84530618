#include "config.h"

#include "data/coordinates.h"

#include <float.h>
#include <math.h>

/* Coordinates may have been rounded: by so much of a step, and to single precision. */
static const double STEP_TOLERANCE = 0.01;

typedef struct {
    const window_t *window;
    uint64_t offset;
} column_view_t;

static double value_at(const column_view_t *column, uint64_t position)
{
    array_t *array = column->window->array;
    double value = NAN;
    array->read(column->window->task, array, &value, column->offset + position, 1);
    return value;
}

/* The one axis along which the column differs between the corners of the grid, or -1. */
static int varying_axis(const column_view_t *column)
{
    const view_t *view = &column->window->view;
    double corner[8];
    for (int k = 0; k < 8; k++) {
        uint64_t position = 0;
        for (int a = 0; a < 3; a++)
            position += (k >> a & 1) * (view->side[a] - 1) * view->stride[a];
        corner[k] = value_at(column, position);
    }
    for (int a = 0; a < 3; a++) {
        double tolerance = FLT_EPSILON * fabs(corner[7] - corner[0]);
        bool alone = tolerance > 0;
        for (int k = 0; k < 8; k++)
            alone &= fabs(corner[k] - corner[k >> a & 1 ? 7 : 0]) <= tolerance;
        if (alone)
            return a;
    }
    return -1;
}

/* Returns 0 if the steps are not even. */
static double even_spacing(const column_view_t *column, int axis)
{
    size_t steps = column->window->view.side[axis] - 1;
    uint64_t stride = column->window->view.stride[axis];
    double first = value_at(column, 0), last = value_at(column, steps * stride);
    double spacing = (last - first) / (double)steps;
    double tolerance = STEP_TOLERANCE * fabs(spacing) + FLT_EPSILON * fmax(fabs(first), fabs(last));
    for (size_t k = 1; k < steps; k++)
        if (!(fabs(value_at(column, k * stride) - first - (double)k * spacing) <= tolerance))
            return 0;
    return spacing;
}

bool coordinates_find(coordinates_t *out, const window_t *window, const axes_t *axes)
{
    const uint64_t *velocity = axes->view.offset;
    size_t number[3] = {0};
    *out = (coordinates_t){0};
    for (size_t k = 0; k < axes->columns && task_ok(window->task); k++) {
        column_view_t column = {window, k * axes->column_stride};
        bool taken = column.offset == velocity[0] || column.offset == velocity[1] ||
                     column.offset == velocity[2];
        int axis = taken ? -1 : varying_axis(&column);
        if (axis < 0)
            continue;
        double spacing = even_spacing(&column, axis), known = out->spacing[axis];
        if (known == 0) {
            out->spacing[axis] = spacing;
            number[axis] = k + 1;
        } else if (spacing != 0 && fabs(spacing / known - 1) > FLT_EPSILON) {
            out->conflicting = true;
        }
    }
    out->found = number[0] && number[1] && number[2];
    for (int a = 0; a < 3 && out->found; a++) {
        if (out->spacing[a] == 0)
            task_fail(window->task,
                      "%s: the coordinates in column %zu are not evenly spaced\n"
                      "interpolate the field to a uniform grid, or save its nine gradients",
                      window->path, number[a]);
        for (int b = 0; b < 3; b++)
            out->direction[a] += number[b] < number[a];
    }
    return task_ok(window->task);
}
