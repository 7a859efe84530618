/* The seed of the random tests, which repeat unless VGM_TEST_SEED is set. */
#ifndef VGM_TESTS_SEED_H
#define VGM_TESTS_SEED_H

#include <stdlib.h>

static inline unsigned long test_seed(void)
{
    const char *seed = getenv("VGM_TEST_SEED");
    return seed ? strtoul(seed, NULL, 10) : 1;
}

#endif
