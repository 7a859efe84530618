#include "config.h"

#include "data/team.h"

#include "base/numbers.h"

uint64_t team_least(task_t *task, const team_t *team, uint64_t own)
{
    text_t all = {0};
    uint64_t least = own;
    text_add_bytes(&all, (const char *)&own, sizeof own);
    if (task_ok(task) && team->gather(task, &all))
        for (size_t m = 0; m < team->members; m++) {
            memcpy(&own, all.data + m * sizeof own, sizeof own);
            least = FLINT_MIN(least, own);
        }
    text_clear(&all);
    return least;
}
