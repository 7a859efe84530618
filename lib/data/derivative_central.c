/* Central differences. Each job rolls a window of planes through a slab of the field. */
#include "config.h"

#include "data/derivative.h"

#include "data/workspace.h"

enum { MOST_REACH = 3, MOST_WINDOW = 2 * MOST_REACH + 1 };

/* A slab rereads the planes around it, so it is thick, unless that would leave threads idle. */
enum { SLAB_PLANES = 32 };

/* For each reach, the weights of f(x + h) - f(x - h), f(x + 2h) - f(x - 2h), ... */
static const double WEIGHT[MOST_REACH][MOST_REACH] = {
    {1.0 / 2}, {2.0 / 3, -1.0 / 12}, {3.0 / 4, -3.0 / 20, 1.0 / 60}};

typedef struct {
    task_t *task;
    field_t *field;
    const tiles_t *tiles;
    size_t reach;
    size_t margin;     /* points next to each face that get no gradient */
    size_t first, end; /* planes of all the jobs */
    size_t slab;       /* planes of each job */
    size_t pitch;      /* between planes in the work space */
    _Atomic uint64_t left_out;
} central_t;

/* `line[reach + k]` holds the values k points further along the axis. Differences come before
 * weights, so that a mean flow cancels exactly. */
static void differentiate(const central_t *central, int axis, double *restrict out,
                          const double *const line[], size_t count)
{
    size_t reach = central->reach;
    const double *centre = line[reach], *ahead[MOST_REACH], *behind[MOST_REACH];
    double weight[MOST_REACH];
    for (size_t k = 0; k < MOST_REACH; k++) {
        /* Terms beyond the reach have no weight. */
        ahead[k] = k < reach ? line[reach + k + 1] : centre;
        behind[k] = k < reach ? line[reach - k - 1] : centre;
        weight[k] = WEIGHT[reach - 1][k] / central->field->spacing[axis];
    }
    /* The last term denies a gradient to a point whose own value is not finite. */
    for (size_t i = 0; i < count; i++)
        out[i] = weight[0] * (ahead[0][i] - behind[0][i]) +
                 weight[1] * (ahead[1][i] - behind[1][i]) +
                 weight[2] * (ahead[2][i] - behind[2][i]) + 0 * centre[i];
}

/* Where on an axis the k-th point lies, counting from the start of the first stencil. */
static size_t wrapped(const central_t *central, int axis, size_t k)
{
    size_t side = central->field->side[axis];
    return (k + central->margin + side - central->reach) % side;
}

/* Returns the row from the start of its first stencil to the end of its last. */
static const double *extended(const central_t *central, const double *row, double *spare)
{
    size_t reach = central->reach, side = central->field->side[2];
    if (central->margin > 0)
        return row;
    memcpy(spare, row + side - reach, reach * sizeof *row);
    memcpy(spare + reach, row, side * sizeof *row);
    memcpy(spare + reach + side, row, reach * sizeof *row);
    return spare;
}

/* Takes the derivatives of one component along each axis, in the middle plane of the window. */
static void differentiate_plane(const central_t *central, double *const out[3],
                                const double *const window[], double *spare)
{
    size_t reach = central->reach, side = central->field->side[2], count = central->tiles->side[2];
    for (size_t r = 0; r < central->tiles->side[1]; r++) {
        size_t row = (r + central->margin) * side;
        const double *along = extended(central, window[reach] + row, spare), *line[3][MOST_WINDOW];
        for (size_t k = 0; k <= 2 * reach; k++) {
            line[0][k] = window[k] + row + central->margin;
            line[1][k] = window[reach] + wrapped(central, 1, r + k) * side + central->margin;
            line[2][k] = along + k;
        }
        for (int axis = 0; axis < 3; axis++)
            differentiate(central, axis, out[axis] + r * count, line[axis], count);
    }
}

/* The work space holds nine planes of gradients, a ring of planes of velocity, and a spare row. */
static double *in_ring(const central_t *central, double *space, size_t k, int component)
{
    return space + (9 + 3 * (k % (2 * central->reach + 1)) + (size_t)component) * central->pitch;
}

static size_t planes_of_space(const central_t *central)
{
    return 9 + 3 * (2 * central->reach + 1);
}

static void send_plane(central_t *central, size_t plane, double *space, int worker)
{
    const double *gradient[9], *window[MOST_WINDOW];
    for (int c = 0; c < 3; c++) {
        double *out[3];
        for (int axis = 0; axis < 3; axis++) {
            int index = derivative_index(central->field, c, axis);
            gradient[index] = out[axis] = space + index * central->pitch;
        }
        for (size_t k = 0; k < MOST_WINDOW; k++)
            window[k] = in_ring(central, space, plane + k, c);
        differentiate_plane(central, out, window,
                            space + planes_of_space(central) * central->pitch);
    }
    central->left_out += tiles_send_plane(central->tiles, gradient, plane, worker);
}

static void send_slab(void *data, size_t index, double *space, int worker)
{
    central_t *central = data;
    field_t *field = central->field;
    size_t first = central->first + index * central->slab, lag = 2 * central->reach;
    size_t end = FLINT_MIN(first + central->slab, central->end);
    for (size_t k = first; k < end + lag && task_ok(central->task); k++) {
        double *velocity[3];
        for (int c = 0; c < 3; c++)
            velocity[c] = in_ring(central, space, k, c);
        if (!field->read_plane(central->task, field, velocity, wrapped(central, 0, k)))
            return;
        if (k >= first + lag)
            send_plane(central, k - lag, space, worker);
    }
}

uint64_t derivative_central(task_t *task, field_t *field, size_t reach, const tiles_t *tiles)
{
    size_t first = portion_first(field->portion, tiles->side[0]);
    size_t planes = portion_end(field->portion, tiles->side[0]) - first;
    size_t threads = (size_t)task->threads;
    if (planes == 0)
        return 0;
    central_t central = {task,
                         field,
                         tiles,
                         reach,
                         .margin = (field->side[0] - tiles->side[0]) / 2,
                         .first = first,
                         .end = first + planes,
                         .slab = FLINT_MIN(SLAB_PLANES, (planes + threads - 1) / threads),
                         .pitch = workspace_pitch(field->side[1] * field->side[2])};
    size_t space = planes_of_space(&central) * central.pitch + field->side[2] + 2 * reach;
    workspace_for(task, "summing over the field", (planes + central.slab - 1) / central.slab, space,
                  send_slab, &central);
    return central.left_out;
}
