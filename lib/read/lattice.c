#include "config.h"

#include "read/lattice.h"

#include <math.h>

#include "base/memory.h"
#include "read/held.h"

enum { MOST_PLANES = 1 << 14 };

/* Coordinates that differ by less than this share of the extent are in one plane. */
static const double SAME_PLANE = 1e-5;

/* What single precision may do to a coordinate, as a share of the largest. */
static const double NOISE = 1e-6;

/* However few digits were printed, a plane may be off by no more than this share of a step. */
static const double MOST_OFFSET = 0.15;

static const char SCATTERED[] = "derivatives need a uniform grid; for scattered points, save the "
                                "nine gradients instead";

typedef struct {
    char name;
    double *plane; /* ascending */
    size_t planes;
    double step;
} axis_t;

static double coordinate(const rows_t *rows, size_t row, const axis_t *axis)
{
    return rows->value[row * COLUMNS_POINT + COLUMNS_VELOCITY + (size_t)(axis->name - 'x')];
}

/* The first plane that is not below the value. */
static size_t plane_from(const axis_t *axis, double value)
{
    size_t low = 0;
    for (size_t high = axis->planes; low < high;) {
        size_t middle = (low + high) / 2;
        if (axis->plane[middle] < value)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static bool find_planes(task_t *task, axis_t *axis, const rows_t *rows, const char *path)
{
    double low = INFINITY, high = -INFINITY;
    for (size_t row = 0; row < rows->count; row++) {
        low = fmin(low, coordinate(rows, row, axis));
        high = fmax(high, coordinate(rows, row, axis));
    }
    if (!(high > low))
        return task_fail(task,
                         "%s: every point has %c = %g, so it is a single plane\n"
                         "the nine gradients need a field in three dimensions",
                         path, axis->name, low);
    double near = SAME_PLANE * (high - low);
    for (size_t row = 0; row < rows->count && task_ok(task); row++) {
        double value = coordinate(rows, row, axis);
        size_t at = plane_from(axis, value - near);
        if (at < axis->planes && axis->plane[at] <= value + near)
            continue;
        if (axis->planes == MOST_PLANES)
            return task_fail(task, "%s: %c takes more than %d values\n%s", path, axis->name,
                             MOST_PLANES, SCATTERED);
        memmove(axis->plane + at + 1, axis->plane + at, (axis->planes++ - at) * sizeof value);
        axis->plane[at] = value;
    }
    if (!task_ok(task))
        return false;
    axis->step = (axis->plane[axis->planes - 1] - axis->plane[0]) / (double)(axis->planes - 1);
    return isnormal(axis->step) ||
           task_fail(task, "%s: the values of %c are out of range", path, axis->name);
}

/* Whether every plane from `least` on, in size, is printed with no digit below `unit`. */
static bool are_multiples(const axis_t *axis, double least, double unit)
{
    for (size_t k = 0; k < axis->planes; k++)
        if (fabs(axis->plane[k]) >= least && fabs(remainder(axis->plane[k], unit)) > 1e-6 * unit)
            return false;
    return true;
}

/* A unit in the last digit of the largest coordinates, which have the fewest decimals. */
static double printing_error(const axis_t *axis)
{
    double largest = fmax(fabs(axis->plane[0]), fabs(axis->plane[axis->planes - 1]));
    double decade = pow(10, floor(log10(largest))), unit = decade;
    while (unit > NOISE * largest && !are_multiples(axis, decade, unit))
        unit /= 10;
    return unit + NOISE * largest;
}

static bool check_uniform(task_t *task, const axis_t *axis, const char *path)
{
    const double *plane = axis->plane;
    double tolerance = fmin(printing_error(axis), MOST_OFFSET * axis->step);
    size_t widest = 1, narrowest = 1;
    bool uniform = true;
    for (size_t k = 1; k < axis->planes; k++) {
        uniform &= fabs(plane[k] - plane[0] - (double)k * axis->step) <= tolerance;
        if (plane[k] - plane[k - 1] > plane[widest] - plane[widest - 1])
            widest = k;
        if (plane[k] - plane[k - 1] < plane[narrowest] - plane[narrowest - 1])
            narrowest = k;
    }
    return uniform ||
           task_fail(task,
                     "%s: the grid is not uniform: %c steps from %g to %g, but from %g to %g\n%s",
                     path, axis->name, plane[narrowest - 1], plane[narrowest], plane[widest - 1],
                     plane[widest], SCATTERED);
}

static size_t point_of(const axis_t axis[3], const rows_t *rows, size_t row)
{
    size_t point = 0;
    for (const axis_t *along = axis + 3; along-- > axis;) {
        size_t plane = plane_from(along, coordinate(rows, row, along) - along->step / 2);
        point = point * along->planes + FLINT_MIN(plane, along->planes - 1);
    }
    return point;
}

static void refuse_repeat(task_t *task, const axis_t axis[3], const rows_t *rows, size_t row,
                          const char *path)
{
    size_t first = 0, point = point_of(axis, rows, row);
    while (point_of(axis, rows, first) != point)
        first++;
    task_fail(task,
              "%s:%ju: the point (%g, %g, %g) is also on line %ju\n"
              "a table holds one snapshot, with a row for each point",
              path, (uintmax_t)rows->line[row], coordinate(rows, row, axis),
              coordinate(rows, row, axis + 1), coordinate(rows, row, axis + 2),
              (uintmax_t)rows->line[first]);
}

static array_t *fill_grid(task_t *task, const axis_t axis[3], const rows_t *rows, const char *path)
{
    size_t nx = axis[0].planes, ny = axis[1].planes, nz = axis[2].planes, points = nx * ny * nz;
    if (points / 2 > rows->count)
        task_fail(task, "%s: its %zu points do not fill their grid of %zu x %zu x %zu\n%s", path,
                  rows->count, nx, ny, nz, SCATTERED);
    if (!task_ok(task) || !task_reserve(task, (double)points * (3 * sizeof(double) + 1), path))
        return NULL;
    double *velocity = memory_array(points, 3 * sizeof *velocity);
    bool *filled = memory_array(points, sizeof *filled);
    for (size_t row = 0; row < rows->count && task_ok(task); row++) {
        size_t point = point_of(axis, rows, row);
        if (filled[point])
            refuse_repeat(task, axis, rows, row, path);
        filled[point] = true;
        memcpy(velocity + 3 * point, rows->value + row * COLUMNS_POINT, 3 * sizeof *velocity);
    }
    for (size_t point = 0; point < points && task_ok(task); point++)
        if (!filled[point])
            task_fail(
                task,
                "%s: the point (%g, %g, %g) is missing: %zu rows for a grid of %zu x %zu x %zu",
                path, axis[0].plane[point % nx], axis[1].plane[point / nx % ny],
                axis[2].plane[point / nx / ny], rows->count, nx, ny, nz);
    free(filled);
    if (!task_ok(task)) {
        free(velocity);
        return NULL;
    }
    array_t *array = held_field(velocity, (size_t[]){nz, ny, nx});
    memcpy(array->layout, "zyxc", sizeof "zyxc");
    array->may_repeat_planes = true;
    for (int k = 0; k < 3; k++)
        array->spacing[k] = axis[k].step;
    return array;
}

array_t *lattice_field(task_t *task, const rows_t *rows, const char *path)
{
    axis_t axis[3];
    double *planes = memory_array(3 * MOST_PLANES, sizeof *planes);
    bool uniform = true;
    for (int k = 0; k < 3 && uniform; k++) {
        axis[k] = (axis_t){.name = "xyz"[k], .plane = planes + k * MOST_PLANES};
        uniform = find_planes(task, axis + k, rows, path) && check_uniform(task, axis + k, path);
    }
    array_t *array = uniform ? fill_grid(task, axis, rows, path) : NULL;
    free(planes);
    return array;
}
