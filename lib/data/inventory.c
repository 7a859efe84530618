#include "config.h"

#include "data/inventory.h"

#include <zlib.h>

#include "base/memory.h"
#include "read/formats.h"

/* Rough costs, in units of one stored sample. */
enum { TEXT_BYTES_FOR_ONE = 16, CENTRAL_POINT_COST = 2, SPECTRAL_POINT_COST = 4 };

enum { EXAMINED_FRAMES = 16 };

/* What a member has found out about one assembly. Strings follow it: its title, its account, the
 * companions that it is the first to draw on, and an empty one. */
typedef struct {
    unsigned long listing; /* a checksum of the files that this member sees */
    part_t part;
} finding_t;

static workload_t estimate_workload(const plan_t *plan, const found_file_t *file)
{
    const size_t *side = plan->placement.side;
    uint64_t points = shape_count(side, 3);
    bool is_joint = plan->derivative == DERIVATIVE_SPECTRAL && geometry_dimension(side) == 3;
    if (points == 0)
        return (workload_t){1 + (uint64_t)file->status.st_size / TEXT_BYTES_FOR_ONE,
                            .divisible = false};
    if (plan->kind == PLAN_GRADIENTS)
        return (workload_t){points, .divisible = true};
    /* Modes are transformed back before they are differentiated. */
    if (plan->kind == PLAN_MODES)
        return (workload_t){2 * points * SPECTRAL_POINT_COST, .is_joint = is_joint};
    if (plan->derivative == DERIVATIVE_SPECTRAL)
        return (workload_t){points * SPECTRAL_POINT_COST, .is_joint = is_joint};
    return (workload_t){points * CENTRAL_POINT_COST, .divisible = true};
}

static unsigned long checksum_files(const files_t *files)
{
    unsigned long sum = 0;
    for (const found_file_t *file = files->file; file < files->file + files->count; file++) {
        sum = crc32_z(sum, (const Bytef *)file->path, strlen(file->path) + 1);
        sum = crc32_z(sum, (const Bytef *)&file->status.st_size, sizeof file->status.st_size);
    }
    return sum;
}

static description_t *describe(task_t *task, const inventory_t *inventory, size_t file,
                               const load_options_t *options)
{
    const supplier_t *supplier = &inventory->supplier;
    const char *path = inventory->files.file[file].path;
    if (!task_ok(task))
        return NULL;
    if (!supplier->describe)
        return formats_describe(task, path, options);
    description_t *description = description_new(path, options);
    supplier->describe(task, description, file, supplier->data);
    return description;
}

bool inventory_open(task_t *task, assembly_t *assembly, const inventory_t *inventory, size_t file,
                    const load_options_t *options)
{
    description_t *description[3];
    for (size_t k = 0; k < inventory->files_at_once; k++)
        description[k] = describe(task, inventory, file + k, options);
    return assembly_open(task, assembly, description, inventory->files_at_once);
}

bool inventory_check_unchanged(task_t *task, const inventory_t *inventory, size_t file)
{
    return files_check_unchanged(task, inventory->files.file + file,
                                 inventory->supplier.describe ? 0 : inventory->files_at_once);
}

static void add_string(text_t *out, const text_t *string)
{
    text_add_bytes(out, text_string(string), string->length + 1);
}

/* Returns whether the file is one frame of a plane, in text. */
static bool inspect_file(task_t *task, text_t *findings, const inventory_t *inventory, size_t file,
                         const load_options_t *options, unsigned long listing)
{
    assembly_t assembly;
    text_t account = {0};
    finding_t finding = {listing, {.file = file}};
    size_t parts = 0;
    inventory_open(task, &assembly, inventory, file, options);
    while (assembly_next(&assembly) && assembly_join(&assembly) &&
           plan_make(&finding.part.plan, &account, &assembly)) {
        finding.part.workload = estimate_workload(&finding.part.plan, inventory->files.file + file);
        const plan_t *plan = &finding.part.plan;
        finding.part.is_frame = assembly.file[0]->is_table && plan->kind == PLAN_VELOCITY &&
                                geometry_dimension(plan->layout.view.side) == 2 &&
                                plan->layout.snapshots == 1;
        text_add_bytes(findings, (const char *)&finding, sizeof finding);
        add_string(findings, &assembly.title);
        add_string(findings, &account);
        for (size_t k = 0; k < assembly.files; k++) {
            text_t *companions = &assembly.file[k]->companions;
            text_add_bytes(findings, text_string(companions), companions->length);
            text_truncate(companions, 0);
        }
        text_add_char(findings, '\0');
        text_truncate(&account, 0);
        parts++;
    }
    text_clear(&account);
    assembly_close(&assembly);
    return parts == 1 && finding.part.is_frame && !finding.part.plan.placement.is_blank;
}

/* Whether two files have the same extension, and about the same size. */
static bool look_alike(const found_file_t *a, const found_file_t *b)
{
    const char *first = strrchr(a->path, '.'), *second = strrchr(b->path, '.');
    return first && second && strcmp(first, second) == 0 &&
           llabs(a->status.st_size - b->status.st_size) < a->status.st_size / 4;
}

/* Repeats the bytes of a finding for another file. */
static void presume(text_t *findings, const text_t *model, size_t file)
{
    finding_t finding;
    memcpy(&finding, model->data, sizeof finding);
    finding.part.file = file;
    finding.part.presumed = true;
    text_add_bytes(findings, (const char *)&finding, sizeof finding);
    text_add_bytes(findings, model->data + sizeof finding, model->length - sizeof finding);
}

static void inspect_files(task_t *task, text_t *findings, const inventory_t *inventory,
                          size_t first, size_t end, const load_options_t *options,
                          unsigned long listing)
{
    const found_file_t *file = inventory->files.file, *examined = NULL;
    text_t last = {0};
    size_t frames = 0;
    task_stage(task, "opening files", end - first);
    for (size_t k = first; k < end && task_ok(task); k++, task_advance(task, 1)) {
        if (frames >= EXAMINED_FRAMES && look_alike(examined, file + k)) {
            presume(findings, &last, k);
            continue;
        }
        text_truncate(&last, 0);
        frames =
            inspect_file(task, &last, inventory, k * inventory->files_at_once, options, listing)
                ? frames + 1
                : 0;
        examined = file + k;
        text_add_bytes(findings, text_string(&last), last.length);
    }
    text_clear(&last);
}

static bool hold_the_same(const plan_t *a, const plan_t *b)
{
    bool same = true;
    for (int k = 0; k < a->components.count; k++)
        same &= a->components.tensor[k].entries == b->components.tensor[k].entries;
    return same || a->placement.is_blank || b->placement.is_blank;
}

bool inventory_refuse_unlike(const assembly_t *assembly)
{
    return task_fail(assembly->task,
                     "%s is not one frame of a plane like those before it\nload it separately",
                     assembly->path);
}

bool inventory_confirm(plan_t *plan, assembly_t *assembly)
{
    const plan_t presumed = *plan;
    text_t account = {0};
    plan_make(plan, &account, assembly);
    text_clear(&account);
    return task_ok(assembly->task) &&
           ((plan->kind == presumed.kind && plan->layout.snapshots == 1 &&
             hold_the_same(plan, &presumed)) ||
            inventory_refuse_unlike(assembly));
}

static const char *path_of(const inventory_t *inventory, const part_t *part)
{
    return inventory->files.file[part->file].path;
}

/* Snapshots of one simulation must not get different derivatives by the luck of their faces. */
static void check_alike(task_t *task, inventory_t *inventory, const part_t *part)
{
    const placement_t *a = &part->plan.placement, *b = &part[-1].plan.placement;
    if (!a->periodic_is_guess || !b->periodic_is_guess || a->periodic == b->periodic)
        return;
    if (geometry_dimension(a->side) < 3)
        inventory->faces_disagree = true;
    else if (memcmp(a->side, b->side, sizeof a->side) == 0)
        task_fail(task,
                  "%s: the field %s periodic, unlike the one before it in %s\n"
                  "say periodic=true or periodic=false",
                  path_of(inventory, part), a->periodic ? "looks" : "does not look",
                  path_of(inventory, part - 1));
}

static void check_components(task_t *task, inventory_t *inventory, const part_t *part)
{
    const part_t *model = inventory->part + inventory->model;
    if (model->plan.placement.is_blank)
        inventory->model = inventory->parts - 1;
    if (hold_the_same(&part->plan, &model->plan))
        return;
    text_t own = {0}, other = {0};
    plan_list_entries(&own, &part->plan);
    plan_list_entries(&other, &model->plan);
    task_fail(task, "%s holds %s,\nbut %s holds %s\nload them separately", path_of(inventory, part),
              text_string(&own), path_of(inventory, model), text_string(&other));
    text_clear(&own);
    text_clear(&other);
}

static void add_part(task_t *task, inventory_t *inventory, part_t part)
{
    inventory->part =
        memory_grow(inventory->part, &inventory->capacity, inventory->parts + 1, sizeof part);
    part.first_snapshot = inventory->snapshots;
    inventory->snapshots += part.plan.layout.snapshots;
    inventory->part[inventory->parts++] = part;
    check_components(task, inventory, inventory->part + inventory->parts - 1);
    if (inventory->parts > 1)
        check_alike(task, inventory, inventory->part + inventory->parts - 1);
}

static const char *take_string(const char **at)
{
    const char *string = *at;
    *at += strlen(string) + 1;
    return string;
}

static void add_findings(task_t *task, inventory_t *inventory, const text_t *findings,
                         unsigned long listing)
{
    const char *start = text_string(findings);
    for (const char *at = start; at < start + findings->length && task_ok(task);) {
        finding_t finding;
        memcpy(&finding, at, sizeof finding);
        at += sizeof finding;
        if (finding.listing != listing) {
            task_fail(task, "the processes do not all see the same files\n"
                            "each needs them under the same paths, and none may be growing");
            break;
        }
        const char *title = take_string(&at), *account = take_string(&at);
        for (const char *path; *(path = take_string(&at));)
            files_add(task, &inventory->companions, path);
        add_part(task, inventory, finding.part);
        summary_add(&inventory->summary, path_of(inventory, &finding.part), title, account,
                    &finding.part.plan);
    }
}

static void list_items(task_t *task, files_t *files, const char *const *name, size_t count)
{
    *files = (files_t){memory_array(count, sizeof *files->file), count, count, 0};
    for (size_t k = 0; k < count; k++)
        files->file[k].path = memory_string(name[k], strlen(name[k]));
    if (count == 0)
        task_fail(task, "the list of arrays is empty");
}

bool inventory_take(task_t *task, inventory_t *out, const char *const *name, size_t count,
                    const load_options_t *options, const team_t *team)
{
    const files_t *files = &out->files;
    if (out->supplier.describe)
        list_items(task, &out->files, name, count);
    else
        files_find(task, &out->files, name, count, options);
    description_t *opening =
        files->count == 2 || files->count == 3 ? describe(task, out, 0, options) : NULL;
    out->files_at_once = opening && task_ok(task) && selection_is_component(opening, files->count)
                             ? files->count
                             : 1;
    description_free(opening);
    size_t assemblies = files->count / out->files_at_once;
    size_t first = assemblies * team->member / team->members,
           end = assemblies * (team->member + 1) / team->members;
    unsigned long listing = checksum_files(files);
    text_t findings = {0};
    inspect_files(task, &findings, out, first, end, options, listing);
    if (team->members == 1 || team->gather(task, &findings))
        add_findings(task, out, &findings, listing);
    text_clear(&findings);
    return task_ok(task);
}

void inventory_clear(inventory_t *inventory)
{
    files_clear(&inventory->files);
    files_clear(&inventory->companions);
    free(inventory->part);
    summary_clear(&inventory->summary);
    *inventory = (inventory_t){.supplier = inventory->supplier};
}
