/* The average of a polynomial in A12 and A21, from recurrences. */
#ifndef VGM_CLOSED_FORM_TRANSVERSE_H
#define VGM_CLOSED_FORM_TRANSVERSE_H

#include "closed_form/seven.h"

/* The terms have one even degree, and integers for coefficients. */
void transverse_average(seven_t *seven, poly_t *out, const poly_t *moment, basis_t basis);

#endif
