/* Direct integration of a moment over all rotations of one integer matrix, exactly.
 *
 * A moment of order n is a trigonometric polynomial of degree 2n in each Euler angle, so a finite
 * grid integrates it. Modulo a prime that has the right roots of unity, the grid's sines and
 * cosines are integers. */
#ifndef VGM_AVERAGE_QUADRATURE_H
#define VGM_AVERAGE_QUADRATURE_H

#include "average/moment.h"
#include "base/linear.h"

#include <flint/nmod_vec.h>

typedef struct {
    nmod_t modulus;
    slong order, steps;   /* steps in a full turn */
    ulong *cosine, *sine; /* of each step */
    ulong *weight;        /* of each of the order + 1 polar angles */
    ulong *binomial;      /* entry (order + 1) n + k is C(n,k) */
} grid_t;

/* The grid modulo the first suitable prime below `above`; 0 stands for the greatest. */
void grid_init(grid_t *grid, slong order, ulong above);
void grid_clear(grid_t *grid);

ulong quadrature_residue(const task_t *task, const grid_t *grid, const moment_t *moment,
                         const fmpz_mat_t a);

/* For a traceless matrix with even entries, S + W: entry (order + 1) k + l of `sums` is the
 * coefficient of x^k y^l in the average at x Id + S + y W. Only k below `rows` is computed. */
void quadrature_graded(const task_t *task, ulong *sums, slong rows, const grid_t *grid,
                       const moment_t *moment, const fmpz_mat_t a);

/* The average itself, from as many primes as its size needs. */
void quadrature_exact(task_t *task, fmpq_t out, const moment_t *moment, const fmpz_mat_t a);

#endif
