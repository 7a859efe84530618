/* Linear forms in the means of a few quantities. */
#ifndef VGM_STATISTICS_FORMS_H
#define VGM_STATISTICS_FORMS_H

#include "poly/expr.h"

/* {0} has none. */
typedef struct {
    expr_t *quantity;
    size_t length, capacity;
} quantities_t;

typedef struct {
    long double coefficient;
    size_t quantity;
} addend_t;

/* Its quantities have the same degree. {0} is zero. */
typedef struct {
    addend_t *addend;
    size_t length;
} linear_t;

void quantities_clear(quantities_t *quantities);

/* `out` has none yet. */
void quantities_set(quantities_t *out, const quantities_t *quantities);

/* With one quantity for all of x, or one for each term. The caller frees `addend`. */
linear_t linear_of_whole(quantities_t *quantities, const expr_t *x);
linear_t linear_of_terms(quantities_t *quantities, const expr_t *x);

#endif
