/* Values at a point: a given matrix A, and given components for any vectors and indices. The
 * components are expressions, so this also writes an atom out in the entries of A. */
#ifndef VGM_ALGEBRA_POINT_H
#define VGM_ALGEBRA_POINT_H

#include "algebra/expr.h"
#include "base/random.h"

enum { POINT_LETTERS = 4, POINT_ENDS = LIMIT_RANK + 4 };

typedef struct {
    task_t *task;
    expr_t matrix[POINT_LETTERS][9]; /* A, T, S and W, row by row */
    end_t end[POINT_ENDS];
    expr_t vector[POINT_ENDS][3];
    int ends;
} point_t;

/* The entries of A are row by row. Vectors and indices stay as they are until they are set. */
point_t *point_new(task_t *task, const expr_t a[9]);

/* The point whose entries are the components A11 to A33 themselves. */
point_t *point_new_generic(task_t *task);

/* Integer entries of so many bits, unit vectors e, u and v, and a vector for each free index. */
point_t *point_new_random(task_t *task, random_t *random, int bits, bool traceless,
                          const shape_t *indices);
void point_free(point_t *point);

void point_set_axis(point_t *point, end_t vector, end_t axis);

/* Evaluates all that varies. Means and symbols stay. */
void point_evaluate(const point_t *point, expr_t *out, const expr_t *x);

#endif
