#include "config.h"

#include "base/task.h"

#include <math.h>
#include <sched.h>
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

#include "base/limits.h"
#include "base/memory.h"
#include "base/text.h"

/* Estimates are rough, and the allocator wastes some. */
static const double SHARE_OF_AVAILABLE_MEMORY = 0.7;

/* Measuring walks the heap, so it happens once for each such share of the limit reserved. */
static const double SHARE_BETWEEN_MEASUREMENTS = 1.0 / 16;

static int usable_processors(void)
{
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return CPU_COUNT(&allowed);
#endif
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online < 1 ? 1 : online > LIMIT_THREADS ? LIMIT_THREADS : (int)online;
}

void task_init(task_t *task)
{
    *task = (task_t){.threads = usable_processors(),
                     .memory = SHARE_OF_AVAILABLE_MEMORY * memory_available(),
                     .memory_at_start = memory_in_use(),
                     .width = 1};
}

static bool move_state(task_t *task, int from, int to)
{
    return atomic_compare_exchange_strong(&task->state, &from, to);
}

bool task_fail(task_t *task, const char *format, ...)
{
    if (move_state(task, TASK_RUNNING, TASK_FAILED)) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(task->message, sizeof task->message, format, arguments);
        va_end(arguments);
    }
    return false;
}

void task_interrupt(task_t *task)
{
    task->state = TASK_INTERRUPTED;
}

bool task_recover(task_t *task)
{
    move_state(task, TASK_FAILED, TASK_RUNNING);
    return task_ok(task);
}

void task_restart(task_t *task)
{
    task->state = TASK_RUNNING;
    task_stage(task, NULL, 0);
}

static bool refuse(task_t *task, double bytes, double held, const char *what)
{
    text_t sizes = {0};
    text_add_size(&sizes, bytes + held);
    text_add(&sizes, held > bytes ? " with what is already held" : "");
    text_add(&sizes, ", and the memory limit is ");
    text_add_size(&sizes, task->memory);
    task_fail(task, "%s is too large: it needs %s\n'set memory SIZE' changes the limit", what,
              text_string(&sizes));
    text_clear(&sizes);
    return false;
}

bool task_reserve(task_t *task, double bytes, const char *what)
{
    if (!(bytes <= task->memory))
        return refuse(task, bytes, 0, what);
    task->unmeasured += (size_t)bytes;
    if ((double)task->unmeasured > SHARE_BETWEEN_MEASUREMENTS * task->memory) {
        double held = fmax(0, memory_in_use() - task->memory_at_start);
        task->unmeasured = 0;
        if (held + bytes > task->memory)
            return refuse(task, bytes, held, what);
    }
    return task_ok(task);
}

bool task_allow_bits(task_t *task, double bits)
{
    if (!(bits * log10(2) <= LIMIT_DIGITS))
        return task_fail(task, "the number is too large: it would have more than %d digits",
                         LIMIT_DIGITS);
    return task_ok(task);
}

void task_stage(task_t *task, const char *stage, size_t total)
{
    atomic_store_explicit(&task->stage, stage, memory_order_relaxed);
    atomic_store_explicit(&task->done, 0, memory_order_relaxed);
    atomic_store_explicit(&task->total, total, memory_order_relaxed);
    if (task->plans == 0)
        atomic_fetch_add_explicit(&task->starts, 1, memory_order_relaxed);
}

bool task_advance(task_t *task, size_t steps)
{
    atomic_fetch_add_explicit(&task->done, steps, memory_order_relaxed);
    return task_ok(task);
}

task_plan_t task_plan(task_t *task, double total)
{
    task_plan_t plan = {task,        task->stage, task->done,  task->total,   task->from,
                        task->width, task->from,  task->width, .total = total};
    /* Inside a stage, the plan is the next step of that. */
    if (plan.outer_done < plan.outer_total) {
        plan.width /= (double)plan.outer_total;
        plan.from += plan.width * (double)plan.outer_done;
    } else {
        task_stage(task, task->stage, 0);
    }
    task->plans++;
    task_plan_step(&plan, task->stage, 0);
    return plan;
}

bool task_plan_step(task_plan_t *plan, const char *stage, double cost)
{
    plan->total = fmax(plan->total, plan->done + cost);
    double unit = plan->total > 0 ? plan->width / plan->total : 0;
    task_stage(plan->task, stage, 0);
    plan->task->from = plan->from + unit * plan->done;
    plan->task->width = unit * cost;
    plan->done += cost;
    return task_ok(plan->task);
}

void task_plan_end(const task_plan_t *plan)
{
    task_t *task = plan->task;
    task_stage(task, plan->outer_stage, plan->outer_total);
    task->done = plan->outer_done;
    task->from = plan->outer_from;
    task->width = plan->outer_width;
    task->plans--;
}

double task_share_done(const task_t *task)
{
    size_t done = task->done, total = task->total;
    /* A stage that has all its steps behind it no longer measures the work. */
    if (done >= total && task->plans == 0)
        return -1;
    return task->from + task->width * (done < total ? (double)done / (double)total : total > 0);
}
