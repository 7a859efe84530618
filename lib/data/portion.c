/* Exchanges take time, so the members work together only on snapshots that are very large, and on
 * those that are left over when each has had as many as the others. Whole snapshots are dealt next,
 * each to the member with the least work. Those that are divisible are laid end to end, and cut so
 * as to bring the members up to one level. */
#include "config.h"

#include "data/portion.h"

#include "base/memory.h"
#include "base/numbers.h"

/* That of a spectral field of 512^3 points, which holds 3 GiB. */
static const uint64_t MOST_COST_ALONE = UINT64_C(1) << 29;

static size_t scale(uint64_t place, uint64_t whole, size_t count)
{
    return (size_t)((double)place / (double)whole * (double)count + 0x1p-10);
}

size_t portion_first(portion_t portion, size_t count)
{
    return portion.whole ? scale(portion.first, portion.whole, count) : 0;
}

size_t portion_end(portion_t portion, size_t count)
{
    return portion.whole ? scale(portion.end, portion.whole, count) : count;
}

bool portion_is_empty(portion_t portion)
{
    return portion.whole && portion.first == portion.end && !portion.team;
}

static void choose_joint(portion_t *out, const workload_t *workload, size_t count,
                         const team_t *team)
{
    size_t left_over = 0;
    for (size_t k = 0; k < count; k++)
        left_over += workload[k].is_joint && workload[k].cost <= MOST_COST_ALONE;
    left_over %= team->members;
    for (size_t k = count; k-- > 0;) {
        bool is_large = workload[k].cost > MOST_COST_ALONE;
        out[k] = (portion_t){0};
        if (workload[k].is_joint && team->members > 1 && (is_large || left_over > 0)) {
            out[k] = (portion_t){team->member, team->member + 1, team->members, team};
            left_over -= !is_large;
        }
    }
}

static int costliest_first(const void *left, const void *right)
{
    const workload_t *a = *(const workload_t *const *)left, *b = *(const workload_t *const *)right;
    if (a->cost != b->cost)
        return a->cost > b->cost ? -1 : 1;
    return (a > b) - (a < b);
}

/* Adds to the work of each member. */
static void deal_whole(portion_t *out, uint64_t *work, const workload_t *workload, size_t count,
                       size_t member, size_t members)
{
    const workload_t **sorted = memory_array(count, sizeof *sorted);
    size_t length = 0;
    for (size_t k = 0; k < count; k++)
        if (!workload[k].divisible && !out[k].team)
            sorted[length++] = workload + k;
    qsort(sorted, length, sizeof *sorted, costliest_first);
    for (size_t k = 0; k < length; k++) {
        size_t idlest = 0;
        for (size_t m = 1; m < members; m++)
            if (work[m] < work[idlest])
                idlest = m;
        work[idlest] += sorted[k]->cost;
        out[sorted[k] - workload] = (portion_t){0, idlest == member, .whole = 1};
    }
    free(sorted);
}

static uint64_t room_below(uint64_t level, const uint64_t *work, size_t members)
{
    uint64_t room = 0;
    for (size_t m = 0; m < members; m++)
        room += level - FLINT_MIN(level, work[m]);
    return room;
}

static uint64_t least_level(uint64_t wanted_room, const uint64_t *work, size_t members)
{
    uint64_t level = 0;
    for (uint64_t step = work[0] + wanted_room; step > 0;)
        if (room_below(level + step, work, members) < wanted_room)
            level += step;
        else
            step /= 2;
    return level + 1;
}

void portion_plan(portion_t *out, const workload_t *workload, size_t count, const team_t *team)
{
    size_t member = team->member, members = team->members;
    choose_joint(out, workload, count, team);
    uint64_t *work = memory_array(members, sizeof *work), divisible = 0;
    deal_whole(out, work, workload, count, member, members);
    for (size_t k = 0; k < count; k++)
        divisible += workload[k].divisible ? workload[k].cost : 0;
    uint64_t level = least_level(divisible, work, members);
    uint64_t first = room_below(level, work, member), end = room_below(level, work, member + 1);
    for (size_t k = 0; k < count; k++) {
        uint64_t cost = workload[k].cost;
        if (!workload[k].divisible)
            continue;
        out[k] = (portion_t){FLINT_MIN(first, cost), FLINT_MIN(end, cost), .whole = cost};
        first -= out[k].first;
        end -= out[k].end;
    }
    free(work);
}
