/* The average over one unit vector, by the paper's sum over pairings. */
#ifndef VGM_AVERAGE_SPHERE_H
#define VGM_AVERAGE_SPHERE_H

#include "algebra/expr.h"

/* Over e on the sphere; over v on the circle about u; or over u on the sphere, if there is no v. */
void sphere_average(task_t *task, poly_t *out, const poly_t *poly, end_t vector);

/* The paper's closed form for the average of (e·S·e)^order in so many dimensions. */
void sphere_bell(task_t *task, expr_t *out, slong order, slong dimensions);

#endif
