#include "config.h"

#include <stdlib.h>

#include "poly/denominator.h"
#include "algebra_fixture.h"
#include "base/random.h"
#include "tests/seed.h"

/* A product of powers of random numbers up to the bound. */
static void draw_smooth(fmpz_t out, random_t *random, int factors, slong bound)
{
    fmpz_one(out);
    for (int i = 0; i < factors; i++) {
        ulong base = (ulong)labs(random_small(random, bound)) + 1;
        for (slong k = random_small(random, 8); k > 0; k--)
            fmpz_mul_ui(out, out, base);
    }
}

static void fractions_are_those_that_a_gcd_gives(void **state)
{
    random_t random;
    fmpz_t below, rough;
    fmpq_t found, expected;
    mpz_t above;
    (void)state;
    mpz_init(above);
    random_init(&random, test_seed());
    fmpz_init(below);
    fmpz_init(rough);
    fmpq_init(found);
    fmpq_init(expected);
    for (int trial = 0; trial < 4000; trial++) {
        slong bound = (slong)1 << trial % 11;
        draw_smooth(below, &random, trial % 37, bound);
        draw_smooth(fmpq_numref(found), &random, trial % 41, bound);
        random_integer(rough, &random, 1 + trial % 200);
        if (!fmpz_is_zero(rough))
            fmpz_mul(fmpq_numref(found), fmpq_numref(found), rough);
        fmpq_set_fmpz_frac(expected, fmpq_numref(found), below);
        denominator_t *denominator = denominator_new(below);
        assert_non_null(denominator);
        fmpz_get_mpz(above, fmpq_numref(found));
        denominator_divide(found, above, denominator);
        assert_true(fmpq_equal(found, expected));
        denominator_free(denominator);
    }
    mpz_clear(above);
    fmpq_clear(expected);
    fmpq_clear(found);
    fmpz_clear(rough);
    fmpz_clear(below);
    random_clear(&random);
}

static void rough_and_long_numbers_are_declined(void **state)
{
    fmpq_t fraction;
    fmpz_t power;
    mpz_t one;
    (void)state;
    mpz_init(one);
    assert_null(denominator_new(&(fmpz){6 * WORD(1000003)}));
    fmpq_init(fraction);
    fmpz_init(power);
    for (ulong prime = 2; prime <= 3; prime++) {
        denominator_t *denominator;
        for (fmpz_one(power); (denominator = denominator_new(power));
             fmpz_mul_ui(power, power, prime)) {
            mpz_set_ui(one, 1);
            denominator_divide(fraction, one, denominator);
            assert_true(fmpz_equal(fmpq_denref(fraction), power));
            denominator_free(denominator);
        }
        assert_in_range(fmpz_size(power), 60, 65);
    }
    mpz_clear(one);
    fmpz_clear(power);
    fmpq_clear(fraction);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fractions_are_those_that_a_gcd_gives),
        cmocka_unit_test(rough_and_long_numbers_are_declined),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
