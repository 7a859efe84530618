#include "config.h"

#include "algebra/smooth.h"

#include "base/memory.h"

enum { PRIME_BOUND = 1 << 12, MOST_WORDS = 64, MOST_PRIMES = MOST_WORDS * FLINT_BITS / 4 };

/* Modulo 2^FLINT_BITS, n × inverse is at most `limit` just when the prime divides n, and is then
 * the quotient. */
typedef struct {
    ulong prime, inverse, limit;
    int exponent;
} power_t;

typedef struct {
    ulong product;
    int end; /* of its powers */
} word_t;

struct smooth {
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
static bool add_prime(smooth_t *smooth, ulong prime)
{
    ulong limit = UWORD_MAX / prime;
    bool starts_word = smooth->words == 0 || smooth->word[smooth->words - 1].product > limit;
    if (starts_word && smooth->words == MOST_WORDS)
        return false;
    if (starts_word)
        smooth->word[smooth->words++].product = 1;
    if (starts_word || smooth->power[smooth->powers - 1].prime != prime)
        smooth->power[smooth->powers++] = (power_t){prime, inverse_of_odd(prime), limit, 0};
    smooth->power[smooth->powers - 1].exponent++;
    smooth->word[smooth->words - 1].product *= prime;
    smooth->word[smooth->words - 1].end = smooth->powers;
    return true;
}

smooth_t *smooth_new(const fmpz_t number)
{
    if (fmpz_size(number) > MOST_WORDS)
        return NULL;
    smooth_t *smooth = memory_array(1, sizeof *smooth);
    fmpz_t rest;
    fmpz_init(rest);
    smooth->twos = fmpz_val2(number);
    fmpz_tdiv_q_2exp(rest, number, smooth->twos);
    for (ulong odd = 3; odd < PRIME_BOUND && !fmpz_is_one(rest); odd += 2)
        while (fmpz_tdiv_ui(rest, odd) == 0 && add_prime(smooth, odd))
            fmpz_divexact_ui(rest, rest, odd);
    if (!fmpz_is_one(rest)) {
        smooth_free(smooth);
        smooth = NULL;
    }
    fmpz_clear(rest);
    return smooth;
}

void smooth_free(smooth_t *smooth)
{
    free(smooth);
}

void smooth_divide(fmpq_t fraction, const smooth_t *smooth)
{
    fmpz *above = fmpq_numref(fraction);
    flint_bitcnt_t twos = FLINT_MIN(fmpz_val2(above), smooth->twos);
    flint_bitcnt_t twos_left = smooth->twos - twos;
    /* The denominator grows on the stack, so that it is allocated only once. */
    mp_limb_t below[MOST_WORDS + 1];
    mp_size_t length = (mp_size_t)(twos_left / FLINT_BITS) + 1;
    mpn_zero(below, length);
    below[length - 1] = UWORD(1) << twos_left % FLINT_BITS;
    fmpz_tdiv_q_2exp(above, above, twos);
    const power_t *power = smooth->power;
    for (const word_t *word = smooth->word; word < smooth->word + smooth->words; word++) {
        ulong remainder = fmpz_tdiv_ui(above, word->product), common = 1, left = word->product;
        for (; power < smooth->power + word->end; power++) {
            for (int k = 0; k < power->exponent && remainder * power->inverse <= power->limit;
                 k++) {
                remainder *= power->inverse;
                left *= power->inverse;
                common *= power->prime;
            }
        }
        if (common > 1)
            fmpz_divexact_ui(above, above, common);
        below[length] = mpn_mul_1(below, below, length, left);
        length += below[length] != 0;
    }
    fmpz_set_ui_array(fmpq_denref(fraction), below, length);
}
