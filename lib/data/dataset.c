/* Making a data set, and its life. */
#include "config.h"

#include "data/dataset.h"

#include "base/file.h"
#include "base/memory.h"
#include "data/dataset_state.h"
#include "data/field.h"

static dataset_t *new_dataset(void)
{
    dataset_t *dataset = memory_array(1, sizeof *dataset);
    dataset->references = 1;
    return dataset;
}

static dataset_t *keep_if_ok(task_t *task, dataset_t *dataset)
{
    dataset_clean_failure(task);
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
            dataset_find_mean(task, dataset);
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
