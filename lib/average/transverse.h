/* The average of a polynomial in A12 and A21, from recurrences. */
#ifndef VGM_AVERAGE_TRANSVERSE_H
#define VGM_AVERAGE_TRANSVERSE_H

#include "algebra/engine.h"
#include "average/moment.h"

/* The mask of A12 and A21, for moment_is_within. */
enum { TRANSVERSE_PAIR = 1 << 1 | 1 << 3 };

void transverse_average(engine_t *engine, fmpq_mpoly_t out, const moment_t *moment, basis_t basis);

#endif
