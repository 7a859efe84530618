#include "config.h"

#include "average/block.h"

#include <flint/fmpz_poly.h>
#include <flint/fmpz_vec.h>
#include <flint/ulong_extras.h>

#include "base/linear.h"
#include "base/memory.h"

/* The exponents of q0, q1, q2, p2 and p3. */
typedef struct {
    int a, b, c, d, e;
} place_t;

enum { EQUATIONS = 3, MOST_TERMS = 6 };

/* The terms of each equation, as offsets from the place at which it is written. */
static const struct {
    int terms;
    place_t offset[MOST_TERMS];
} STENCIL[EQUATIONS] = {
    {6,
     {{0, 1, 0, 0, 0},
      {1, 0, 0, -1, 1},
      {1, -1, 1, 0, 0},
      {0, 0, 1, 1, -1},
      {0, -1, 2, -1, 0},
      {-1, 0, 2, 0, -1}}},
    {4, {{0, 0, 1, 0, 0}, {1, 0, 0, 1, 0}, {0, 1, 0, -1, 1}, {-1, 2, 0, 0, 0}}},
    {5, {{1, 0, 0, 0, 1}, {0, 1, 0, 1, 0}, {0, 0, 1, -1, 1}, {-1, 1, 1, 0, 0}, {0, -1, 2, 0, 0}}},
};

static slong weight_of(int equation, int term, place_t place)
{
    slong a = place.a, b = place.b, c = place.c, d = place.d, e = place.e;
    const slong weights[EQUATIONS][MOST_TERMS] = {
        {2 * (2 * a + 3 * b + 6 * c + 3 * e + 5) * (b + 1), -6 * (a + 1) * (e + 1),
         2 * (a + 1) * (c + 1), 4 * (c + 1) * (d + 1), 3 * (c + 1) * (c + 2),
         2 * (c + 1) * (c + 2)},
        {(6 * a + 2 * b + 6 * c + 6 * d + 6 * e + 11) * (c + 1), 12 * (a + 1) * (d + 1),
         3 * (b + 1) * (e + 1), -2 * (b + 1) * (b + 2)},
        {18 * (a + 1) * (e + 1), 12 * (b + 1) * (d + 1), 3 * (c + 1) * (e + 1),
         -2 * (b + 1) * (c + 1), -4 * (c + 1) * (c + 2)},
    };
    return weights[equation][term];
}

static place_t moved(place_t p, place_t by, int sign)
{
    return (place_t){p.a + sign * by.a, p.b + sign * by.b, p.c + sign * by.c, p.d + sign * by.d,
                     p.e + sign * by.e};
}

static bool is_inside(place_t p)
{
    return (p.a | p.b | p.c | p.d | p.e) >= 0;
}

/* The coefficients, up to a common factor, as integers. */
typedef struct {
    int k, j;
    place_t *place;
    slong length;
    slong *first; /* the number of the first coefficient with a given b and c; e steps by 2 */
    fmpz *value;
    bool *known;
} moment_block_t;

static slong *first_of(const moment_block_t *block, int b, int c)
{
    return block->first + (slong)b * (block->j + 1) + c;
}

static slong number_of(const moment_block_t *block, place_t p)
{
    return *first_of(block, p.b, p.c) + p.e / 2;
}

static void block_init(moment_block_t *block, int k, int j)
{
    size_t capacity = 0;
    *block = (moment_block_t){
        .k = k, .j = j, .first = memory_array((size_t)(j + 1) * (size_t)(j + 1), sizeof(slong))};
    for (int b = 0; b <= j; b++) {
        for (int c = 0; b + c <= j; c++) {
            *first_of(block, b, c) = block->length;
            for (int e = b % 2; b + 2 * c + 3 * e <= 2 * k; e += 2) {
                block->place = memory_grow(block->place, &capacity, (size_t)block->length + 1,
                                           sizeof(place_t));
                block->place[block->length++] =
                    (place_t){j - b - c, b, c, k - c - (b + 3 * e) / 2, e};
            }
        }
    }
    block->value = _fmpz_vec_init(block->length);
    block->known = memory_array((size_t)block->length, sizeof(bool));
}

static void block_clear(moment_block_t *block)
{
    _fmpz_vec_clear(block->value, block->length);
    free(block->place);
    free(block->first);
    free(block->known);
}

/* The coefficient with the least d + e, then the least d, then the greatest c. */
static slong find_seed(const moment_block_t *block)
{
    const place_t *best = block->place;
    for (const place_t *p = best; p < block->place + block->length; p++) {
        int order = p->d + p->e - best->d - best->e;
        if (order < 0 || (order == 0 && (p->d < best->d || (p->d == best->d && p->c > best->c))))
            best = p;
    }
    return best - block->place;
}

/* Sets a coefficient to sum / divisor, scaling all if that would not be an integer. */
static void set_quotient(moment_block_t *block, slong number, fmpz_t sum, slong divisor)
{
    ulong size = (ulong)FLINT_ABS(divisor), missing = size / n_gcd(size, fmpz_fdiv_ui(sum, size));
    if (missing > 1) {
        _fmpz_vec_scalar_mul_ui(block->value, block->value, block->length, missing);
        fmpz_mul_ui(sum, sum, missing);
    }
    fmpz_divexact_si(block->value + number, sum, divisor);
    block->known[number] = true;
}

/* If the equation has one unknown left, solves for it and returns its number; otherwise -1. */
static slong solve_equation(moment_block_t *block, int equation, place_t place, fmpz_t sum)
{
    slong numbers[MOST_TERMS];
    int unknown = -1;
    for (int term = 0; term < STENCIL[equation].terms; term++) {
        place_t p = moved(place, STENCIL[equation].offset[term], 1);
        numbers[term] = is_inside(p) ? number_of(block, p) : -1;
        if (numbers[term] < 0 || block->known[numbers[term]])
            continue;
        if (unknown >= 0)
            return -1;
        unknown = term;
    }
    if (unknown < 0)
        return -1;
    fmpz_zero(sum);
    for (int term = 0; term < STENCIL[equation].terms; term++) {
        slong weight = weight_of(equation, term, place);
        if (numbers[term] >= 0 && term != unknown)
            (weight < 0 ? fmpz_addmul_ui : fmpz_submul_ui)(sum, block->value + numbers[term],
                                                           (ulong)FLINT_ABS(weight));
    }
    set_quotient(block, numbers[unknown], sum, weight_of(equation, unknown, place));
    return numbers[unknown];
}

/* Each coefficient that becomes known may leave one unknown in the equations that have it. Returns
 * whether that reaches all of them, as it does in every block that has been tried. */
static bool propagate(const task_t *task, moment_block_t *block)
{
    slong *queue = memory_array((size_t)block->length, sizeof *queue), solved = 1;
    fmpz_t sum;
    fmpz_init(sum);
    queue[0] = find_seed(block);
    block->known[queue[0]] = true;
    /* A start with many small factors makes scaling rare. */
    fmpz_fac_ui(block->value + queue[0], (ulong)block->k + (ulong)block->j);
    for (slong next = 0; next < solved && solved < block->length && task_ok(task); next++) {
        for (int equation = 0; equation < EQUATIONS; equation++) {
            for (int term = 0; term < STENCIL[equation].terms; term++) {
                place_t place =
                    moved(block->place[queue[next]], STENCIL[equation].offset[term], -1);
                slong number = is_inside(place) ? solve_equation(block, equation, place, sum) : -1;
                if (number >= 0)
                    queue[solved++] = number;
            }
        }
    }
    fmpz_clear(sum);
    free(queue);
    return solved == block->length;
}

static void solve_at_once(task_t *task, moment_block_t *block)
{
    slong length = block->length;
    if (!task_reserve(task, 400.0 * (double)length * (double)length, "the linear system"))
        return;
    fmpz_mat_t equations, kernel;
    fmpz_mat_init(equations, EQUATIONS * length, length);
    fmpz_mat_init(kernel, length, length);
    /* The first term of an equation is always inside, so the coefficients number the equations. */
    for (slong row = 0; row < EQUATIONS * length; row++) {
        int equation = (int)(row % EQUATIONS);
        place_t place = moved(block->place[row / EQUATIONS], STENCIL[equation].offset[0], -1);
        for (int term = 0; term < STENCIL[equation].terms && is_inside(place); term++) {
            place_t p = moved(place, STENCIL[equation].offset[term], 1);
            if (is_inside(p))
                fmpz_set_si(fmpz_mat_entry(equations, row, number_of(block, p)),
                            weight_of(equation, term, place));
        }
    }
    if (fmpz_mat_nullspace(kernel, equations) != 1)
        task_fail(task, "internal error: the recurrences do not fix a transverse block");
    for (slong i = 0; i < length; i++)
        fmpz_set(block->value + i, fmpz_mat_entry(kernel, i, 0));
    fmpz_mat_clear(equations);
    fmpz_mat_clear(kernel);
}

/* At q0, q1, q2, p2, p3 = 1, -2, 4, 6, -6 the block is 9^k (2k)! / ((2j+1)(2j+3)...(2j+4k+1)). */
static void find_scale(fmpq_t scale, const moment_block_t *block)
{
    ulong k = (ulong)block->k, j = (ulong)block->j;
    fmpz *sums = _fmpz_vec_init(block->k + 1);
    fmpz_t above, below;
    fmpz_init(above);
    fmpz_init(below);
    for (slong i = 0; i < block->length; i++) {
        place_t p = block->place[i];
        fmpz_mul_2exp(above, block->value + i, (ulong)p.b + 2 * (ulong)p.c);
        /* b and e have the same parity, so their signs cancel. */
        fmpz_add(sums + p.d + p.e, sums + p.d + p.e, above);
    }
    _fmpz_poly_evaluate_horner_fmpz(below, sums, block->k + 1, &(fmpz){6});
    fmpz_fac_ui(above, 2 * k);
    for (ulong i = 0; i <= 2 * k; i++) {
        fmpz_mul_ui(below, below, 2 * j + 2 * i + 1);
        fmpz_mul_ui(above, above, i > 0 ? 3 : 1);
    }
    fmpq_set_fmpz_frac(scale, above, below);
    fmpz_clear(above);
    fmpz_clear(below);
    _fmpz_vec_clear(sums, block->k + 1);
}

/* With `contract`, which needs j = 1, w is summed over three orthogonal directions: that puts 3, 0
 * and p2 for q0, q1 and q2, and gives G(k,0). */
static void to_polynomial(const engine_t *engine, fmpq_mpoly_t out, moment_block_t *block,
                          bool contract)
{
    fmpq_mpoly_zero(out, engine->ring);
    if (!task_ok(engine->task))
        return;
    fmpq_t scale;
    fmpq_init(scale);
    find_scale(scale, block);
    fmpq_swap(out->content, scale);
    fmpq_clear(scale);
    for (slong i = 0; i < block->length; i++) {
        place_t p = block->place[i];
        if (contract) {
            fmpz_mul_ui(block->value + i, block->value + i, p.a ? 3 : (ulong)p.c);
            p = (place_t){.d = p.d + p.c, .e = p.e};
        }
        ulong exponents[INVARIANTS] = {[SLOT_Q0] = (ulong)p.a,
                                       [SLOT_Q1] = (ulong)p.b,
                                       [SLOT_Q2] = (ulong)p.c,
                                       [SLOT_P2] = (ulong)p.d,
                                       [SLOT_P3] = (ulong)p.e};
        fmpz_mpoly_push_term_fmpz_ui(out->zpoly, block->value + i, exponents, engine->ring->zctx);
    }
    fmpq_mpoly_sort_terms(out, engine->ring);
    fmpq_mpoly_combine_like_terms(out, engine->ring);
}

void block_average(const engine_t *engine, fmpq_mpoly_t out, slong k, slong j)
{
    moment_block_t block;
    block_init(&block, (int)k, (int)FLINT_MAX(j, 1));
    if (!propagate(engine->task, &block))
        solve_at_once(engine->task, &block);
    to_polynomial(engine, out, &block, j == 0);
    block_clear(&block);
}

void block_average_by_solving(const engine_t *engine, fmpq_mpoly_t out, slong k, slong j)
{
    moment_block_t block;
    block_init(&block, (int)k, (int)j);
    solve_at_once(engine->task, &block);
    to_polynomial(engine, out, &block, false);
    block_clear(&block);
}
