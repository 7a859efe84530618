/* Seeded random integers. They come from GMP, whose streams do not change between releases. */
#ifndef VGM_BASE_RANDOM_H
#define VGM_BASE_RANDOM_H

#include "base/numbers.h"

typedef struct {
    gmp_randstate_t state;
} random_t;

void random_init(random_t *random, unsigned long seed);
void random_clear(random_t *random);

/* Uniform in -bound..bound. */
slong random_small(random_t *random, slong bound);

/* Uniform among the integers of at most `bits` bits, of either sign. */
void random_integer(fmpz_t out, random_t *random, int bits);

#endif
