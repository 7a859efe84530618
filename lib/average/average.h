/* The orientational average at fixed variables: over e, over u and v, and over the symmetry in
 * force, which turns the axes. */
#ifndef VGM_AVERAGE_AVERAGE_H
#define VGM_AVERAGE_AVERAGE_H

#include "invariant/fit.h"

/* Averages a moment over the proper rotations in force, as a polynomial in their invariants. */
typedef void method_t(engine_t *engine, poly_t *out, const poly_t *moment, basis_t basis,
                      void *data);

/* The ways that an average went. Each order is the highest that went that way, or 0. */
typedef struct {
    slong longitudinal, transverse, sampled;
    size_t paired;    /* terms that went by pairings */
    fit_record_t fit; /* of the largest system */
} routes_t;

/* Short cuts where there are some, and else sampling. The data may point to a zeroed routes_t. */
method_t average_fastest;

/* Always sampling. The data may point to a fit_record_t, which gets that of the largest system. */
method_t average_by_sampling;

/* Reduced in the ring in force, in the basis that the settings choose. */
void average(engine_t *engine, expr_t *out, const expr_t *x);
void average_with(engine_t *engine, expr_t *out, const expr_t *x, method_t *method, void *data);

/* The same in a given basis. */
void average_in(engine_t *engine, expr_t *out, const expr_t *x, basis_t basis);

/* Over one vector alone, and not reduced. */
void average_over(engine_t *engine, expr_t *out, const expr_t *x, end_t vector);

#endif
