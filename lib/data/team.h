/* Processes of one build that share the work on a data set.
 *
 * All members call its functions in the same order. If the task of any member has failed, they fail
 * on all the others, so a member that has failed just leaves the rest of its calls out. */
#ifndef VGM_DATA_TEAM_H
#define VGM_DATA_TEAM_H

#include <stdint.h>

#include "base/task.h"
#include "base/text.h"

/* Lines of doubles: first those of member 0, then those of member 1, and so on. */
typedef struct {
    double *values;
    const int *lines; /* for each member */
} parcels_t;

/* Its functions return task_ok. */
typedef struct {
    size_t member, members;

    /* Replaces the bytes by those of all members, in their order. */
    bool (*gather)(task_t *task, text_t *bytes);

    /* Sends each member its parcel, and receives one from each. A line has `length` doubles. */
    bool (*exchange)(task_t *task, parcels_t received, parcels_t sent, size_t length);
} team_t;

/* The least of the members' numbers. */
uint64_t team_least(task_t *task, const team_t *team, uint64_t own);

#endif
