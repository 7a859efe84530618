/* Normal forms of whole values, means included, and the choice of their basis. */
#ifndef VGM_AVERAGE_NORMAL_H
#define VGM_AVERAGE_NORMAL_H

#include "algebra/engine.h"

/* Reduces x, and what is inside its means. BASIS_AUTO leaves the choice to the settings. */
void normal_form(engine_t *engine, expr_t *out, const expr_t *x, basis_t basis);

/* The same for the means alone. */
void normal_means(engine_t *engine, expr_t *x, basis_t basis);

/* The basis for input with these features: the one that is set; else the input's own; else S/W if
 * it plainly depends on S alone; else A. */
basis_t normal_basis(const engine_t *engine, features_t input);

/* Where that last choice was made, and the result depends on S alone after all, moves it to S/W. */
void normal_prefer_strain(engine_t *engine, expr_t *result, features_t input);

/* Whether normal_assume would change x. */
bool normal_is_pending(const engine_t *engine, features_t features);

/* Simplifies by the assumptions in force and brings all means to one basis, but reduces nothing. */
void normal_assume(engine_t *engine, expr_t *x);

#endif
