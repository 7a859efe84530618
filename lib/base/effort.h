/* Some work fits in memory and would still run for days. It is refused before it is begun. */
#ifndef VGM_BASE_EFFORT_H
#define VGM_BASE_EFFORT_H

#include "base/task.h"

/* Fails if about so many products of machine words would take the task's threads over a day.
 * `what` is the subject of the message. */
bool effort_allow(task_t *task, double products, const char *what);

#endif
