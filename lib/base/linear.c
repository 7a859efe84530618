#include "config.h"

#include "base/linear.h"

slong linear_reduce(slong *pivots, fmpq_mat_t matrix)
{
    slong rank = fmpq_mat_rref(matrix, matrix);
    for (slong row = 0, column = 0; row < rank; row++) {
        while (fmpq_is_zero(fmpq_mat_entry(matrix, row, column)))
            column++;
        pivots[row] = column;
    }
    return rank;
}
