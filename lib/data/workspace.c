#include "config.h"

#include "data/workspace.h"

#include <math.h>
#include <sys/mman.h>

#include "base/memory.h"
#include "base/numbers.h"
#include "base/parallel.h"

enum { LINE_BYTES = 64, LINE_DOUBLES = LINE_BYTES / sizeof(double), HUGE_PAGE_BYTES = 1 << 21 };

static const double SHARE_OF_FREE_MEMORY = 0.85;

/* The program's code, its libraries and its stacks are resident too, but not on the heap. */
static const double PROGRAM_BYTES = 24 << 20;

double workspace_room(const task_t *task)
{
    double held = fmax(0, memory_in_use() - task->memory_at_start);
    return SHARE_OF_FREE_MEMORY * fmax(0, task->memory - held - PROGRAM_BYTES);
}

size_t workspace_pitch(size_t doubles)
{
    return ((doubles + LINE_DOUBLES - 1) / LINE_DOUBLES | 1) * LINE_DOUBLES;
}

double *workspace_new(task_t *task, size_t doubles)
{
    if (!task_reserve(task, (double)doubles * sizeof(double), "the work space for the field"))
        return NULL;
    void *block;
    size_t bytes = doubles * sizeof(double);
    bool large = bytes / HUGE_PAGE_BYTES > 1;
    if (posix_memalign(&block, large ? HUGE_PAGE_BYTES : LINE_BYTES, bytes) != 0) {
        task_fail(task, "the system has too little memory for the field\n"
                        "with a lower limit, 'set memory SIZE', a scratch file takes its place");
        return NULL;
    }
#ifdef MADV_HUGEPAGE
    /* Faulting small pages in would take as long as the transforms. */
    if (large)
        (void)madvise(block, bytes, MADV_HUGEPAGE);
#endif
    return block;
}

typedef struct {
    task_t *task;
    size_t end, pitch;
    double *space;
    workspace_job_t *job;
    void *data;
    atomic_size_t next;
} crew_t;

static void run_member(void *data, size_t member, int worker)
{
    crew_t *crew = data;
    for (size_t index; task_ok(crew->task) && (index = crew->next++) < crew->end;) {
        crew->job(crew->data, index, crew->space + member * crew->pitch, worker);
        task_advance(crew->task, 1);
    }
}

bool workspace_for_portion(task_t *task, const char *stage, portion_t portion, size_t count,
                           size_t doubles, workspace_job_t *job, void *data)
{
    crew_t crew = {
        task,         portion_end(portion, count),          workspace_pitch(doubles), .job = job,
        .data = data, .next = portion_first(portion, count)};
    count = crew.end - crew.next;
    double fitting = workspace_room(task) / ((double)crew.pitch * sizeof(double));
    size_t members = (size_t)fmax(1, fmin(fitting, fmin((double)count, task->threads)));
    crew.space = workspace_new(task, members * crew.pitch);
    if (crew.space) {
        /* parallel_for counts each member as a step too. */
        task_stage(task, stage, count + members);
        parallel_for(task, members, run_member, &crew);
    }
    free(crew.space);
    return task_ok(task);
}

bool workspace_for(task_t *task, const char *stage, size_t count, size_t doubles,
                   workspace_job_t *job, void *data)
{
    return workspace_for_portion(task, stage, (portion_t){0}, count, doubles, job, data);
}
