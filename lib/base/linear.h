/* Exact linear dependence between the columns of a matrix. */
#ifndef VGM_BASE_LINEAR_H
#define VGM_BASE_LINEAR_H

#include "base/numbers.h"

#include <flint/fmpz_mat.h>
#include <flint/fmpq_mat.h>

/* Row-reduces `matrix` in place and returns its rank. The columns pivots[0..rank-1] are the
 * earliest independent ones; entry (r, c) is then the weight of column pivots[r] in column c. */
slong linear_reduce(slong *pivots, fmpq_mat_t matrix);

#endif
