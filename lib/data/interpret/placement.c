#include "config.h"

#include "data/interpret/placement.h"

#include <math.h>

#include "base/memory.h"
#include "data/interpret/excerpt.h"
#include "data/interpret/taylor.h"

/* Divergences below this may differ by the error of the differences alone. */
static const double DIVERGENCE_NOISE = 0.1;

/* Lengths that differ by less than this share agree. */
static const double SAME_LENGTH = 0.005;

enum { ORDER_COUNT = 6 };
static const int ORDERS[ORDER_COUNT][3] = {{2, 1, 0}, {0, 1, 2}, {2, 0, 1},
                                           {1, 0, 2}, {1, 2, 0}, {0, 2, 1}};

typedef struct {
    placement_t *out;
    const assembly_t *assembly;
    const load_options_t *options;
    layout_t *layout;
    window_t window; /* of one snapshot */
    excerpt_t excerpt;
    coordinates_t coordinates;
    bool repeats[3];  /* the last plane is the first again */
    size_t ghosts[3]; /* planes beyond one period, if they are more than that */
    const char *order_ground;
    text_t notes;
} inquiry_t;

static const coordinate_t *coordinate_of(const inquiry_t *inquiry, int axis)
{
    return coordinates_along(&inquiry->coordinates, axis, inquiry->out->geometry.direction[axis]);
}

/* The points that the option `box` spans. */
static double box_points(const inquiry_t *inquiry, int axis)
{
    return (double)(inquiry->layout->view.side[axis] - inquiry->repeats[axis]);
}

static int dimension_of(const inquiry_t *inquiry)
{
    return geometry_dimension(inquiry->layout->view.side);
}

static unsigned span_of(const inquiry_t *inquiry, const int direction[3])
{
    return geometry_span(inquiry->layout->view.side, direction);
}

/* What the option gives for an axis, or 0. */
static double given_box(const inquiry_t *inquiry, const int direction[3], int axis)
{
    const load_options_t *options = inquiry->options;
    return options
        ->box[options->box_of_plane ? place_among(span_of(inquiry, direction), direction[axis])
                                    : direction[axis]];
}

/* What the geometry would be, if the axes had these directions. */
static geometry_t geometry_for(const inquiry_t *inquiry, const int direction[3])
{
    const load_options_t *options = inquiry->options;
    geometry_t g = {0};
    for (int a = 0; a < 3; a++) {
        const coordinate_t *c = coordinates_along(&inquiry->coordinates, a, direction[a]);
        double box = options->box[0] != 0 ? given_box(inquiry, direction, a) : 2 * M_PI;
        bool stated = c->name && (c->stretched || options->box[0] == 0);
        g.direction[a] = direction[a];
        g.spacing[a] = stated ? c->step : copysign(box / box_points(inquiry, a), c->step);
        g.position[a] =
            c->stretched && c->count == inquiry->layout->view.side[a] ? c->position : NULL;
        g.stagger[a] = inquiry->layout->view.side[a] == 1 ? 0
                       : options->staggered ? options->staggered * (c->step < 0 ? -1 : 1)
                                            : c->stagger;
    }
    return g;
}

static bool fits_lengths(const inquiry_t *inquiry, const int direction[3])
{
    bool fits = inquiry->coordinates.by_direction;
    for (int a = 3 - dimension_of(inquiry); a < 3; a++)
        fits &= inquiry->coordinates.along[direction[a]].count == inquiry->layout->view.side[a];
    return fits;
}

static layout_t in_order(const inquiry_t *inquiry, const int direction[3])
{
    layout_t layout = *inquiry->layout;
    layout_set_directions(&layout, direction);
    return layout;
}

/* The order that has clearly the smallest divergence among those allowed, or -1. */
static int clearest(const double divergence[ORDER_COUNT], const bool *allowed)
{
    for (int best = 0; best < ORDER_COUNT; best++) {
        bool clear = allowed[best];
        for (int k = 0; k < ORDER_COUNT; k++)
            clear &= k == best || !allowed[k] ||
                     hypot(divergence[best], DIVERGENCE_NOISE) < CLEARLY_SMALLER * divergence[k];
        if (clear)
            return best;
    }
    return -1;
}

/* The axes of a plane or a line keep their set of directions, and may only trade them. */
static void find_possible(bool possible[ORDER_COUNT], const inquiry_t *inquiry)
{
    int direction[3];
    layout_get_directions(direction, inquiry->layout);
    unsigned span =
        inquiry->coordinates.span ? inquiry->coordinates.span : span_of(inquiry, direction);
    for (int k = 0; k < ORDER_COUNT; k++)
        possible[k] = span_of(inquiry, ORDERS[k]) == span &&
                      (dimension_of(inquiry) > 1 || ORDERS[k][0] > ORDERS[k][1]);
}

static bool refuse_order(const inquiry_t *inquiry, const double *divergence, const bool *possible)
{
    text_t list = {0};
    for (int k = 0, listed = 0; k < ORDER_COUNT; k++)
        if (possible[k]) {
            layout_t layout = in_order(inquiry, ORDERS[k]);
            text_printf(&list, "%s\"%s\" %.2f", listed++ % 3 ? ", " : "\n  ", layout.letters,
                        divergence[k]);
        }
    task_fail(inquiry->window.task,
              "%s: no order of the axes has clearly the smallest divergence\n"
              "give layout, from slowest to fastest, and box if its sides differ\n%s"
              "the relative divergence of each layout is:%s",
              inquiry->window.path,
              dimension_of(inquiry) == 3 && inquiry->layout->view.components < 3
                  ? "frames of a plane have t in the place of z\n"
                  : "",
              text_string(&list));
    text_clear(&list);
    return false;
}

/* A slice of a flow has a divergence in either order. Its rows are taken to run along x, as those
 * of a picture do, unless the other order has less. Returns -1 then. */
static int order_of_picture(const inquiry_t *inquiry, const double *divergence,
                            const bool *possible)
{
    int usual = -1, other = -1;
    for (int k = 0; k < ORDER_COUNT; k++)
        if (possible[k])
            *((ORDERS[k][1] > ORDERS[k][2]) != inquiry->assembly->column_major ? &usual : &other) =
                k;
    return usual >= 0 && other >= 0 && divergence[usual] <= divergence[other] ? usual : -1;
}

static bool guess_order(inquiry_t *inquiry, const double *divergence, const bool *possible)
{
    bool fits[ORDER_COUNT];
    int fitting = 0;
    for (int k = 0; k < ORDER_COUNT; k++)
        fitting += fits[k] = possible[k] && fits_lengths(inquiry, ORDERS[k]);
    int best = clearest(divergence, fitting ? fits : possible);
    const int *direction = best < 0 ? ORDERS[0] : ORDERS[best];
    if (best >= 0) {
        inquiry->order_ground = dimension_of(inquiry) == 1 ? ""
                                : fitting == 1             ? ", by the lengths of its coordinates"
                                                           : ", which has the smallest divergence";
    } else if (inquiry->coordinates.suggests_order) {
        direction = inquiry->coordinates.direction;
        inquiry->order_ground = ", by the order of its coordinates";
    } else if (dimension_of(inquiry) == 2 &&
               (best = order_of_picture(inquiry, divergence, possible)) >= 0) {
        direction = ORDERS[best];
        text_add(&inquiry->notes,
                 "  warning: that order is a guess; if it is wrong, give layout\n");
    } else if (dimension_of(inquiry) == 3 && inquiry->assembly->chosen.convention->likely_zyx) {
        text_add(&inquiry->notes, "  warning: that order is ASTR's; the numbers do not show one\n");
    } else {
        return refuse_order(inquiry, divergence, possible);
    }
    layout_set_directions(inquiry->layout, direction);
    return true;
}

static double divergence_of(const inquiry_t *inquiry, const geometry_t *geometry)
{
    return excerpt_divergence(
        &inquiry->excerpt, geometry,
        layout_components(inquiry->layout, span_of(inquiry, geometry->direction)));
}

/* A stated order holds against the numbers, unless it was itself open to two readings. */
static bool settle_order(inquiry_t *inquiry)
{
    layout_t *layout = inquiry->layout;
    double divergence[ORDER_COUNT];
    bool possible[ORDER_COUNT];
    find_possible(possible, inquiry);
    for (int k = 0; k < ORDER_COUNT; k++) {
        geometry_t geometry = geometry_for(inquiry, ORDERS[k]);
        divergence[k] = possible[k] ? divergence_of(inquiry, &geometry) : 1;
    }
    if (inquiry->coordinates.states_order && !*inquiry->options->layout) {
        layout_set_directions(layout, inquiry->coordinates.direction);
        layout->stated = true;
    }
    layout_t meshed = in_order(inquiry, inquiry->coordinates.direction);
    if (layout->overruled ||
        (inquiry->coordinates.states_order && strcmp(meshed.letters, layout->letters) != 0))
        text_add(&inquiry->notes, "  warning: the file names its axes in another order\n");
    if (!layout->stated && !guess_order(inquiry, divergence, possible))
        return false;
    int best = clearest(divergence, possible);
    layout_t likelier = best < 0 ? *layout : in_order(inquiry, ORDERS[best]);
    if (strcmp(likelier.letters, layout->letters) == 0)
        return true;
    text_printf(&inquiry->notes, "  warning: layout=\"%s\" would give a much smaller divergence\n",
                likelier.letters);
    return !layout->two_readings ||
           task_fail(inquiry->window.task,
                     "%s: the array is column-major, so that layout means \"%s\"\n"
                     "from slowest to fastest, but \"%s\" has the smallest divergence;\n"
                     "give one of these two as layout",
                     inquiry->window.path, layout->letters, likelier.letters);
}

/* The file leaves open which of two steps is that of x. */
static void sort_steps(inquiry_t *inquiry)
{
    geometry_t *usual = &inquiry->out->geometry, other = *usual;
    if (dimension_of(inquiry) < 3) {
        text_add(&inquiry->notes,
                 "  warning: its last step is taken as dx; if it is not, give box\n");
        return;
    }
    other.spacing[0] = usual->spacing[2];
    other.spacing[2] = usual->spacing[0];
    double as_usual = divergence_of(inquiry, usual);
    double as_other = divergence_of(inquiry, &other);
    if (as_other < CLEARLY_SMALLER * as_usual) {
        *usual = other;
        text_add(&inquiry->notes,
                 "  its steps are taken as dx, dy, dz, which has the smaller divergence\n");
    } else if (as_usual > CLEARLY_SMALLER * as_other) {
        text_add(&inquiry->notes,
                 "  warning: its steps are taken as dz, dy, dx; if they are not, give box\n");
    }
}

static void check_axis(inquiry_t *inquiry, int a)
{
    const coordinate_t *c = coordinate_of(inquiry, a);
    const geometry_t *g = &inquiry->out->geometry;
    const char *path = inquiry->window.path;
    char name = (char)('x' + g->direction[a]);
    double box = given_box(inquiry, g->direction, a),
           extent = fabs(c->step) * (double)(c->count - 1);
    if (c->stretched && !g->position[a])
        task_fail(inquiry->window.task,
                  "%s: the coordinate %s has %zu uneven values, but %c has %zu points\n"
                  "check the option layout",
                  path, c->name, c->count, name, inquiry->layout->view.side[a]);
    if (c->stretched && box != 0 &&
        (box < (1 - SAME_LENGTH) * extent || box > extent + 4 * fabs(c->step)))
        task_fail(inquiry->window.task,
                  "%s: %c is stretched, and its coordinate spans %g\n"
                  "leave out the option box",
                  path, name, extent);
    if (c->stagger && c->staggered != g->direction[a])
        task_fail(inquiry->window.task,
                  "%s: %c is staggered along %c, which is not its own axis\n"
                  "interpolate the components to the same points",
                  path, "uvw"[c->staggered], name);
    if (c->name && fabs(g->spacing[a] / c->step - 1) > SAME_LENGTH && box != 0)
        text_printf(&inquiry->notes, "  warning: its coordinates give a box of %.6g along %c\n",
                    fabs(c->step) * box_points(inquiry, a), name);
    if (inquiry->layout->is_record)
        text_add(&inquiry->notes, c->stretched ? "  its times are not evenly spaced\n" : "");
    else if (c->stretched || g->spacing[a] < 0)
        text_printf(&inquiry->notes, "  %c %s\n", name,
                    !c->stretched ? "falls"
                    : c->step < 0 ? "falls, and is stretched"
                                  : "is stretched");
}

static bool settle_spacing(inquiry_t *inquiry)
{
    placement_t *out = inquiry->out;
    int direction[3];
    layout_get_directions(direction, inquiry->layout);
    out->geometry = geometry_for(inquiry, direction);
    if (inquiry->assembly->file[0]->steps_unsorted && inquiry->options->box[0] == 0)
        sort_steps(inquiry);
    for (int a = 0; a < 3; a++) {
        check_axis(inquiry, a);
        bool stretched = out->geometry.position[a] != NULL;
        out->box[direction[a]] =
            fabs(out->geometry.spacing[a]) * (box_points(inquiry, a) - stretched);
        out->stretched |= stretched;
        out->geometry.position[a] = NULL;
    }
    if (geometry_is_staggered(&out->geometry))
        text_add(&inquiry->notes,
                 "  staggered; the gradients are taken at the centres of its cells\n");
    return task_ok(inquiry->window.task);
}

/* The points are counted in the order of the file. */
static bool cut_region(placement_t *out, const assembly_t *assembly, const layout_t *layout)
{
    int direction[3] = {2, 1, 0};
    if (layout->grid)
        layout_get_directions(direction, layout);
    const load_options_t *options = assembly->options;
    int dimension = geometry_dimension(layout->view.side);
    unsigned span = geometry_span(layout->view.side, direction);
    if (options->ranges % 3 && options->ranges != dimension)
        return task_fail(assembly->task, "%s: region must have a range for each of the %d axes",
                         assembly->path, dimension);
    for (int a = 0; a < 3; a++) {
        size_t side = layout->view.side[a];
        int slot = options->ranges == 3 ? direction[a]
                   : side > 1           ? place_among(span, direction[a])
                                        : 2;
        const size_t *range = options->region[slot];
        if (range[1] > side)
            return task_fail(assembly->task,
                             "%s: region asks for point %zu along %c, but there are %zu",
                             assembly->path, range[1], 'x' + direction[a], side);
        out->side[a] = *range ? range[1] - range[0] + 1 : side;
        out->first[a] = !*range                                   ? 0
                        : assembly->points.reversed[direction[a]] ? side - range[1]
                                                                  : range[0] - 1;
    }
    return true;
}

/* Without coordinates, nothing tells whether the box is meant with the ghost cells or without. */
static bool allow_ghosts(const inquiry_t *inquiry)
{
    const int *direction = inquiry->out->geometry.direction;
    size_t range[3][2];
    bool doubtful = false;
    for (int a = 0; a < 3; a++) {
        size_t ghosts = inquiry->ghosts[a] + inquiry->repeats[a];
        range[direction[a]][0] = 1 + ghosts / 2;
        range[direction[a]][1] = inquiry->layout->view.side[a] - (ghosts + 1) / 2;
        doubtful |= inquiry->ghosts[a] &&
                    (!coordinate_of(inquiry, a)->name || inquiry->options->box[0] != 0);
    }
    return !doubtful || **inquiry->options->region ||
           task_fail(inquiry->window.task,
                     "%s: its outer planes are ghost cells, which repeat those at the other end\n"
                     "give region=[%zu..%zu, %zu..%zu, %zu..%zu], and in box the lengths of the\n"
                     "whole file: its points, with the ghost cells, times their spacing",
                     inquiry->window.path, range[0][0], range[0][1], range[1][0], range[1][1],
                     range[2][0], range[2][1]);
}

/* An axis keeps at most one period. Less than a period is not periodic, whatever its faces show. */
static bool settle_faces(inquiry_t *inquiry, answer_t stated)
{
    placement_t *out = inquiry->out;
    answer_t asked = inquiry->options->periodic;
    bool whole[3], cut = false;
    for (int a = 0; a < 3; a++) {
        size_t extra = inquiry->ghosts[a] + inquiry->repeats[a],
               period = inquiry->layout->view.side[a] - extra;
        whole[a] =
            stated ? stated == ANSWER_YES : extra || excerpt_is_periodic(&inquiry->excerpt, a);
        out->side[a] = FLINT_MIN(out->side[a], period);
        cut |= out->side[a] < period;
    }
    window_t used = inquiry->window;
    used.view = view_cut(used.view, out->first, out->side);
    if (cut) {
        excerpt_clear(&inquiry->excerpt);
        excerpt_init(&inquiry->excerpt, &used);
    }
    if (inquiry->excerpt.has_invalid && !inquiry->options->skip_invalid &&
        inquiry->layout->snapshots == 1 && task_ok(used.task))
        return window_fail_invalid(&used);
    out->periodic = task_ok(used.task);
    if (geometry_dimension(out->side) == 0)
        return task_fail(used.task, "%s: region has only one point", used.path);
    for (int a = 0; a < 3 && out->periodic; a++)
        out->periodic = out->side[a] == 1 ? true
                        : out->side[a] + inquiry->ghosts[a] + inquiry->repeats[a] ==
                                inquiry->layout->view.side[a]
                            ? whole[a]
                            : !stated && !whole[a] && out->side[a] > 2 &&
                                  excerpt_is_periodic(&inquiry->excerpt, a);
    if (asked == ANSWER_YES && out->stretched)
        return task_fail(used.task, "%s: periodic does not apply, for the grid is stretched",
                         used.path);
    out->periodic = asked ? asked == ANSWER_YES : out->periodic && !out->stretched;
    out->periodic_is_guess = !stated && !out->stretched;
    out->is_blank = !inquiry->excerpt.has_values;
    out->has_gaps = inquiry->excerpt.has_gaps;
    out->seen_whole = inquiry->layout->snapshots == 1 && excerpt_is_whole(&inquiry->excerpt);
    return task_ok(used.task);
}

/* A plane or a line may be saved with zeros for the components that were not measured. */
static void drop_idle_components(inquiry_t *inquiry)
{
    layout_t *layout = inquiry->layout;
    view_t *view = &layout->view;
    unsigned span = span_of(inquiry, inquiry->out->geometry.direction);
    unsigned held = layout->entries = layout_components(layout, span);
    for (int d = 2; d >= 0 && inquiry->excerpt.has_values; d--) {
        int c = place_among(held, d);
        if (!((held & ~span) >> d & 1) || inquiry->excerpt.moves[c] || view->components == 1)
            continue;
        memmove(view->offset + c, view->offset + c + 1,
                (size_t)(--view->components - c) * sizeof *view->offset);
        layout->entries &= ~(1U << d);
        text_printf(&inquiry->notes, "  %c is 0 throughout, and is taken as not measured\n",
                    "uvw"[d]);
    }
}

static void describe_box(text_t *out, const placement_t *placement, unsigned span, bool given,
                         int coordinates)
{
    if (!given && !coordinates) {
        text_add(out, "  warning: box 2*pi, by default");
    } else {
        for (int d = 0; d < 3; d++)
            if (span >> d & 1)
                text_printf(out, "%s%.6g", place_among(span, d) ? " x " : "  box ",
                            placement->box[d]);
        text_add(out, given ? "" : ", from its coordinates");
    }
    text_add(out, !placement->periodic && (given || !coordinates)
                      ? "; the spacing is box / points\n"
                      : "\n");
    if (!given && coordinates % __builtin_popcount(span))
        text_add(out, "  warning: an axis without a coordinate has the length 2*pi, by default\n");
}

static void describe_points(text_t *out, const placement_t *placement, bool is_record)
{
    static const char *const KINDS[] = {"", "line", "plane", "velocity field"};
    const int *direction = placement->geometry.direction;
    unsigned span = geometry_span(placement->side, direction);
    int dimension = geometry_dimension(placement->side);
    size_t side[3];
    for (int a = 0; a < 3; a++)
        side[direction[a]] = placement->side[a];
    text_printf(out, "  a %s", is_record ? "record" : KINDS[dimension]);
    for (int d = 0; d < 3 && dimension < 3 && !is_record; d++)
        if (span >> d & 1)
            text_printf(out, "%s%c", place_among(span, d) ? " and " : " along ", 'x' + d);
    for (int d = 0; d < 3; d++)
        if (span >> d & 1)
            text_printf(out, "%s%zu",
                        place_among(span, d) ? " x "
                        : dimension < 3      ? " of "
                                             : " on ",
                        side[d]);
    text_add(out, " points");
}

static void describe(text_t *out, const inquiry_t *inquiry)
{
    const placement_t *placement = inquiry->out;
    const layout_t *layout = inquiry->layout;
    int coordinates = 0;
    bool repeats = false, ghosts = false, cubic = true, given = inquiry->options->box[0] != 0;
    for (int a = 3 - dimension_of(inquiry); a < 3; a++) {
        coordinates += coordinate_of(inquiry, a)->name != NULL;
        repeats |= inquiry->repeats[a];
        ghosts |= inquiry->ghosts[a] > 0;
        cubic &= layout->view.side[a] == layout->view.side[2];
    }
    describe_points(out, placement, layout->is_record);
    text_printf(out, "%s\n",
                **inquiry->options->region ? ", a region of the file"
                : ghosts                   ? ", less its ghost cells"
                : repeats                  ? ", less its repeated planes"
                                           : "");
    if (dimension_of(inquiry) == 3 || !(inquiry->assembly->lattice && coordinates))
        text_printf(out, "  layout \"%s\" (slowest to fastest)%s\n", layout->letters,
                    inquiry->order_ground);
    text_add(out, text_string(&inquiry->notes));
    if (!layout->is_record)
        describe_box(out, placement, span_of(inquiry, placement->geometry.direction), given,
                     coordinates);
    if (!given && !coordinates && !cubic)
        text_add(out,
                 "  warning: its cells are then not cubes; if they are, give box=[Lx,Ly,Lz]\n");
}

/* The last snapshot that has values, for the first may be a fluid at rest. */
static bool take_excerpt(inquiry_t *inquiry)
{
    const assembly_t *assembly = inquiry->assembly;
    for (size_t t = inquiry->layout->snapshots;
         t-- > 0 && !inquiry->excerpt.has_values && task_ok(assembly->task);) {
        inquiry->window = (window_t){assembly->task, assembly->path, .array = assembly->array,
                                     .view = layout_view(inquiry->layout, t)};
        excerpt_clear(&inquiry->excerpt);
        excerpt_init(&inquiry->excerpt, &inquiry->window);
    }
    return task_ok(assembly->task);
}

bool placement_of_field(placement_t *out, text_t *account, const assembly_t *assembly,
                        layout_t *layout)
{
    const convention_t *convention = assembly->chosen.convention;
    const description_t *file = assembly->chosen.part[0]->description;
    answer_t stated = assembly->options->periodic ? assembly->options->periodic
                      : file->periodic            ? file->periodic
                                                  : convention->periodic;
    inquiry_t inquiry = {out, assembly, assembly->options, layout, .order_ground = ""};
    *out = (placement_t){0};
    if (take_excerpt(&inquiry)) {
        excerpt_find_repeats(inquiry.repeats, &inquiry.excerpt,
                             convention->repeats_planes || file->is_table);
        for (int a = 0; a < 3 && stated != ANSWER_NO; a++)
            inquiry.ghosts[a] = inquiry.repeats[a] ? 0 : excerpt_count_ghosts(&inquiry.excerpt, a);
    }
    /* A value that is not finite is named before it can be blamed on the order. */
    if (inquiry.excerpt.has_invalid && !assembly->options->skip_invalid && layout->snapshots == 1 &&
        !**assembly->options->region && task_ok(assembly->task))
        window_fail_invalid(&inquiry.window);
    if (task_ok(assembly->task) &&
        (!layout->is_record || taylor_find_speed(layout, &inquiry.notes, assembly)) &&
        coordinates_find(&inquiry.coordinates, &inquiry.notes, assembly, layout) &&
        settle_order(&inquiry) && settle_spacing(&inquiry) && allow_ghosts(&inquiry) &&
        cut_region(out, assembly, layout) && settle_faces(&inquiry, stated)) {
        drop_idle_components(&inquiry);
        describe(account, &inquiry);
    }
    excerpt_clear(&inquiry.excerpt);
    coordinates_clear(&inquiry.coordinates);
    text_clear(&inquiry.notes);
    return task_ok(assembly->task);
}

bool placement_of_gradients(placement_t *out, const assembly_t *assembly, const layout_t *layout)
{
    *out = (placement_t){0};
    if (**assembly->options->region && !layout->stated)
        return task_fail(assembly->task,
                         "%s: region needs to know which axis is which\n"
                         "give layout, from slowest to fastest",
                         assembly->path);
    return cut_region(out, assembly, layout);
}

void placement_of_modes(placement_t *out, text_t *account, const assembly_t *assembly)
{
    const double *box = assembly->options->box;
    const size_t *shape = assembly->shape;
    bool is_cube = shape[0] == shape[1] && shape[0] / 2 + 1 == shape[2];
    *out = (placement_t){.periodic = true, .seen_whole = true};
    for (int a = 0; a < 3; a++) {
        int d = out->geometry.direction[a] = (a + 1) % 3;
        out->side[a] = a < 2 ? shape[a] : is_cube ? shape[0] : 2 * (shape[2] - 1);
        out->box[d] = *box != 0 ? box[d] : 2 * M_PI;
        out->geometry.spacing[a] = out->box[d] / (double)out->side[a];
    }
    describe_box(account, out, 7, *box != 0, 0);
}

geometry_t placement_geometry(coordinates_t *coordinates, const placement_t *placement,
                              const assembly_t *assembly, const layout_t *layout)
{
    geometry_t geometry = placement->geometry;
    text_t notes = {0};
    *coordinates = (coordinates_t){0};
    if (placement->stretched && coordinates_find(coordinates, &notes, assembly, layout))
        for (int a = 0; a < 3; a++) {
            const coordinate_t *c = coordinates_along(coordinates, a, geometry.direction[a]);
            geometry.position[a] = c->stretched ? c->position + placement->first[a] : NULL;
        }
    text_clear(&notes);
    return geometry;
}

bool placement_looks_solenoidal(const window_t *window)
{
    excerpt_t excerpt;
    geometry_t geometry = {0};
    bool solenoidal = false;
    excerpt_init(&excerpt, window);
    for (int k = 0; k < ORDER_COUNT && task_ok(window->task); k++) {
        for (int a = 0; a < 3; a++) {
            geometry.direction[a] = ORDERS[k][a];
            geometry.spacing[a] = 1 / (double)window->view.side[a];
        }
        solenoidal |= excerpt_divergence(&excerpt, &geometry, 7) < CLEARLY_SMALLER;
    }
    excerpt_clear(&excerpt);
    return solenoidal;
}
