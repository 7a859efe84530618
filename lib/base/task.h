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

#endif
