#include "config.h"

#include "base/parallel.h"

#include <locale.h>
#include <pthread.h>
#include <sys/resource.h>
#ifdef HAVE_XLOCALE_H
#include <xlocale.h>
#endif

#include "base/memory.h"
#include "base/numbers.h"

typedef struct {
    task_t *task;
    size_t count;
    parallel_job_t *job;
    void *data;
    locale_t locale; /* the caller's; a new thread would have that of the host program */
    atomic_size_t next;
    atomic_int workers;
} loop_t;

static void take_jobs(loop_t *loop, int worker)
{
    while (task_ok(loop->task)) {
        size_t index = loop->next++;
        if (index >= loop->count)
            return;
        loop->job(loop->data, index, worker);
        task_advance(loop->task, 1);
    }
}

static void *run_thread(void *data)
{
    loop_t *loop = data;
    uselocale(loop->locale);
    take_jobs(loop, ++loop->workers);
    flint_cleanup();
    return NULL;
}

/* Each thread maps a stack and a heap of its own, which `ulimit -v` counts even while unused. */
static size_t affordable_threads(const task_t *task)
{
    const rlim_t bytes_of_a_thread = 72 << 20, share_for_threads = 4;
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) != 0)
        limit.rlim_cur = RLIM_INFINITY;
    rlim_t most = 1 + limit.rlim_cur / share_for_threads / bytes_of_a_thread;
    return (size_t)FLINT_MIN(most, (rlim_t)task->threads);
}

void parallel_for(task_t *task, size_t count, parallel_job_t *job, void *data)
{
    loop_t loop = {.task = task, .count = count, .job = job, .data = data, .locale = uselocale(0)};
    size_t wanted = count > 1 ? affordable_threads(task) : 1, started = 0;
    wanted = FLINT_MIN(wanted, count);
    pthread_t *threads = wanted > 1 ? memory_array(wanted, sizeof *threads) : NULL;
    /* A thread that the system refuses only leaves more for the others. */
    while (started + 1 < wanted && pthread_create(threads + started, NULL, run_thread, &loop) == 0)
        started++;
    take_jobs(&loop, 0);
    while (started > 0)
        pthread_join(threads[--started], NULL);
    free(threads);
}

typedef struct {
    size_t count, grain;
    parallel_range_t *job;
    void *data;
} ranges_t;

static void run_range(void *data, size_t index, int worker)
{
    const ranges_t *ranges = data;
    size_t first = index * ranges->grain;
    (void)worker;
    ranges->job(ranges->data, first, FLINT_MIN(first + ranges->grain, ranges->count));
}

void parallel_ranges(task_t *task, size_t count, size_t grain, parallel_range_t *job, void *data)
{
    ranges_t ranges = {count, grain, job, data};
    parallel_for(task, (count + grain - 1) / grain, run_range, &ranges);
}
