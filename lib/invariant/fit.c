/* A system with n members is evaluated at n random points modulo a prime, and solved there. The
 * Chinese remainder theorem joins the solutions for several primes, until they look like fractions.
 * Those are the result only if they are right at fresh points, modulo fresh primes.
 *
 * Where a formula gives the solution modulo a prime, only the first step is left out. */
#include "config.h"

#include "invariant/fit.h"

#include <math.h>

#include <flint/fmpq_vec.h>
#include <flint/fmpz_vec.h>
#include <flint/ulong_extras.h>

#include "base/memory.h"
#include "base/parallel.h"
#include "invariant/elimination.h"

/* A wrong fraction passes the check with a chance of about one in 2^CHECK_BITS. */
enum { CHECK_POINTS = 2, CHECK_BITS = 48, LEAST_PRIME = 1 << 20 };

static void allocate(system_t *system, size_t members, size_t targets)
{
    *system = (system_t){memory_array(members, sizeof(poly_t)), members, targets,
                         _fmpq_vec_init((slong)(members * targets) + 1)};
}

void system_init(system_t *system, const poly_t *member, size_t members, size_t targets)
{
    allocate(system, members, targets);
    for (size_t k = 0; k < members; k++)
        system->member[k] = member[k];
}

void system_init_terms(system_t *system, const poly_t *sum, size_t targets)
{
    allocate(system, sum->length, targets);
    for (size_t k = 0; k < sum->length; k++)
        system->member[k] = (poly_t){sum->term + k, 1, 1};
}

void system_clear(system_t *system)
{
    _fmpq_vec_clear(system->weight, (slong)(system->members * system->targets) + 1);
    free(system->member);
}

void system_push_result(poly_t *out, const system_t *system, size_t target)
{
    poly_t part = {0};
    for (size_t k = 0; k < system->members; k++) {
        poly_set(&part, system->member + k);
        poly_scale(&part, system->weight + target * system->members + k);
        poly_absorb(out, &part);
    }
}

ulong fit_prime_below(task_t *task, ulong above, ulong period)
{
    for (ulong prime = (above - 2) / period * period + 1; prime > LEAST_PRIME; prime -= period)
        if (n_is_prime(prime))
            return prime;
    task_fail(task, "the numbers in this formula are too long to fit it");
    return 0;
}

/* Where a system's targets and unknowns start among all. */
typedef struct {
    size_t target, unknown;
} start_t;

typedef struct {
    engine_t *engine;
    fit_t *fit;
    start_t *start; /* and one more, for the ends */
    random_t random;
    fmpz *remainder; /* of each unknown */
    fmpz_t modulus;
    ulong last_prime, last_formula_prime;
    task_plan_t plan;

    /* Of the prime at work. */
    residues_t at;
    ulong *values, *solution;
    atomic_bool failed;
} solver_t;

static void evaluate(solver_t *solver, ulong prime, size_t points)
{
    const fit_t *fit = solver->fit;
    solver->at = (residues_t){solver->engine, &solver->random, .points = points,
                              .layers = FLINT_MAX(fit->layers, 1)};
    nmod_init(&solver->at.modulus, prime);
    solver->values = memory_array(solver->start[fit->systems].target * points, sizeof(ulong));
    solver->failed = false;
    fit->evaluate(fit->data, solver->values, &solver->at);
    for (const system_t *system = fit->system; system < fit->system + fit->systems; system++)
        for (size_t k = 0; k < system->members; k++)
            residues_prepare(&solver->at, system->member + k);
}

static void forget_values(solver_t *solver)
{
    residues_clear(&solver->at);
    free(solver->values);
}

static void fill_columns(nmod_mat_t matrix, const residues_t *at, const poly_t *column,
                         size_t count)
{
    slong rows = nmod_mat_nrows(matrix);
    ulong *values = memory_array((size_t)rows, sizeof *values);
    for (slong c = 0; c < (slong)count; c++) {
        residues_of(values, at, column + c, (size_t)rows);
        for (slong row = 0; row < rows; row++)
            nmod_mat_entry(matrix, row, c) = values[row];
    }
    free(values);
}

static void solve_system(void *data, size_t index, int worker)
{
    solver_t *solver = data;
    const system_t *system = solver->fit->system + index;
    const ulong *values = solver->values + solver->start[index].target * solver->at.points;
    slong size = (slong)system->members, targets = (slong)system->targets;
    ulong *solution = solver->solution + solver->start[index].unknown;
    bool vanishes = true;
    (void)worker;
    for (size_t k = 0; k < system->targets && vanishes; k++)
        vanishes = _nmod_vec_is_zero(values + k * solver->at.points, size);
    /* Many blocks of an average do. */
    if (vanishes) {
        _nmod_vec_zero(solution, size * targets);
        return;
    }
    nmod_mat_t matrix, found;
    nmod_mat_init(matrix, size, size + targets, solver->at.modulus.n);
    nmod_mat_init(found, size, targets, solver->at.modulus.n);
    fill_columns(matrix, &solver->at, system->member, system->members);
    for (slong k = 0; k < size * targets; k++)
        nmod_mat_entry(matrix, k % size, size + k / size) =
            values[(size_t)(k / size) * solver->at.points + (size_t)(k % size)];
    if (!elimination_solve(solver->engine->task, found, matrix, solver->fit->systems > 1))
        solver->failed = true;
    for (slong k = 0; k < size * targets; k++)
        solution[k] = nmod_mat_entry(found, k % size, k / size);
    nmod_mat_clear(matrix);
    nmod_mat_clear(found);
}

static void join_solution(solver_t *solver, const ulong *solution, nmod_t modulus)
{
    ulong inverse = nmod_inv(fmpz_fdiv_ui(solver->modulus, modulus.n), modulus);
    for (size_t i = 0; i < solver->fit->record.unknowns; i++) {
        ulong gap = nmod_sub(solution[i], fmpz_fdiv_ui(solver->remainder + i, modulus.n), modulus);
        fmpz_addmul_ui(solver->remainder + i, solver->modulus, nmod_mul(gap, inverse, modulus));
    }
    fmpz_mul_ui(solver->modulus, solver->modulus, modulus.n);
}

static ulong next_prime(solver_t *solver)
{
    return solver->last_prime =
               fit_prime_below(solver->engine->task, solver->last_prime, solver->fit->period);
}

static double cost_of_sampling(const fit_t *fit)
{
    return fit->cost_of_a_point * (double)fit->record.largest_block;
}

static double cost_of_solving(const fit_t *fit)
{
    double cost = 1;
    for (const system_t *system = fit->system; system < fit->system + fit->systems; system++)
        cost += elimination_cost((double)system->members, (double)system->members);
    return cost;
}

static double cost_of_checking(const fit_t *fit)
{
    const double of_an_unknown = 300;
    return of_an_unknown * (double)fit->record.unknowns + 2 * CHECK_POINTS * fit->cost_of_a_point;
}

/* Points that happen to be dependent are dropped, with their prime. */
static void add_by_points(solver_t *solver)
{
    const size_t unknowns_worth_threads = 200;
    task_t *task = solver->engine->task;
    fit_t *fit = solver->fit;
    ulong prime = next_prime(solver);
    if (!task_plan_step(&solver->plan, "sampling", cost_of_sampling(fit)))
        return;
    evaluate(solver, prime, fit->record.largest_block);
    task_plan_step(&solver->plan, NULL, cost_of_solving(fit));
    task_stage(task, "solving", (size_t)cost_of_solving(fit));
    if (fit->record.unknowns >= unknowns_worth_threads) {
        parallel_for(task, fit->systems, solve_system, solver);
    } else {
        for (size_t k = 0; k < fit->systems; k++)
            solve_system(solver, k, 0);
    }
    if (!solver->failed && task_ok(task))
        join_solution(solver, solver->solution, solver->at.modulus);
    fit->record.primes++;
    fit->record.samples += fit->record.largest_block;
    forget_values(solver);
}

typedef struct {
    const fit_t *fit;
    nmod_t modulus;
    ulong *solution;
    bool solved;
} attempt_t;

static void use_formula(void *attempts, size_t index, int worker)
{
    attempt_t *attempt = (attempt_t *)attempts + index;
    const fit_formula_t *formula = attempt->fit->formula;
    (void)worker;
    attempt->solved =
        formula->solve(formula->data, attempt->solution, attempt->fit->system, attempt->modulus);
}

/* One for each thread, while they are likely to be needed and there is memory for them. */
static size_t primes_at_once(const solver_t *solver)
{
    const double cost_worth_threads = 1e5, share_of_memory = 0.5;
    const task_t *task = solver->engine->task;
    const fit_formula_t *formula = solver->fit->formula;
    double likely = ceil(solver->fit->likely_bits / formula->prime_bits);
    double lacking = fmax(likely - (double)solver->fit->record.primes, 2);
    double fitting = share_of_memory * task->memory / formula->bytes;
    double count = fmin(fmin(lacking, fitting), task->threads);
    return formula->cost < cost_worth_threads ? 1 : (size_t)fmax(count, 1);
}

static void add_by_formula(solver_t *solver)
{
    task_t *task = solver->engine->task;
    fit_t *fit = solver->fit;
    size_t count = primes_at_once(solver);
    if (!task_reserve(task, (double)count * fit->formula->bytes, "the work space"))
        return;
    attempt_t *attempt = memory_array(count, sizeof *attempt);
    for (size_t k = 0; k < count; k++) {
        solver->last_formula_prime = fit_prime_below(task, solver->last_formula_prime, 2);
        attempt[k] =
            (attempt_t){fit, .solution = memory_array(fit->record.unknowns, sizeof(ulong))};
        nmod_init(&attempt[k].modulus, solver->last_formula_prime);
    }
    task_plan_step(&solver->plan, NULL, fit->formula->cost);
    task_stage(task, "averaging", (size_t)((double)count * fit->formula->cost));
    parallel_for(task, count, use_formula, attempt);
    for (size_t k = 0; k < count; k++) {
        if (attempt[k].solved && task_ok(task))
            join_solution(solver, attempt[k].solution, attempt[k].modulus);
        free(attempt[k].solution);
    }
    fit->record.primes += count;
    free(attempt);
}

/* The fractions of a formula have most of their denominators in common. Times those that were found
 * before, one is often an integer, or has a short denominator. That shows with about half as many
 * primes as the whole fraction would need. */
static bool find_by_common_denominator(fmpq_t out, const fmpz_t remainder, const fmpz_t common,
                                       const fmpz_t modulus, slong bits)
{
    fmpz_t scaled, most_above, most_below;
    fmpz_init(scaled);
    fmpz_init(most_above);
    fmpz_init(most_below);
    fmpz_mul(scaled, remainder, common);
    fmpz_smod(fmpq_numref(out), scaled, modulus);
    fmpz_one(fmpq_denref(out));
    bool found = (slong)fmpz_bits(fmpq_numref(out)) < bits;
    for (slong below = 8; !found && below < bits; below += 8) {
        fmpz_mod(scaled, scaled, modulus);
        fmpz_mul_2exp(most_below, &(fmpz){1}, (ulong)below);
        fmpz_mul_2exp(most_above, &(fmpz){1}, (ulong)(bits - below));
        found = fmpq_reconstruct_fmpz_2(out, scaled, modulus, most_above, most_below);
    }
    fmpz_clear(scaled);
    fmpz_clear(most_above);
    fmpz_clear(most_below);
    return found;
}

/* There may be no fractions yet that fit. The last systems of an average have the shortest. */
static bool reconstruct(const solver_t *solver)
{
    const fit_t *fit = solver->fit;
    /* With so many bits to spare, few residues pass for short fractions by chance. */
    const slong spare_bits = 14;
    slong bits = (slong)fmpz_bits(solver->modulus) - spare_bits;
    bool found = !fmpz_is_one(solver->modulus) || fit->record.unknowns == 0;
    fmpz_t common, next;
    fmpz_init_set_ui(common, 1);
    fmpz_init(next);
    for (size_t k = fit->systems; k-- > 0;) {
        const fmpz *remainder = solver->remainder + solver->start[k].unknown;
        const system_t *system = fit->system + k;
        for (size_t i = 0; i < system->members * system->targets && found; i++, remainder++) {
            fmpq *weight = system->weight + i;
            if (find_by_common_denominator(weight, remainder, common, solver->modulus, bits)) {
                fmpz_mul(next, common, fmpq_denref(weight));
                fmpq_div_fmpz(weight, weight, common);
                fmpz_swap(common, next);
            } else {
                found = fmpq_reconstruct_fmpz(weight, remainder, solver->modulus);
                fmpz_set(common, fmpq_denref(weight));
            }
        }
    }
    fmpz_clear(common);
    fmpz_clear(next);
    return found;
}

static bool system_holds(const solver_t *solver, size_t index)
{
    const system_t *system = solver->fit->system + index;
    nmod_t modulus = solver->at.modulus;
    ulong *gap = solver->values + solver->start[index].target * CHECK_POINTS, member[CHECK_POINTS];
    for (size_t k = 0; k < system->members; k++) {
        residues_of(member, &solver->at, system->member + k, CHECK_POINTS);
        for (size_t target = 0; target < system->targets; target++) {
            const fmpq *weight = system->weight + target * system->members + k;
            if (fmpz_fdiv_ui(fmpq_denref(weight), modulus.n) == 0)
                return false;
            _nmod_vec_scalar_addmul_nmod(gap + target * CHECK_POINTS, member, CHECK_POINTS,
                                         nmod_neg(residue_of_fraction(weight, modulus), modulus),
                                         modulus);
        }
    }
    return _nmod_vec_is_zero(gap, (slong)system->targets * CHECK_POINTS);
}

static bool holds_at_fresh_points(solver_t *solver)
{
    task_t *task = solver->engine->task;
    fit_t *fit = solver->fit;
    bool holds = task_plan_step(&solver->plan, "checking", cost_of_checking(fit));
    fit->record.checks = 0;
    for (int bits = 0; bits < CHECK_BITS && holds; bits += fit->prime_bits) {
        if (!next_prime(solver))
            return false;
        evaluate(solver, solver->last_prime, CHECK_POINTS);
        for (size_t k = 0; k < fit->systems && holds; k++)
            holds = task_ok(task) && system_holds(solver, k);
        forget_values(solver);
        fit->record.checks += CHECK_POINTS;
    }
    return holds;
}

static void try_primes(solver_t *solver)
{
    task_t *task = solver->engine->task;
    const fit_t *fit = solver->fit;
    int prime_bits = fit->formula ? fit->formula->prime_bits : fit->prime_bits;
    /* Far more than the fractions can need. */
    double most_primes = (600 + 4 * fit->bits + 64 * fit->degree) / prime_bits;
    double likely = fmax(1, ceil(fit->likely_bits / prime_bits));
    solver->last_prime = UWORD(1) << fit->prime_bits;
    solver->last_formula_prime = UWORD(1) << prime_bits;
    double cost = fit->formula ? ceil(likely / (double)primes_at_once(solver)) * fit->formula->cost
                               : likely * (cost_of_sampling(fit) + cost_of_solving(fit));
    solver->plan = task_plan(task, cost + cost_of_checking(fit));
    while (task_ok(task) && !(reconstruct(solver) && holds_at_fresh_points(solver))) {
        if ((double)fit->record.primes > most_primes || fit->record.unknowns == 0)
            task_fail(task, "internal error: no formula passes the check at fresh points");
        else if (fit->formula)
            add_by_formula(solver);
        else
            add_by_points(solver);
    }
    task_plan_end(&solver->plan);
}

void fit_solve(engine_t *engine, fit_t *fit)
{
    solver_t solver = {engine, fit, memory_array(fit->systems + 1, sizeof(start_t)), .failed = 0};
    fit_record_t *record = &fit->record;
    *record = (fit_record_t){0};
    for (size_t k = 0; k < fit->systems; k++) {
        const system_t *system = fit->system + k;
        record->unknowns += system->members * system->targets;
        record->blocks += system->members > 0;
        record->largest_block = FLINT_MAX(record->largest_block, system->members);
        solver.start[k + 1] = (start_t){solver.start[k].target + system->targets, record->unknowns};
    }
    double side = fit->formula ? 0 : (double)record->largest_block;
    task_reserve(engine->task, 3 * sizeof(ulong) * side * side * engine->task->threads,
                 "the linear system");
    random_init(&solver.random, engine->seed);
    solver.remainder = _fmpz_vec_init((slong)record->unknowns + 1);
    solver.solution = memory_array(record->unknowns, sizeof(ulong));
    fmpz_init_set_ui(solver.modulus, 1);
    try_primes(&solver);
    fmpz_clear(solver.modulus);
    _fmpz_vec_clear(solver.remainder, (slong)record->unknowns + 1);
    random_clear(&solver.random);
    free(solver.solution);
    free(solver.start);
}

typedef struct {
    const poly_t *poly;
    size_t count;
} targets_t;

static void evaluate_targets(void *data, ulong *values, residues_t *at)
{
    const targets_t *targets = data;
    for (size_t k = 0; k < targets->count; k++) {
        residues_prepare(at, targets->poly + k);
        residues_of(values + k * at->points, at, targets->poly + k, at->points);
    }
}

void fit_polynomials(engine_t *engine, system_t *system, size_t systems, const poly_t *target)
{
    targets_t targets = {target, 0};
    fit_t fit = {system,     systems, evaluate_targets, &targets, .prime_bits = FIT_WORD_BITS,
                 .period = 2};
    for (size_t k = 0; k < systems; k++)
        targets.count += system[k].targets;
    for (size_t k = 0; k < targets.count; k++) {
        fit.bits = fmax(fit.bits, poly_bits(target + k));
        fit.degree = fmax(fit.degree, poly_degree(target + k));
    }
    fit_solve(engine, &fit);
}

/* Polynomials whose values are independent are independent. The converse fails with a chance of
 * their degree in 2^58, and the points are always the same, so no result depends on the seed. */
size_t fit_select(engine_t *engine, bool *kept, const poly_t *candidate, size_t count, size_t most,
                  bool traceless)
{
    task_t *task = engine->task;
    size_t points = FLINT_MIN(count, most);
    memset(kept, 0, count * sizeof *kept);
    if (points == 0 ||
        !task_reserve(task, 3.0 * sizeof(ulong) * (double)points * (double)count, "the basis"))
        return 0;
    random_t random;
    nmod_mat_t values;
    residues_t at = {engine, &random, .points = points, .layers = 1, .traceless = traceless};
    random_init(&random, 0);
    nmod_init(&at.modulus, fit_prime_below(task, UWORD(1) << FIT_WORD_BITS, 2));
    for (size_t k = 0; k < count; k++)
        residues_prepare(&at, candidate + k);
    nmod_mat_init(values, (slong)points, (slong)count, at.modulus.n);
    fill_columns(values, &at, candidate, count);
    task_plan_t plan = task_plan(task, 1);
    task_plan_step(&plan, NULL, 1);
    task_stage(task, "finding the invariants",
               (size_t)elimination_cost((double)points, (double)count));
    slong rank = elimination_select(task, kept, values);
    task_plan_end(&plan);
    nmod_mat_clear(values);
    residues_clear(&at);
    random_clear(&random);
    return (size_t)rank;
}
