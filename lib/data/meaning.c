#include "config.h"

#include "data/meaning.h"

#include <math.h>

#include "base/memory.h"
#include "data/coordinates.h"
#include "data/probe.h"

/* One order of the axes is clearly right if its divergence is below this share of every other's.
 * Wrong orders give 0.85 to 1; the right one gives up to 0.3 on rough or compressible fields. */
static const double CLEARLY_SMALLER = 0.5;

/* Divergences below this may differ by the error of the differences alone. */
static const double DIVERGENCE_NOISE = 0.1;

static const int ORDERS[][3] = {{2, 1, 0}, {0, 1, 2}, {2, 0, 1}, {1, 0, 2}, {1, 2, 0}, {0, 2, 1}};

/* The work of settling one array. */
typedef struct {
    meaning_t *meaning;
    const load_options_t *options;
    window_t window;
    probe_t probe;
    coordinates_t coordinates;
} inquiry_t;

static bool refuse_option(const inquiry_t *inquiry, bool given, const char *option,
                          const char *content)
{
    return !given || task_fail(inquiry->window.task, "%s: %s does not apply, for the file holds %s",
                               inquiry->window.path, option, content);
}

static bool looks_solenoidal(inquiry_t *inquiry, window_t window)
{
    const size_t *side = window.view.side;
    const double spacing[3] = {1 / (double)side[0], 1 / (double)side[1], 1 / (double)side[2]};
    bool solenoidal = false;
    for (int c = 0; c < 3; c++)
        window.view.offset[c] = c * side[0] * window.view.stride[0];
    probe_clear(&inquiry->probe);
    probe_init(&inquiry->probe, &window);
    for (size_t k = 0; k < COUNT_OF(ORDERS) && task_ok(window.task); k++)
        solenoidal |= probe_divergence(&inquiry->probe, ORDERS[k], spacing) < CLEARLY_SMALLER;
    return solenoidal;
}

/* Three snapshots of a field with its components first are stored like gradients on a grid. A small
 * trace shows gradients. So does the shape (..., 3, 3) that a column-major array has for its
 * writer, unless its start looks like a velocity. */
static bool rule_out_snapshots(inquiry_t *inquiry)
{
    const axes_t *axes = &inquiry->meaning->axes;
    window_t three = inquiry->window;
    if (axes->stated || three.array->content != CONTENT_UNKNOWN || inquiry->options->transpose ||
        !axes->grid || axes->snapshots > 1 || !strchr("ij", axes->layout[0]))
        return true;
    three.view.components = 3;
    three.view.offset[1] = axes->view.offset[4];
    three.view.offset[2] = axes->view.offset[8];
    if (probe_init(&inquiry->probe, &three) && probe_trace(&inquiry->probe) > CLEARLY_SMALLER &&
        (!three.array->column_major || looks_solenoidal(inquiry, three)))
        task_fail(three.task,
                  "%s: the array could be gradients, or three snapshots of a velocity field\n"
                  "say which, as layout=\"%s\" or layout=\"tczyx\"",
                  three.path, axes->layout);
    return task_ok(three.task);
}

static bool settle_gradients(inquiry_t *inquiry)
{
    const load_options_t *options = inquiry->options;
    const char *content = "gradients, not a velocity field";
    inquiry->meaning->kind = MEANING_GRADIENTS;
    return rule_out_snapshots(inquiry) &&
           refuse_option(inquiry, options->box[0] != 0, "box", content) &&
           refuse_option(inquiry, options->periodic, "periodic", content) &&
           refuse_option(inquiry, options->derivative, "derivative", content);
}

static bool settle_modes(inquiry_t *inquiry)
{
    const load_options_t *options = inquiry->options;
    const char *content = "the Fourier modes of a periodic field";
    meaning_t *meaning = inquiry->meaning;
    meaning->kind = MEANING_MODES;
    meaning->axes.snapshots = 1;
    meaning->periodic = true;
    meaning->periodic_ground = GROUND_STATED;
    meaning->derivative = options->derivative ? options->derivative : DERIVATIVE_SPECTRAL;
    meaning->box_ground = options->box[0] != 0 ? GROUND_STATED : GROUND_DEFAULT;
    for (int d = 0; d < 3; d++)
        meaning->box[d] = options->box[0] != 0 ? options->box[d] : 2 * M_PI;
    return refuse_option(inquiry, *options->layout, "layout", content) &&
           refuse_option(inquiry, options->components, "components", content) &&
           refuse_option(inquiry, options->transpose == ANSWER_YES, "transpose", content) &&
           refuse_option(inquiry, options->periodic == ANSWER_NO, "periodic=false", content);
}

/* The spacing of each axis, if the axes have these directions. */
static ground_t find_spacing(double spacing[3], const inquiry_t *inquiry, const int direction[3])
{
    const double *box = inquiry->options->box, *stored = inquiry->window.array->spacing;
    const size_t *side = inquiry->meaning->axes.view.side;
    bool known = inquiry->coordinates.found || (stored[0] != 0 && stored[1] != 0 && stored[2] != 0);
    for (int a = 0; a < 3; a++) {
        int d = direction[a];
        double step = inquiry->coordinates.found ? inquiry->coordinates.spacing[a] : stored[d];
        if (box[0] != 0)
            spacing[a] = copysign(box[d] / (double)side[a], step);
        else
            spacing[a] = known ? step : 2 * M_PI / (double)side[a];
    }
    return box[0] != 0 ? GROUND_STATED : known ? GROUND_COORDINATES : GROUND_DEFAULT;
}

static bool refuse_order(const inquiry_t *inquiry, const double *divergence)
{
    axes_t axes = inquiry->meaning->axes;
    text_t list = {0};
    for (size_t k = 0; k < COUNT_OF(ORDERS); k++) {
        axes_set_directions(&axes, ORDERS[k]);
        text_printf(&list, "%s\"%s\" %.2f", k % 3 ? ", " : "\n  ", axes.layout, divergence[k]);
    }
    task_fail(inquiry->window.task,
              "%s: no order of the axes has clearly the smallest divergence\n"
              "give layout, from slowest to fastest, and box if its sides differ\n"
              "the relative divergence of each layout is:%s",
              inquiry->window.path, text_string(&list));
    text_clear(&list);
    return false;
}

/* A layout holds against the numbers, unless it was itself open to two readings. */
static bool compare_with_stated(inquiry_t *inquiry, const int direction[3])
{
    meaning_t *meaning = inquiry->meaning;
    axes_t likelier = meaning->axes;
    axes_set_directions(&likelier, direction);
    if (strcmp(likelier.layout, meaning->axes.layout) == 0)
        return true;
    memcpy(meaning->likelier_layout, likelier.layout, sizeof likelier.layout);
    return !likelier.two_readings ||
           task_fail(inquiry->window.task,
                     "%s: the array is column-major, so that layout means \"%s\"\n"
                     "from slowest to fastest, but \"%s\" has the smallest divergence;\n"
                     "give one of these two as layout",
                     inquiry->window.path, meaning->axes.layout, likelier.layout);
}

static bool settle_order(inquiry_t *inquiry)
{
    meaning_t *meaning = inquiry->meaning;
    double divergence[COUNT_OF(ORDERS)], spacing[3];
    size_t best = 0;
    for (size_t k = 0; k < COUNT_OF(ORDERS); k++) {
        find_spacing(spacing, inquiry, ORDERS[k]);
        divergence[k] = probe_divergence(&inquiry->probe, ORDERS[k], spacing);
        best = divergence[k] < divergence[best] ? k : best;
    }
    bool clear = true;
    for (size_t k = 0; k < COUNT_OF(ORDERS); k++)
        clear &= k == best ||
                 hypot(divergence[best], DIVERGENCE_NOISE) < CLEARLY_SMALLER * divergence[k];
    if (meaning->axes.stated) {
        meaning->order_ground = GROUND_STATED;
        return !clear || compare_with_stated(inquiry, ORDERS[best]);
    }
    if (!clear && !inquiry->coordinates.found)
        return refuse_order(inquiry, divergence);
    axes_set_directions(&meaning->axes, clear ? ORDERS[best] : inquiry->coordinates.direction);
    meaning->order_ground = clear ? GROUND_NUMBERS : GROUND_COORDINATES;
    return true;
}

static bool settle_box(inquiry_t *inquiry)
{
    meaning_t *meaning = inquiry->meaning;
    int direction[3];
    axes_get_directions(direction, &meaning->axes);
    meaning->box_ground = find_spacing(meaning->spacing, inquiry, direction);
    if (meaning->box_ground == GROUND_COORDINATES && inquiry->coordinates.conflicting)
        return task_fail(inquiry->window.task,
                         "%s: more than three columns could be its coordinates\n"
                         "give its lengths in box",
                         inquiry->window.path);
    for (int a = 0; a < 3; a++)
        meaning->box[direction[a]] = fabs(meaning->spacing[a]) * (double)meaning->axes.view.side[a];
    return true;
}

static void settle_faces(inquiry_t *inquiry)
{
    meaning_t *meaning = inquiry->meaning;
    const array_t *array = inquiry->window.array;
    answer_t answer = inquiry->options->periodic ? inquiry->options->periodic : array->periodic;
    bool repeats[3];
    probe_find_repeats(repeats, &inquiry->probe, array->may_repeat_planes);
    meaning->periodic_ground = answer ? GROUND_STATED : GROUND_NUMBERS;
    meaning->periodic = answer != ANSWER_NO;
    for (int a = 0; a < 3; a++) {
        meaning->axes.view.side[a] -= repeats[a];
        meaning->planes_dropped |= repeats[a];
        if (!answer && !repeats[a])
            meaning->periodic &= probe_is_periodic(&inquiry->probe, a);
    }
}

static bool settle_derivative(inquiry_t *inquiry)
{
    const window_t *window = &inquiry->window;
    meaning_t *meaning = inquiry->meaning;
    derivative_t usual = meaning->periodic ? DERIVATIVE_SPECTRAL : DERIVATIVE_FD4;
    meaning->derivative = inquiry->options->derivative ? inquiry->options->derivative : usual;
    if (meaning->periodic || meaning->derivative != DERIVATIVE_SPECTRAL)
        return true;
    return task_fail(window->task,
                     "%s: spectral derivatives need a periodic field, and this one %s\n"
                     "use derivative=\"fd4\", or periodic=true if it is periodic",
                     window->path, inquiry->options->periodic ? "is said not to be" : "is not");
}

static bool settle_velocity(inquiry_t *inquiry)
{
    const load_options_t *options = inquiry->options;
    const window_t *window = &inquiry->window;
    size_t snapshots = inquiry->meaning->axes.snapshots;
    inquiry->meaning->kind = MEANING_VELOCITY;

    /* The first snapshot may be a fluid at rest, which says nothing. */
    window_t last = *window;
    last.view = axes_view(&inquiry->meaning->axes, snapshots - 1);
    if (!refuse_option(inquiry, options->transpose == ANSWER_YES, "transpose",
                       "a velocity field, not gradients") ||
        !probe_init(&inquiry->probe, &last))
        return false;
    if (!inquiry->probe.finite && !options->skip_invalid && snapshots == 1)
        return window_fail_invalid(window);
    settle_faces(inquiry);
    return coordinates_find(&inquiry->coordinates, window, &inquiry->meaning->axes) &&
           settle_order(inquiry) && settle_box(inquiry) && settle_derivative(inquiry);
}

bool meaning_settle(task_t *task, meaning_t *out, const char *path, array_t *array,
                    const load_options_t *options)
{
    inquiry_t inquiry = {
        .meaning = out, .options = options, .window = {.task = task, .path = path, .array = array}};
    *out = (meaning_t){.column_major = array->column_major};
    if (array->content == CONTENT_VELOCITY_MODES || array->content == CONTENT_VORTICITY_MODES)
        return settle_modes(&inquiry);
    if (!axes_find(task, &out->axes, path, array, options))
        return false;
    inquiry.window.view = out->axes.view;
    bool settled =
        out->axes.view.components == 9 ? settle_gradients(&inquiry) : settle_velocity(&inquiry);
    probe_clear(&inquiry.probe);
    return settled;
}

uint64_t meaning_samples(const meaning_t *meaning)
{
    const size_t *side = meaning->axes.view.side;
    uint64_t points = (uint64_t)side[0] * side[1] * side[2];
    return meaning->kind == MEANING_GRADIENTS ? points * meaning->axes.snapshots : 0;
}
