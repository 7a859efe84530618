/* Linear relations between the means of scalars. */
#ifndef VGM_SOLVER_EXPRESS_H
#define VGM_SOLVER_EXPRESS_H

#include "algebra/engine.h"

/* The combination of the earliest items whose mean is <x>. Fails if there is none. */
void express_mean(engine_t *engine, expr_t *out, const expr_t *x, const expr_t *items, slong count);

/* For each item that depends on earlier ones, that item minus their combination. `out` has room for
 * `count`. Returns how many there are. */
slong express_relations(engine_t *engine, expr_t *out, const expr_t *items, slong count);

#endif
