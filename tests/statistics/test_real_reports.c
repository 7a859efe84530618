/* Reports on published simulations, against values from NumPy. */
#include "config.h"

#include "tests/average/average_fixture.h"

#include <math.h>
#include <unistd.h>

#include "statistics/analysis.h"
#include "statistics/scales.h"

enum { SKIPPED = 77 };

static char folder[4096];

static void assert_digits(long double found, double expected)
{
    if (!(fabsl(found / expected - 1) < 1e-6))
        fail_msg("%.9Lg is not %.9g", found, expected);
}

static void assert_row(const row_t *row, double measured, double predicted)
{
    assert_digits(row->value.measured, measured);
    assert_digits(row->value.predicted, predicted);
}

static report_t *report_of(fixture_t *f, const char *name, const load_options_t *options)
{
    text_t path = {0};
    text_printf(&path, "%s/%s", folder, name);
    dataset_t *dataset = dataset_load(&f->task, (const char *[]){path.data}, 1, options);
    text_clear(&path);
    assert_ok(f);
    report_t *report = report_dataset(&f->engine, dataset, 0);
    dataset_release(dataset);
    assert_ok(f);
    print_message("%s: %s, %.0f%%, %.1f standard errors\n", name, report->largest.name,
                  100 * report->largest.size, report->largest.standard_errors);
    return report;
}

/* The values are the mean squares of A11 and A21, and the longitudinal row of order 4. */
static void check_and_release(report_t *report, verdict_t verdict, const double value[4])
{
    assert_digits(report->mean_square[0].measured, value[0]);
    assert_digits(report->mean_square[3].measured, value[1]);
    assert_row(report->row[LONGITUDINAL] + 2, value[2], value[3]);
    assert_int_equal(report->verdict, verdict);
    report_free(report);
}

static void test_pelec(void **state)
{
    load_options_t options = {.shape = {32, 32, 32, 6},
                              .rank = 4,
                              .layout = "zyxc",
                              .component = {{.number = 4}, {.number = 5}, {.number = 6}},
                              .components = 3};
    report_t *report = report_of(*state, "pelec_hit_ic_32.dat", &options);
    assert_row(report->row[LONGITUDINAL], 8.705535, 8.826776);
    assert_row(report->row[LONGITUDINAL] + 1, -0.3126752, -0.3246371);
    assert_row(report->row[LONGITUDINAL] + 6, 212.9042, 288.9506);
    assert_row(report->row[TRANSVERSE], 16.75508, 16.69446);
    assert_row(report->row[TRANSVERSE] + 2, 31.17396, 35.44556);
    assert_true(fabs(report->divergence - 0.57) < 0.01);
    for (size_t n = 0; n < COUNT_OF(report->betchov); n++)
        assert_true(fabs(report->betchov[n]) < 1e-2);
    check_and_release(report, VERDICT_CONSISTENT,
                      (double[]){8.755479, 16.50994, 3.413536, 3.619842});
}

static void test_openfoam(void **state)
{
    report_t *report =
        report_of(*state, "openfoam_boxTurb16_U", &(load_options_t){.box = {1, 1, 1}});
    /* The error of the prediction is far above the measured value, which is well known. */
    assert_false(report->row[LONGITUDINAL][2].vanishes);
    check_and_release(report, VERDICT_REJECTED,
                      (double[]){0.0002404302, 0.005167897, 2.900284, 1105.06});
}

#ifdef HDF5_SONAME
static void test_sapsan(void **state)
{
    check_and_release(report_of(*state, "sapsan_u_dim32_fm15.h5", &(load_options_t){0}),
                      VERDICT_REJECTED, (double[]){0.1017298, 0.1924661, 3.412145, 3.084776});
}

static void test_scales(void **state)
{
    fixture_t *f = *state;
    report_t *report = report_of(f, "dns48_1.h5", &(load_options_t){0});
    scales_measure(&f->task, report, 0.03);
    assert_digits(report->scale[SCALE_DISSIPATION].measured, 0.3180613);
    assert_digits(report->scale[SCALE_VELOCITY].measured, 0.7729724);
    assert_digits(report->scale[SCALE_REYNOLDS].measured, 23.68959);
    assert_digits(report->scale[SCALE_KOLMOGOROV].measured, 0.09598718);
    assert_false(scales_are_unresolved(report));
    assert_int_equal(report->verdict, VERDICT_CONSISTENT);
    report_free(report);
}

/* It is far from isotropic, but so is an isotropic field with as few eddies. */
static void test_bfps(void **state)
{
    load_options_t options = {.dataset = {(char[]){"/vorticity/complex/64"}}, .datasets = 1};
    check_and_release(report_of(*state, "bfps_B32p1e4_checkpoint_0.h5", &options),
                      VERDICT_UNDECIDED, (double[]){0.002743753, 0.01169079, 2.699226, 9.426299});
}
#endif

int main(void)
{
    const char *source = getenv("SRCDIR");
    snprintf(folder, sizeof folder, "%s/../shared/data", source ? source : ".");
    if (access(folder, R_OK) != 0)
        return SKIPPED;
    const struct CMUnitTest tests[] = {
        FIXTURE_TEST(test_pelec),  FIXTURE_TEST(test_openfoam),
#ifdef HDF5_SONAME
        FIXTURE_TEST(test_sapsan), FIXTURE_TEST(test_scales),   FIXTURE_TEST(test_bfps),
#endif
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
