#include "config.h"

#include "interrupt.h"

#include <errno.h>
#include <signal.h>
#include <sys/select.h>

static _Atomic(task_t *) watched;

static void on_interrupt(int number)
{
    task_t *task = watched;
    (void)number;
    if (task)
        task_interrupt(task);
}

void interrupt_watch(task_t *task)
{
    /* Without SA_RESTART, a read or a write that is blocked gives up too. */
    struct sigaction action = {.sa_handler = on_interrupt};
    sigemptyset(&action.sa_mask);
    watched = task;
    sigaction(SIGINT, &action, NULL);
}

bool interrupt_is_pending(void)
{
    task_t *task = watched;
    return task && task->state == TASK_INTERRUPTED;
}

/* The signal is held back between the test and the wait, so that it cannot slip in unseen. */
bool interrupt_wait_for_input(int descriptor)
{
    sigset_t held, before;
    fd_set readable;
    sigemptyset(&held);
    sigaddset(&held, SIGINT);
    FD_ZERO(&readable);
    FD_SET(descriptor, &readable);
    pthread_sigmask(SIG_BLOCK, &held, &before);
    bool ready =
        !interrupt_is_pending() &&
        (pselect(descriptor + 1, &readable, NULL, NULL, NULL, &before) > 0 || errno != EINTR);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return ready;
}
