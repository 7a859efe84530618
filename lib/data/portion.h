/* How several processes divide the snapshots of a data set. */
#ifndef VGM_DATA_PORTION_H
#define VGM_DATA_PORTION_H

#include "data/team.h"

/* The part of a snapshot from first / whole to end / whole. {0} is all of it. */
typedef struct {
    uint64_t first, end, whole;
    const team_t *team; /* if all its members work on the snapshot together, each on its part */
} portion_t;

/* Which of `count` planes or ranges it has. Portions that touch leave none out and share none. */
size_t portion_first(portion_t portion, size_t count);
size_t portion_end(portion_t portion, size_t count);

/* Whether the member has nothing to do with the snapshot. */
bool portion_is_empty(portion_t portion);

/* The work of one snapshot. */
typedef struct {
    uint64_t cost;  /* at least 1 */
    bool divisible; /* into parts that need nothing from each other */
    bool is_joint;  /* or else into parts that exchange their values */
} workload_t;

/* Gives one member's portion of each workload, such that all members have about the same work.
 * The team must outlive the portions. */
void portion_plan(portion_t *out, const workload_t *workload, size_t count, const team_t *team);

#endif
