/* The eigenvalues and eigenvectors of a small symmetric matrix. */
#ifndef VGM_STATISTICS_EIGEN_H
#define VGM_STATISTICS_EIGEN_H

/* From the largest eigenvalue down. Each vector has length 1, and its largest component is
 * positive. In a plane, what belongs to the third axis is 0. */
typedef struct {
    double value[3], vector[3][3];
} eigen_t;

/* The six entries are xx, yy, zz, yz, zx, xy. These are their places in a matrix, row by row. */
enum { EIGEN_ENTRIES = 6 };
static const int EIGEN_ROW[EIGEN_ENTRIES] = {0, 1, 2, 1, 2, 0},
                 EIGEN_COLUMN[EIGEN_ENTRIES] = {0, 1, 2, 2, 0, 1};

void eigen_solve(eigen_t *out, const double entry[EIGEN_ENTRIES], int dimension);

#endif
