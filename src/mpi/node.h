/* The ranks that run on one machine. */
#ifndef VGM_MPI_NODE_H
#define VGM_MPI_NODE_H

#include "base/task.h"

/* Lowers the task's threads and memory to this rank's share. All ranks call it. */
void node_share(task_t *task);

#endif
