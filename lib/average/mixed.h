/* The average of any moment, by sampling and solving. It shares no formula with the recurrences.
 *
 * Rotations keep the degrees in tr A, in the traceless strain and in the vorticity, so the linear
 * system falls into small blocks. Each is solved modulo primes, until the fractions that these give
 * are right at fresh matrices modulo a fresh prime. */
#ifndef VGM_AVERAGE_MIXED_H
#define VGM_AVERAGE_MIXED_H

#include "algebra/engine.h"
#include "average/moment.h"

/* What the work came to, for `explain`. */
typedef struct {
    size_t unknowns, blocks, largest_block, samples, primes, checks;
} mixed_record_t;

/* In the graded basis. */
void mixed_average(const engine_t *engine, fmpq_mpoly_t out, const moment_t *moment,
                   mixed_record_t *record);

#endif
