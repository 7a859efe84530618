#include "config.h"

#include "solver/ansatz.h"

#include "algebra/invariants.h"

void ansatz_monomials(engine_t *engine, poly_t *out, slong degree)
{
    if (!invariants_reserve(engine, (double)degree, invariants_of_flow(engine)))
        return;
    exponents_list_t list = {0};
    fmpq_mpoly_t sum;
    fmpq_mpoly_init(sum, engine->ring);
    invariants_list(&list, degree, invariants_of_flow(engine));
    for (size_t i = 0; i < list.length; i++)
        fmpq_mpoly_push_term_ui_ui(sum, 1, list.item[i].of, engine->ring);
    fmpq_mpoly_reduce(sum, engine->ring);
    invariants_from_ring(engine, out, sum, engine->basis == BASIS_SW ? BASIS_SW : BASIS_A);
    engine_use(engine, ASSUME_INCOMPRESSIBLE);
    fmpq_mpoly_clear(sum, engine->ring);
    free(list.item);
}
