#include "config.h"

#include "average/moment.h"

#include "algebra/product.h"
#include "base/memory.h"

static bool survives_half_turns(const powers_t *powers)
{
    uint32_t count[3] = {0};
    for (int k = 0; k < 9; k++) {
        count[k / 3] += powers->of[k];
        count[k % 3] += powers->of[k];
    }
    return ((count[0] | count[1] | count[2]) & 1) == 0;
}

static bool is_greater(const powers_t *a, const powers_t *b)
{
    int k = 0;
    while (k < 8 && a->of[k] == b->of[k])
        k++;
    return a->of[k] > b->of[k];
}

static powers_t greatest_permutation(const powers_t *powers)
{
    static const int AXES[5][3] = {{0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};
    powers_t best = *powers, other;
    for (size_t p = 0; p < COUNT_OF(AXES); p++) {
        for (int k = 0; k < 9; k++)
            other.of[k] = powers->of[3 * AXES[p][k / 3] + AXES[p][k % 3]];
        if (is_greater(&other, &best))
            best = other;
    }
    return best;
}

static powers_t powers_of(const monomial_t *monomial)
{
    powers_t powers = {{0}};
    for (size_t k = 0; k < monomial_length(monomial); k++) {
        const end_t *end = monomial->factor[k].legs->end;
        powers.of[3 * (end[0] - END_AXIS_1) + end[1] - END_AXIS_1] = monomial->factor[k].exponent;
    }
    return powers;
}

static void push_powers(poly_t *poly, const fmpq_t coefficient, const powers_t *powers)
{
    product_t product = {0};
    for (end_t k = 0; k < 9; k++) {
        if (powers->of[k] > 0) {
            product_chain(&product, END_AXIS_1 + k / 3, "A", END_AXIS_1 + k % 3);
            product.factor[product.length - 1].exponent = powers->of[k];
        }
    }
    product_push(poly, &product, coefficient);
}

void moment_take(moment_t *moment, fmpq_t scale, poly_t *poly)
{
    poly_t canonical = {0}, rest = {0};
    double order = poly_degree(poly);
    for (const term_t *term = poly->term; term < poly->term + poly->length; term++) {
        powers_t powers = powers_of(term->monomial);
        if (monomial_degree(term->monomial) < order) {
            poly_push(&rest, term->coefficient, monomial_share(term->monomial));
        } else if (survives_half_turns(&powers)) {
            powers = greatest_permutation(&powers);
            push_powers(&canonical, term->coefficient, &powers);
        }
    }
    poly_move(poly, &rest);
    poly_normalise(&canonical);
    poly_content(scale, &canonical);
    *moment = (moment_t){memory_array(canonical.length, sizeof(moment_term_t)), canonical.length,
                         (slong)order};
    for (size_t i = 0; i < canonical.length; i++) {
        term_t *term = canonical.term + i;
        fmpq_div(term->coefficient, term->coefficient, scale);
        fmpz_set(&moment->term[i].coefficient, fmpq_numref(term->coefficient));
        moment->term[i].powers = powers_of(term->monomial);
    }
    poly_clear(&canonical);
}

void moment_clear(moment_t *moment)
{
    for (size_t i = 0; i < moment->length; i++)
        fmpz_clear(&moment->term[i].coefficient);
    free(moment->term);
    *moment = (moment_t){0};
}

bool moment_equal(const moment_t *a, const moment_t *b)
{
    bool equal = a->length == b->length;
    for (size_t i = 0; i < a->length && equal; i++)
        equal = memcmp(&a->term[i].powers, &b->term[i].powers, sizeof(powers_t)) == 0 &&
                fmpz_equal(&a->term[i].coefficient, &b->term[i].coefficient);
    return equal;
}

bool moment_is_within(const moment_t *moment, unsigned mask)
{
    for (size_t i = 0; i < moment->length; i++)
        for (int k = 0; k < 9; k++)
            if (moment->term[i].powers.of[k] > 0 && !(mask >> k & 1))
                return false;
    return true;
}

static void push_classes(const task_t *task, poly_t *out, powers_t *powers, int place,
                         uint32_t left)
{
    if (place == 8) {
        powers->of[8] = left;
        if (!survives_half_turns(powers))
            return;
        powers_t greatest = greatest_permutation(powers);
        if (!is_greater(&greatest, powers))
            push_powers(out, &(fmpq){1, 1}, powers);
        return;
    }
    for (uint32_t power = left + 1; power-- > 0 && task_ok(task);) {
        powers->of[place] = power;
        push_classes(task, out, powers, place + 1, left - power);
    }
}

void moment_classes(task_t *task, poly_t *out, slong order)
{
    const double symmetries = 24;
    double monomials = 1;
    for (int k = 1; k <= 8; k++)
        monomials *= ((double)order + k) / k;
    poly_clear(out);
    /* Each has components of its own, so weighs as much as several terms. */
    if (poly_reserve(task, 5 * monomials / symmetries, 0))
        push_classes(task, out, &(powers_t){{0}}, 0, (uint32_t)order);
}
