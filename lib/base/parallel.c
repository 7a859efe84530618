#include "config.h"

#include "base/parallel.h"

#include <locale.h>
#include <pthread.h>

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

void parallel_for(task_t *task, size_t count, parallel_job_t *job, void *data)
{
    loop_t loop = {.task = task, .count = count, .job = job, .data = data, .locale = uselocale(0)};
    size_t wanted = FLINT_MIN(count, (size_t)task->threads), started = 0;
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
