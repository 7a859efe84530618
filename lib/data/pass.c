#include "config.h"

#include "data/pass.h"

#include "data/interpret/tensors.h"

static size_t end_snapshot(const part_t *part)
{
    return part->first_snapshot + part->plan.layout.snapshots;
}

static bool is_wanted(const pass_t *pass, size_t t)
{
    return t < pass->snapshots && !(pass->portion && portion_is_empty(pass->portion[t]));
}

static bool has_work(const pass_t *pass, const part_t *first, const part_t *last)
{
    for (size_t t = first->first_snapshot; t < end_snapshot(last); t++)
        if (is_wanted(pass, t))
            return true;
    return false;
}

/* The parts `first` to `last` are those of its file. */
static void visit_part(const pass_t *pass, assembly_t *assembly, const part_t *part,
                       const part_t *first, const part_t *last)
{
    plan_t plan = part->plan;
    if ((part->presumed && !inventory_confirm(&plan, assembly)) || !assembly_read(assembly))
        return;
    bool alone = end_snapshot(last) == first->first_snapshot + 1;
    snapshot_t snapshot = {{assembly->task, assembly->path,
                            .array = tensors_open(assembly, &plan.layout),
                            .components = &plan.components, .recipe = &plan.recipe},
                           assembly,
                           &plan,
                           0};
    for (size_t t = part->first_snapshot; t < end_snapshot(part) && task_ok(assembly->task); t++) {
        if (!is_wanted(pass, t))
            continue;
        snapshot.number = t;
        snapshot.window.portion = pass->portion ? pass->portion[t] : (portion_t){0};
        snapshot.window.view = plan_view(&plan, t - part->first_snapshot);
        snapshot.window.snapshot = alone ? 0 : t - first->first_snapshot + 1;
        pass->visit(pass->data, &snapshot);
    }
    array_close(snapshot.window.array);
}

static void visit_file(task_t *task, const pass_t *pass, const part_t *first, const part_t *last)
{
    const inventory_t *inventory = pass->inventory;
    if (!has_work(pass, first, last) || !inventory_check_unchanged(task, inventory, first->file))
        return;
    assembly_t assembly;
    load_options_t options = *pass->options;
    if (first->presumed)
        options.periodic = first->plan.placement.periodic ? ANSWER_YES : ANSWER_NO;
    inventory_open(task, &assembly, inventory, first->file, &options);
    for (const part_t *part = first; part <= last && assembly_next(&assembly); part++)
        if (has_work(pass, part, part) && assembly_join(&assembly))
            visit_part(pass, &assembly, part, first, last);
    if (first->presumed && assembly_next(&assembly))
        inventory_refuse_unlike(&assembly);
    assembly_close(&assembly);
    inventory_check_unchanged(task, inventory, first->file);
}

bool pass_run(task_t *task, const pass_t *pass)
{
    const inventory_t *inventory = pass->inventory;
    const files_t *companions = &inventory->companions;
    files_check_unchanged(task, companions->file, companions->count);
    for (size_t first = 0, end = 1; first < inventory->parts && task_ok(task); end++)
        if (end == inventory->parts || inventory->part[end].file != inventory->part[first].file) {
            visit_file(task, pass, inventory->part + first, inventory->part + end - 1);
            first = end;
        }
    return files_check_unchanged(task, companions->file, companions->count);
}
