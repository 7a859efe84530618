/* The average of A11^n. doc/mathematics.md derives both forms. */
#ifndef VGM_AVERAGE_LONGITUDINAL_H
#define VGM_AVERAGE_LONGITUDINAL_H

#include "algebra/engine.h"

/* Reduced, in the S/W basis, at a bounded cost for each term. */
void longitudinal_average(const engine_t *engine, fmpq_mpoly_t out, slong order);

#endif
