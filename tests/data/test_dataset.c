/* Files, and the gradients that they hold as such. */
#include "config.h"

#include "data_fixture.h"

#include <math.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/memory.h"
#include "read/description.h"

static void assert_reads_as(const flow_t *flow, const char *options, bool transposed)
{
    outcome_t found = measure_files("a.npy", options), expected = flow_expect(flow, 0, transposed);
    assert_outcome(&found, &expected, 1e-11);
}

static void every_layout_gives_the_same_components(void **state)
{
    static const char *const INDICES[] = {"nc",   "cn",   "nij",  "ijn", "zyxij", "ijzyx",
                                          "zyxc", "czyx", "1nij", "n1c", "tzyxc", "tzyxij"};
    flow_t flow = flow_periodic(7, 11, 13, 9);
    (void)state;
    for (size_t k = 0; k < COUNT_OF(INDICES); k++)
        for (int fortran = 0; fortran < 2; fortran++) {
            flow.snapshots = INDICES[k][0] == 't' && !fortran ? 2 : 1;
            flow_save("a.npy", &flow, INDICES[k], fortran);
            assert_reads_as(&flow, "", false);
            assert_reads_as(&flow, "transpose=true", true);
        }
}

static void a_layout_names_the_indices(void **state)
{
    flow_t flow = flow_periodic(4, 5, 6, 9);
    (void)state;
    flow_save("a.npy", &flow, "nij", false);
    assert_reads_as(&flow, "layout=nij", false);
    assert_reads_as(&flow, "layout=nji", true);
    assert_reads_as(&flow, "layout=nji transpose=true", false);
    assert_data_refused("a.npy", "layout=ijn", "does not fit layout");
    assert_data_refused("a.npy", "layout=nii", "is not a layout");
    flow_save("a.npy", &flow, "inj", false);
    assert_reads_as(&flow, "layout=inj", false);
    flow_save("a.npy", &flow, "cn", false);
    assert_reads_as(&flow, "layout=ijn", false);
    assert_reads_as(&flow, "layout=jin", true);

    flow_save("a.npy", &flow, "ijn", true);
    assert_reads_as(&flow, "layout=ijn", false);
    assert_reads_as(&flow, "layout=nji", false);
    assert_reads_as(&flow, "layout=nij", true);
    assert_mentions(measure_files("a.npy", "layout=nij").text, "is taken as du_j/dx_i");
    flow_save("a.npy", &flow, "cn", true);
    assert_reads_as(&flow, "layout=ijn", false);
    assert_reads_as(&flow, "layout=nij", false);
}

static void components_are_picked_from_wider_rows(void **state)
{
    flow_t flow = flow_periodic(20, 21, 22, 12);
    (void)state;
    for (int fortran = 0; fortran < 2; fortran++) {
        flow_save("a.npy", &flow, "nc", fortran);
        assert_reads_as(&flow, "components=10,11,12,4,5,6,7,8,9", false);
        assert_reads_as(&flow, "components=1,4,7,2,5,8,3,6,9 layout=nij", true);
    }
    assert_data_refused("a.npy", "", "components");
    assert_data_refused("a.npy", "components=a,b,c,d,e,f,g,h,i", "have no names");
}

static double add_dilatation(double value, const size_t point[3], int column)
{
    return column == 0 ? value + sin((double)(point[0] * point[1] + point[2])) * 100 : value;
}

static void what_is_open_or_senseless_is_refused(void **state)
{
    flow_t flow = flow_periodic(3, 1, 1, 9);
    (void)state;
    flow_save("a.npy", &flow, "nij", false);
    assert_data_refused("a.npy", "", "layout=\"nij\" or layout=\"ijn\"");
    flow = flow_periodic(9, 1, 1, 9);
    flow_save("a.npy", &flow, "nc", false);
    assert_data_refused("a.npy", "", "layout=\"nc\" or layout=\"cn\"");
    assert_reads_as(&flow, "layout=nc", false);
    assert_data_refused("a.npy", "layout=nc box=1", "box does not apply");
    assert_data_refused("a.npy", "layout=nc periodic=false", "periodic does not apply");
    assert_data_refused("a.npy", "layout=nc derivative=fd2", "derivative does not apply");
    flow = flow_periodic(5, 6, 7, 9);
    flow.edit = add_dilatation;
    flow_save("a.npy", &flow, "ijzyx", false);
    assert_data_refused("a.npy", "", "three snapshots");
    flow_save("a.npy", &flow, "zyxij", true);
    assert_mentions(measure_files("a.npy", "").text, "210 samples");
    flow = flow_periodic(10, 11, 12, 3);
    flow.snapshots = 3;
    flow_save("a.npy", &flow, "xyzct", true);
    assert_data_refused("a.npy", "", "three snapshots");
    assert_reads_as(&flow, "layout=tczyx", false);
}

/* The first is at the end of one thread's range, and the others at the start of the next. */
static double spoil(double value, const size_t point[3], int column)
{
    size_t sample = point[0] + 32 * point[1] + 1024 * point[2];
    if (sample == 8190 && column == 5)
        return -INFINITY;
    return sample >= 8192 && sample < 9000 && column == 1 ? NAN : value;
}

static void the_earliest_invalid_value_is_named(void **state)
{
    static const char *const INDICES[] = {"nc", "ijn", "zyxc"};
    flow_t flow = flow_periodic(32, 32, 10, 9);
    (void)state;
    flow.edit = spoil;
    for (size_t k = 0; k < COUNT_OF(INDICES); k++) {
        flow_save("a.npy", &flow, INDICES[k], false);
        assert_data_refused("a.npy", "",
                            k < 2 ? "a.npy: A23 is infinite at sample 8191 "
                                  : "a.npy: A23 is infinite at point (8, 32, 31)");
        outcome_t found = measure_files("a.npy", "skip_invalid=true");
        assert_int_equal(found.skipped, 809);
        assert_int_equal(found.count, 10240 - 809);
        assert_true(isfinite(found.product[1][5]));
    }
}

static void names_and_patterns_find_each_file_once(void **state)
{
    flow_t flow = flow_periodic(2, 2, 5, 9);
    char folder[4096];
    (void)state;
    flow_save("run1.npy", &flow, "nc", false);
    flow_save("run2.npy", &flow, "nc", false);
    flow_save("run[12].npy", &flow, "nc", false);
    assert_int_equal(symlink("run1.npy", "link.npy"), 0);
    assert_int_equal(measure_files("run[12].npy", "").count, 20);
    assert_int_equal(measure_files("run[1-2].npy", "").count, 40);
    outcome_t found = measure_files("run*.npy link.npy ./run2.npy", "");
    assert_int_equal(found.count, 60);
    assert_int_equal(found.snapshots, 3);
    assert_mentions(found.text, "60 samples");
    assert_mentions(found.text, "only once");
    assert_non_null(getcwd(folder, sizeof folder));
    setenv("HOME", folder, 1);
    assert_int_equal(measure_files("~/run?.npy", "").count, 40);
    assert_data_refused("run1.npy walk*.npy", "", "walk*.npy: no file matches");
    assert_data_refused("walk.npy", "", "walk.npy: No such file");
    assert_data_refused("", "", "empty");
}

static void many_files_need_few_descriptors_and_lines(void **state)
{
    struct rlimit before, few;
    (void)state;
    for (int k = 0; k < 200; k++) {
        char path[32];
        flow_t flow = flow_periodic(10 + k % 2, 1, 1, 9);
        snprintf(path, sizeof path, "many%d.npy", k);
        flow_save(path, &flow, "nc", false);
    }
    getrlimit(RLIMIT_NOFILE, &before);
    few = (struct rlimit){32, before.rlim_max};
    setrlimit(RLIMIT_NOFILE, &few);
    outcome_t found = measure_files("many*", "");
    setrlimit(RLIMIT_NOFILE, &before);
    assert_int_equal(found.count, 2100);
    assert_in_range(strlen(found.text), 1, 240);
}

static void a_changed_file_is_refused(void **state)
{
    flow_t flow = flow_periodic(2, 2, 5, 9);
    task_t task;
    (void)state;
    flow_save("a.npy", &flow, "nc", false);
    dataset_t *dataset = load_with(&task, "a.npy", "");
    assert_int_equal(measure_dataset(&task, dataset).count, 20);
    flow.side[0]++;
    flow_save("a.npy", &flow, "nc", false);
    assert_mentions(measure_dataset(&task, dataset).text, "a.npy: the file has changed");
    dataset_release(dataset);
}

static double mean_diagonal_square(const char *options)
{
    outcome_t found = measure_files("u.npy", options);
    return (found.product[0][0] + found.product[4][4] + found.product[8][8]) / (double)found.count;
}

static bool find_change(scheme_change_t *change, const char *options)
{
    task_t task;
    task_init(&task);
    dataset_t *dataset = load_with(&task, "u.npy", options);
    assert_non_null(dataset);
    bool found = dataset_scheme_change(&task, dataset, change);
    assert_true(task_ok(&task));
    dataset_release(dataset);
    return found;
}

#define OPEN "layout=zyxc periodic=false "

/* A region that is one point smaller gives the narrower scheme the points of the wider. */
static void schemes_are_compared_on_the_same_points(void **state)
{
    (void)state;
    flow_t flow = flow_periodic(12, 14, 13, 3);
    scheme_change_t change;
    flow_save("u.npy", &flow, "zyxc", false);
    assert_true(find_change(&change, OPEN "derivative=fd2"));
    assert_string_equal(change.to, "fd4");
    double ratio = mean_diagonal_square(OPEN "derivative=fd4") /
                   mean_diagonal_square(OPEN "derivative=fd2 region=2..11,2..13,2..12");
    assert_true(ratio > 1.01 && fabs(change.change + 1 - ratio) < 1e-12);

    assert_true(find_change(&change, OPEN "derivative=fd6 region=1..12,1..14,5"));
    assert_string_equal(change.from, "fd6");
    ratio = mean_diagonal_square(OPEN "derivative=fd4 region=2..11,2..13,5") /
            mean_diagonal_square(OPEN "derivative=fd6 region=1..12,1..14,5");
    assert_true(fabs(change.change + 1 - ratio) < 1e-12);

    assert_false(find_change(&change, "layout=zyxc"));
    assert_false(find_change(&change, OPEN "derivative=fd2 region=1..4,1..14,1..13"));
}

enum { SUPPLIED_SIDE = 8, SUPPLIED_POINTS = SUPPLIED_SIDE * SUPPLIED_SIDE * SUPPLIED_SIDE };

/* The items are u = sin(y + 1), v = 0 and w = 0. */
static void describe_component(task_t *task, description_t *description, size_t item, void *data)
{
    const size_t n = SUPPLIED_SIDE;
    double *value = memory_array(SUPPLIED_POINTS, sizeof *value);
    (void)task;
    (void)data;
    for (size_t k = 0; k < SUPPLIED_POINTS && item == 0; k++)
        value[k] = sin(2 * M_PI * (double)(k / n % n) / (double)n + 1);
    file_variable_t *variable =
        description_add(description, "", element_native('f', 8), (size_t[]){n, n, n}, 3);
    variable->array = array_in_memory(value);
    for (int a = 0; a < 3; a++)
        variable->axis[a].name = (const char *[]){"z", "y", "x"}[a];
    text_add(&description->format, "memory");
}

static void count_release(void *data)
{
    ++*(int *)data;
}

static void a_supplier_stands_in_for_files(void **state)
{
    task_t task;
    int released = 0;
    supplier_t supplier = {describe_component, count_release, &released};
    const char *name[] = {"first", "second", "third"};
    (void)state;
    task_init(&task);
    task.threads = 1;
    dataset_t *dataset = dataset_supplied(&task, &supplier, name, 3, &(load_options_t){0});
    outcome_t found = measure_dataset(&task, dataset);
    assert_mentions(found.text, "box 2*pi");
    assert_true(fabs(found.product[1][1] / SUPPLIED_POINTS - 0.5) < 1e-12);
    dataset_grid_t grid = dataset_grid(dataset);
    assert_true(grid.dimension == 3 && grid.periodic && grid.snapshots == 1 && !grid.varies);
    assert_true(fabs(grid.spacing[1] * (double)grid.points[1] - 2 * M_PI) < 1e-12);
    assert_string_equal(dataset_file(dataset, 2), "third");
    assert_null(dataset_file(dataset, 3));
    assert_int_equal(released, 0);
    dataset_release(dataset);
    assert_int_equal(released, 1);

    assert_null(dataset_supplied(&task, &supplier, name, 1, &(load_options_t){0}));
    assert_int_equal(released, 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(schemes_are_compared_on_the_same_points),
        cmocka_unit_test(every_layout_gives_the_same_components),
        cmocka_unit_test(a_layout_names_the_indices),
        cmocka_unit_test(components_are_picked_from_wider_rows),
        cmocka_unit_test(what_is_open_or_senseless_is_refused),
        cmocka_unit_test(the_earliest_invalid_value_is_named),
        cmocka_unit_test(names_and_patterns_find_each_file_once),
        cmocka_unit_test(many_files_need_few_descriptors_and_lines),
        cmocka_unit_test(a_changed_file_is_refused),
        cmocka_unit_test(a_supplier_stands_in_for_files),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, remove_scratch_folder);
}
