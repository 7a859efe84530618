/* Ctrl-C. It only marks a task, which notices at its next poll. */
#ifndef VGM_INTERRUPT_H
#define VGM_INTERRUPT_H

#include "base/task.h"

/* Makes SIGINT interrupt this task, or none if it is NULL. */
void interrupt_watch(task_t *task);

/* Whether that task has been interrupted since it was last restarted. */
bool interrupt_is_pending(void);

/* Waits until the descriptor can be read, or until any signal or a pending interrupt. Returns
 * whether to read. */
bool interrupt_wait_for_input(int descriptor);

#endif
