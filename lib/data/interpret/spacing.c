/* The spacing along each axis: from the option `box`, or else from a coordinate, or else from a box
 * of 2 pi. A coordinate always gives the sign, and the positions of a stretched axis. */
#include "config.h"

#include "data/interpret/inquiry.h"

/* Lengths that differ by less than this share agree. */
static const double SAME_LENGTH = 0.005;

/* The points that the option spans. */
static double box_points(const inquiry_t *q, int axis)
{
    return (double)(q->side[axis] - (q->extra[axis] == 1));
}

static double box_length(const inquiry_t *q, const char *order, int axis)
{
    int d = order[axis] - 'x';
    return !q->has_box
               ? 2 * M_PI
               : q->options
                     ->box[q->options->box_of_plane ? place_among(inquiry_span(q, order), d) : d];
}

geometry_t spacing_for(const inquiry_t *q, const char *order)
{
    geometry_t g = {0};
    for (int a = 0; a < 3; a++) {
        const coordinate_t *c = inquiry_along(q, order, a);
        int told = c->step < 0 ? -q->options->staggered : q->options->staggered;
        g.direction[a] = order[a] - 'x';
        g.spacing[a] = c->name && (c->stretched || !q->has_box)
                           ? c->step
                           : copysign(box_length(q, order, a) / box_points(q, a), c->step);
        g.position[a] = c->stretched && c->count == q->side[a] ? c->position : NULL;
        g.stagger[a] = q->side[a] == 1 ? 0 : told ? told : c->stagger;
    }
    return g;
}

/* The file leaves open which of two steps is that of x. */
static const char *sort_steps(const inquiry_t *q, geometry_t *usual)
{
    if (geometry_dimension(q->side) < 3)
        return "  warning: its last step is taken as dx; if it is not, give box\n";
    geometry_t other = *usual;
    other.spacing[0] = usual->spacing[2];
    other.spacing[2] = usual->spacing[0];
    double as_usual = order_divergence(q, *usual), as_other = order_divergence(q, other);
    if (as_other < CLEARLY_SMALLER * as_usual) {
        *usual = other;
        return "  its steps are taken as dx, dy, dz, which has the smaller divergence\n";
    }
    return as_usual <= CLEARLY_SMALLER * as_other
               ? ""
               : "  warning: its steps are taken as dz, dy, dx; if they are not, give box\n";
}

static void check_axis(inquiry_t *q, int a)
{
    const coordinate_t *c = inquiry_along(q, q->layout->order, a);
    char name = q->layout->order[a];
    double box = box_length(q, q->layout->order, a), step = fabs(c->step),
           extent = step * (double)(c->count - 1);
    double spacing = q->place->geometry.spacing[a];
    if (c->stretched && c->count != q->side[a])
        REFUSE(q,
               "the coordinate %s has %zu uneven values, but %c has %zu points\ncheck the option "
               "layout",
               c->name, c->count, name, q->side[a]);
    if (c->stretched && q->has_box && (box < (1 - SAME_LENGTH) * extent || box > extent + 4 * step))
        REFUSE(q, "%c is stretched, and its coordinate spans %g\nleave out the option box", name,
               extent);
    if (c->stagger && c->staggered != name - 'x')
        REFUSE(q,
               "%c is staggered along %c, which is not its own axis\ninterpolate the components to "
               "the same points",
               'u' + c->staggered, name);
    if (c->name && q->has_box && fabs(spacing / c->step - 1) > SAME_LENGTH)
        text_printf(&q->notes, "  warning: its coordinates give a box of %.6g along %c\n",
                    step * box_points(q, a), name);
    if (q->layout->is_record)
        text_add(&q->notes, c->stretched ? "  its times are not evenly spaced\n" : "");
    else if (c->stretched)
        text_printf(&q->notes, "  %c %sis stretched\n", name, spacing < 0 ? "falls, and " : "");
    else if (spacing < 0)
        text_printf(&q->notes, "  %c falls\n", name);
}

bool spacing_settle(inquiry_t *q)
{
    geometry_t *g = &q->place->geometry;
    *g = spacing_for(q, q->layout->order);
    if (q->assembly->file[0]->steps_unsorted && !q->has_box)
        text_add(&q->notes, sort_steps(q, g));
    for (int a = 0; a < 3; a++) {
        check_axis(q, a);
        q->place->box[g->direction[a]] =
            fabs(g->spacing[a]) * (box_points(q, a) - (g->position[a] != NULL));
        q->place->stretched |= g->position[a] != NULL;
        g->position[a] = NULL;
    }
    if (geometry_is_staggered(g))
        text_add(&q->notes, "  staggered; the gradients are taken at the centres of its cells\n");
    return task_ok(q->task);
}
