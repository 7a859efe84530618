#include "config.h"

#include "solver/sample.h"

#include <math.h>

#include "average/average.h"
#include "average/ensemble.h"
#include "average/equal.h"
#include "average/quadrature.h"
#include "base/effort.h"
#include "reduce/reduce.h"
#include "tensor/point.h"
#include "tensor/product.h"

variable_set_t sample_variables(const expr_t *x)
{
    variable_set_t variables = expr_variables(x);
    return variables ? variables : 1;
}

void sample_draw(engine_t *engine, sample_t *sample, variable_set_t variables, random_t *random,
                 slong bound)
{
    expr_t entries[9] = {0};
    sample->variables = variables;
    for (int variable = 0; variable < engine->variables.count; variable++) {
        int count = variables >> variable & 1 ? variable_entries(engine, variable) : 0;
        for (int k = 0; k < count; k++)
            expr_set_si(entries + k, random_small(random, bound), 1);
        point_impose_traits(engine, entries, variable);
        for (int k = 0; k < count; k++) {
            sample->entry[variable][k] = fmpz_get_si(fmpq_numref(expr_number(entries + k)));
            expr_clear(entries + k);
        }
    }
}

void sample_value(engine_t *engine, expr_t *out, const expr_t *x, const sample_t *sample)
{
    point_t *point = point_new(engine);
    expr_t entries[9] = {0};
    for (int variable = 0; variable < engine->variables.count; variable++) {
        if (!(sample->variables >> variable & 1))
            continue;
        for (int k = 0; k < variable_entries(engine, variable); k++)
            expr_set_si(entries + k, sample->entry[variable][k], 1);
        point_set_variable(point, variable, entries);
    }
    ensemble_strip(engine->task, out, x);
    point_evaluate(point, out, out);
    point_free(point);
    for (int k = 0; k < 9; k++)
        expr_clear(entries + k);
}

static ulong integrate_modulo(const quadrature_t *quadrature, const sample_t *sample, ulong prime)
{
    engine_t *engine = quadrature->engine;
    residues_t at = {engine, .points = 1, .layers = 1};
    expr_t entry = {0}, value = {0};
    ulong residue = 0;
    nmod_init(&at.modulus, prime);
    for (int t = 0; t < quadrature->integrand.tensors; t++) {
        int variable = quadrature->variable[t];
        for (int k = 0; k < variable_entries(engine, variable); k++) {
            expr_set_entry(engine, &entry, variable, k);
            expr_set_si(&value, sample->entry[variable][k], 1);
            if (expr_as_atom(&entry))
                residues_define(&at, expr_as_atom(&entry), &value.num);
        }
    }
    quadrature_at(quadrature, &residue, &at);
    residues_clear(&at);
    expr_clear(&entry);
    expr_clear(&value);
    return residue;
}

/* A rotation's entries are quadratic in a unit quaternion, whose moments have a known denominator;
 * and no turned entry is greater than 3 times the greatest. That bounds the primes needed. */
static void integrate(engine_t *engine, poly_t *out, const poly_t *moment, basis_t basis,
                      void *data)
{
    const sample_t *sample = data;
    degrees_t degrees = degrees_of_monomial(engine, moment->term->monomial, true);
    double bits = poly_bits(moment) + log2((double)moment->length + 1) + 1;
    ulong indices = 0, prime = UWORD(1) << INTEGRAND_PRIME_BITS;
    (void)basis;
    for (int k = 0; k < degrees.length; k++) {
        int variable = part_variable(degrees.of[k].part);
        slong greatest = 1;
        for (int number = 0; number < variable_entries(engine, variable); number++)
            greatest = FLINT_MAX(greatest, FLINT_ABS(sample->entry[variable][number]));
        bits += (double)degrees.of[k].degree * log2(3.0 * (double)greatest);
        indices += (ulong)(degrees.of[k].degree * engine->variables.of[variable].rank);
    }
    quadrature_t quadrature;
    fmpq_t value;
    fmpz_t product;
    fmpq_init(value);
    fmpz_init_set_ui(product, 1);
    fmpz *above = fmpq_numref(value), *below = fmpq_denref(value);
    fmpz_fac_ui(below, indices + 1);
    fmpz_mul_2exp(below, below, indices);
    bits += (double)fmpz_bits(below);
    quadrature_init(engine, &quadrature, moment, SPLIT_NONE, false);
    effort_allow(engine->task, bits / INTEGRAND_PRIME_BITS * quadrature_cost(&quadrature),
                 "the integration");
    task_plan_t plan = task_plan(engine->task, ceil((bits + 1) / INTEGRAND_PRIME_BITS));
    while ((double)fmpz_bits(product) <= bits + 1 && task_plan_step(&plan, "integrating", 1) &&
           (prime = fit_prime_below(engine->task, prime, quadrature.period))) {
        ulong residue = integrate_modulo(&quadrature, sample, prime);
        fmpz_CRT_ui(above, above, product, residue * fmpz_fdiv_ui(below, prime) % prime, prime, 1);
        fmpz_mul_ui(product, product, prime);
    }
    task_plan_end(&plan);
    fmpq_canonicalise(value);
    poly_set_term(out, value, NULL);
    quadrature_clear(&quadrature);
    fmpz_clear(product);
    fmpq_clear(value);
}

void sample_average(engine_t *engine, expr_t *out, const expr_t *x, const sample_t *sample)
{
    average_with(engine, out, x, integrate, (void *)sample);
    sample_value(engine, out, out, sample);
}

void sample_describe(const engine_t *engine, text_t *out, const sample_t *sample, int variable)
{
    bool is_matrix = engine->variables.of[variable].rank == 2;
    for (int k = 0; k < variable_entries(engine, variable); k++)
        text_printf(out, "%s%ld",
                    k == 0                           ? (is_matrix ? "[[" : "[")
                    : k % engine->symmetry.dimension ? ", "
                                                     : "], [",
                    (long)sample->entry[variable][k]);
    text_add(out, is_matrix ? "]]" : "]");
}

bool sample_verify(engine_t *engine, const expr_t *x, const expr_t *formula)
{
    /* A wrong formula of degree d passes each check with a chance below d / 2^21. */
    const int checks = 4;
    const slong bound = 1 << 20;
    variable_set_t variables = sample_variables(x) | expr_variables(formula);
    bool holds = reduce_is_possible(engine->task, formula);
    expr_t integrated = {0}, predicted = {0};
    random_t random;
    sample_t sample;
    random_init(&random, ~engine->seed);
    task_plan_t plan = task_plan(engine->task, checks);
    for (int check = 0; check < checks && holds && task_plan_step(&plan, "verifying", 1); check++) {
        sample_draw(engine, &sample, variables, &random, bound);
        sample_average(engine, &integrated, x, &sample);
        sample_value(engine, &predicted, formula, &sample);
        holds = equal_values(engine, &integrated, &predicted);
    }
    task_plan_end(&plan);
    random_clear(&random);
    expr_clear(&integrated);
    expr_clear(&predicted);
    return holds;
}
