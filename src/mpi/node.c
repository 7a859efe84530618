#include "config.h"

#include "node.h"

#include <mpi.h>
#include <sched.h>

#include "base/numbers.h"

/* The launcher may have bound the ranks to cores of their own, to sockets, or not at all. So a
 * rank shares with those that may run on the same cores. */
static int count_rivals(MPI_Comm node, int ranks)
{
#ifdef CPU_COUNT
    int users[CPU_SETSIZE], most = 0;
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) != 0)
        CPU_ZERO(&allowed);
    for (int cpu = 0; cpu < CPU_SETSIZE; cpu++)
        users[cpu] = CPU_ISSET(cpu, &allowed) != 0;
    MPI_Allreduce(MPI_IN_PLACE, users, CPU_SETSIZE, MPI_INT, MPI_SUM, node);
    for (int cpu = 0; cpu < CPU_SETSIZE; cpu++)
        if (CPU_ISSET(cpu, &allowed))
            most = FLINT_MAX(most, users[cpu]);
    return most > 0 ? most : ranks;
#else
    (void)node;
    return ranks;
#endif
}

void node_share(task_t *task)
{
    MPI_Comm node;
    int ranks;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    MPI_Comm_size(node, &ranks);
    int threads = task->threads / count_rivals(node, ranks);
    task->threads = FLINT_MAX(1, threads);
    task->memory /= ranks;
    MPI_Comm_free(&node);
}
