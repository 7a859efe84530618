/* Random integer matrices, and exact averages at them by direct integration. */
#ifndef VGM_SOLVER_SAMPLE_H
#define VGM_SOLVER_SAMPLE_H

#include "algebra/invariants.h"
#include "base/text.h"

/* With entries up to about `bound`, and traceless if the flow is incompressible. */
void sample_draw(const engine_t *engine, fmpz_mat_t a, random_t *random, slong bound);

/* x at the matrix; a mean counts as what is inside it. */
void sample_value(engine_t *engine, expr_t *out, const expr_t *x, const fmpz_mat_t a);

/* avg(x) at the matrix, with no formula for any moment. */
void sample_average(engine_t *engine, expr_t *out, const expr_t *x, const fmpz_mat_t a);

/* As it would be typed. */
void sample_describe(text_t *out, const fmpz_mat_t a);

/* Whether avg(x) is the formula at fresh matrices. */
bool sample_verify(engine_t *engine, const expr_t *x, const expr_t *formula);

#endif
