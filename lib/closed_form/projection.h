/* The average of any moment of A, modulo a prime, with no integral: it is the invariant that has
 * the same overlaps as the moment. */
#ifndef VGM_CLOSED_FORM_PROJECTION_H
#define VGM_CLOSED_FORM_PROJECTION_H

#include "closed_form/monomials.h"
#include "invariant/fit.h"

typedef struct {
    task_t *task;
    const poly_t *moment;
    monomials_t table;
    size_t systems, width;
} projection_t;

/* Makes the formula for a fit that has a row of systems for each power of x in x Id + A, and in it
 * one for each degree in W. Their members are monomials in the S/W invariants of a traceless A. */
void projection_init(task_t *task, projection_t *projection, fit_formula_t *formula,
                     const poly_t *moment, size_t rows, size_t width);
void projection_clear(projection_t *projection);

#endif
