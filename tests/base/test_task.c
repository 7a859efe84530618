#include "config.h"

#include "tests/poly/algebra_fixture.h"

#include "base/parallel.h"
#include "base/text.h"

static void the_first_failure_is_kept(void **state)
{
    fixture_t *f = *state;
    assert_false(task_fail(&f->task, "first %d", 1));
    task_fail(&f->task, "second");
    fixture_assert_failed(f, "first 1");
}

static void only_a_restart_forgets_an_interrupt(void **state)
{
    fixture_t *f = *state;
    task_interrupt(&f->task);
    assert_false(task_recover(&f->task));
    task_restart(&f->task);
    assert_true(task_ok(&f->task));
}

static void memory_is_refused_past_the_limit(void **state)
{
    fixture_t *f = *state;
    f->task.memory = 1 << 30;
    assert_true(task_reserve(&f->task, 1 << 20, "the sum"));
    assert_false(task_reserve(&f->task, 3.0 * (1 << 29), "the sum"));
    fixture_assert_failed(f, "1.5 GiB");
}

static void plans_and_stages_nest_into_one_share(void **state)
{
    task_t *task = &((fixture_t *)*state)->task;
    task_stage(task, "outer", 2);
    task_advance(task, 1);
    unsigned starts = task->starts;
    task_plan_t plan = task_plan(task, 4);
    task_plan_step(&plan, "first", 2);
    assert_true(task_share_done(task) == 0.5);
    task_plan_step(&plan, "second", 1);
    task_stage(task, "inner", 4);
    task_advance(task, 2);
    assert_true(task_share_done(task) == 0.5 + 0.25 + 0.0625);
    task_plan_step(&plan, "more than was planned", 5);
    assert_true(task_share_done(task) == 0.5 + 0.5 * 3 / 8);
    task_plan_end(&plan);
    assert_string_equal(task->stage, "outer");
    assert_true(task_share_done(task) == 0.5 && task->starts == starts);
    task_advance(task, 1);
    assert_true(task_share_done(task) < 0);
}

static void integers_are_written_as_gmp_writes_them(void **state)
{
    text_t text = {0};
    fmpz_t number;
    (void)state;
    fmpz_init(number);
    for (ulong k = 0; k < 6000; k++) {
        /* Next to powers of 2, 10 and -7, chunks and limbs are all zeros or all nines. */
        fmpz_pow_ui(number, (fmpz[]){2, 10, -7} + k % 3, k / 6);
        fmpz_sub_ui(number, number, k / 3 % 2);
        char *expected = fmpz_get_str(NULL, 10, number);
        text_truncate(&text, 0);
        text_add_fmpz(&text, number);
        assert_string_equal(text.data, expected);
        flint_free(expected);
    }
    fmpz_clear(number);
    text_clear(&text);
}

static void count_visits(void *data, size_t first, size_t end)
{
    for (int *visits = data; first < end; first++)
        visits[first]++;
}

static void a_parallel_loop_visits_each_item_once(void **state)
{
    fixture_t *f = *state;
    int visits[1000] = {0};
    f->task.threads = 4;
    parallel_ranges(&f->task, COUNT_OF(visits), 7, count_visits, visits);
    task_interrupt(&f->task);
    parallel_ranges(&f->task, COUNT_OF(visits), 7, count_visits, visits);
    for (size_t k = 0; k < COUNT_OF(visits); k++)
        assert_int_equal(visits[k], 1);
}

static void sizes_are_read_in_powers_of_1024(void **state)
{
    static const char *const BAD[] = {"", "G", "-1M", "1X", "nan", "1 GiBs"};
    double bytes = 0;
    (void)state;
    assert_true(text_parse_size(&bytes, "1.5 GB"));
    assert_int_equal((size_t)bytes, (size_t)3 << 29);
    for (size_t k = 0; k < COUNT_OF(BAD); k++)
        assert_false(text_parse_size(&bytes, BAD[k]));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FIXTURE_TEST(the_first_failure_is_kept),
        FIXTURE_TEST(only_a_restart_forgets_an_interrupt),
        FIXTURE_TEST(memory_is_refused_past_the_limit),
        FIXTURE_TEST(plans_and_stages_nest_into_one_share),
        FIXTURE_TEST(integers_are_written_as_gmp_writes_them),
        FIXTURE_TEST(a_parallel_loop_visits_each_item_once),
        FIXTURE_TEST(sizes_are_read_in_powers_of_1024),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
