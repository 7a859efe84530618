/* Exact values at a point, which gives some entries a value. The values are expressions, and an
 * entry without one stays as it is, so a new point writes a formula out in components. */
#ifndef VGM_TENSOR_POINT_H
#define VGM_TENSOR_POINT_H

#include "base/random.h"
#include "tensor/engine.h"

typedef struct point point_t;

point_t *point_new(engine_t *engine);

/* The point that also writes the last diagonal entry of each traceless matrix by the others, so
 * that the entries left are independent. In the S/W basis, those of A become those of S and W. */
point_t *point_new_independent(engine_t *engine, basis_t basis);

/* Integer entries of so many bits, unit vectors e, u and v, and a vector for each free index. */
point_t *point_new_random(engine_t *engine, random_t *random, int bits, const shape_t *indices);

void point_free(point_t *point);

/* Values are given before anything is evaluated. The entries are in row order, and are taken to
 * have the variable's traits. */
void point_set_variable(point_t *point, int variable, const expr_t *entries);
void point_set_axis(point_t *point, end_t vector, end_t axis);

/* Imposes the variable's traits, and the assumptions, by overwriting the entries that depend on
 * others. */
void point_impose_traits(engine_t *engine, expr_t *entries, int variable);

/* Evaluates all that varies. Means and symbols stay. */
void point_evaluate(point_t *point, expr_t *out, const expr_t *x);

/* Whether a polynomial without roots is zero for all values of what varies. Its symbols and means
 * count as independent. */
bool point_vanishes_everywhere(engine_t *engine, const poly_t *poly, const shape_t *shape);

/* Whether turning all the variables about an axis, from 1, leaves unchanged a scalar polynomial
 * without roots or random vectors. */
bool point_survives_turns(engine_t *engine, const poly_t *poly, int axis);

#endif
