/* Where the points of a field are. A coordinate is attached to an axis; or it is a variable x, y or
 * z, along one line or at every point; or it is a column beside the velocity, as in rows of x, y,
 * z, u, v, w. Its lengths are converted so that gradients are in 1/s. The times of a record become
 * lengths along x. */
#include "config.h"

#include <float.h>

#include "data/interpret/inquiry.h"

/* An even coordinate may be off by this share of a step, besides its rounding to single precision.
 * However few digits were printed, it may be off by no more than the last. */
static const double TOLERANCE = 1e-3, COLUMN_TOLERANCE = 0.01, MOST_OFFSET = 0.15;

/* What single precision may do to a coordinate, as a share of the largest. */
static const double NOISE = 1e-6;

enum { SEVERAL_AXES = -1, CONSTANT = -2 };

/* A unit in the last digit of the largest coordinates, which have the fewest decimals. */
static double printing_error(const coordinate_t *c)
{
    double largest = fmax(fabs(c->position[0]), fabs(c->position[c->count - 1]));
    double decade = pow(10, floor(log10(largest))), unit = decade;
    for (size_t k = 0; k < c->count && unit > NOISE * largest;)
        if (fabs(c->position[k]) >= decade && fabs(remainder(c->position[k], unit)) > 1e-6 * unit)
            unit /= 10;
        else
            k++;
    return unit + NOISE * largest;
}

/* Reads an axis of a view of one component, which may have the faces between the points. The result
 * has a name only if it rises or falls throughout. */
static coordinate_t read_line(inquiry_t *q, array_t *array, const view_t *view, int axis,
                              bool faces, double tolerance)
{
    size_t count = view->side[axis], at_once = view->stride[axis] == 1 ? count : 1;
    double *x = assembly_room(q->assembly, count), offset = 0;
    for (size_t k = 0; k < count && task_ok(q->task); k += at_once)
        array->read(q->task, array, x + k, *view->offset + k * view->stride[axis], at_once);
    if (!task_ok(q->task))
        return (coordinate_t){0};
    coordinate_t c = {.position = x, .count = count - faces};
    for (size_t k = 0; k < c.count && faces; k++)
        x[k] = (x[k] + x[k + 1]) / 2;
    c.step = (x[c.count - 1] - *x) / (double)(c.count - 1);
    for (size_t k = 0; k < c.count; k++) {
        if (!isnormal(c.step) || (k > 0 && !((x[k] - x[k - 1]) / c.step > 0)))
            return (coordinate_t){0};
        offset = fmax(offset, fabs(x[k] - *x - (double)k * c.step));
    }
    double slack = tolerance * fabs(c.step) + FLT_EPSILON * (fabs(*x) + fabs(x[c.count - 1]));
    c.stretched = offset > slack && offset > fmin(q->has_box ? INFINITY : printing_error(&c),
                                                  MOST_OFFSET * fabs(c.step));
    c.name = "of a column";
    return c;
}

/* The last long axes of a variable. NumPy may keep it in the order opposite to the field's. */
static view_t view_of(const inquiry_t *q, const file_variable_t *variable)
{
    bool opposite = variable->column_major != q->assembly->chosen.part[0]->column_major;
    int dimension = geometry_dimension(q->side);
    view_t view = {.side = {1, 1, 1}};
    uint64_t stride = 1;
    for (int own = variable->rank - 1, k = 0; own >= 0 && k < dimension; own--)
        if (variable->axis[own].length != 1) {
            int a = opposite ? 3 - dimension + k++ : 2 - k++;
            view.stride[a] = stride;
            stride *= view.side[a] = variable->axis[own].length;
        }
    return view;
}

/* One that is a line has the axis -1. The option `box` stands in for one that is of no use. */
static coordinate_t read_variable(inquiry_t *q, const file_variable_t *variable, int axis,
                                  bool faces)
{
    const char *unit = variable_unit_text(variable);
    view_t view =
        axis < 0 ? (view_t){{variable_shape(NULL, variable)}, .stride = {1}} : view_of(q, variable);
    array_t *array = values_of(q->task, variable);
    coordinate_t c = read_line(q, array, &view, FLINT_MAX(axis, 0), faces, TOLERANCE);
    array_close(array);
    bool is_angle = unit && strcasestr(unit, "degree"), usable = c.name && !is_angle;
    if (!usable && !q->has_box)
        REFUSE(q,
               "the coordinate %s %s\nif the grid is uniform, and x, y and z rise along it, give "
               "the option box",
               variable->name,
               is_angle ? "is in degrees, which are no length"
                        : "neither rises nor falls throughout");
    c.name = variable->name;
    c.variable = variable;
    return usable ? c : (coordinate_t){0};
}

/* The axis of a variable that is this axis of the grid, or one of no name. */
static axis_t axis_of(const inquiry_t *q, const file_variable_t *part, int axis)
{
    uint64_t stride = 1;
    for (int a = part->rank - 1; a >= 0; stride *= part->axis[a--].length)
        if (stride == q->layout->view.stride[axis] && part->axis[a].length == q->side[axis])
            return part->axis[a];
    return (axis_t){0};
}

static coordinate_t read_attached(inquiry_t *q, const file_variable_t *part, int axis)
{
    const file_variable_t *line =
        description_find(part->description, axis_of(q, part, axis).coordinate);
    bool fits = line && line->rank == 1 && variable_is_real(line) &&
                line->axis->length - q->side[axis] <= 1;
    return fits ? read_variable(q, line, -1, line->axis->length > q->side[axis])
                : (coordinate_t){0};
}

/* On a staggered grid, one component has a coordinate of its own, half a step from the others'. */
static coordinate_t find_attached(inquiry_t *q, int axis)
{
    const selection_t *chosen = &q->assembly->chosen;
    coordinate_t own[3] = {{0}};
    const char *name[3] = {0};
    for (int k = 0; k < chosen->parts; k++) {
        axis_t of_part = axis_of(q, chosen->part[k], axis);
        bool is_shared = own->name && of_part.coordinate && !strcmp(of_part.coordinate, own->name);
        own[k] = is_shared && chosen->part[k]->description == own->variable->description
                     ? *own
                     : read_attached(q, chosen->part[k], axis);
        name[k] = of_part.name;
    }
    if (!own[0].name || !own[1].name || !own[2].name) {
        if (name[0] && name[1] && name[2] && !q->options->staggered &&
            !strcmp(name[0], name[1]) + !strcmp(name[1], name[2]) + !strcmp(name[0], name[2]) == 1)
            text_add(&q->notes,
                     "  warning: one component has an axis of its own; see the option staggered\n");
        return own[own[0].name ? 0 : own[1].name ? 1 : 2];
    }
    size_t middle = (own->count - 1) / 2;
    coordinate_t usual = own[own[1].position[middle] == own[2].position[middle]];
    const double *x = usual.position + middle;
    for (int k = 0; k < 3; k++) {
        double shift = (own[k].position[middle] - x[0]) / (x[1] - x[0]);
        bool opposed = own[k].step * usual.step < 0;
        if (fabs(shift) < MOST_OFFSET && !opposed)
            continue;
        if (fabs(fabs(shift) - 0.5) > MOST_OFFSET || usual.stagger || opposed)
            REFUSE(q,
                   "the coordinates %s and %s of the components do not match\ninterpolate them to "
                   "the same points",
                   usual.name, own[k].name);
        usual.stagger = shift > 0 ? 1 : -1;
        usual.staggered = k;
    }
    return usual;
}

/* The one axis along which the values of a view differ. It looks at the ends of each axis and at a
 * point between, and allows so much of the mean step. */
static int varying_axis(const inquiry_t *q, array_t *array, const view_t *view, double tolerance)
{
    double value[27] = {0};
    for (int k = 0; k < 27 && task_ok(q->task); k++) {
        uint64_t at = *view->offset;
        for (int a = 0, digits = k; a < 3; a++, digits /= 3)
            at += (digits % 3 == 2 ? view->side[a] - 1 : digits % 3 * view->side[a] / 3) *
                  view->stride[a];
        array->read(q->task, array, value + k, at, 1);
    }
    double span = fabs(value[26] - value[0]);
    for (int a = 0, unit = 1; a < 3; a++, unit *= 3) {
        double slack =
            tolerance * span / (double)view->side[a] + FLT_EPSILON * (span + fabs(*value));
        bool alone = span > 2 * slack && view->side[a] > 1;
        for (int k = 0; k < 27; k++)
            alone &= fabs(value[k] - value[k / unit % 3 * unit]) <= slack;
        if (alone)
            return a;
    }
    return view->side[0] == 1 && value[6] == *value && value[18] == *value ? CONSTANT
                                                                           : SEVERAL_AXES;
}

static bool is_side(const inquiry_t *q, uint64_t count)
{
    return count > 1 && (count == q->side[0] || count == q->side[1] || count == q->side[2]);
}

static bool is_line(const inquiry_t *q, const file_variable_t *variable)
{
    uint64_t count = variable_shape(NULL, variable);
    return variable_long_axes(variable) == 1 && (is_side(q, count) || is_side(q, count - 1));
}

/* It may also have the corners of the cells. */
static bool fits_grid(const file_variable_t *variable, const void *inquiry)
{
    const inquiry_t *q = inquiry;
    view_t view = view_of(q, variable);
    size_t extra = view.side[2] - q->side[2];
    bool fits = extra <= 1;
    for (int a = 0; a < 2; a++)
        fits &= q->side[a] == 1 || view.side[a] == q->side[a] + extra;
    return fits || is_line(q, variable);
}

/* The axis of the field that has the name of the line's, or -1. */
static int axis_named_as(const inquiry_t *q, const file_variable_t *line)
{
    for (int a = 0; a < 3 && line->rank == 1 && line->axis->name; a++) {
        const char *name = axis_of(q, *q->assembly->chosen.part, a).name;
        if (name && strcmp(name, line->axis->name) == 0)
            return a;
    }
    return -1;
}

/* Where a file has more coordinates than the grid has axes, the layout chooses. */
static bool find_named(inquiry_t *q)
{
    const file_variable_t *named[3];
    int axis[3], dimension = geometry_dimension(q->side), placed = 0;
    unsigned span = 0;
    usual_positions(q->task, named, &q->assembly->chosen, fits_grid, q);
    for (int d = 0; d < 3; d++)
        if (named[d]) {
            view_t view = view_of(q, named[d]);
            array_t *array = values_of(q->task, named[d]);
            axis[d] = varying_axis(q, array, &view, MOST_OFFSET);
            span |= (unsigned)(dimension == 3 || axis[d] != CONSTANT) << d;
            array_close(array);
        }
    if (__builtin_popcount(span) > dimension || q->layout->stated)
        span &= inquiry_span(q, q->layout->order);
    if (__builtin_popcount(span) != dimension)
        return false;
    coordinate_t found[3] = {{0}};
    char order[4] = "???";
    for (int d = 0; d < 3; d++) {
        if (!(span >> d & 1))
            continue;
        bool along_line = is_line(q, named[d]);
        int a = along_line ? axis_named_as(q, named[d]) : axis[d];
        if (along_line)
            found[d] = read_variable(q, named[d], -1, !is_side(q, variable_shape(NULL, named[d])));
        else if (a >= 0)
            found[d] = read_variable(q, named[d], a, view_of(q, named[d]).side[a] > q->side[a]);
        if (a >= 0 && order[a] == '?' && ++placed)
            order[a] = (char)('x' + d);
        else if (!along_line && !q->has_box)
            REFUSE(q,
                   "the grid is curved or turned: %s changes along several axes\n"
                   "interpolate the field to a grid along x, y and z, or save its nine gradients",
                   named[d]->name);
    }
    order_complete(order);
    q->span = span;
    q->by_direction = placed < dimension;
    memcpy(q->meshed, order, q->by_direction ? 0 : sizeof order);
    for (int a = 0; a < 3; a++)
        q->along[a] = found[q->by_direction ? a : order[a] - 'x'];
    return true;
}

/* Of two columns that change along one axis, an even one is preferred. */
static void find_columns(inquiry_t *q)
{
    const layout_t *layout = q->layout;
    view_t view = layout->view;
    size_t number[3] = {0};
    for (size_t k = 1; k <= layout->columns && task_ok(q->task); k++) {
        *view.offset = (k - 1) * layout->column_stride;
        bool taken = false;
        for (int c = 0; c < view.components; c++)
            taken |= *view.offset == layout->view.offset[c];
        int a = taken ? -1 : varying_axis(q, q->assembly->array, &view, 0);
        coordinate_t c = a < 0
                             ? (coordinate_t){0}
                             : read_line(q, q->assembly->array, &view, a, false, COLUMN_TOLERANCE);
        if (!c.name)
            continue;
        coordinate_t *known = q->along + a;
        if (known->name && !q->has_box && c.stretched != known->stretched)
            text_printf(&q->notes, "  warning: the uneven column %zu is taken for no coordinate\n",
                        c.stretched ? k : number[a]);
        else if (known->name && !q->has_box &&
                 (c.stretched || fabs(c.step / known->step - 1) > FLT_EPSILON))
            REFUSE(q, "more than three columns could be its coordinates\n%s",
                   c.stretched ? "save it without the others" : "give its lengths in box");
        if (!known->name || (known->stretched && !c.stretched)) {
            *known = c;
            number[a] = k;
        }
    }
    int flat = 3 - geometry_dimension(q->side);
    if (!number[0] + !number[1] + !number[2] > flat)
        memset(q->along, 0, sizeof q->along);
    else
        for (int a = 0; a < 3; a++)
            q->suggested[a] =
                (char)(a < flat ? 'z' - a
                                : 'x' - flat + (number[0] < number[a]) + (number[1] < number[a]) +
                                      (number[2] < number[a]));
}

static void scale(coordinate_t *c, double factor)
{
    c->step *= factor;
    for (size_t k = 0; k < c->count && c->position; k++)
        c->position[k] *= factor;
}

/* Lengths get the unit that the velocity covers in a second, or else all that of the first. */
static void convert(inquiry_t *q)
{
    const selection_t *chosen = &q->assembly->chosen;
    const char *last = chosen->part[chosen->parts - 1]->standard_name;
    unit_t speed = variable_unit(*chosen->part, true);
    bool has_speed = speed.quantity == QUANTITY_SPEED, converted = false, doubtful = false;
    double reference = has_speed ? speed.size : 0;
    for (coordinate_t *c = q->along; c < q->along + 3; c++) {
        if (!c->variable)
            continue;
        unit_t length = variable_unit(c->variable, false);
        bool known = length.quantity == QUANTITY_LENGTH;
        reference = reference != 0 || !known ? reference : length.size;
        converted |= known && length.size != reference;
        doubtful |= known ? !has_speed && length.size != 1
                          : has_speed && (speed.size != 1 || variable_unit_text(c->variable));
        bool opposed = c->variable->downward && last && strstr(last, "upward") == last;
        scale(c, (opposed ? -1 : 1) * (known ? length.size / reference : 1));
    }
    if (converted && !q->has_box)
        text_printf(&q->notes, "  lengths are converted%s\n",
                    doubtful ? " to one unit" : ", so that gradients are in 1/s");
    if (doubtful && !q->has_box)
        text_add(&q->notes, "  warning: lengths and speeds do not both have a known unit\n");
}

/* By Taylor's hypothesis, what passes the probe at the time t lay at x = -U t. */
static bool find_times(inquiry_t *q)
{
    coordinate_t *c = q->along + 2;
    *c = q->options->dt != 0 ? (coordinate_t){"dt", .count = q->side[2], .step = q->options->dt}
                             : read_attached(q, *q->assembly->chosen.part, 2);
    unit_t unit = c->variable ? variable_unit(c->variable, false) : (unit_t){0};
    scale(c, -q->layout->speed * (unit.quantity == QUANTITY_TIME ? unit.size : 1));
    return c->name || REFUSE(q, "the record has no times\ngive the option dt");
}

bool coordinates_find(inquiry_t *q)
{
    int dimension = geometry_dimension(q->side), attached = 0;
    if (q->layout->is_record)
        return find_times(q);
    for (int a = 3 - dimension; a < 3; a++) {
        q->along[a] = find_attached(q, a);
        attached += q->along[a].name != NULL;
    }
    /* What is attached to an axis i, j or k may only count its points. */
    if ((attached < dimension || !strpbrk(q->assembly->letter, "xyz")) && !find_named(q) &&
        !attached)
        find_columns(q);
    convert(q);
    return task_ok(q->task);
}
