/* The ranks vote many times a second on who is still at work and who has given up. MPI_Abort would
 * be shorter, but it can lose the message, or print it once for each rank. */
#include "config.h"

#include "watch.h"

#include <limits.h>
#include <mpi.h>
#include <pthread.h>
#include <time.h>

#include "ranks.h"

enum { NOBODY = INT_MAX, POLL_NANOSECONDS = 1000000, VOTE_NANOSECONDS = 20000000 };

/* The least of the votes of all ranks counts, member by member. */
typedef struct {
    int has_arrived, quitter;
} vote_t;

static struct {
    pthread_t thread;
    bool has_thread, has_ended;
    atomic_bool has_arrived; /* at watch_agree */
    int quitter;             /* the first rank that gave up */
} watch = {.quitter = NOBODY};

static void rest(long nanoseconds)
{
    nanosleep(&(struct timespec){.tv_nsec = nanoseconds}, NULL);
}

/* A blocking call would spin, and take a core from the work. */
static void count_votes(vote_t *vote)
{
    MPI_Request request;
    MPI_Iallreduce(MPI_IN_PLACE, vote, 2, MPI_INT, MPI_MIN, MPI_COMM_WORLD, &request);
    for (int is_done = 0; !is_done; MPI_Request_get_status(request, &is_done, MPI_STATUS_IGNORE))
        rest(POLL_NANOSECONDS);
    MPI_Wait(&request, MPI_STATUS_IGNORE);
}

static void *vote_until_all_arrive(void *data)
{
    task_t *task = data;
    for (;;) {
        /* A failure counts only on arrival, since the work may recover from it or reword it. */
        bool has_arrived = watch.has_arrived;
        vote_t vote = {has_arrived, has_arrived && !task_ok(task) ? ranks_own() : NOBODY};
        count_votes(&vote);
        if (watch.quitter == NOBODY)
            watch.quitter = vote.quitter;
        if (vote.has_arrived)
            return NULL;
        if (watch.quitter != NOBODY)
            task_fail(task, "another rank has given up");
        if (!watch.has_arrived)
            rest(VOTE_NANOSECONDS);
    }
}

void watch_start(task_t *task)
{
    watch.has_arrived = false;
    /* Without the thread, this rank only learns of a failure when its own work is done. */
    watch.has_thread =
        !watch.has_ended && pthread_create(&watch.thread, NULL, vote_until_all_arrive, task) == 0;
}

bool watch_agree(task_t *task)
{
    if (watch.has_ended)
        return false;
    watch.has_arrived = true;
    if (watch.has_thread)
        pthread_join(watch.thread, NULL);
    else
        vote_until_all_arrive(task);
    watch.has_thread = false;
    if (watch.quitter == NOBODY)
        return true;
    int state = task->state;
    MPI_Bcast(&state, 1, MPI_INT, watch.quitter, MPI_COMM_WORLD);
    MPI_Bcast(task->message, sizeof task->message, MPI_CHAR, watch.quitter, MPI_COMM_WORLD);
    task->state = state;
    watch.has_ended = true;
    return false;
}
