#include "config.h"

#include "solver/sample.h"

#include "algebra/point.h"
#include "algebra/reduce.h"
#include "average/average.h"
#include "average/ensemble.h"
#include "average/equal.h"
#include "average/quadrature.h"

void sample_draw(const engine_t *engine, fmpz_mat_t a, random_t *random, slong bound)
{
    invariants_sample(a, random, bound, engine_is_incompressible(engine));
    fmpz_mat_scalar_divexact_si(a, a, 6);
}

void sample_value(engine_t *engine, expr_t *out, const expr_t *x, const fmpz_mat_t a)
{
    expr_t entries[9] = {0};
    for (slong k = 0; k < 9; k++)
        expr_set_fmpz(entries + k, fmpz_mat_entry(a, k / 3, k % 3));
    point_t *point = point_new(engine->task, entries);
    ensemble_strip(engine->task, out, x);
    point_evaluate(point, out, out);
    point_free(point);
    for (int k = 0; k < 9; k++)
        expr_clear(entries + k);
}

static void integrate(engine_t *engine, poly_t *out, const moment_t *moment, basis_t basis, void *a)
{
    fmpq_t value;
    (void)basis;
    fmpq_init(value);
    quadrature_exact(engine->task, value, moment, a);
    poly_set_term(out, value, NULL);
    fmpq_clear(value);
}

void sample_average(engine_t *engine, expr_t *out, const expr_t *x, const fmpz_mat_t a)
{
    average_with(engine, out, x, integrate, (void *)a);
    sample_value(engine, out, out, a);
}

void sample_describe(text_t *out, const fmpz_mat_t a)
{
    for (slong k = 0; k < 9; k++) {
        text_add(out, k == 0 ? "[[" : k % 3 ? ", " : "], [");
        text_add_fmpz(out, fmpz_mat_entry(a, k / 3, k % 3));
    }
    text_add(out, "]]");
}

bool sample_verify(engine_t *engine, const expr_t *x, const expr_t *formula)
{
    /* A wrong formula of degree d passes each check with a chance below d / 2^21. */
    const int checks = 4;
    const slong bound = 1 << 20;
    bool holds = reduce_is_possible(engine->task, formula);
    expr_t integrated = {0}, predicted = {0};
    random_t random;
    fmpz_mat_t a;
    random_init(&random, ~engine->seed);
    fmpz_mat_init(a, 3, 3);
    for (int check = 0; check < checks && holds && task_ok(engine->task); check++) {
        sample_draw(engine, a, &random, bound);
        sample_average(engine, &integrated, x, a);
        sample_value(engine, &predicted, formula, a);
        holds = equal_values(engine, &integrated, &predicted);
    }
    fmpz_mat_clear(a);
    random_clear(&random);
    expr_clear(&integrated);
    expr_clear(&predicted);
    return holds;
}
