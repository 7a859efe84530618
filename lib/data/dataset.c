#include "config.h"

#include "data/dataset.h"

#include "base/memory.h"
#include "data/field.h"
#include "data/files.h"
#include "data/samples.h"
#include "data/summary.h"
#include "data/velocity.h"

/* One array of a file. It has several snapshots if it has an axis for them. */
typedef struct {
    const found_file_t *file;
    size_t index;          /* among the arrays of the file */
    bool alone;            /* the file has no other snapshot */
    size_t first_snapshot; /* in the data set */
    meaning_t meaning;
} part_t;

struct dataset {
    atomic_size_t references;
    text_t name, description;

    load_options_t options;
    files_t files;
    part_t *part;
    size_t parts, capacity, snapshots;

    size_t random_side; /* of a random field, which has no files */
    unsigned long seed;
};

static dataset_t *new_dataset(void)
{
    dataset_t *dataset = memory_array(1, sizeof *dataset);
    dataset->references = 1;
    return dataset;
}

static dataset_t *keep_if_ok(task_t *task, dataset_t *dataset)
{
    if (task_ok(task))
        return dataset;
    dataset_release(dataset);
    return NULL;
}

/* Snapshots of one simulation must not get different derivatives by the luck of their faces. */
static void check_alike(task_t *task, const part_t *part, const part_t *previous)
{
    const meaning_t *a = &part->meaning, *b = &previous->meaning;
    if (a->periodic_ground == GROUND_NUMBERS && b->periodic_ground == GROUND_NUMBERS &&
        a->periodic != b->periodic &&
        memcmp(a->axes.view.side, b->axes.view.side, sizeof a->axes.view.side) == 0)
        task_fail(task,
                  "%s: the field %s periodic, unlike the one before it in %s\n"
                  "say periodic=true or periodic=false",
                  part->file->path, a->periodic ? "looks" : "does not look", previous->file->path);
}

static void add_file(task_t *task, dataset_t *dataset, summary_t *summary, const found_file_t *file)
{
    for (size_t index = 0, arrays = 1; index < arrays && task_ok(task); index++) {
        array_t *array = array_open(task, file->path, index, &dataset->options);
        if (!array)
            return;
        arrays = array->snapshots;
        dataset->part = memory_grow(dataset->part, &dataset->capacity, dataset->parts + 1,
                                    sizeof *dataset->part);
        part_t *part = dataset->part + dataset->parts++;
        *part = (part_t){.file = file, .index = index, .first_snapshot = dataset->snapshots};
        if (meaning_settle(task, &part->meaning, file->path, array, &dataset->options)) {
            part->alone = arrays <= 1 && part->meaning.axes.snapshots == 1;
            dataset->snapshots += part->meaning.axes.snapshots;
            summary_add(summary, file->path, text_string(&array->description), &part->meaning);
            if (dataset->parts > 1)
                check_alike(task, part, part - 1);
        }
        array_close(array);
    }
}

dataset_t *dataset_load(task_t *task, const char *const *name, size_t count,
                        const load_options_t *options)
{
    dataset_t *dataset = new_dataset();
    files_t *files = &dataset->files;
    summary_t summary = {0};
    load_options_copy(&dataset->options, options);
    files_find(task, files, name, count);
    task_stage(task, "opening files", files->count);
    for (size_t i = 0; i < files->count && task_ok(task); i++) {
        add_file(task, dataset, &summary, files->file + i);
        task_advance(task, 1);
    }
    summary_write(&dataset->description, &summary);
    summary_clear(&summary);
    if (files->repeats)
        text_add(&dataset->description, "a file that is named more than once is read only once\n");
    if (files->count == 1) {
        const char *slash = strrchr(files->file->path, '/');
        text_add(&dataset->name, slash ? slash + 1 : files->file->path);
    } else {
        text_printf(&dataset->name, "%zu files", files->count);
    }
    return keep_if_ok(task, dataset);
}

dataset_t *dataset_random(task_t *task, size_t side, unsigned long seed)
{
    dataset_t *dataset = new_dataset();
    dataset->random_side = side;
    dataset->seed = seed;
    text_printf(&dataset->name, "random field of side %zu", side);
    text_printf(&dataset->description,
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
    text_clear(&dataset->description);
    load_options_clear(&dataset->options);
    files_clear(&dataset->files);
    free(dataset->part);
    free(dataset);
}

void dataset_describe(text_t *out, const dataset_t *dataset)
{
    text_add(out, text_string(&dataset->description));
}

const char *dataset_name(const dataset_t *dataset)
{
    return text_string(&dataset->name);
}

static uint64_t stream_random(task_t *task, const dataset_t *dataset, const sink_t *sink)
{
    field_t *field = field_random(task, dataset->random_side, dataset->seed);
    if (!field)
        return 0;
    uint64_t skipped = field_stream(task, field, DERIVATIVE_SPECTRAL, true, 0, sink);
    field->free(field);
    return skipped;
}

static uint64_t stream_part(task_t *task, const part_t *part, const load_options_t *options,
                            const sink_t *sink)
{
    const meaning_t *meaning = &part->meaning;
    window_t window = {.task = task, .path = part->file->path};
    if (!files_check_unchanged(task, part->file))
        return 0;
    window.array = array_open(task, window.path, part->index, options);
    if (!window.array)
        return 0;
    uint64_t skipped = 0;
    for (size_t t = 0; t < meaning->axes.snapshots && task_ok(task); t++) {
        size_t snapshot = part->first_snapshot + t;
        window.view = axes_view(&meaning->axes, t);
        window.snapshot = part->alone ? 0 : part->index * meaning->axes.snapshots + t + 1;
        skipped += meaning->kind == MEANING_GRADIENTS
                       ? samples_stream(&window, options->skip_invalid, snapshot, sink)
                       : velocity_stream(&window, meaning, options->skip_invalid, snapshot, sink);
    }
    array_close(window.array);
    files_check_unchanged(task, part->file);
    return skipped;
}

uint64_t dataset_stream(task_t *task, const dataset_t *dataset, const sink_t *sink)
{
    uint64_t skipped = dataset->random_side ? stream_random(task, dataset, sink) : 0;
    for (size_t p = 0; p < dataset->parts && task_ok(task); p++)
        skipped += stream_part(task, dataset->part + p, &dataset->options, sink);
    return skipped;
}
