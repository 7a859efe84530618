#include "config.h"

#include "data/dataset.h"

#include <zlib.h>

#include "base/file.h"
#include "base/memory.h"
#include "data/field.h"
#include "data/files.h"
#include "data/samples.h"
#include "data/summary.h"
#include "data/velocity.h"

/* One array of a file. It has several snapshots if it has an axis for them. */
typedef struct {
    size_t file;
    size_t index;          /* among the arrays of the file */
    bool alone;            /* the file has no other snapshot */
    size_t first_snapshot; /* in the data set */
    meaning_t meaning;
    chore_t chore; /* of each snapshot */
} part_t;

struct dataset {
    atomic_size_t references;
    text_t name, description;

    load_options_t options;
    files_t files;
    part_t *part;
    size_t parts, capacity, snapshots;
    portion_t *portion; /* of each snapshot, for this process */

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

/* Rough costs, in units of one stored sample. */
enum { TEXT_BYTES_FOR_ONE = 16, CENTRAL_POINT_COST = 2, SPECTRAL_POINT_COST = 4 };

static chore_t estimate_chore(const meaning_t *meaning, const array_t *array,
                              const found_file_t *file)
{
    const size_t *side = meaning->kind == MEANING_MODES ? array->shape : meaning->axes.view.side;
    uint64_t points = FLINT_MAX(1, (uint64_t)side[0] * side[1] * side[2]);
    if (array->scan)
        return (chore_t){1 + (uint64_t)file->status.st_size / TEXT_BYTES_FOR_ONE, false};
    if (meaning->kind == MEANING_GRADIENTS)
        return (chore_t){points, true};
    /* A mode stands for two points, and is transformed back before it is differentiated. */
    if (meaning->kind == MEANING_MODES)
        return (chore_t){4 * points * SPECTRAL_POINT_COST, false};
    if (meaning->derivative == DERIVATIVE_SPECTRAL)
        return (chore_t){points * SPECTRAL_POINT_COST, false};
    return (chore_t){points * CENTRAL_POINT_COST, true};
}

/* What a member has found out about one array. The name of its format follows, as a string. */
typedef struct {
    unsigned long listing; /* a checksum of the files that this member sees */
    part_t part;
} finding_t;

static unsigned long checksum_files(const files_t *files)
{
    unsigned long sum = 0;
    for (const found_file_t *file = files->file; file < files->file + files->count; file++) {
        sum = crc32_z(sum, (const Bytef *)file->path, strlen(file->path) + 1);
        sum = crc32_z(sum, (const Bytef *)&file->status.st_size, sizeof file->status.st_size);
    }
    return sum;
}

static void inspect_file(task_t *task, text_t *findings, const dataset_t *dataset, size_t number,
                         unsigned long listing)
{
    const found_file_t *file = dataset->files.file + number;
    for (size_t index = 0, arrays = 1; index < arrays && task_ok(task); index++) {
        array_t *array = array_open(task, file->path, index, &dataset->options);
        if (!array)
            return;
        arrays = array->snapshots;
        finding_t finding = {listing, {.file = number, .index = index}};
        part_t *part = &finding.part;
        if (meaning_settle(task, &part->meaning, file->path, array, &dataset->options)) {
            part->alone = arrays <= 1 && part->meaning.axes.snapshots == 1;
            part->chore = estimate_chore(&part->meaning, array, file);
            text_add_bytes(findings, (const char *)&finding, sizeof finding);
            text_add_bytes(findings, text_string(&array->description),
                           array->description.length + 1);
        }
        array_close(array);
    }
}

static const char *path_of(const dataset_t *dataset, const part_t *part)
{
    return dataset->files.file[part->file].path;
}

/* Snapshots of one simulation must not get different derivatives by the luck of their faces. */
static void check_alike(task_t *task, const dataset_t *dataset, const part_t *part)
{
    const meaning_t *a = &part->meaning, *b = &part[-1].meaning;
    if (a->periodic_ground == GROUND_NUMBERS && b->periodic_ground == GROUND_NUMBERS &&
        a->periodic != b->periodic &&
        memcmp(a->axes.view.side, b->axes.view.side, sizeof a->axes.view.side) == 0)
        task_fail(task,
                  "%s: the field %s periodic, unlike the one before it in %s\n"
                  "say periodic=true or periodic=false",
                  path_of(dataset, part), a->periodic ? "looks" : "does not look",
                  path_of(dataset, part - 1));
}

static void add_part(task_t *task, dataset_t *dataset, part_t part)
{
    dataset->part =
        memory_grow(dataset->part, &dataset->capacity, dataset->parts + 1, sizeof *dataset->part);
    part.first_snapshot = dataset->snapshots;
    dataset->snapshots += part.meaning.axes.snapshots;
    dataset->part[dataset->parts++] = part;
    if (dataset->parts > 1)
        check_alike(task, dataset, dataset->part + dataset->parts - 1);
}

static void add_findings(task_t *task, dataset_t *dataset, const text_t *findings,
                         unsigned long listing)
{
    summary_t summary = {0};
    for (size_t at = 0; at < findings->length && task_ok(task);) {
        finding_t finding;
        memcpy(&finding, findings->data + at, sizeof finding);
        if (finding.listing != listing) {
            task_fail(task, "the processes do not all see the same files\n"
                            "each needs them under the same paths, and none may be growing");
            break;
        }
        const char *format = findings->data + at + sizeof finding;
        at += sizeof finding + strlen(format) + 1;
        add_part(task, dataset, finding.part);
        summary_add(&summary, path_of(dataset, &finding.part), format, &finding.part.meaning);
    }
    summary_write(&dataset->description, &summary);
    summary_clear(&summary);
}

static void open_files(task_t *task, dataset_t *dataset, const team_t *team)
{
    size_t count = dataset->files.count, members = team->members;
    size_t first = count * team->member / members, end = count * (team->member + 1) / members;
    unsigned long listing = checksum_files(&dataset->files);
    text_t findings = {0};
    task_stage(task, "opening files", end - first);
    for (size_t i = first; i < end && task_ok(task); i++) {
        inspect_file(task, &findings, dataset, i, listing);
        task_advance(task, 1);
    }
    if (members == 1 || team->gather(task, &findings))
        add_findings(task, dataset, &findings, listing);
    text_clear(&findings);
}

static void divide_work(dataset_t *dataset, const team_t *team)
{
    chore_t *chore = memory_array(dataset->snapshots, sizeof *chore);
    for (const part_t *part = dataset->part; part < dataset->part + dataset->parts; part++)
        for (size_t t = 0; t < part->meaning.axes.snapshots; t++)
            chore[part->first_snapshot + t] = part->chore;
    dataset->portion = memory_array(dataset->snapshots, sizeof *dataset->portion);
    portion_plan(dataset->portion, chore, dataset->snapshots, team->member, team->members);
    free(chore);
}

dataset_t *dataset_load(task_t *task, const char *const *name, size_t count,
                        const load_options_t *options)
{
    return dataset_load_in_team(task, name, count, options, &(team_t){.members = 1});
}

dataset_t *dataset_load_in_team(task_t *task, const char *const *name, size_t count,
                                const load_options_t *options, const team_t *team)
{
    dataset_t *dataset = new_dataset();
    files_t *files = &dataset->files;
    load_options_copy(&dataset->options, options);
    files_find(task, files, name, count);
    open_files(task, dataset, team);
    if (task_ok(task))
        divide_work(dataset, team);
    if (files->repeats)
        text_add(&dataset->description, "a file that is named more than once is read only once\n");
    if (files->count == 1)
        text_add(&dataset->name, file_leaf(files->file->path));
    else
        text_printf(&dataset->name, "%zu files", files->count);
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
    free(dataset->portion);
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

bool dataset_reads(const dataset_t *dataset, const char *path)
{
    return files_include(&dataset->files, path);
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

static bool has_work(const dataset_t *dataset, const part_t *part)
{
    for (size_t t = 0; t < part->meaning.axes.snapshots; t++)
        if (!portion_is_empty(dataset->portion[part->first_snapshot + t]))
            return true;
    return false;
}

static uint64_t stream_part(task_t *task, const dataset_t *dataset, const part_t *part,
                            const sink_t *sink)
{
    const meaning_t *meaning = &part->meaning;
    const load_options_t *options = &dataset->options;
    const found_file_t *file = dataset->files.file + part->file;
    window_t window = {.task = task, .path = file->path};
    if (!has_work(dataset, part) || !files_check_unchanged(task, file))
        return 0;
    window.array = array_open(task, window.path, part->index, options);
    if (!window.array)
        return 0;
    uint64_t skipped = 0;
    for (size_t t = 0; t < meaning->axes.snapshots && task_ok(task); t++) {
        size_t snapshot = part->first_snapshot + t;
        window.portion = dataset->portion[snapshot];
        if (portion_is_empty(window.portion))
            continue;
        window.view = axes_view(&meaning->axes, t);
        window.snapshot = part->alone ? 0 : part->index * meaning->axes.snapshots + t + 1;
        skipped += meaning->kind == MEANING_GRADIENTS
                       ? samples_stream(&window, options->skip_invalid, snapshot, sink)
                       : velocity_stream(&window, meaning, options->skip_invalid, snapshot, sink);
    }
    array_close(window.array);
    files_check_unchanged(task, file);
    return skipped;
}

uint64_t dataset_stream(task_t *task, const dataset_t *dataset, const sink_t *sink)
{
    uint64_t skipped = dataset->random_side ? stream_random(task, dataset, sink) : 0;
    for (size_t p = 0; p < dataset->parts && task_ok(task); p++)
        skipped += stream_part(task, dataset, dataset->part + p, sink);
    return skipped;
}
