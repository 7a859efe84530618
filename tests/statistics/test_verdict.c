#include "config.h"

#include "tests/average/average_fixture.h"

#include <math.h>

#include "flows.h"
#include "statistics/student.h"

static void assert_near(long double found, long double expected, double tolerance)
{
    if (!(fabsl(found - expected) <= tolerance))
        fail_msg("%.12Lg is not %.12Lg", found, expected);
}

static report_t *report_of(fixture_t *f, flow_t flow, int order)
{
    formulas_t *formulas = formulas_new(&f->engine, &COMPONENTS_OF_A, order);
    report_t *report = flow_report(&f->task, formulas, &flow, 1);
    formulas_free(formulas);
    assert_ok(f);
    return report;
}

static verdict_t verdict_of(fixture_t *f, flow_t flow, int order)
{
    report_t *report = report_of(f, flow, order);
    verdict_t verdict = report->verdict;
    assert_int_equal(verdict == VERDICT_UNDECIDED, report->undecided != NULL);
    assert_true(isfinite(report->largest.standard_errors) && isfinite(report->largest.size));
    report_free(report);
    return verdict;
}

/* The values are SciPy's. */
static void test_student(void **state)
{
    static const struct {
        double t;
        int freedom;
        double tails;
    } KNOWN[] = {{0, 5, 1},
                 {1, 1, 0.5},
                 {3, 2, 0.0954659662667},
                 {-2.5, 3, 0.0877066470081},
                 {8, 6, 0.000203464502079},
                 {8, 7, 9.11492117088e-05},
                 {4.9, 16, 0.000160202265839},
                 {4.3, 31, 0.000157663833342}};
    (void)state;
    for (size_t k = 0; k < COUNT_OF(KNOWN); k++)
        assert_near(student_tails(KNOWN[k].t, KNOWN[k].freedom) / KNOWN[k].tails, 1, 1e-9);
    assert_near(student_limit(KNOWN[3].tails, 3), 2.5, 1e-3);
}

static void set_zero(double a[9], double time)
{
    (void)time;
    memset(a, 0, 9 * sizeof *a);
}

static void set_shear(double a[9], double time)
{
    set_zero(a, time);
    a[1] = 3;
}

static void set_strain(double a[9], double time)
{
    set_zero(a, time);
    a[0] = 1;
    a[4] = 2;
}

/* It is isotropic but for the last bit of a float. */
static void set_dilation(double a[9], double time)
{
    set_zero(a, time);
    a[0] = a[4] = 0.1F;
    a[8] = nextafterf(0.1F, 1);
}

/* For A12 = 3 alone, <A11^2> = 9/15 and <A21^2> = 18/15, whatever is assumed. */
static void test_pure_shear(void **state)
{
    fixture_t *f = *state;
    f->engine.assumed = ASSUME_HOMOGENEOUS | ASSUME_INCOMPRESSIBLE;
    report_t *report = report_of(f, (flow_t){.samples = 1000, .alter = set_shear}, 0);
    assert_int_equal(report->verdict, VERDICT_REJECTED);
    assert_int_equal(report->rows[LONGITUDINAL], 7);
    assert_int_equal(report->rows[TRANSVERSE], 3);
    assert_near(report->row[LONGITUDINAL]->value.predicted, 0.6, 1e-14);
    assert_true(report->row[LONGITUDINAL]->vanishes);
    assert_true(isnan(report->row[LONGITUDINAL][2].value.measured));
    assert_near(report->row[TRANSVERSE]->value.measured, 1.5, 1e-14);
    assert_near(report->row[TRANSVERSE]->delta, 0.2, 1e-14);
    assert_near(report->row[TRANSVERSE][1].value.measured, 6, 1e-13);
    assert_near(report->mean[1].measured, 3, 1e-14);
    assert_near(report->mean_square[3].predicted, 1.2, 1e-14);
    assert_true(isfinite(report->largest.standard_errors));
    report_free(report);
}

/* For A = diag(1, 2, 0) the traces of A, A^2 and A^3 are 3, 5 and 9. */
static void test_residuals_and_shares(void **state)
{
    fixture_t *f = *state;
    f->engine.assumed = ASSUME_HOMOGENEOUS | ASSUME_INCOMPRESSIBLE;
    report_t *report = report_of(f, (flow_t){.samples = 1, .alter = set_strain}, 5);
    assert_near(report->divergence, 3 / sqrt(5.0 / 3), 1e-14);
    assert_near(report->betchov[0], 3 / sqrt(5), 1e-14);
    assert_near(report->betchov[1], (5 - 9) / 5.0, 1e-14);
    assert_near(report->betchov[2], 0, 1e-14);
    const row_t *row = report->row[LONGITUDINAL];
    assert_int_equal(row->shares, 2);
    f->engine.assumed = ASSUME_HOMOGENEOUS;
    assert_same_value(f, &row->share->term, fixture_read(f, "<tr(S)^2>/15"));
    assert_near(row->share->share, 9.0 / 19, 1e-14);
    assert_true(isnan(row->value.error));
    assert_int_equal(report->rows[TRANSVERSE], 2);
    report_free(report);
}

static void test_degenerate_data(void **state)
{
    fixture_t *f = *state;
    assert_int_equal(verdict_of(f, (flow_t){.samples = 1000, .alter = set_zero}, 0),
                     VERDICT_UNDECIDED);
    assert_int_equal(verdict_of(f, (flow_t){.samples = 1000, .alter = set_dilation}, 0),
                     VERDICT_CONSISTENT);
    assert_int_equal(verdict_of(f, (flow_t){.samples = 199}, 0), VERDICT_UNDECIDED);
    assert_int_equal(verdict_of(f, (flow_t){.samples = 200}, 0), VERDICT_CONSISTENT);
}

static void test_limits(void **state)
{
    fixture_t *f = *state;
    flow_t dilation = {.samples = 200, .alter = set_dilation};
    assert_int_equal(verdict_of(f, dilation, LIMIT_REPORT_ORDER), VERDICT_CONSISTENT);
    assert_null(formulas_new(&f->engine, &COMPONENTS_OF_A, LIMIT_REPORT_ORDER + 1));
    assert_fails(f, "the order of a report");
    assert_null(formulas_new(&f->engine, &COMPONENTS_OF_A, 1));
    assert_fails(f, "the order of a report");
    formulas_t *formulas = formulas_new(&f->engine, &COMPONENTS_OF_A, 2);
    assert_null(flow_report(&f->task, formulas, &(flow_t){0}, 1));
    assert_fails(f, "no valid samples");
    formulas_free(formulas);
}

static void enlarge(double a[9], double time)
{
    (void)time;
    for (int c = 0; c < 9; c++)
        a[c] *= 1e250;
}

/* For independent standard components, each Aij has the error 1/sqrt(N) and the flatness 3. */
static void test_errors_in_any_unit(void **state)
{
    report_t *report = report_of(*state, (flow_t){.samples = 40000, .alter = enlarge}, 0);
    assert_int_equal(report->verdict, VERDICT_CONSISTENT);
    assert_near(report->mean[1].error / 1e250, 1 / 200.0, 0.002);
    assert_near(report->mean_square[1].measured / 1e250 / 1e250, 1, 0.03);
    assert_near(report->row[TRANSVERSE][1].value.predicted, 3, 0.05);
    for (size_t k = 0; k < report->rows[LONGITUDINAL]; k++)
        assert_false(report->row[LONGITUDINAL][k].unconverged);
    report_free(report);
}

static void add_spike(double a[9], double time)
{
    if (time == 0.5)
        a[0] = 15;
}

static void test_a_spike_carries_high_moments(void **state)
{
    report_t *report = report_of(*state, (flow_t){.samples = 10000, .alter = add_spike}, 0);
    for (size_t k = 0; k < report->rows[LONGITUDINAL]; k++)
        assert_int_equal(report->row[LONGITUDINAL][k].unconverged, k + 2 >= 4);
    assert_int_equal(report->verdict, VERDICT_CONSISTENT);
    report_free(report);
}

/* The transverse variances change, but not their sum, so that the pooled rows show nothing. */
static void unbalance(double a[9], double time)
{
    (void)time;
    a[1] *= sqrt(1.3);
    a[5] *= sqrt(0.85);
    a[6] *= sqrt(0.85);
}

static void test_the_departure_is_named(void **state)
{
    report_t *report = report_of(*state, (flow_t){.samples = 40000, .alter = unbalance}, 0);
    assert_int_equal(report->verdict, VERDICT_REJECTED);
    assert_string_equal(report->largest.name, "mean(A12^2)");
    assert_near(report->largest.size, 0.3 / 1.3, 0.03);
    assert_near(report->row[TRANSVERSE]->delta, 0, 0.01);
    assert_int_equal(report->failing_order, 2);
    for (int k = 0; k < 3; k++)
        assert_int_equal(report->about_axis[k], VERDICT_REJECTED);
    report_free(report);
}

static void test_the_axis_is_named(void **state)
{
    report_t *report = report_of(*state, (flow_t){.side = 32, .peak = 8, .axial = 2}, 0);
    size_t passed = 0;
    assert_int_equal(report->verdict, VERDICT_REJECTED);
    for (int k = 0; k < 3; k++)
        passed |= (size_t)(report->about_axis[k] != VERDICT_REJECTED) << k;
    assert_int_equal(passed, 1 << 2);
    assert_int_equal(report->about_axis[2], VERDICT_CONSISTENT);
    report_free(report);
}

/* Each component keeps its variance, but not its flatness. */
static void flatten(double a[9], double time)
{
    (void)time;
    for (int c = 0; c < 9; c++)
        a[c] = copysign(1, a[c]);
}

static void test_only_high_orders_fail(void **state)
{
    report_t *report = report_of(*state, (flow_t){.samples = 10000, .alter = flatten}, 0);
    assert_int_equal(report->verdict, VERDICT_REJECTED);
    assert_int_equal(report->failing_order, 4);
    bool has_one_size = false;
    for (int d = 0; d < DIRECTIONS; d++)
        for (size_t k = 0; k < report->rows[d]; k++)
            has_one_size |= report->row[d][k].delta == report->largest.size;
    assert_true(has_one_size);
    report_free(report);
}

static void set_laminar_layer(double a[9], double time)
{
    set_zero(a, time);
    a[1] = 1000 * exp(-2000 * time / 20);
}

static void test_a_laminar_layer_does_not_pass(void **state)
{
    report_t *report = report_of(*state, (flow_t){.samples = 2000, .alter = set_laminar_layer}, 0);
    assert_int_equal(report->verdict, VERDICT_UNDECIDED);
    assert_true(report->bound >= 1);
    report_free(report);
}

/* For N independent standard components, the pooled variance has the variance 2/3N, the skewness
 * about zero 15/3N, and the flatness 24/3N. */
static void test_own_errors(void **state)
{
    const double pooled = 3 * 40000, VARIANCE[] = {2, 15, 24};
    report_t *report = report_of(*state, (flow_t){.samples = 40000}, 0);
    for (size_t k = 0; k < COUNT_OF(VARIANCE); k++)
        assert_near(report->row[LONGITUDINAL][k].value.measured_error / sqrt(VARIANCE[k] / pooled),
                    1, 0.4);
    assert_near(report->independent / 40000, 1, 0.3);
    assert_in_range(1000 * report->bound, 10, 40);
    report_free(report);
}

static void dwarf(double a[9], double time)
{
    (void)time;
    a[0] *= 1e3;
}

static void test_small_components_keep_their_errors(void **state)
{
    report_t *report = report_of(*state, (flow_t){.samples = 40000, .alter = dwarf}, 0);
    const row_t *flatness = report->row[TRANSVERSE] + 1;
    assert_near(flatness->value.measured_error / sqrt(24.0 / (6 * 40000)), 1, 0.4);
    assert_false(flatness->vanishes);
    report_free(report);
}

static void add_drift(double a[9], double time)
{
    a[1] += 0.5 * time - 0.2;
}

static void test_a_drift_leaves_it_open(void **state)
{
    assert_int_equal(verdict_of(*state, (flow_t){.samples = 10000, .alter = add_drift}, 0),
                     VERDICT_UNDECIDED);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_student),
        FIXTURE_TEST(test_pure_shear),
        FIXTURE_TEST(test_residuals_and_shares),
        FIXTURE_TEST(test_degenerate_data),
        FIXTURE_TEST(test_limits),
        FIXTURE_TEST(test_errors_in_any_unit),
        FIXTURE_TEST(test_a_spike_carries_high_moments),
        FIXTURE_TEST(test_the_departure_is_named),
        FIXTURE_TEST(test_the_axis_is_named),
        FIXTURE_TEST(test_only_high_orders_fail),
        FIXTURE_TEST(test_a_laminar_layer_does_not_pass),
        FIXTURE_TEST(test_own_errors),
        FIXTURE_TEST(test_small_components_keep_their_errors),
        FIXTURE_TEST(test_a_drift_leaves_it_open),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
