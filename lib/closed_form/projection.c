#include "config.h"

#include "closed_form/projection.h"

#include "base/memory.h"
#include "closed_form/basis.h"
#include "closed_form/harmonics.h"
#include "closed_form/overlap.h"

static ulong *list_inverses(ulong count, nmod_t modulus)
{
    ulong *inverse = memory_array(count, sizeof *inverse);
    inverse[0] = inverse[1] = 1;
    for (ulong n = 2; n < count; n++)
        inverse[n] = nmod_mul(modulus.n - modulus.n / n, inverse[modulus.n % n], modulus);
    return inverse;
}

/* The coefficient of t^j times a member, where q0 = -tr W²/2 and q2 = tr S²W² + q0 p2. */
static ulong weight_of(const monomials_t *table, const ulong *coefficient, int j,
                       const monomial_t *member, const ulong *inverse, nmod_t modulus)
{
    int power[INVARIANTS] = {0};
    for (size_t k = 0; k < monomial_length(member); k++)
        power[atom_slot(member->factor + k)] = (int)member->factor[k].exponent;
    angular_t m = {power[SLOT_P3], power[SLOT_Q1], power[SLOT_Q2], power[SEVENTH]};
    ulong sum = 0, binomial = 1;
    for (int k = 0; k <= power[SLOT_Q0] && k <= power[SLOT_P2]; k++) {
        sum = nmod_addmul(sum, coefficient[monomials_place(table, m, j, power[SLOT_Q0] - k)],
                          binomial, modulus);
        binomial = nmod_mul(nmod_mul(binomial, (ulong)++m.c, modulus), inverse[k + 1], modulus);
    }
    return nmod_mul(sum, nmod_pow_ui(modulus.n / 2, (ulong)power[SLOT_Q0], modulus), modulus);
}

static bool solve(const void *data, ulong *weight, const system_t *system, nmod_t modulus)
{
    const projection_t *projection = data;
    const monomials_t *table = &projection->table;
    ulong *inverse = list_inverses(3 * (ulong)table->order + 7, modulus);
    ulong *overlap = memory_array(2 * table->length, sizeof *overlap);
    ulong *coefficient = overlap + table->length;
    overlap_find(projection->task, overlap, table, projection->moment, inverse, modulus);
    bool solved = harmonics_solve(projection->task, coefficient, overlap, table, inverse, modulus);
    for (size_t k = 0; k < projection->systems && solved; k++) {
        /* The trace of x Id + A is 3x. */
        ulong j = k / projection->width, scale = nmod_pow_ui(3, j, modulus);
        for (const poly_t *member = system[k].member; member < system[k].member + system[k].members;
             member++)
            *weight++ = nmod_mul(
                weight_of(table, coefficient, (int)j, member->term->monomial, inverse, modulus),
                scale, modulus);
    }
    free(overlap);
    free(inverse);
    return solved;
}

void projection_init(task_t *task, projection_t *projection, fit_formula_t *formula,
                     const poly_t *moment, size_t rows, size_t width)
{
    *projection = (projection_t){task, moment, .systems = rows * width, .width = width};
    monomials_init(&projection->table, (int)poly_degree(moment), (int)rows - 1, (int)width - 1);
    *formula = (fit_formula_t){solve, projection, .prime_bits = OVERLAP_PRIME_BITS};
    formula->cost = overlap_cost(&projection->table, moment, &formula->bytes) +
                    harmonics_cost(&projection->table);
    formula->bytes += 2.0 * sizeof(ulong) * (double)projection->table.length;
}

void projection_clear(projection_t *projection)
{
    monomials_clear(&projection->table);
}
