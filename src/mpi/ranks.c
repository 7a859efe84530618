#include "config.h"

#include "ranks.h"

#include <limits.h>
#include <mpi.h>
#include <zlib.h>

#include "base/memory.h"

int ranks_own(void)
{
    int rank;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    return rank;
}

int ranks_count(void)
{
    int count;
    MPI_Comm_size(MPI_COMM_WORLD, &count);
    return count;
}

bool ranks_have_same_arguments(int argc, char **argv)
{
    unsigned long sum = 0;
    for (int i = 1; i < argc; i++)
        sum = crc32_z(sum, (const Bytef *)argv[i], strlen(argv[i]) + 1);
    unsigned long common[] = {sum, ~sum};
    MPI_Allreduce(MPI_IN_PLACE, common, 2, MPI_UNSIGNED_LONG, MPI_BAND, MPI_COMM_WORLD);
    return common[0] == ~common[1];
}

void ranks_gather(task_t *task, text_t *bytes)
{
    uint64_t total = bytes->length;
    MPI_Allreduce(MPI_IN_PLACE, &total, 1, MPI_UINT64_T, MPI_SUM, MPI_COMM_WORLD);
    if (total > INT_MAX) {
        task_fail(task, "there are too many snapshots for one run");
        return;
    }
    int count = ranks_count(), own_length = (int)bytes->length;
    int *length = memory_array(count, sizeof *length), *start = memory_array(count, sizeof *start);
    char *all = memory_array(total, 1);
    MPI_Allgather(&own_length, 1, MPI_INT, length, 1, MPI_INT, MPI_COMM_WORLD);
    for (int rank = 1; rank < count; rank++)
        start[rank] = start[rank - 1] + length[rank - 1];
    MPI_Allgatherv(text_string(bytes), own_length, MPI_BYTE, all, length, start, MPI_BYTE,
                   MPI_COMM_WORLD);
    text_truncate(bytes, 0);
    text_add_bytes(bytes, all, total);
    free(all);
    free(length);
    free(start);
}

void ranks_exchange(parcels_t received, parcels_t sent, size_t length)
{
    int count = ranks_count(), *from = memory_array(2 * (size_t)count, sizeof *from),
        *to = from + count;
    for (int rank = 1; rank < count; rank++) {
        from[rank] = from[rank - 1] + sent.lines[rank - 1];
        to[rank] = to[rank - 1] + received.lines[rank - 1];
    }
    MPI_Datatype line;
    MPI_Type_contiguous((int)length, MPI_DOUBLE, &line);
    MPI_Type_commit(&line);
    MPI_Alltoallv(sent.values, sent.lines, from, line, received.values, received.lines, to, line,
                  MPI_COMM_WORLD);
    MPI_Type_free(&line);
    free(from);
}

static void send_sums(task_t *task, const accumulator_t *accumulator, int rank)
{
    text_t packet = {0};
    accumulator_pack(&packet, accumulator);
    if (packet.length > INT_MAX) {
        task_fail(task, "the sums are too large to send");
        text_truncate(&packet, 0);
    }
    MPI_Send(packet.data, (int)packet.length, MPI_BYTE, rank, 0, MPI_COMM_WORLD);
    text_clear(&packet);
}

static void receive_sums(task_t *task, accumulator_t *accumulator, int rank)
{
    MPI_Status status;
    int length;
    MPI_Probe(rank, 0, MPI_COMM_WORLD, &status);
    MPI_Get_count(&status, MPI_BYTE, &length);
    char *packet = memory_array(length, 1);
    MPI_Recv(packet, length, MPI_BYTE, rank, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    accumulator_merge_packed(task, accumulator, packet, length);
    free(packet);
}

/* The sums go down a binary tree, since the blocks of two ranks need not line up for MPI_Reduce. */
void ranks_merge(task_t *task, accumulator_t *accumulator, uint64_t *skipped)
{
    int own = ranks_own(), count = ranks_count(), gap = 1;
    for (; gap < count && !(own & gap); gap *= 2)
        if (own + gap < count)
            receive_sums(task, accumulator, own + gap);
    if (own > 0)
        send_sums(task, accumulator, own - gap);
    MPI_Allreduce(MPI_IN_PLACE, skipped, 1, MPI_UINT64_T, MPI_SUM, MPI_COMM_WORLD);
}
