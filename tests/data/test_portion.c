/* The division of work among the members of a team. */
#include "config.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "base/memory.h"
#include "base/numbers.h"
#include "data/portion.h"

enum { MOST_CHORES = 12, MOST_MEMBERS = 20 };

/* Checks that each of so many steps of each workload is taken once, and counts each member's work.
 */
static void divide(uint64_t *work, const workload_t *workload, size_t count, size_t members,
                   size_t steps)
{
    size_t taken[MOST_CHORES] = {0};
    for (size_t member = 0; member < members; member++) {
        portion_t portion[MOST_CHORES];
        portion_plan(portion, workload, count, &(team_t){member, .members = members});
        work[member] = 0;
        for (size_t k = 0; k < count; k++) {
            if (portion_is_empty(portion[k]))
                continue;
            assert_int_equal(portion_first(portion[k], steps), taken[k]);
            taken[k] = portion_end(portion[k], steps);
            assert_true(workload[k].divisible || taken[k] == steps);
            work[member] +=
                workload[k].divisible ? portion[k].end - portion[k].first : workload[k].cost;
        }
    }
    for (size_t k = 0; k < count; k++)
        assert_int_equal(taken[k], steps);
}

static void test_all_is_done_once_and_evenly(void **state)
{
    flint_rand_t random;
    flint_randinit(random);
    (void)state;
    for (int trial = 0; trial < 2000; trial++) {
        workload_t workload[MOST_CHORES];
        size_t count = 1 + n_randint(random, MOST_CHORES);
        size_t members = 1 + n_randint(random, MOST_MEMBERS);
        uint64_t work[MOST_MEMBERS], total = 0, largest_whole = 0;
        for (size_t k = 0; k < count; k++) {
            uint64_t cost = 1 + n_randint(random, UINT64_C(1) << n_randint(random, 40));
            workload[k] = (workload_t){cost, .divisible = trial % 2 || n_randint(random, 2)};
            total += cost;
            largest_whole = FLINT_MAX(largest_whole, workload[k].divisible ? 0 : cost);
        }
        divide(work, workload, count, members, 1 + n_randint(random, 3000));
        for (size_t member = 0; member < members; member++)
            assert_true(work[member] <= total / members + 1 + largest_whole);
    }
    flint_randclear(random);
}

static void test_divisible_work_fills_the_gaps(void **state)
{
    const workload_t workload[] = {{.cost = 30},
                                   {80, .divisible = true},
                                   {.cost = 100},
                                   {.cost = 60},
                                   {30, .divisible = true}};
    uint64_t work[3];
    (void)state;
    divide(work, workload, COUNT_OF(workload), COUNT_OF(work), 7);
    for (size_t member = 0; member < COUNT_OF(work); member++)
        assert_int_equal(work[member], 100);
}

static void test_large_and_left_over_snapshots_are_joint(void **state)
{
    workload_t workload[6];
    portion_t portion[COUNT_OF(workload)];
    (void)state;
    for (size_t k = 0; k < COUNT_OF(workload); k++)
        workload[k] = (workload_t){k == 1 ? UINT64_C(1) << 36 : 1000, .is_joint = true};
    for (size_t member = 0; member < 3; member++) {
        const team_t team = {member, .members = 3};
        size_t own = 0;
        portion_plan(portion, workload, COUNT_OF(workload), &team);
        for (size_t k = 0; k < COUNT_OF(workload); k++) {
            assert_ptr_equal(portion[k].team, k == 1 || k > 3 ? &team : NULL);
            own += !portion_is_empty(portion[k]);
        }
        assert_int_equal(own, 4);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_all_is_done_once_and_evenly),
        cmocka_unit_test(test_divisible_work_fills_the_gaps),
        cmocka_unit_test(test_large_and_left_over_snapshots_are_joint)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
