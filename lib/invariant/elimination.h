/* Gaussian elimination modulo a prime, in steps that show progress and can be interrupted. */
#ifndef VGM_INVARIANT_ELIMINATION_H
#define VGM_INVARIANT_ELIMINATION_H

#include "base/numbers.h"
#include "base/task.h"

#include <flint/nmod_mat.h>

/* Marks the earliest independent columns, and returns how many they are. The matrix is spoilt. */
slong elimination_select(task_t *task, bool *kept, nmod_mat_t matrix);

/* Solves a square system that is followed by its right-hand sides, and is spoilt. Returns whether
 * it is regular. A caller that is one of several threads passes `alone`. */
bool elimination_solve(task_t *task, nmod_mat_t solution, nmod_mat_t system, bool alone);

/* Both advance the task by about so many products of words. */
double elimination_cost(double rows, double columns);

#endif
