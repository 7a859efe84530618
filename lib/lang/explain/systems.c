/* Derivations that solve a linear system: solve, the general average, and express. A small
 * system is solved again here in exact fractions, so that its samples and equations can be shown.
 * Of a large one, the record of the engine's modular fit is told instead. */
#include "config.h"

#include "average/average.h"
#include "average/normal.h"
#include "base/memory.h"
#include "invariant/character.h"
#include "lang/explain/derive.h"
#include "solver/ansatz.h"
#include "solver/express.h"
#include "solver/sample.h"
#include "solver/solve.h"

enum {
    MOST_UNKNOWNS = 9, /* of a system that is written out */
    MOST_DEGREE = 12,  /* beyond which no ansatz is so small */
    CHECKS_SHOWN = 2,
    CHECK_BOUND = 4
};

static const features_t NOT_NUMBERS = HAS_SYMBOL | HAS_PI | HAS_ROOT | HAS_MEAN;

static void set_unknown(expr_t *out, slong number)
{
    char name[24];
    snprintf(name, sizeof name, "c%ld", (long)number + 1);
    expr_set_symbol(out, name);
}

/* Adds the factor times an unknown. */
static void add_unknown(task_t *task, expr_t *sum, slong number, const expr_t *factor)
{
    expr_t term = {0};
    set_unknown(&term, number);
    expr_mul(task, &term, &term, factor);
    expr_add(task, sum, sum, &term);
    expr_clear(&term);
}

/* Each row has the coefficients of the unknowns, and then the right side. */
static void write_system(steps_t *steps, const fmpq_mat_t system)
{
    slong unknowns = fmpq_mat_ncols(system) - 1;
    expr_t left = {0}, number = {0};
    for (slong row = 0; row < FLINT_MIN(fmpq_mat_nrows(system), MOST_ITEMS_SHOWN); row++) {
        for (slong c = 0; c <= unknowns; c++) {
            expr_set_fmpq(&number, fmpq_mat_entry(system, row, c));
            if (c < unknowns)
                add_unknown(steps->task, &left, c, &number);
        }
        steps_equation(steps, TAKE_ITSELF, &left, &number);
        expr_clear(&left);
    }
    steps_omit(steps, (size_t)fmpq_mat_nrows(system));
    expr_clear(&number);
}

/* Solves a system that has a solution, and leaves it reduced. An unknown that is not needed is 0.
 */
static void write_solution(steps_t *steps, fmpq_mat_t system)
{
    slong unknowns = fmpq_mat_ncols(system) - 1, pivots[MOST_UNKNOWNS + 1];
    slong rank = linear_reduce(pivots, system);
    expr_t unknown = {0}, number = {0};
    steps_step(steps, "The solution", "Exact elimination gives%s:",
               rank < unknowns ? ", with 0 for each item that depends on earlier ones" : "");
    for (slong c = 0, row = 0; c < unknowns; c++) {
        set_unknown(&unknown, c);
        expr_clear(&number);
        if (row < rank && pivots[row] == c)
            expr_set_fmpq(&number, fmpq_mat_entry(system, row++, unknowns));
        steps_equation(steps, TAKE_ITSELF, &unknown, &number);
    }
    expr_clear(&unknown);
    expr_clear(&number);
}

static void write_ansatz(steps_t *steps, take_t take, const expr_t *x, const expr_t *items,
                         slong count)
{
    expr_t ansatz = {0};
    for (slong c = 0; c < count; c++)
        add_unknown(steps->task, &ansatz, c, items + c);
    steps_equation(steps, take, x, &ansatz);
    expr_clear(&ansatz);
}

/* A table for one tensor, and a line for each sample of several. Leaves the values clear. */
static void write_sample_values(steps_t *steps, const char *first, const char *last,
                                const sample_t *sample, table_row_t *rows, size_t count)
{
    const variables_t *variables = &steps->engine->variables;
    variable_set_t used = count > 0 ? sample->variables : 1;
    bool is_table = !(used & (used - 1));
    for (size_t row = 0; row < count; row++) {
        text_t *cell = rows[row].cell + 1;
        for (int k = 0; k < variables->count; k++) {
            if (!(used >> k & 1))
                continue;
            if (!is_table)
                text_printf(cell, "%s`%s = ", cell->length ? ", " : "", variables->of[k].name);
            sample_describe(steps->engine, cell, sample + row, k);
            text_add(cell, is_table ? "" : "`");
        }
        if (is_table) {
            text_add_unsigned(rows[row].cell, row + 1);
            continue;
        }
        text_add(cell, " the average is ");
        text_add_fmpq(cell, expr_number(&rows[row].formula));
        steps_say(steps, "At %s.", cell->data);
        text_clear(cell);
        expr_clear(&rows[row].formula);
    }
    if (is_table)
        steps_table(steps, (const char *[]){first, variables->of[__builtin_ctz(used)].name, last},
                    rows, count);
}

static void write_samples(steps_t *steps, const solve_record_t *record)
{
    table_row_t rows[MOST_ITEMS_SHOWN] = {0};
    slong shown = FLINT_MIN(record->kept, MOST_ITEMS_SHOWN);
    steps_step(steps, "The samples",
               "Draw random integer %s%s, and find the exact average at each. Keep a %s "
               "if its equation is independent of the earlier ones: %ld kept, %ld dropped.",
               record->sample->variables == 1 ? "matrices" : "tensors",
               engine_is_incompressible(steps->engine) ? " with `tr(A) = 0`" : "",
               record->sample->variables == 1 ? "matrix" : "sample", (long)record->kept,
               (long)record->dropped);
    for (slong row = 0; row < shown; row++)
        expr_set_fmpq(&rows[row].formula, fmpq_mat_entry(record->rows, row, record->kept));
    write_sample_values(steps, "sample", "average", record->sample, rows, (size_t)shown);
    steps_omit(steps, (size_t)record->kept);
}

static void solve_with(steps_t *steps, expr_t *out, const expr_t *x, const expr_t *monomials,
                       slong count, const char *reason)
{
    solve_record_t record;
    solve_in(steps->engine, out, x, monomials, count, &record);
    if (task_ok(steps->task)) {
        steps_step(steps, "The ansatz", "%s%s. That makes %ld unknown%s.", reason,
                   engine_is_incompressible(steps->engine) ? ", in flow with `tr(A) = 0`" : "",
                   (long)count, plural((size_t)count));
        if (count <= MOST_UNKNOWNS)
            write_ansatz(steps, TAKE_AVERAGE, x, monomials, count);
        write_samples(steps, &record);
        steps_step(steps, "The system",
                   "The values of the monomials at a sample make one equation.");
        if (count > 0 && count <= MOST_UNKNOWNS) {
            fmpq_mat_t system;
            fmpq_mat_window_init(system, record.rows, 0, 0, count, count + 1);
            write_system(steps, system);
            fmpq_mat_t copy;
            fmpq_mat_init(copy, count, count + 1);
            fmpq_mat_set(copy, system);
            write_solution(steps, copy);
            fmpq_mat_clear(copy);
            fmpq_mat_window_clear(system);
        }
        steps_say(steps, "So the formula, which also holds at %ld further samples, is:",
                  (long)record.checks);
        steps_equation(steps, TAKE_AVERAGE, x, out);
        derive_check(steps, x, out);
    }
    solve_record_clear(&record);
}

static bool is_number_at_any_matrix(const expr_t *x)
{
    return x->shape.rank == 0 && expr_is_polynomial(x) && !(expr_features(x) & NOT_NUMBERS);
}

/* The sum of all the monomials of the degrees that x has, or 0 if they are many. */
static void set_ansatz(engine_t *engine, poly_t *out, const expr_t *x, basis_t basis)
{
    /* Mirrors may take away about half. */
    const double most = 3 * MOST_UNKNOWNS;
    poly_t rest = {0}, part = {0};
    poly_set(&rest, &x->num);
    while (rest.length > 0 && task_ok(engine->task)) {
        degrees_t degrees = degrees_take_first(engine, &part, &rest);
        if (character_size(engine, &degrees, true, most) > most) {
            poly_clear(out);
            break;
        }
        ansatz_monomials(engine, &part, &degrees, basis);
        poly_absorb(out, &part);
    }
    poly_normalise(out);
    poly_clear(&rest);
    poly_clear(&part);
}

bool derive_by_samples(steps_t *steps, expr_t *out, const expr_t *x, basis_t basis)
{
    poly_t ansatz = {0};
    expr_t monomials[MOST_UNKNOWNS];
    if (is_number_at_any_matrix(x) && expr_degree(x) <= MOST_DEGREE)
        set_ansatz(steps->engine, &ansatz, x, basis);
    bool small = ansatz.length > 0 && ansatz.length <= MOST_UNKNOWNS;
    for (size_t i = 0; i < ansatz.length && small; i++)
        monomials[i] = (expr_t){.num = {ansatz.term + i, 1, 1}};
    if (small)
        solve_with(
            steps, out, x, monomials, (slong)ansatz.length,
            engine_is_classical(steps->engine, expr_features(x))
                ? "The average over directions is a polynomial in the invariants, of the same "
                  "degree in `A`"
                : "Counting with characters tells how many invariants of those degrees are "
                  "independent, and the average is a combination of them");
    poly_clear(&ansatz);
    return small;
}

void derive_blocks(steps_t *steps, const fit_record_t *record)
{
    steps_step(steps, "The ansatz",
               "The average is a polynomial in the invariants, with %zu unknown coefficient%s. "
               "Rotations keep the degree in each tensor and in each of its parts, so the unknowns "
               "fall into %zu block%s, the largest with %zu.",
               record->unknowns, plural(record->unknowns), record->blocks, plural(record->blocks),
               record->largest_block);
    if (record->samples == 0 && record->primes > 0) {
        steps_step(steps, "The projection",
                   "Rotations keep a scalar product between polynomials in `A`. So the average is "
                   "the invariant that has the same product as the moment with each monomial of "
                   "the ansatz. These equations are solved modulo primes, and the fractions are "
                   "right at %zu fresh samples, where a grid of angles integrates exactly.",
                   record->checks);
        return;
    }
    steps_step(steps, "The samples",
               "At each of %zu random samples, a grid of angles integrates over %s, exactly, "
               "modulo a prime.",
               record->samples, derive_group(steps));
    steps_step(steps, "The system",
               "Each block is a square system, solved modulo %zu prime%s. The fractions that these "
               "residues give are right at %zu fresh samples, modulo fresh primes.",
               record->primes, plural(record->primes), record->checks);
}

void derive_check(steps_t *steps, const expr_t *x, const expr_t *formula)
{
    if (!is_number_at_any_matrix(x) || !is_number_at_any_matrix(formula))
        return;
    table_row_t rows[CHECKS_SHOWN] = {0};
    expr_t predicted = {0};
    random_t random;
    sample_t sample[CHECKS_SHOWN];
    variable_set_t variables = sample_variables(x);
    random_init(&random, ~steps->engine->seed);
    for (ulong row = 0; row < CHECKS_SHOWN; row++) {
        sample_draw(steps->engine, sample + row, variables, &random, CHECK_BOUND);
        sample_average(steps->engine, &rows[row].formula, x, sample + row);
        sample_value(steps->engine, &predicted, formula, sample + row);
        derive_arrive(steps, &predicted, &rows[row].formula);
    }
    steps_step(steps, "The check",
               "At fresh %s, the formula agrees with direct integration over %s.",
               variables == 1 ? "matrices" : "tensors", derive_group(steps));
    write_sample_values(steps, "check", "both give", sample, rows, CHECKS_SHOWN);
    random_clear(&random);
    expr_clear(&predicted);
}

void derive_solve(steps_t *steps, const expr_t *x, const expr_t *monomials, slong count,
                  const expr_t *value)
{
    expr_t result = {0};
    if (monomials) {
        solve_with(steps, &result, x, monomials, count,
                   "Try a combination of the monomials that were given");
    } else if (!derive_by_samples(steps, &result, x, derive_basis(steps, x, value))) {
        fit_record_t record = {0};
        solve_graded(steps->engine, &result, x, &record);
        if (record.unknowns > 0) {
            derive_blocks(steps, &record);
            derive_traceless(steps, x);
        }
        steps_step(steps, "The solution", "%s",
                   record.unknowns > 0 ? "In the usual invariants:" : "No coefficient is unknown.");
        steps_equation(steps, TAKE_AVERAGE, x, &result);
        derive_check(steps, x, &result);
    }
    derive_arrive(steps, &result, value);
    expr_clear(&result);
}

/* Sets the means of the items, and after them that of x. */
static void write_means(steps_t *steps, expr_t *means, const expr_t *x, const expr_t *items,
                        slong count, basis_t basis)
{
    for (slong c = 0; c <= count && task_ok(steps->task); c++) {
        express_mean_in(steps->engine, means + c, c < count ? items + c : x, basis);
        if (c < MOST_ITEMS_SHOWN || c == count)
            steps_equation(steps, TAKE_MEAN, c < count ? items + c : x, means + c);
    }
    steps_omit(steps, (size_t)count);
}

static void write_constrained_means(steps_t *steps, expr_t *means, const expr_t *x,
                                    const expr_t *items, slong count, basis_t basis)
{
    engine_t *engine = steps->engine;
    assumptions_t assumed = engine->assumed;
    poly_t all = {0};
    steps_step(steps, "The means", "Write each mean in one basis%s:", derive_with_traceless(steps));
    engine->assumed &= ~(assumptions_t)ASSUME_HOMOGENEOUS;
    write_means(steps, means, x, items, count, basis);
    engine->assumed = assumed;
    for (slong c = 0; c <= count; c++)
        derive_gather_means(&all, means + c);
    if (derive_constraints(steps, &all)) {
        steps_say(steps, "That leaves:");
        write_means(steps, means, x, items, count, basis);
    }
    poly_clear(&all);
}

void derive_express(steps_t *steps, const expr_t *x, const expr_t *items, slong count,
                    const expr_t *value)
{
    engine_t *engine = steps->engine;
    expr_t *means = memory_array((size_t)count + 1, sizeof *means), mean = {0};
    basis_t basis = express_basis(engine, x, items, count);
    features_t features = expr_features(x);
    for (slong c = 0; c < count; c++)
        features |= expr_features(items + c);
    write_constrained_means(steps, means, x, items, count, basis);
    steps_step(steps, "The system",
               "Give each item a weight, and match the coefficient of each mean of invariants.");
    if (count <= MOST_UNKNOWNS && !(features & NOT_NUMBERS & ~(features_t)HAS_MEAN)) {
        fmpq_mat_t system;
        poly_t columns[MOST_UNKNOWNS + 1];
        for (slong c = 0; c <= count; c++)
            columns[c] = means[c].num;
        span_matrix_init(steps->task, system, columns, count + 1);
        write_ansatz(steps, TAKE_MEANS, x, items, count);
        write_system(steps, system);
        write_solution(steps, system);
        fmpq_mat_clear(system);
    }
    steps_step(steps, "The check", "The combination has the mean that was asked for.");
    express_mean_in(engine, &mean, value, basis);
    steps_equation(steps, TAKE_MEAN, value, &mean);
    derive_arrive(steps, &mean, means + count);
    for (slong c = 0; c <= count; c++)
        expr_clear(means + c);
    expr_clear(&mean);
    free(means);
}
