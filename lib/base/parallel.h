/* A parallel loop over independent jobs. */
#ifndef VGM_BASE_PARALLEL_H
#define VGM_BASE_PARALLEL_H

#include "base/task.h"

/* `worker` is below task->threads, and no two jobs that run at once share it. */
typedef void parallel_job_t(void *data, size_t index, int worker);

/* Runs the jobs 0..count-1 on the task's threads, starting them in order, and none after a
 * failure. Each finished job is one step of the task's stage. */
void parallel_for(task_t *task, size_t count, parallel_job_t *job, void *data);

/* The same for cheap items: each job is a range of at most `grain` of them. */
typedef void parallel_range_t(void *data, size_t first, size_t end);
void parallel_ranges(task_t *task, size_t count, size_t grain, parallel_range_t *job, void *data);

#endif
