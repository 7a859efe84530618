/* The passes over a data set. */
#include "config.h"

#include <math.h>

#include "data/dataset.h"
#include "data/dataset_state.h"
#include "data/derivative.h"
#include "data/row_sums.h"
#include "data/samples.h"
#include "data/velocity.h"

/* What a comparison of two schemes may read. */
enum { TRIAL_SNAPSHOTS = 16, TRIAL_POINTS = 1 << 20 };

typedef struct {
    const dataset_t *dataset;
    const sink_t *sink;
    derivative_t derivative; /* in the place of each plan's */
    size_t rim;
    uint64_t skipped;
} stream_t;

static void send_less_mean(void *data, batch_t *batch, int worker)
{
    const stream_t *stream = data;
    for (int r = 0; r < components_rows(&stream->dataset->components); r++)
        for (size_t k = 0; k < batch->count; k++)
            batch->component[r][k] -= stream->dataset->mean[r];
    stream->sink->take(stream->sink->data, batch, worker);
}

static void stream_snapshot(void *data, const snapshot_t *snapshot)
{
    stream_t *stream = data;
    const dataset_t *dataset = stream->dataset;
    const plan_t *plan = snapshot->plan;
    sink_t sink = dataset->has_mean ? (sink_t){send_less_mean, stream} : *stream->sink;
    treatment_t treatment = {stream->derivative ? stream->derivative : plan->derivative,
                             stream->rim, &dataset->mean_field, false};
    stream->skipped += plan->kind == PLAN_GRADIENTS && !dataset->mean_field.value
                           ? samples_stream(&snapshot->window, dataset->options.skip_invalid,
                                            snapshot->number, &sink)
                           : velocity_stream(snapshot, &treatment, &sink);
}

static uint64_t run_stream(task_t *task, stream_t stream, size_t snapshots,
                           const portion_t *portion)
{
    const dataset_t *dataset = stream.dataset;
    pass_run(task, &(pass_t){&dataset->inventory, &dataset->options, snapshots, portion,
                             stream_snapshot, .data = &stream});
    return stream.skipped;
}

static void add_to_mean(void *mean, const snapshot_t *snapshot)
{
    velocity_add_to_mean(mean, snapshot);
}

/* Whether the snapshots have points in common, at which they can be averaged. */
static bool shares_points(const inventory_t *inventory)
{
    bool shares = inventory->snapshots > 1;
    for (const part_t *part = inventory->part; part < inventory->part + inventory->parts; part++)
        shares &= part->plan.kind == PLAN_MODES ||
                  (part->plan.layout.grid && !part->plan.layout.is_record);
    return shares;
}

/* Each member of a team finds a mean field from all the data. */
void dataset_find_mean(task_t *task, dataset_t *dataset)
{
    const inventory_t *inventory = &dataset->inventory;
    if (shares_points(inventory)) {
        dataset->mean_field.channels = inventory->part[inventory->model].plan.recipe.channels;
        pass_run(task, &(pass_t){inventory, &dataset->options, inventory->snapshots, NULL,
                                 add_to_mean, .data = &dataset->mean_field});
        text_printf(&dataset->notes, "at each point, the mean of the %zu snapshots is subtracted\n",
                    inventory->snapshots);
        return;
    }
    row_sums_t sums;
    sink_t sink = row_sums_start(&sums, components_rows(&dataset->components));
    run_stream(task, (stream_t){dataset, .sink = &sink}, inventory->snapshots, dataset->portion);
    row_sums_pool(task, &sums, &dataset->team);
    for (int r = 0; r < sums.rows && sums.count; r++)
        dataset->mean[r] = (double)(sums.sum[r] / sums.count);
    row_sums_clear(&sums);
    dataset->has_mean = true;
    text_add(&dataset->notes, "the mean of each component is subtracted\n");
}

static uint64_t stream_random(task_t *task, const dataset_t *dataset, const sink_t *sink)
{
    field_t *field = field_random(task, dataset->random_side, dataset->seed);
    if (!field)
        return 0;
    uint64_t skipped = derivative_stream(task, field, DERIVATIVE_SPECTRAL, true, 0, sink);
    field->free(field);
    return skipped;
}

uint64_t dataset_stream(task_t *task, const dataset_t *dataset, const sink_t *sink)
{
    uint64_t skipped = dataset->random_side
                           ? stream_random(task, dataset, sink)
                           : run_stream(task, (stream_t){dataset, .sink = sink},
                                        dataset->inventory.snapshots, dataset->portion);
    dataset_clean_failure(task);
    return skipped;
}

static void send_velocity(void *data, const snapshot_t *snapshot)
{
    const stream_t *stream = data;
    velocity_stream(snapshot, &(treatment_t){DERIVATIVE_FD2, 0, &stream->dataset->mean_field, true},
                    stream->sink);
}

double dataset_rms_velocity(task_t *task, const dataset_t *dataset)
{
    const inventory_t *inventory = &dataset->inventory;
    for (size_t k = 0; k < inventory->parts; k++)
        if (inventory->part[k].plan.kind == PLAN_GRADIENTS)
            return NAN;
    row_sums_t sums;
    sink_t sink = row_sums_start(&sums, 3);
    field_t *field =
        dataset->random_side ? field_random(task, dataset->random_side, dataset->seed) : NULL;
    if (field) {
        field_send_velocity(task, field, &sink);
        field->free(field);
    } else if (inventory->parts) {
        pass_run(task,
                 &(pass_t){inventory, &dataset->options, inventory->snapshots, dataset->portion,
                           send_velocity, .data = &(stream_t){dataset, .sink = &sink}});
        row_sums_pool(task, &sums, &dataset->team);
    }
    row_sums_clear(&sums);
    dataset_clean_failure(task);
    long double variance = 0;
    int components = 0;
    for (int d = 0; d < 3; d++) {
        variance += (sums.squares[d] - sums.sum[d] * sums.sum[d] / sums.count) / sums.count;
        components += dataset->components.tensor->entries >> 3 * d & 7 ? 1 : 0;
    }
    return (double)sqrtl(fmaxl(variance, 0) / components);
}

/* Takes the first snapshots that have the scheme of the first, or a slab of that. Returns how many.
 */
static size_t choose_trial(portion_t portion[TRIAL_SNAPSHOTS], const inventory_t *inventory)
{
    uint64_t left = TRIAL_POINTS;
    size_t count = 0;
    for (const part_t *part = inventory->part;
         part < inventory->part + inventory->parts &&
         part->plan.derivative == inventory->part->plan.derivative;
         part++) {
        const plan_t *plan = &part->plan;
        const size_t *side = plan->placement.side;
        uint64_t points = shape_count(side, 3);
        for (size_t t = 0; t < plan->layout.snapshots; t++) {
            if (count == TRIAL_SNAPSHOTS || (count > 0 && points > left))
                return count;
            uint64_t planes = FLINT_MAX(side[0] < 8 ? side[0] : 2, left / (side[1] * side[2]));
            uint64_t first = planes < side[0] ? (side[0] - planes) / 2 : 0;
            portion[count++] = planes < side[0]
                                   ? (portion_t){first, first + planes, .whole = side[0]}
                                   : (portion_t){0};
            left -= FLINT_MIN(left, points);
        }
    }
    return count;
}

static long double sum_diagonal_squares(task_t *task, const dataset_t *dataset,
                                        derivative_t derivative, size_t rim)
{
    portion_t portion[TRIAL_SNAPSHOTS];
    row_sums_t sums;
    sink_t sink = row_sums_start(&sums, 9);
    run_stream(task, (stream_t){dataset, &sink, derivative, .rim = rim},
               choose_trial(portion, &dataset->inventory), portion);
    row_sums_clear(&sums);
    return sums.squares[0] + sums.squares[4] + sums.squares[8];
}

bool dataset_scheme_change(task_t *task, const dataset_t *dataset, scheme_change_t *out)
{
    derivative_t from =
        dataset->inventory.parts ? dataset->inventory.part->plan.derivative : DERIVATIVE_NONE;
    if (from < DERIVATIVE_FD2 || !task_ok(task))
        return false;
    derivative_t to = from == DERIVATIVE_FD4 ? DERIVATIVE_FD6 : DERIVATIVE_FD4;
    long double after = sum_diagonal_squares(task, dataset, to, to < from);
    long double before = sum_diagonal_squares(task, dataset, from, from < to);
    *out = (scheme_change_t){DERIVATIVE_NAMES[from - DERIVATIVE_SPECTRAL],
                             DERIVATIVE_NAMES[to - DERIVATIVE_SPECTRAL],
                             before > 0 ? (double)(after / before - 1) : NAN};
    /* The grid may be too small for the wider stencil. Any other fault shows in the true pass. */
    if (!task_ok(task)) {
        task_recover(task);
        return false;
    }
    return isfinite(out->change);
}
