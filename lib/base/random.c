#include "config.h"

#include "base/random.h"

void random_init(random_t *random, unsigned long seed)
{
    /* Seeding the default Mersenne Twister would take longer than most computations. */
    gmp_randinit_lc_2exp_size(random->state, 128);
    gmp_randseed_ui(random->state, seed);
    /* The first outputs of a congruential generator still resemble a small seed. */
    for (int i = 0; i < 8; i++)
        gmp_urandomb_ui(random->state, 32);
}

void random_clear(random_t *random)
{
    gmp_randclear(random->state);
}

slong random_small(random_t *random, slong bound)
{
    return (slong)gmp_urandomm_ui(random->state, 2 * (ulong)bound + 1) - bound;
}

void random_integer(fmpz_t out, random_t *random, int bits)
{
    mpz_t number;
    mpz_init(number);
    mpz_urandomb(number, random->state, (mp_bitcnt_t)bits);
    if (gmp_urandomb_ui(random->state, 1))
        mpz_neg(number, number);
    fmpz_set_mpz(out, number);
    mpz_clear(number);
}
