#include "config.h"

#include "data/velocity.h"

#include "data/derivative.h"
#include "data/missing.h"

/* Shares of the time, for the display of progress. */
static const double SYNTHESIS_COST = 1, FILTER_COST = 1, STREAM_COST = 2;

typedef struct {
    field_t field;
    const window_t *window;
    bool takes_missing, takes_invalid, filtered;
    atomic_bool met_missing, met_invalid;
} windowed_t;

static bool read_strip(task_t *task, field_t *field, double *const velocity[], strip_t strip)
{
    windowed_t *w = (windowed_t *)field;
    if (window_read_rows(w->window, velocity, strip.plane, strip.first, strip.rows) ||
        !task_ok(task))
        return task_ok(task);
    if (!missing_explains(velocity, w->window->view.components, strip.rows * field->side[2])) {
        w->met_invalid = !w->takes_invalid;
        return w->takes_invalid || task_fail(task, "%s: a value is not finite", w->window->path);
    }
    w->met_missing = true;
    return w->takes_missing ||
           task_fail(task, "%s: some values are missing, and %s", w->window->path,
                     w->filtered ? "the option filter needs them all"
                                 : "spectral derivatives need them all\nuse derivative=\"fd4\"");
}

/* Returns NULL after a failure. The field of a grid is the one in `w`. */
static field_t *open_field(windowed_t *w, const snapshot_t *snapshot)
{
    const window_t *window = w->window = &snapshot->window;
    const plan_t *plan = snapshot->plan;
    portion_t held = window->portion.team ? window->portion : (portion_t){0};
    if (plan->kind != PLAN_MODES) {
        w->field = (field_t){.geometry = plan->placement.geometry,
                             .portion = held,
                             .recipe = &plan->recipe,
                             .read = read_strip};
        memcpy(w->field.side, window->view.side, sizeof w->field.side);
        return &w->field;
    }
    modes_t modes = {window->array,
                     .of_vorticity = snapshot->assembly->content == CONTENT_VORTICITY_MODES,
                     .portion = held};
    memcpy(modes.side, snapshot->assembly->shape, sizeof modes.side);
    return field_from_modes(window->task, &modes, plan->placement.box);
}

static void close_field(field_t *field)
{
    if (field && field->free)
        field->free(field);
}

/* A blank frame cannot show that a component is idle, and so may have more than the others. */
static bool fits_mean(const mean_field_t *mean, const snapshot_t *snapshot)
{
    return snapshot->plan->recipe.channels == mean->channels;
}

void velocity_add_to_mean(mean_field_t *mean, const snapshot_t *snapshot)
{
    windowed_t w = {.takes_missing = true, .takes_invalid = true};
    field_t *field = fits_mean(mean, snapshot) ? open_field(&w, snapshot) : NULL;
    if (field && !mean_field_add(snapshot->window.task, mean, field))
        task_fail(
            snapshot->window.task,
            "%s: the option fluctuation needs every snapshot on one grid, and this is on another",
            snapshot->window.path);
    close_field(field);
}

static uint64_t stream_field(field_t *field, const snapshot_t *snapshot,
                             const treatment_t *treatment, derivative_t derivative,
                             const sink_t *sink, task_plan_t *progress)
{
    task_t *task = snapshot->window.task;
    double width = snapshot->assembly->options->filter;
    fluctuation_t fluctuation = mean_field_subtract(field, treatment->mean);
    if (treatment->mean->value && fits_mean(treatment->mean, snapshot))
        field = &fluctuation.field;
    task_plan_step(progress, NULL, width != 0 ? FILTER_COST : 0);
    if (width != 0 && !(field = field_filtered(task, field, width)))
        return 0;
    task_plan_step(progress, NULL, STREAM_COST);
    field->portion = snapshot->window.portion;
    field->rim = treatment->rim;
    uint64_t skipped = 0;
    if (treatment->sends_velocity)
        field_send_velocity(task, field, sink);
    else
        skipped = derivative_stream(task, field, derivative, snapshot->plan->placement.periodic,
                                    snapshot->number, sink);
    if (width != 0)
        field->free(field);
    return skipped;
}

static void look_at_plane(void *data, size_t plane, double *space, int worker)
{
    windowed_t *w = data;
    (void)worker;
    field_read_plane(w->window->task, &w->field, space, plane);
}

/* Whether any member misses a value in its planes. */
static bool team_meets_missing(windowed_t *w)
{
    task_t *task = w->window->task;
    const field_t *field = &w->field;
    w->takes_missing = true;
    field_for_planes(task, field, "looking for missing values",
                     (size_t)field->recipe->channels * field->side[1] * field->side[2],
                     look_at_plane, w);
    w->met_missing = !team_least(task, field->portion.team, !w->met_missing);
    return w->takes_missing = w->met_missing;
}

/* A spectral pass reads the whole field before it sends a sample, so it can still give way. But the
 * members of a team must know beforehand. */
uint64_t velocity_stream(const snapshot_t *snapshot, const treatment_t *treatment,
                         const sink_t *sink)
{
    const window_t *window = &snapshot->window;
    const plan_t *plan = snapshot->plan;
    const load_options_t *options = snapshot->assembly->options;
    windowed_t w = {.filtered = options->filter != 0};
    w.takes_invalid = options->skip_invalid && !w.filtered;
    w.takes_missing = !w.filtered && (treatment->derivative != DERIVATIVE_SPECTRAL ||
                                      (w.takes_invalid && !plan->falls_back));
    double synthesis = plan->kind == PLAN_MODES ? SYNTHESIS_COST : 0;
    task_plan_t progress =
        task_plan(window->task, synthesis + w.filtered * FILTER_COST + STREAM_COST);
    task_plan_step(&progress, NULL, synthesis);
    field_t *field = open_field(&w, snapshot);
    bool is_joint = w.field.portion.team;
    derivative_t derivative = is_joint && plan->falls_back && team_meets_missing(&w)
                                  ? plan_usual_differences(plan)
                                  : treatment->derivative;
    uint64_t skipped =
        field ? stream_field(field, snapshot, treatment, derivative, sink, &progress) : 0;
    if (field && w.met_missing && plan->falls_back && !is_joint && task_recover(window->task)) {
        w.takes_missing = true;
        skipped =
            stream_field(field, snapshot, treatment, plan_usual_differences(plan), sink, &progress);
    }
    task_plan_end(&progress);
    if (w.met_invalid)
        window_fail_invalid(window);
    close_field(field);
    if (skipped && !w.takes_invalid && !w.met_missing)
        task_fail(window->task, "%s: some gradients of the field are not finite", window->path);
    return skipped;
}
