#include "config.h"

#include "data/dataset.h"

#include <math.h>

#include "base/encoding.h"
#include "base/file.h"
#include "base/memory.h"
#include "data/derivative.h"
#include "data/row_sums.h"
#include "data/samples.h"
#include "data/velocity.h"

/* What a comparison of two schemes may read. */
enum { TRIAL_SNAPSHOTS = 16, TRIAL_POINTS = 1 << 20 };

enum { DESCRIBED_KINDS = 3 };

struct dataset {
    atomic_size_t references;
    text_t name, notes; /* the latter follow the summary of the files */
    components_t components;

    load_options_t options;
    inventory_t inventory;
    team_t team;
    portion_t *portion; /* of each snapshot, for this process */

    /* The option `fluctuation` takes away one of these. */
    mean_field_t mean_field;
    double mean[BATCH_ROWS];
    bool has_mean;

    size_t random_side; /* of a random field, which has no files */
    unsigned long seed;
};

static dataset_t *new_dataset(void)
{
    dataset_t *dataset = memory_array(1, sizeof *dataset);
    dataset->references = 1;
    return dataset;
}

/* Names come from files, and may be any bytes. */
static void add_visible_lines(text_t *out, const char *lines)
{
    for (const char *end; *lines; lines = end + (*end != '\0')) {
        end = lines + strcspn(lines, "\n");
        encoding_add_visible(out, lines, end);
        text_add(out, *end ? "\n" : "");
    }
}

static void make_failure_visible(task_t *task)
{
    text_t message = {0};
    if (task->state != TASK_FAILED)
        return;
    add_visible_lines(&message, task->message);
    if (strcmp(text_string(&message), task->message) != 0 && task_recover(task))
        task_fail(task, "%s", text_string(&message));
    text_clear(&message);
}

static dataset_t *keep_if_ok(task_t *task, dataset_t *dataset)
{
    make_failure_visible(task);
    if (task_ok(task))
        return dataset;
    dataset_release(dataset);
    return NULL;
}

static void divide_work(task_t *task, dataset_t *dataset, const team_t *team)
{
    const inventory_t *inventory = &dataset->inventory;
    size_t count = inventory->snapshots;
    if (!task_reserve(task, (double)count * (sizeof(workload_t) + sizeof(portion_t)),
                      "the list of snapshots"))
        return;
    workload_t *workload = memory_array(count, sizeof *workload);
    for (const part_t *part = inventory->part; part < inventory->part + inventory->parts; part++)
        for (size_t t = 0; t < part->plan.layout.snapshots; t++)
            workload[part->first_snapshot + t] = part->workload;
    dataset->portion = memory_array(count, sizeof *dataset->portion);
    dataset->team = *team;
    portion_plan(dataset->portion, workload, count, &dataset->team);
    free(workload);
}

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
static void find_mean(task_t *task, dataset_t *dataset)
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

/* The edges of a measured plane or line may match by chance, but not in every frame. */
static bool take_inventory(task_t *task, dataset_t *dataset, const char *const *name, size_t count,
                           const team_t *team)
{
    if (!inventory_take(task, &dataset->inventory, name, count, &dataset->options, team) ||
        !dataset->inventory.faces_disagree)
        return task_ok(task);
    inventory_clear(&dataset->inventory);
    dataset->options.periodic = ANSWER_NO;
    return inventory_take(task, &dataset->inventory, name, count, &dataset->options, team);
}

static dataset_t *load(task_t *task, supplier_t supplier, const char *const *name, size_t count,
                       const load_options_t *options, const team_t *team)
{
    dataset_t *dataset = new_dataset();
    const files_t *files = &dataset->inventory.files;
    dataset->inventory.supplier = supplier;
    load_options_copy(&dataset->options, options);
    if (take_inventory(task, dataset, name, count, team)) {
        dataset->components = dataset->inventory.part[dataset->inventory.model].plan.components;
        divide_work(task, dataset, team);
        if (files->repeats)
            text_add(&dataset->notes, "a file that is named more than once is read only once\n");
        if (options->fluctuation)
            find_mean(task, dataset);
    }
    if (files->count == 1)
        text_add(&dataset->name, file_leaf(files->file->path));
    else
        text_printf(&dataset->name, "%zu %s", files->count, supplier.describe ? "arrays" : "files");
    return keep_if_ok(task, dataset);
}

dataset_t *dataset_load(task_t *task, const char *const *name, size_t count,
                        const load_options_t *options)
{
    return load(task, (supplier_t){0}, name, count, options, &(team_t){.members = 1});
}

dataset_t *dataset_load_in_team(task_t *task, const char *const *name, size_t count,
                                const load_options_t *options, const team_t *team)
{
    return load(task, (supplier_t){0}, name, count, options, team);
}

dataset_t *dataset_supplied(task_t *task, const supplier_t *supplier, const char *const *name,
                            size_t count, const load_options_t *options)
{
    return load(task, *supplier, name, count, options, &(team_t){.members = 1});
}

dataset_t *dataset_random(task_t *task, size_t side, unsigned long seed)
{
    dataset_t *dataset = new_dataset();
    dataset->random_side = side;
    dataset->seed = seed;
    dataset->components = COMPONENTS_OF_A;
    text_printf(&dataset->name, "random field of side %zu", side);
    text_printf(&dataset->notes,
                "a Gaussian, isotropic, solenoidal field with seed %lu\n"
                "  %zu x %zu x %zu points; box 2*pi; periodic; spectral derivatives\n",
                seed, side, side, side);
    field_random_allow(task, side);
    return keep_if_ok(task, dataset);
}

dataset_t *dataset_share(dataset_t *dataset)
{
    dataset->references++;
    return dataset;
}

void dataset_release(dataset_t *dataset)
{
    if (!dataset || --dataset->references > 0)
        return;
    text_clear(&dataset->name);
    text_clear(&dataset->notes);
    load_options_clear(&dataset->options);
    inventory_clear(&dataset->inventory);
    if (dataset->inventory.supplier.release)
        dataset->inventory.supplier.release(dataset->inventory.supplier.data);
    mean_field_clear(&dataset->mean_field);
    free(dataset->portion);
    free(dataset);
}

static void describe(text_t *out, const dataset_t *dataset, size_t kinds)
{
    text_t lines = {0};
    summary_write(&lines, &dataset->inventory.summary, kinds);
    text_add(&lines, text_string(&dataset->notes));
    add_visible_lines(out, text_string(&lines));
    text_clear(&lines);
}

void dataset_describe(text_t *out, const dataset_t *dataset)
{
    describe(out, dataset, DESCRIBED_KINDS);
}

void dataset_describe_fully(text_t *out, const dataset_t *dataset)
{
    describe(out, dataset, SIZE_MAX);
}

const char *dataset_file(const dataset_t *dataset, size_t index)
{
    const files_t *files = &dataset->inventory.files;
    return index < files->count ? files->file[index].path : NULL;
}

static dataset_grid_t grid_of(const plan_t *plan)
{
    const placement_t *place = &plan->placement;
    if (plan->kind == PLAN_GRADIENTS)
        return (dataset_grid_t){0};
    dataset_grid_t grid = {.dimension = geometry_dimension(place->side),
                           .is_record = plan->layout.is_record,
                           .stretched = place->stretched,
                           .periodic = place->periodic,
                           .derivative = DERIVATIVE_NAMES[plan->derivative - DERIVATIVE_SPECTRAL]};
    for (int a = 0; a < 3; a++)
        if (place->side[a] > 1) {
            grid.points[place->geometry.direction[a]] = place->side[a];
            grid.spacing[place->geometry.direction[a]] = fabs(place->geometry.spacing[a]);
        }
    return grid;
}

dataset_grid_t dataset_grid(const dataset_t *dataset)
{
    const inventory_t *inventory = &dataset->inventory;
    size_t n = dataset->random_side;
    if (n) {
        double h = 2 * M_PI / (double)n;
        return (dataset_grid_t){1,
                                .dimension = 3,
                                .points = {n, n, n},
                                .spacing = {h, h, h},
                                .periodic = true,
                                .derivative = *DERIVATIVE_NAMES};
    }
    dataset_grid_t grid = grid_of(&inventory->part->plan);
    grid.snapshots = inventory->snapshots;
    for (size_t k = 1; k < inventory->parts; k++) {
        dataset_grid_t other = grid_of(&inventory->part[k].plan);
        grid.varies |= other.derivative != grid.derivative || other.periodic != grid.periodic;
        for (int d = 0; d < 3; d++)
            grid.varies |= other.points[d] != grid.points[d] ||
                           fabs(other.spacing[d] - grid.spacing[d]) > 1e-6 * grid.spacing[d];
    }
    return grid;
}

const char *dataset_name(const dataset_t *dataset)
{
    return text_string(&dataset->name);
}

const team_t *dataset_team(const dataset_t *dataset)
{
    return &dataset->team;
}

const components_t *dataset_components(const dataset_t *dataset)
{
    return &dataset->components;
}

bool dataset_is_shared(const dataset_t *dataset)
{
    return dataset->references > 1;
}

bool dataset_reads(const dataset_t *dataset, const char *path)
{
    return files_include(&dataset->inventory.files, path) ||
           files_include(&dataset->inventory.companions, path);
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
    make_failure_visible(task);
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
    make_failure_visible(task);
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
