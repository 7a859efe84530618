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

bool linear_solve(fmpq_mat_t system, slong unknowns)
{
    return fmpq_mat_rref(system, system) == unknowns &&
           (unknowns == 0 || fmpq_is_one(fmpq_mat_entry(system, unknowns - 1, unknowns - 1)));
}
