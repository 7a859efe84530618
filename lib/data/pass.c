/* A frame in text takes longer to parse than to sum, and is too small to share among threads. So
 * each thread opens a frame of its own, under a task of its own, and then waits for its turn to
 * show it. The visitor thus meets the snapshots, and the user the first fault, as on one thread. */
#include "config.h"

#include "data/pass.h"

#include <pthread.h>

#include "base/parallel.h"

/* An open frame takes a few times its text. An interrupt waits for it, so it must be small. */
enum { MEMORY_PER_BYTE = 8, LEAST_FRAME_MEMORY = 8 << 20, LARGEST_FRAME = 32 << 20 };

/* A file on its way through its parts. */
typedef struct {
    const part_t *first, *end, *part;
    load_options_t options;
    assembly_t assembly;
    plan_t plan; /* of the part */
} reading_t;

typedef struct {
    task_t *task;
    const pass_t *pass;
    const part_t *first;
    size_t turn;
    pthread_mutex_t lock;
    pthread_cond_t turn_passed;
} series_t;

static size_t end_snapshot(const part_t *part)
{
    return part->first_snapshot + part->plan.layout.snapshots;
}

static bool is_wanted(const pass_t *pass, size_t t)
{
    return t < pass->snapshots && !(pass->portion && portion_is_empty(pass->portion[t]));
}

static double cost_of(const pass_t *pass, const part_t *part, size_t t)
{
    portion_t portion = pass->portion && is_wanted(pass, t) ? pass->portion[t] : (portion_t){0};
    size_t cost = is_wanted(pass, t) ? part->workload.cost : 0;
    return (double)(portion_end(portion, cost) - portion_first(portion, cost));
}

static bool has_work(const pass_t *pass, const part_t *first, const part_t *end)
{
    for (size_t t = first->first_snapshot; t < end_snapshot(end - 1); t++)
        if (is_wanted(pass, t))
            return true;
    return false;
}

/* The part after the last of the same file. */
static const part_t *end_of_file(const inventory_t *inventory, const part_t *first)
{
    const part_t *end = first;
    while (end < inventory->part + inventory->parts && end->file == first->file)
        end++;
    return end;
}

/* Goes on to a part that has work, and opens its numbers. Returns false if there is none. */
static bool open_part(const pass_t *pass, reading_t *r)
{
    for (; r->part < r->end && assembly_next(&r->assembly); r->part++)
        if (has_work(pass, r->part, r->part + 1)) {
            r->plan = r->part->plan;
            return assembly_join(&r->assembly) &&
                   (!r->part->presumed || inventory_confirm(&r->plan, &r->assembly)) &&
                   assembly_read(&r->assembly);
        }
    return false;
}

/* Whether the file has work, and its first part is open. It is to be finished in any case. */
static bool start_file(task_t *task, const pass_t *pass, reading_t *r, const part_t *first)
{
    *r = (reading_t){first, end_of_file(pass->inventory, first), first, .options = *pass->options};
    if (first->presumed)
        r->options.periodic = first->plan.placement.periodic ? ANSWER_YES : ANSWER_NO;
    return has_work(pass, first, r->end) &&
           inventory_check_unchanged(task, pass->inventory, first->file) &&
           inventory_open(task, &r->assembly, pass->inventory, first->file, &r->options) &&
           open_part(pass, r);
}

static void visit_part(task_t *task, const pass_t *pass, reading_t *r)
{
    const plan_t *plan = &r->plan;
    size_t start = r->first->first_snapshot, first = r->part->first_snapshot;
    snapshot_t snapshot = {{task, r->assembly.path, .array = plan_open(&r->plan, &r->assembly),
                            .components = &plan->components, .recipe = &plan->recipe},
                           &r->assembly,
                           plan,
                           0};
    for (size_t t = first; t < end_snapshot(r->part) && task_ok(task); t++) {
        if (!is_wanted(pass, t))
            continue;
        snapshot.number = t;
        snapshot.window.portion = pass->portion ? pass->portion[t] : (portion_t){0};
        snapshot.window.view = plan_view(plan, t - first);
        snapshot.window.snapshot = end_snapshot(r->end - 1) == start + 1 ? 0 : t - start + 1;
        task_plan_step(pass->progress, NULL, cost_of(pass, r->part, t));
        pass->visit(pass->data, &snapshot);
    }
    array_close(snapshot.window.array);
}

static void finish_file(task_t *task, const pass_t *pass, reading_t *r, bool started)
{
    r->assembly.task = task;
    for (bool open = started; open && task_ok(task); r->part++, open = open_part(pass, r))
        visit_part(task, pass, r);
    if (started && r->first->presumed && assembly_next(&r->assembly))
        inventory_refuse_unlike(&r->assembly);
    assembly_close(&r->assembly);
    if (started)
        inventory_check_unchanged(task, pass->inventory, r->first->file);
}

static void take_frame(void *data, size_t index, int worker)
{
    series_t *series = data;
    task_t own = {.threads = 1,
                  .memory = series->task->memory,
                  .memory_at_start = series->task->memory_at_start};
    reading_t reading;
    bool started = start_file(&own, series->pass, &reading, series->first + index);
    (void)worker;
    pthread_mutex_lock(&series->lock);
    while (series->turn != index)
        pthread_cond_wait(&series->turn_passed, &series->lock);
    if (!task_ok(&own))
        task_fail(series->task, "%s", own.message);
    finish_file(series->task, series->pass, &reading, started);
    series->turn++;
    pthread_cond_broadcast(&series->turn_passed);
    pthread_mutex_unlock(&series->lock);
}

/* How many files, from that of this part on, are frames of which each thread can hold one. */
static size_t count_frames(const task_t *task, const inventory_t *inventory, const part_t *first)
{
    const part_t *part = first;
    for (; end_of_file(inventory, part) == part + 1 && part->is_frame; part++) {
        double size = (double)inventory->files.file[part->file].status.st_size;
        if (size > LARGEST_FRAME ||
            (LEAST_FRAME_MEMORY + MEMORY_PER_BYTE * size) * task->threads > task->memory / 2)
            break;
    }
    return (size_t)(part - first);
}

static void visit_files(task_t *task, const pass_t *pass)
{
    const inventory_t *inventory = pass->inventory;
    const files_t *companions = &inventory->companions;
    files_check_unchanged(task, companions->file, companions->count);
    for (const part_t *part = inventory->part;
         part < inventory->part + inventory->parts && task_ok(task);) {
        size_t frames = count_frames(task, inventory, part);
        if (frames > 1) {
            series_t series = {
                task, pass, part, 0, PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER};
            parallel_for(task, frames, take_frame, &series);
            part += frames;
            continue;
        }
        reading_t reading;
        finish_file(task, pass, &reading, start_file(task, pass, &reading, part));
        part = reading.end;
    }
    files_check_unchanged(task, companions->file, companions->count);
}

bool pass_run(task_t *task, const pass_t *pass)
{
    const inventory_t *inventory = pass->inventory;
    double total = 0;
    for (const part_t *part = inventory->part; part < inventory->part + inventory->parts; part++)
        for (size_t t = part->first_snapshot; t < end_snapshot(part); t++)
            total += cost_of(pass, part, t);
    task_plan_t progress = task_plan(task, total);
    pass_t own = *pass;
    own.progress = &progress;
    visit_files(task, &own);
    task_plan_end(&progress);
    return task_ok(task);
}
