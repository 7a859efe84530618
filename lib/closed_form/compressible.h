/* From incompressible to compressible flow, for an average that tr A does not change. */
#ifndef VGM_CLOSED_FORM_COMPRESSIBLE_H
#define VGM_CLOSED_FORM_COMPRESSIBLE_H

#include "closed_form/seven.h"

/* Extends a polynomial of one degree in I2..I6, or in their S/W twins, to the polynomial that is
 * the same at A + t Id for all t. Each term costs a bounded number of operations. It leaves `poly`
 * zero. */
void lift_to_compressible(const seven_t *seven, poly_t *out, fmpq_mpoly_t poly, basis_t basis,
                          slong degree);

#endif
