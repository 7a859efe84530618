/* Makes a failure or an interrupt on one rank that of all. Every rank makes the same calls. */
#ifndef VGM_MPI_WATCH_H
#define VGM_MPI_WATCH_H

#include "base/task.h"

/* Until watch_agree, a thread fails the task as soon as another rank has given up. Meanwhile only
 * that thread may use MPI. */
void watch_start(task_t *task);

/* Waits for all ranks, with or without a watch. If any has given up, every task gets the state and
 * the message of the first, and later calls return at once. Returns whether all go on; an interrupt
 * that comes later waits for the next call. */
bool watch_agree(task_t *task);

#endif
