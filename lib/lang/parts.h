/* Taking a formula apart, and putting values into it. */
#ifndef VGM_LANG_PARTS_H
#define VGM_LANG_PARTS_H

#include "algebra/engine.h"

/* x where A is the matrix. Returns those of the assumptions that the matrix breaks. */
assumptions_t parts_at_matrix(engine_t *engine, expr_t *out, const expr_t *x, const expr_t *matrix,
                              assumptions_t assumed);

/* Symbols, other scalars and tensors are three sorts of atom. A sort that the monomial lacks goes
 * into the coefficient, so that of <I2> may have nu, and that of S^2 invariants. */
void parts_coefficient(engine_t *engine, expr_t *out, const expr_t *x, const expr_t *monomial);

/* Inside means too. */
void parts_substitute(engine_t *engine, expr_t *out, const expr_t *x, const factor_t *atom,
                      const expr_t *image);

#endif
