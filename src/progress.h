/* A line on standard error that tells how far long work has come, and the time left. A thread draws
 * it, so the work itself only counts its steps. Off a terminal there is no line and no thread. */
#ifndef VGM_PROGRESS_H
#define VGM_PROGRESS_H

#include <pthread.h>

#include "base/task.h"

typedef struct {
    pthread_mutex_t lock; /* over the terminal, and the members after `has_thread` */
    pthread_cond_t closed;
    pthread_t thread;
    bool has_thread;
    bool is_closing, is_drawn;
    const task_t *task; /* NULL while there is no work */
    double quiet_since; /* when the work began, or last wrote */
    unsigned starts;    /* the task's, which change with each new stage or plan */
    double share, first_share, first_seen; /* of that: the most that was done, and at first sight */
} progress_t;

void progress_init(progress_t *progress);
void progress_clear(progress_t *progress);

/* Follows this task from now on. NULL ends the work, and erases the line. */
void progress_watch(progress_t *progress, const task_t *task);

/* Any other output during the work goes between these two. */
void progress_hide(progress_t *progress);
void progress_resume(progress_t *progress);

#endif
