#include "config.h"

#include "poly/denominator.h"

#include <flint/longlong.h>

#include "base/memory.h"

enum { PRIME_BOUND = 1 << 12, MOST_WORDS = 64, MOST_PRIMES = MOST_WORDS * FLINT_BITS / 4 };

/* Modulo 2^FLINT_BITS, n × inverse is at most `limit` just when the prime divides n, and is then
 * the quotient. */
typedef struct {
    ulong prime, inverse, limit;
    int exponent;
} power_t;

typedef struct {
    ulong product, inverse;
    int end; /* of its powers */
} word_t;

struct denominator {
    flint_bitcnt_t twos;
    int words, powers;
    word_t word[MOST_WORDS];
    power_t power[MOST_PRIMES];
};

/* Each step of Newton's method doubles the three bits that are right at the start. */
static ulong inverse_of_odd(ulong odd)
{
    ulong inverse = odd;
    while (odd * inverse != 1)
        inverse *= 2 - odd * inverse;
    return inverse;
}

/* Returns false if there is no room. */
static bool add_prime(denominator_t *denominator, ulong prime)
{
    ulong limit = UWORD_MAX / prime;
    bool starts_word =
        denominator->words == 0 || denominator->word[denominator->words - 1].product > limit;
    if (starts_word && denominator->words == MOST_WORDS)
        return false;
    if (starts_word)
        denominator->word[denominator->words++].product = 1;
    if (starts_word || denominator->power[denominator->powers - 1].prime != prime)
        denominator->power[denominator->powers++] =
            (power_t){prime, inverse_of_odd(prime), limit, 0};
    denominator->power[denominator->powers - 1].exponent++;
    denominator->word[denominator->words - 1].product *= prime;
    denominator->word[denominator->words - 1].inverse =
        inverse_of_odd(denominator->word[denominator->words - 1].product);
    denominator->word[denominator->words - 1].end = denominator->powers;
    return true;
}

denominator_t *denominator_new(const fmpz_t number)
{
    if (fmpz_size(number) > MOST_WORDS)
        return NULL;
    denominator_t *denominator = memory_array(1, sizeof *denominator);
    fmpz_t rest;
    fmpz_init(rest);
    denominator->twos = fmpz_val2(number);
    fmpz_tdiv_q_2exp(rest, number, denominator->twos);
    for (ulong odd = 3; odd < PRIME_BOUND && !fmpz_is_one(rest); odd += 2)
        while (fmpz_tdiv_ui(rest, odd) == 0 && add_prime(denominator, odd))
            fmpz_divexact_ui(rest, rest, odd);
    if (!fmpz_is_one(rest)) {
        denominator_free(denominator);
        denominator = NULL;
    }
    fmpz_clear(rest);
    return denominator;
}

void denominator_free(denominator_t *denominator)
{
    free(denominator);
}

/* One pass of Hensel's division. It gives the quotient if that is exact and `quotient` is not NULL.
 * What it returns has the same factors in common with the odd divisor as the number has. */
static inline ulong divide_from_below(mp_limb_t *quotient, const mp_limb_t *number,
                                      mp_size_t length, ulong divisor, ulong inverse)
{
    ulong carry = 0;
    for (mp_size_t k = 0; k < length; k++) {
        ulong borrow = number[k] < carry, digit = (number[k] - carry) * inverse, low;
        umul_ppmm(carry, low, digit, divisor);
        (void)low;
        carry += borrow;
        if (quotient)
            quotient[k] = digit;
    }
    return carry;
}

void denominator_divide(fmpq_t fraction, mpz_t above, const denominator_t *denominator)
{
    flint_bitcnt_t twos = FLINT_MIN(mpz_scan1(above, 0), denominator->twos);
    flint_bitcnt_t twos_left = denominator->twos - twos;
    /* The denominator grows on the stack, so that it is allocated only once. */
    mp_limb_t below[MOST_WORDS + 1];
    mp_size_t length = (mp_size_t)(twos_left / FLINT_BITS) + 1;
    mpn_zero(below, length);
    below[length - 1] = UWORD(1) << twos_left % FLINT_BITS;
    mpz_tdiv_q_2exp(above, above, twos);
    mp_size_t size = (mp_size_t)mpz_size(above);
    mp_limb_t *limbs = mpz_limbs_modify(above, size);
    const power_t *power = denominator->power;
    for (const word_t *word = denominator->word; word < denominator->word + denominator->words;
         word++) {
        ulong remainder = divide_from_below(NULL, limbs, size, word->product, word->inverse);
        ulong common = 1, inverse = 1;
        for (; power < denominator->power + word->end; power++) {
            for (int k = 0; k < power->exponent && remainder * power->inverse <= power->limit;
                 k++) {
                remainder *= power->inverse;
                inverse *= power->inverse;
                common *= power->prime;
            }
        }
        if (common > 1)
            divide_from_below(limbs, limbs, size, common, inverse);
        below[length] = mpn_mul_1(below, below, length, word->product * inverse);
        length += below[length] != 0;
    }
    mpz_limbs_finish(above, mpz_sgn(above) * size);
    fmpz_set_mpz(fmpq_numref(fraction), above);
    fmpz_set_ui_array(fmpq_denref(fraction), below, length);
}
