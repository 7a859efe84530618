/* A task is one computation's link to the outside: its error, its resources, its progress.
 *
 * Errors are sticky. The first failure is kept; after it every function may return early, leaving
 * outputs that are meaningless but safe to pass on and to clear. So code tests task_ok in its loops
 * and before it keeps or relies on a result, and nowhere else. Any thread may fail or poll. */
#ifndef VGM_BASE_TASK_H
#define VGM_BASE_TASK_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

typedef enum { TASK_RUNNING, TASK_FAILED, TASK_INTERRUPTED } task_state_t;

typedef struct {
    atomic_int state;   /* a task_state_t */
    char message[1024]; /* the cause; on further lines, hints, or details if indented */
    int threads;
    double memory;            /* the most that results and work space may take, in bytes */
    double memory_at_start;   /* what the host program held before */
    atomic_size_t unmeasured; /* bytes reserved since the heap was last measured */

    /* For a progress display, which reads them from its own thread. */
    _Atomic(const char *) stage;
    atomic_size_t done, total;
    _Atomic double from, width; /* the share of the whole that the stage covers */
    atomic_uint starts;         /* counts the wholes: stages and plans that are in no other */
    atomic_int plans;           /* that are open */
} task_t;

void task_init(task_t *task);

static inline bool task_ok(const task_t *task)
{
    return atomic_load_explicit(&task->state, memory_order_relaxed) == TASK_RUNNING;
}

/* Records a failure unless there is one already. Returns false. */
bool task_fail(task_t *task, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Safe in a signal handler. */
void task_interrupt(task_t *task);

/* Forgets a failure, but not an interrupt. Returns task_ok. */
bool task_recover(task_t *task);

/* Forgets both, and the progress. */
void task_restart(task_t *task);

/* Fails unless about `bytes` more fit in memory. `what` is the subject of the message. */
bool task_reserve(task_t *task, double bytes, const char *what);

/* Fails if a number of so many bits has more than LIMIT_DIGITS digits. */
bool task_allow_bits(task_t *task, double bits);

/* Starts a stage of `total` steps (0 if unknown). `stage` must be a string constant. */
void task_stage(task_t *task, const char *stage, size_t total);

/* Counts steps of the current stage. Returns task_ok. */
bool task_advance(task_t *task, size_t steps);

/* A plan joins steps of known costs, in any unit, into one measure of progress. A step may have a
 * stage or a plan of its own. Only the thread that runs the task makes plans. */
typedef struct {
    task_t *task;
    const char *outer_stage; /* what the task showed before, and shows again at the end */
    size_t outer_done, outer_total;
    double outer_from, outer_width;
    double from, width; /* the share of the whole that the plan covers */
    double done, total;
} task_plan_t;

task_plan_t task_plan(task_t *task, double total);

/* Starts the next step. If the costs pass the total, that grows. Returns task_ok. */
bool task_plan_step(task_plan_t *plan, const char *stage, double cost);
void task_plan_end(const task_plan_t *plan);

/* The share of the whole that is done, or less than 0 if that is unknown. */
double task_share_done(const task_t *task);

#endif
