/* The orientational average at a fixed A: over e, over u and v, and over all rotations of the axes.
 *
 * These are three independent frames. A tensor comes down to scalars, a scalar to products with one
 * frame each, and each of those to a moment, which is where the methods differ. */
#ifndef VGM_AVERAGE_AVERAGE_H
#define VGM_AVERAGE_AVERAGE_H

#include "algebra/engine.h"
#include "average/mixed.h"
#include "average/moment.h"

/* Averages a moment, as a polynomial in the invariants of the basis. */
typedef void method_t(engine_t *engine, poly_t *out, const moment_t *moment, basis_t basis,
                      void *data);

/* The ways that an average went. Each order is the highest that went that way, or 0. */
typedef struct {
    slong longitudinal, transverse, sampled;
    size_t paired;        /* terms that went by pairings */
    mixed_record_t mixed; /* of the largest system */
} routes_t;

/* Recurrences where there are some, and else sampling. The data may point to a zeroed routes_t. */
method_t average_fastest;

/* Always sampling. The data may point to a mixed_record_t, which gets that of the largest system.
 */
method_t average_by_sampling;

/* Reduced, in the basis that the settings choose. */
void average(engine_t *engine, expr_t *out, const expr_t *x);
void average_with(engine_t *engine, expr_t *out, const expr_t *x, method_t *method, void *data);

/* Over one vector alone, and not reduced. */
void average_over(engine_t *engine, expr_t *out, const expr_t *x, end_t vector);

/* <x>: the ensemble mean of the average. */
void average_mean(engine_t *engine, expr_t *out, const expr_t *x);

#endif
