/* From incompressible to compressible flow, for an average that tr A does not change. */
#ifndef VGM_AVERAGE_LIFT_H
#define VGM_AVERAGE_LIFT_H

#include "algebra/engine.h"

/* Extends a polynomial of one degree in I2..I6, or in their S/W twins, to the polynomial that is
 * the same at A + t Id for all t. Each term costs a bounded number of operations. */
void lift_to_compressible(const engine_t *engine, fmpq_mpoly_t poly, basis_t basis, slong degree);

#endif
