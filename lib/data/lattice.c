/* The values that each coordinate takes are the planes of the grid. Every crossing of planes must
 * then have one point, except that a measured plane may lack some. */
#include "config.h"

#include "data/lattice.h"

#include "base/memory.h"
#include "data/geometry.h"
#include "read/input.h"

enum { MOST_PLANES = 1 << 14, TIME = LATTICE_TIME };

/* Coordinates that differ by less than this share of the extent are in one plane. */
static const double SAME_PLANE = 1e-5;

/* An extent below this share of the largest is that of a slice, with its rounding errors. */
static const double FLAT = 1e-9;

#define SCATTERED                                                                                  \
    "derivatives need a grid along x, y and z; for scattered points, save the nine gradients "     \
    "instead"

typedef struct {
    task_t *task;
    const char *path;
    const file_variable_t *const *position;
    const uint64_t *line; /* of each point in a text, or NULL */
    double *value;        /* of one coordinate, at each point */
    double high[4], extent[4];
} list_t;

static bool read_positions(list_t *list, size_t count, int d)
{
    array_t *array = list->position[d] ? variable_open(list->task, list->position[d]) : NULL;
    bool found = array && array->read(list->task, array, list->value, 0, count);
    array_close(array);
    if (!found)
        return false;
    double low = INFINITY, high = -INFINITY;
    for (const double *x = list->value; x < list->value + count; x++) {
        low = *x < low ? *x : low;
        high = isnan(*x) ? INFINITY : *x > high ? *x : high;
    }
    list->high[d] = high;
    list->extent[d] = high - low;
    return isfinite(high - low) ||
           REFUSE(list, "some values of %c are out of range, or no numbers", "xyzt"[d]);
}

/* Each point of a line is a plane of its own, however many there are. Returns how many of the
 * values, from the first on, go the way of the sign; it is a line only if all do. */
static size_t take_line(lattice_t *l, const double *value, int d, int sign)
{
    size_t count = 1;
    while (count < l->count && sign * (value[count] - value[count - 1]) > 0)
        count++;
    if (count < l->count)
        return count;
    l->plane[d] = memory_array(l->side[d] = count, sizeof *value);
    for (size_t k = 0; k < count; k++) {
        l->place[k] = sign < 0 ? count - 1 - k : k;
        l->plane[d][l->place[k]] = value[k];
    }
    return count;
}

/* The first plane that is not below the value. Most points are in that of the last, or beside it.
 */
static inline size_t plane_from(const double *plane, size_t planes, double value, size_t last)
{
    size_t low = last > 1 && plane[last - 2] < value ? last - 1 : 0;
    for (size_t high = last + 1 < planes && plane[last + 1] >= value ? last + 1 : planes;
         low < high;)
        if (plane[(low + high) / 2] < value)
            low = (low + high) / 2 + 1;
        else
            high = (low + high) / 2;
    return low;
}

static void find_planes(lattice_t *l, const list_t *list, int d)
{
    size_t planes = 0, at = 0, stride = shape_count(l->side, d);
    const double *value = list->value, near = SAME_PLANE * list->extent[d];
    double *plane = l->plane[d] = memory_array(FLINT_MIN(l->count, MOST_PLANES), sizeof *plane);
    for (const double *x = value; x < value + l->count; x++) {
        if (x > value && *x == x[-1])
            continue;
        at = plane_from(plane, planes, *x - near, at);
        if (at < planes && plane[at] <= *x + near)
            continue;
        if (planes == MOST_PLANES) {
            REFUSE(list, "%c takes more than %d values\n" SCATTERED, "xyzt"[d], MOST_PLANES);
            return;
        }
        memmove(plane + at + 1, plane + at, (planes++ - at) * sizeof *plane);
        plane[at] = *x;
    }
    for (size_t k = 0; k < l->count; k++) {
        at =
            k > 0 && value[k] == value[k - 1] ? at : plane_from(plane, planes, value[k] - near, at);
        l->place[k] += stride * FLINT_MIN(at, planes - 1);
    }
    l->side[d] = planes;
}

/* The rows of a record come in the order of time. */
static void place_record(lattice_t *l, list_t *list)
{
    l->side[TIME] = l->count;
    for (size_t k = 0; k < l->count; k++)
        l->place[k] = k;
    size_t rising =
        read_positions(list, l->count, TIME) ? take_line(l, list->value, TIME, 1) : l->count;
    if (rising < l->count)
        REFUSE(list,
               "the time does not rise at %s %ju\nif the samples are evenly spaced, give the "
               "option dt",
               list->line ? "line" : "sample",
               (uintmax_t)(list->line ? list->line[rising] : rising + 1));
}

/* A time may also be that at which each point was measured, so it counts only if points repeat. */
static void place_points(lattice_t *l, list_t *list)
{
    const double *extent = list->extent;
    for (int d = 0; d < 3; d++)
        read_positions(list, l->count, d);
    double flat = FLAT * fmax(fmax(extent[0], extent[1]), extent[2]);
    bool is_line = (extent[0] > flat) + (extent[1] > flat) + (extent[2] > flat) == 1;
    for (int d = 0; d < 3; d++)
        if (extent[d] > flat && read_positions(list, l->count, d)) {
            l->reversed[d] = *list->value > list->high[d] - SAME_PLANE * extent[d];
            if (!is_line || take_line(l, list->value, d, l->reversed[d] ? -1 : 1) < l->count)
                find_planes(l, list, d);
        }
    if (shape_count(l->side, 3) == 1)
        place_record(l, list);
    else if (l->count / 2 >= shape_count(l->side, 3) && read_positions(list, l->count, TIME))
        find_planes(l, list, TIME);
}

/* `row` is that of a point which came before, or else the count. */
static void refuse_point(const lattice_t *l, const list_t *list, size_t place, size_t row)
{
    const uint64_t *line = list->line;
    const size_t *side = l->side;
    text_t point = {0};
    size_t first = 0;
    for (int d = 0; d < 3; d++)
        if (side[d] > 1)
            text_printf(&point, "%s%g", point.length ? ", " : "",
                        l->plane[d][place / shape_count(side, d) % side[d]]);
    while (first < row && l->place[first] != place)
        first++;
    if (row == l->count)
        REFUSE(list, "the point (%s) is missing: %zu rows for a grid of %zu x %zu x %zu",
               text_string(&point), row, side[0], side[1], side[2]);
    else if (line)
        task_fail(list->task,
                  "%s:%ju: the point (%s) is also on line %ju\n"
                  "a table has a row for each point, and a column t if it has several snapshots",
                  list->path, (uintmax_t)line[row], text_string(&point), (uintmax_t)line[first]);
    else
        REFUSE(list, "the point (%s) comes twice\n" SCATTERED, text_string(&point));
    text_clear(&point);
}

/* Whether a plane lacks only points in line with its last, which is no corner. */
static bool seems_cut_short(const lattice_t *l, const bool *filled)
{
    size_t width = l->side[0] > 1 ? l->side[0] : l->side[1], places = shape_count(l->side, 4);
    size_t row = l->place[l->count - 1] / width, column = l->place[l->count - 1] % width;
    bool seems = column % (width - 1) != 0 || (row != 0 && row + 1 != places / width);
    for (size_t place = 0; place < places && seems; place++)
        seems = filled[place] || place / width == row || place % width == column;
    return seems;
}

static void check_filled(lattice_t *l, const list_t *list)
{
    size_t places = shape_count(l->side, 4);
    bool *filled = memory_array(places, sizeof *filled), in_order = places == l->count;
    for (size_t k = 0; k < l->count && task_ok(list->task); k++) {
        if (filled[l->place[k]])
            refuse_point(l, list, l->place[k], k);
        filled[l->place[k]] = true;
        in_order &= l->place[k] == k;
    }
    if (places > l->count && (geometry_dimension(l->side) != 2 || seems_cut_short(l, filled)))
        refuse_point(l, list, (size_t)((bool *)memchr(filled, false, places) - filled), l->count);
    free(filled);
    if (in_order) {
        free(l->place);
        l->place = NULL;
    }
}

bool lattice_find(task_t *task, lattice_t *out, size_t count,
                  const file_variable_t *const position[4], const file_variable_t *listed)
{
    list_t list = {task, listed->description->path, position, .line = listed->description->line};
    *out = (lattice_t){count, .side = {1, 1, 1, 1}};
    if (!task_reserve(task, 18.0 * (double)count, list.path))
        return false;
    out->place = memory_array(count, sizeof *out->place);
    list.value = memory_resize(NULL, count * sizeof *list.value);
    place_points(out, &list);
    free(list.value);
    if (shape_count(out->side, 4) / 2 > count)
        REFUSE(&list, "its %zu points do not fill their grid of %zu x %zu x %zu\n" SCATTERED "%s",
               count, out->side[0], out->side[1], out->side[2],
               *listed->name
                   ? ""
                   : "\nif the columns are others, say which are the velocity in components");
    if (task_ok(task))
        check_filled(out, &list);
    return task_ok(task);
}

void lattice_clear(lattice_t *lattice)
{
    for (int d = 0; d <= TIME; d++)
        free(lattice->plane[d]);
    free(lattice->place);
}
