/* The monomials that an average of a given degree may have. */
#ifndef VGM_SOLVER_ANSATZ_H
#define VGM_SOLVER_ANSATZ_H

#include "algebra/engine.h"

/* Their sum, in the A basis unless S/W is set. */
void ansatz_monomials(engine_t *engine, poly_t *out, slong degree);

#endif
