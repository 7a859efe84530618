#include "config.h"

#include "average/quadrature.h"

#include <math.h>

#include <flint/fmpz_vec.h>
#include <flint/nmod.h>
#include <flint/nmod_mat.h>
#include <flint/ulong_extras.h>

#include "base/effort.h"
#include "base/memory.h"
#include "base/parallel.h"

enum { PRIME_BITS = FLINT_BITS - 2 };

/* A canonical moment is unchanged by half turns about the axes. So half a turn of the last angle is
 * enough, and it is even in the cosine of the polar angle. In steps of the grid, the first and last
 * angles are multiples of 4, and the polar angles are 0..order. */
enum { STRIDE = 4 };

static ulong root_of_unity(ulong order, nmod_t modulus)
{
    for (ulong base = 2;; base++) {
        ulong root = nmod_pow_ui(base, (modulus.n - 1) / order, modulus), power = root, period = 1;
        for (; power != 1; period++)
            power = nmod_mul(power, root, modulus);
        if (period == order)
            return root;
    }
}

/* The weights integrate cos^(2j) over the sphere to 1/(2j + 1), and share out the other angles. */
static void find_weights(grid_t *grid)
{
    slong nodes = grid->order + 1;
    nmod_t modulus = grid->modulus;
    nmod_mat_t powers;
    nmod_mat_init(powers, nodes, nodes, modulus.n);
    ulong *integrals = memory_array((size_t)nodes, sizeof *integrals);
    for (slong j = 0; j < nodes; j++) {
        integrals[j] = nmod_inv((ulong)((2 * j + 1) * 2 * nodes * nodes), modulus);
        for (slong node = 0; node < nodes; node++)
            nmod_mat_set_entry(powers, j, node,
                               nmod_pow_ui(grid->cosine[node], 2 * (ulong)j, modulus));
    }
    nmod_mat_solve_vec(grid->weight, powers, integrals);
    nmod_mat_clear(powers);
    free(integrals);
}

void grid_init(grid_t *grid, slong order, ulong above)
{
    size_t width = (size_t)order + 1, steps = STRIDE * (2 * width);
    ulong prime = ((above ? above : UWORD(1) << PRIME_BITS) - 2) / steps * steps + 1;
    while (!n_is_prime(prime))
        prime -= steps;
    *grid = (grid_t){.order = order,
                     .steps = (slong)steps,
                     .cosine = memory_array(steps, sizeof(ulong)),
                     .sine = memory_array(steps, sizeof(ulong)),
                     .weight = memory_array(width, sizeof(ulong)),
                     .binomial = memory_array(width * width, sizeof(ulong))};
    nmod_init(&grid->modulus, prime);
    nmod_t modulus = grid->modulus;
    ulong root = root_of_unity(steps, modulus);
    for (size_t k = 0; k < steps; k++)
        grid->cosine[k] = nmod_mul(
            nmod_add(nmod_pow_ui(root, k, modulus), nmod_pow_ui(root, steps - k, modulus), modulus),
            (prime + 1) / 2, modulus);
    for (size_t k = 0; k < steps; k++)
        grid->sine[k] = grid->cosine[(k + 3 * steps / 4) % steps];
    for (size_t n = 0; n < width; n++) {
        ulong *row = grid->binomial + n * width;
        row[0] = 1;
        for (size_t k = 1; k <= n; k++)
            row[k] = nmod_add((row - width)[k - 1], (row - width)[k], modulus);
    }
    find_weights(grid);
}

void grid_clear(grid_t *grid)
{
    free(grid->cosine);
    free(grid->sine);
    free(grid->weight);
    free(grid->binomial);
}

typedef struct {
    ulong entry[9];
} residues_t;

/* Turns the axes p and q of the matrix by a number of steps. */
static residues_t turned(const grid_t *grid, residues_t m, size_t p, size_t q, slong steps)
{
    nmod_t modulus = grid->modulus;
    ulong c = grid->cosine[steps], s = grid->sine[steps];
    for (size_t line = 0; line < 6; line++) {
        ulong *x = m.entry + (line < 3 ? 3 * p + line : 3 * (line - 3) + p);
        ulong *y = m.entry + (line < 3 ? 3 * q + line : 3 * (line - 3) + q);
        ulong before = *x;
        *x = nmod_sub(nmod_mul(c, *x, modulus), nmod_mul(s, *y, modulus), modulus);
        *y = nmod_add(nmod_mul(s, before, modulus), nmod_mul(c, *y, modulus), modulus);
    }
    return m;
}

/* What is integrated: it adds its `size` values at one matrix to `sums`. */
typedef struct integrand {
    void (*add)(const struct integrand *, ulong *sums, const residues_t *m);
    size_t size;
    const grid_t *grid;
    const moment_t *moment;
    ulong *coefficient;
    uint32_t highest[9];
    ulong *scratch; /* rows of order + 1 numbers */
    slong rows;     /* of the graded sums */
} integrand_t;

/* The first nine rows hold powers. Each factor of a term then has a row for the product so far. */
enum { ROW_PRODUCTS = 9, ROW_FACTOR = ROW_PRODUCTS + 9, ROW_SUM, SCRATCH_ROWS };

static void integrate(const task_t *task, ulong *out, integrand_t *integrand, const fmpz_mat_t a)
{
    const grid_t *grid = integrand->grid;
    const moment_t *moment = integrand->moment;
    ulong *sums = memory_array(integrand->size, sizeof *sums);
    residues_t start;
    integrand->coefficient = memory_array(moment->length, sizeof(ulong));
    integrand->scratch = memory_array(SCRATCH_ROWS * ((size_t)grid->order + 1), sizeof(ulong));
    for (size_t i = 0; i < moment->length; i++) {
        integrand->coefficient[i] = fmpz_fdiv_ui(&moment->term[i].coefficient, grid->modulus.n);
        for (int k = 0; k < 9; k++)
            integrand->highest[k] = FLINT_MAX(integrand->highest[k], moment->term[i].powers.of[k]);
    }
    for (slong k = 0; k < 9; k++)
        start.entry[k] = fmpz_fdiv_ui(fmpz_mat_entry(a, k / 3, k % 3), grid->modulus.n);
    _nmod_vec_zero(out, (slong)integrand->size);
    for (slong polar = 0; polar <= grid->order; polar++) {
        for (slong first = 0; first < grid->steps && task_ok(task); first += STRIDE) {
            residues_t tilted = turned(grid, turned(grid, start, 0, 1, first), 2, 0, polar);
            for (slong last = 0; last < grid->steps / 2; last += STRIDE) {
                residues_t m = turned(grid, tilted, 0, 1, last);
                integrand->add(integrand, sums, &m);
            }
        }
        _nmod_vec_scalar_addmul_nmod(out, sums, (slong)integrand->size, grid->weight[polar],
                                     grid->modulus);
        _nmod_vec_zero(sums, (slong)integrand->size);
    }
    free(integrand->scratch);
    free(integrand->coefficient);
    free(sums);
}

static ulong *scratch_row(const integrand_t *integrand, int row)
{
    return integrand->scratch + row * (integrand->grid->order + 1);
}

static void fill_powers(ulong *powers, ulong base, uint32_t highest, nmod_t modulus)
{
    powers[0] = 1;
    for (uint32_t k = 1; k <= highest; k++)
        powers[k] = k == 1 ? base : nmod_mul(powers[k / 2], powers[k - k / 2], modulus);
}

static void add_plain(const integrand_t *integrand, ulong *sums, const residues_t *m)
{
    nmod_t modulus = integrand->grid->modulus;
    for (int k = 0; k < 9; k++)
        fill_powers(scratch_row(integrand, k), m->entry[k], integrand->highest[k], modulus);
    for (size_t i = 0; i < integrand->moment->length; i++) {
        const uint32_t *powers = integrand->moment->term[i].powers.of;
        ulong term = integrand->coefficient[i];
        for (int k = 0; k < 9; k++)
            if (powers[k] > 0)
                term = nmod_mul(term, scratch_row(integrand, k)[powers[k]], modulus);
        *sums = nmod_add(*sums, term, modulus);
    }
}

ulong quadrature_residue(const task_t *task, const grid_t *grid, const moment_t *moment,
                         const fmpz_mat_t a)
{
    ulong residue;
    integrate(task, &residue,
              &(integrand_t){.add = add_plain, .size = 1, .grid = grid, .moment = moment}, a);
    return residue;
}

/* The components in the order in which they are multiplied, the diagonal first. */
enum { DIAGONAL = 3 };
static const int FACTOR[9] = {0, 4, 8, 1, 3, 2, 6, 5, 7};

static int factors_in_common(const moment_term_t *a, const moment_term_t *b)
{
    int k = 0;
    while (k < 9 && a->powers.of[FACTOR[k]] == b->powers.of[FACTOR[k]])
        k++;
    return k;
}

static int compare_factors(const void *left, const void *right)
{
    const moment_term_t *a = left, *b = right;
    int k = factors_in_common(a, b);
    return k == 9 ? 0 : a->powers.of[FACTOR[k]] < b->powers.of[FACTOR[k]] ? -1 : 1;
}

/* A polynomial in one variable. The length 0 stands for 1. */
typedef struct {
    const ulong *coefficient;
    slong length;
} univariate_t;

/* The first `length` coefficients of a component's power, by the binomial theorem. */
static void expand_power(const integrand_t *integrand, ulong *out, slong length, int component,
                         slong power)
{
    const grid_t *grid = integrand->grid;
    int mirror = component % 3 * 3 + component / 3;
    const ulong *strain = scratch_row(integrand, FLINT_MIN(component, mirror));
    const ulong *rotation = scratch_row(integrand, FLINT_MAX(component, mirror));
    const ulong *binomial = grid->binomial + power * (grid->order + 1);
    for (slong k = 0; k < length; k++) {
        ulong term = strain[power - k];
        if (k > 0 && k < power)
            term = nmod_mul(term, binomial[k], grid->modulus);
        if (k > 0 && component != mirror)
            term = k == power ? rotation[k] : nmod_mul(term, rotation[k], grid->modulus);
        out[k] = component < mirror && k % 2 ? nmod_neg(term, grid->modulus) : term;
    }
}

/* Each coefficient is summed in two words, and reduced only once. */
static void convolve(ulong *out, slong length, univariate_t a, univariate_t b, nmod_t modulus)
{
    for (slong n = 0; n < length; n++) {
        ulong high = 0, low = 0, product_high, product_low;
        for (slong k = FLINT_MAX(0, n - b.length + 1); k <= n && k < a.length; k++) {
            umul_ppmm(product_high, product_low, a.coefficient[k], b.coefficient[n - k]);
            add_ssaaaa(high, low, high, low, product_high, product_low);
            high = high >= modulus.n ? high - modulus.n : high;
        }
        NMOD_RED2(out[n], high, low, modulus);
    }
}

static univariate_t times_factor(const integrand_t *integrand, univariate_t series,
                                 const moment_term_t *term, int factor)
{
    slong power = term->powers.of[FACTOR[factor]];
    if (power == 0)
        return series;
    slong limit = factor < DIAGONAL ? integrand->rows : integrand->grid->order + 1;
    slong length = FLINT_MIN(power + 1, limit);
    ulong *product = scratch_row(integrand, ROW_PRODUCTS + factor);
    ulong *expansion = series.length > 0 ? scratch_row(integrand, ROW_FACTOR) : product;
    expand_power(integrand, expansion, length, FACTOR[factor], power);
    if (series.length > 0) {
        univariate_t other = {expansion, length};
        length = FLINT_MIN(series.length + power, limit);
        convolve(product, length, series, other, integrand->grid->modulus);
    }
    return (univariate_t){product, length};
}

static univariate_t written_out(univariate_t series)
{
    static const ulong ONE = 1;
    return series.length > 0 ? series : (univariate_t){&ONE, 1};
}

/* Neighbouring terms share the products of their first factors. Those with the same diagonal have
 * one degree in y, and are summed before they meet the polynomial in x. */
static void add_terms(const integrand_t *integrand, ulong *sums)
{
    const grid_t *grid = integrand->grid;
    const moment_t *moment = integrand->moment;
    ulong *sum = scratch_row(integrand, ROW_SUM);
    univariate_t product[9];
    int shared = 0;
    for (size_t i = 0; i < moment->length; i++) {
        const moment_term_t *term = moment->term + i;
        for (int k = shared; k < 9; k++)
            product[k] = times_factor(
                integrand, k == 0 || k == DIAGONAL ? (univariate_t){0} : product[k - 1], term, k);
        univariate_t in_x = written_out(product[DIAGONAL - 1]), in_y = written_out(product[8]);
        (shared < DIAGONAL ? _nmod_vec_scalar_mul_nmod : _nmod_vec_scalar_addmul_nmod)(
            sum, in_y.coefficient, in_y.length, integrand->coefficient[i], grid->modulus);
        shared = i + 1 < moment->length ? factors_in_common(term, term + 1) : 0;
        for (slong k = 0; shared < DIAGONAL && k < in_x.length; k++)
            _nmod_vec_scalar_addmul_nmod(sums + k * (grid->order + 1), sum, in_y.length,
                                         in_x.coefficient[k], grid->modulus);
    }
}

/* A diagonal component is x + S_ii, and the others are S_ij ± y W_ij. So a term is a polynomial in
 * x times one in y. The scratch rows hold the powers of S on and above the diagonal, and of W
 * below. */
static void add_graded(const integrand_t *integrand, ulong *sums, const residues_t *m)
{
    nmod_t modulus = integrand->grid->modulus;
    for (int k = 0; k < 9; k++) {
        int mirror = k % 3 * 3 + k / 3;
        ulong part = (k <= mirror ? nmod_add : nmod_sub)(m->entry[k], m->entry[mirror], modulus);
        fill_powers(scratch_row(integrand, k), part,
                    FLINT_MAX(integrand->highest[k], integrand->highest[mirror]), modulus);
    }
    add_terms(integrand, sums);
}

void quadrature_graded(const task_t *task, ulong *sums, slong rows, const grid_t *grid,
                       const moment_t *moment, const fmpz_mat_t a)
{
    moment_t sorted = *moment;
    sorted.term = memory_array(moment->length, sizeof *sorted.term);
    for (size_t i = 0; i < moment->length; i++)
        sorted.term[i] = moment->term[i];
    qsort(sorted.term, sorted.length, sizeof *sorted.term, compare_factors);
    integrand_t integrand = {.add = add_graded,
                             .size = (size_t)(rows * (grid->order + 1)),
                             .grid = grid,
                             .moment = &sorted,
                             .rows = rows};
    /* With half the matrix, S and W are a plain sum and difference. */
    fmpz_mat_t half;
    fmpz_mat_init(half, 3, 3);
    fmpz_mat_scalar_divexact_si(half, a, 2);
    integrate(task, sums, &integrand, half);
    fmpz_mat_clear(half);
    free(sorted.term);
}

typedef struct {
    const task_t *task;
    const moment_t *moment;
    const fmpz_mat_struct *a;
    grid_t *grid;
    ulong *residue;
} residues_job_t;

static void find_residue(void *data, size_t index, int worker)
{
    const residues_job_t *job = data;
    (void)worker;
    job->residue[index] = quadrature_residue(job->task, job->grid + index, job->moment, job->a);
}

void quadrature_exact(task_t *task, fmpq_t out, const moment_t *moment, const fmpz_mat_t a)
{
    /* A rotation's entries are quadratic in a unit quaternion, whose moments of degree 4n have this
     * denominator; and no component is greater than 3 times the greatest entry. */
    fmpz *below = fmpq_denref(out), *above = fmpq_numref(out);
    fmpz_fac_ui(below, 2 * (ulong)moment->order + 1);
    fmpz_mul_2exp(below, below, 2 * (ulong)moment->order);
    double bits = 0;
    for (size_t i = 0; i < moment->length; i++)
        bits = fmax(bits, (double)fmpz_bits(&moment->term[i].coefficient));
    bits += log2((double)moment->length + 1) + (double)fmpz_bits(below) +
            (double)moment->order * (fabs((double)fmpz_mat_max_bits(a)) + log2(3));
    size_t primes = (size_t)(bits / (PRIME_BITS - 1)) + 1;
    fmpz_zero(above);
    double rotations = (double)primes * 2 * pow((double)moment->order + 1, 3);
    if (!task_reserve(task, (double)primes * 16 * pow((double)moment->order, 2),
                      "the integration") ||
        !effort_allow(task, rotations * (12 + 4 * (double)moment->length), "the integration"))
        primes = 0;
    residues_job_t job = {task, moment, a, memory_array(primes, sizeof(grid_t)),
                          memory_array(primes, sizeof(ulong))};
    for (size_t i = 0; i < primes && task_ok(task); i++)
        grid_init(job.grid + i, moment->order, i ? job.grid[i - 1].modulus.n : 0);
    task_stage(task, "integrating", primes);
    parallel_for(task, primes, find_residue, &job);
    fmpz_t product;
    fmpz_init_set_ui(product, 1);
    for (size_t i = 0; i < primes; i++) {
        nmod_t modulus = job.grid[i].modulus;
        if (task_ok(task)) {
            fmpz_CRT_ui(above, above, product,
                        nmod_mul(job.residue[i], fmpz_fdiv_ui(below, modulus.n), modulus),
                        modulus.n, 1);
            fmpz_mul_ui(product, product, modulus.n);
        }
        grid_clear(job.grid + i);
    }
    fmpq_canonicalise(out);
    fmpz_clear(product);
    free(job.grid);
    free(job.residue);
}
