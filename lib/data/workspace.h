/* A parallel loop whose jobs need much memory of their own, as for the planes of a large grid. */
#ifndef VGM_DATA_WORKSPACE_H
#define VGM_DATA_WORKSPACE_H

#include "data/portion.h"

/* Bytes that are left under the task's limit, less a margin for readers and sinks. */
double workspace_room(const task_t *task);

/* Rounds a number of doubles up to an odd number of cache lines. Arrays laid end to end at that
 * distance are all aligned, and do not compete for the same sets of the cache. */
size_t workspace_pitch(size_t doubles);

/* Not zeroed, aligned to a cache line, and released with free. Returns NULL after a failure. */
double *workspace_new(task_t *task, size_t doubles);

typedef void workspace_job_t(void *data, size_t index, double *space, int worker);

/* Runs the jobs 0..count-1 as a stage of the task, each with `doubles` of space, on as many of the
 * task's threads as there is room for. Returns task_ok. */
bool workspace_for(task_t *task, const char *stage, size_t count, size_t doubles,
                   workspace_job_t *job, void *data);

/* The same for a portion of those jobs. */
bool workspace_for_portion(task_t *task, const char *stage, portion_t portion, size_t count,
                           size_t doubles, workspace_job_t *job, void *data);

#endif
