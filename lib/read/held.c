#include "config.h"

#include "read/held.h"

#include "base/memory.h"

typedef struct {
    array_t array;
    double *velocity;
} held_t;

static bool read_held(task_t *task, array_t *array, double *out, uint64_t first, size_t count)
{
    memcpy(out, ((held_t *)array)->velocity + first, count * sizeof *out);
    return task_ok(task);
}

static void clear_held(array_t *array)
{
    free(((held_t *)array)->velocity);
}

array_t *held_field(double *velocity, const size_t side[3])
{
    held_t *held = memory_array(1, sizeof *held);
    held->velocity = velocity;
    held->array = (array_t){.rank = 4,
                            .shape = {side[0], side[1], side[2], 3},
                            .content = CONTENT_VELOCITY,
                            .selected = true,
                            .snapshots = 1,
                            .read = read_held,
                            .clear = clear_held};
    return &held->array;
}

bool held_sides(task_t *task, size_t side[3], size_t points, const input_t *input)
{
    const load_options_t *options = input->options;
    if (options->rank != 3 && options->rank != 4)
        return task_fail(task,
                         "%s: it has the velocity at %zu points, but not their grid\n"
                         "give its three sides, slowest first, as shape=[nz, ny, nx]",
                         input->path, points);
    memcpy(side, options->shape, 3 * sizeof *side);
    if ((double)side[0] * (double)side[1] * (double)side[2] != (double)points)
        return task_fail(task, "%s: it has %zu points, but `shape` asks for %zu x %zu x %zu",
                         input->path, points, side[0], side[1], side[2]);
    return true;
}
