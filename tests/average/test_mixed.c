#include "config.h"

#include "average_fixture.h"

#include "average/moment.h"
#include "oracle.h"
#include "solver/sample.h"
#include "solver/solve.h"

static void test_four_methods_agree(void **state)
{
    fixture_t *f = *state;
    expr_t *other = fixture_value(f);
    for (int setting = 0; setting < FIXTURE_SETTINGS; setting++) {
        fixture_set(f, setting);
        for (int order = 2; order <= 12; order++) {
            uint32_t powers[9];
            fixture_draw_powers(f, powers, order);
            fixture_draw(f);
            oracle_moment(f->expected, powers, f->a);
            const expr_t *moment = fixture_monomial(f, powers),
                         *formula = fixture_average(f, moment);
            assert_expected(f, formula);
            solve_graded(&f->engine, other, moment, NULL);
            assert_same_form(f, other, formula);
            sample_t sample = {.variables = 1};
            for (int k = 0; k < 9; k++)
                sample.entry[0][k] = fmpz_get_si(fmpz_mat_entry(f->a, k / 3, k % 3));
            sample_average(&f->engine, other, moment, &sample);
            assert_expected(f, other);
        }
    }
}

static void test_sampling_agrees_with_the_recurrences(void **state)
{
    static const char *const MOMENTS[] = {"A11^11", "A21^12", "A12^3*A21^5 - 7*A13^8", "{1W2}^6",
                                          "A11 + A22 + A33"};
    fixture_t *f = *state;
    expr_t *solved = fixture_value(f);
    for (int setting = 0; setting < FIXTURE_SETTINGS; setting++) {
        fixture_set(f, setting);
        for (size_t i = 0; i < COUNT_OF(MOMENTS); i++) {
            const expr_t *moment = fixture_read(f, MOMENTS[i]);
            solve_graded(&f->engine, solved, moment, NULL);
            assert_same_form(f, solved, fixture_average(f, moment));
        }
    }
}

static void test_projection_agrees_with_sampling(void **state)
{
    fixture_t *f = *state;
    expr_t *solved = fixture_value(f), *sum = fixture_value(f);
    for (int order = 13; order <= 19; order++) {
        fixture_set(f, order % FIXTURE_SETTINGS);
        expr_clear(sum);
        for (int term = 0; term <= order % 3; term++) {
            uint32_t powers[9];
            fixture_draw_powers(f, powers, order);
            expr_add(f->engine.task, sum, sum, fixture_monomial(f, powers));
        }
        solve_graded(&f->engine, solved, sum, NULL);
        assert_same_form(f, solved, fixture_average(f, sum));
    }
}

static void test_long_chains_agree_with_sampling(void **state)
{
    static const char *const MOMENTS[] = {"{eSSe}^3*{eAe}",      "{eSo}^4",
                                          "{uAAv}^2*{uATu}",     "{3AT3}^3 + A12^2",
                                          "{2AA3}^2*{3SW2}*A32", "{1AT3}^2*{3AA3}*A11",
                                          "{1So}^2*{2AA2}",      "{1AA2}*{2AA3}*{3AA1}",
                                          "{eAAe}^3*A21^2"};
    fixture_t *f = *state;
    expr_t *solved = fixture_value(f);
    for (size_t i = 0; i < COUNT_OF(MOMENTS); i++) {
        fixture_set(f, (int)i % FIXTURE_SETTINGS);
        const expr_t *moment = fixture_read(f, MOMENTS[i]);
        solve_graded(&f->engine, solved, moment, NULL);
        assert_same_form(f, solved, fixture_average(f, moment));
    }
}

static void test_large_coefficients(void **state)
{
    fixture_t *f = *state;
    assert_holds(f, "avg(7^200*A11^2*A23^2 + A12*A13*A21*A31/3^90)",
                 "7^200*avg(A11^2*A23^2) + avg(A12*A13*A21*A31)/3^90");
}

static void test_classes_of_moments(void **state)
{
    static const size_t COUNTS[] = {1, 1, 4, 10, 27, 60, 141};
    fixture_t *f = *state;
    expr_t *classes = fixture_value(f);
    for (size_t order = 0; order < COUNT_OF(COUNTS); order++) {
        degrees_t degrees = fixture_degrees(f, (slong)order);
        moment_classes(&f->engine, &classes->num, &degrees);
        assert_int_equal(classes->num.length, COUNTS[order]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FIXTURE_TEST(test_four_methods_agree),
        FIXTURE_TEST(test_sampling_agrees_with_the_recurrences),
        FIXTURE_TEST(test_projection_agrees_with_sampling),
        FIXTURE_TEST(test_long_chains_agree_with_sampling),
        FIXTURE_TEST(test_large_coefficients),
        FIXTURE_TEST(test_classes_of_moments),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
