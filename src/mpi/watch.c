/* The ranks vote many times a second on who is still at work and who has given up. MPI_Abort would
 * be shorter, but it can lose the message, or print it once for each rank. */
#include "config.h"

#include "watch.h"

#include <limits.h>
#include <mpi.h>
#include <pthread.h>
#include <sched.h>
#include <time.h>

#include "ranks.h"

enum { NOBODY = INT_MAX, EAGER_POLLS = 2000 };
enum { POLL_NANOSECONDS = 200000, VOTE_NANOSECONDS = 50000000, NANOSECONDS = 1000000000 };

/* The least of the votes of all ranks counts, member by member. */
typedef struct {
    int has_arrived, quitter;
} vote_t;

static struct {
    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t arrival;
    bool has_arrived; /* at watch_agree */
    bool has_thread, has_ended;
    int quitter; /* the first rank that gave up */
} watch = {
    .lock = PTHREAD_MUTEX_INITIALIZER, .arrival = PTHREAD_COND_INITIALIZER, .quitter = NOBODY};

/* Returns whether all have arrived. A blocking call would spin, and take a core from the work. So
 * only a rank that has arrived polls eagerly, and not for long. */
static bool vote(const task_t *task, bool has_arrived)
{
    /* A failure counts only on arrival, since the work may recover from it or reword it. */
    vote_t all = {has_arrived, has_arrived && !task_ok(task) ? ranks_own() : NOBODY};
    MPI_Request request;
    MPI_Iallreduce(MPI_IN_PLACE, &all, 2, MPI_INT, MPI_MIN, MPI_COMM_WORLD, &request);
    long polls = 0, eager = has_arrived ? EAGER_POLLS : 0;
    for (int is_done = 0; !is_done; MPI_Request_get_status(request, &is_done, MPI_STATUS_IGNORE))
        if (polls++ < eager)
            sched_yield();
        else
            nanosleep(&(struct timespec){.tv_nsec = POLL_NANOSECONDS}, NULL);
    MPI_Wait(&request, MPI_STATUS_IGNORE);
    if (watch.quitter == NOBODY)
        watch.quitter = all.quitter;
    return all.has_arrived;
}

static bool arrives_before_next_vote(void)
{
    struct timespec end;
    clock_gettime(CLOCK_REALTIME, &end);
    end.tv_nsec += VOTE_NANOSECONDS;
    end.tv_sec += end.tv_nsec / NANOSECONDS;
    end.tv_nsec %= NANOSECONDS;
    pthread_mutex_lock(&watch.lock);
    if (!watch.has_arrived)
        pthread_cond_timedwait(&watch.arrival, &watch.lock, &end);
    bool has_arrived = watch.has_arrived;
    pthread_mutex_unlock(&watch.lock);
    return has_arrived;
}

static void *vote_until_arrival(void *task)
{
    while (!arrives_before_next_vote()) {
        vote(task, false);
        if (watch.quitter != NOBODY)
            task_fail(task, "another rank has given up");
    }
    return NULL;
}

void watch_start(task_t *task)
{
    watch.has_arrived = false;
    /* Without the thread, this rank only learns of a failure when its own work is done. */
    watch.has_thread =
        !watch.has_ended && pthread_create(&watch.thread, NULL, vote_until_arrival, task) == 0;
}

bool watch_agree(task_t *task)
{
    if (watch.has_ended)
        return false;
    pthread_mutex_lock(&watch.lock);
    watch.has_arrived = true;
    pthread_cond_signal(&watch.arrival);
    pthread_mutex_unlock(&watch.lock);
    if (watch.has_thread)
        pthread_join(watch.thread, NULL);
    watch.has_thread = false;
    while (!vote(task, true))
        continue;
    if (watch.quitter == NOBODY)
        return true;
    int state = task->state;
    MPI_Bcast(&state, 1, MPI_INT, watch.quitter, MPI_COMM_WORLD);
    MPI_Bcast(task->message, sizeof task->message, MPI_CHAR, watch.quitter, MPI_COMM_WORLD);
    task->state = state;
    watch.has_ended = true;
    return false;
}
