/* What the ranks send each other. An error of MPI itself ends the job. */
#ifndef VGM_MPI_RANKS_H
#define VGM_MPI_RANKS_H

#include "statistics/accumulator.h"

int ranks_own(void);
int ranks_count(void);

/* All ranks call the rest together, and take part to the end even if their task fails. */

bool ranks_have_same_arguments(int argc, char **argv);

/* Replaces the bytes by those of all ranks, in their order. */
void ranks_gather(task_t *task, text_t *bytes);

/* As in a team. */
void ranks_exchange(parcels_t received, parcels_t sent, size_t length);

/* Gives rank 0 the sums and the skipped samples of all. */
void ranks_merge(task_t *task, accumulator_t *accumulator, uint64_t *skipped);

#endif
