#include "config.h"

#include "poly/poly.h"

#include <math.h>

#include "base/memory.h"

static void term_clear(term_t *term)
{
    fmpq_clear(term->coefficient);
    monomial_release(term->monomial);
}

void poly_clear(poly_t *poly)
{
    for (size_t i = 0; i < poly->length; i++)
        term_clear(poly->term + i);
    free(poly->term);
    *poly = (poly_t){0};
}

void poly_move(poly_t *out, poly_t *poly)
{
    poly_t moved = *poly;
    *poly = (poly_t){0};
    poly_clear(out);
    *out = moved;
}

static term_t *make_room(poly_t *poly, size_t more)
{
    poly->term = memory_grow(poly->term, &poly->capacity, poly->length + more, sizeof(term_t));
    return poly->term + poly->length;
}

void poly_push(poly_t *poly, const fmpq_t coefficient, monomial_t *monomial)
{
    term_t *term = make_room(poly, 1);
    fmpq_init(term->coefficient);
    fmpq_set(term->coefficient, coefficient);
    term->monomial = monomial;
    poly->length++;
}

void poly_absorb(poly_t *poly, poly_t *other)
{
    if (poly->length == 0) {
        poly_move(poly, other);
        return;
    }
    if (other->length > 0)
        memcpy(make_room(poly, other->length), other->term, other->length * sizeof(term_t));
    poly->length += other->length;
    other->length = 0;
    poly_clear(other);
}

void poly_set(poly_t *out, const poly_t *poly)
{
    if (out == poly)
        return;
    poly_t copy = {0};
    if (poly->length > 1)
        make_room(&copy, poly->length);
    for (size_t i = 0; i < poly->length; i++)
        poly_push(&copy, poly->term[i].coefficient, monomial_share(poly->term[i].monomial));
    poly_move(out, &copy);
}

void poly_set_term(poly_t *out, const fmpq_t coefficient, monomial_t *monomial)
{
    poly_t term = {0};
    if (!fmpq_is_zero(coefficient))
        poly_push(&term, coefficient, monomial_share(monomial));
    poly_move(out, &term);
}

void poly_set_si(poly_t *out, slong numerator, ulong denominator)
{
    fmpq_t number;
    fmpq_init(number);
    fmpq_set_si(number, numerator, denominator);
    poly_set_term(out, number, NULL);
    fmpq_clear(number);
}

void poly_set_monomial(poly_t *out, monomial_t *monomial)
{
    static const fmpq ONE = {1, 1};
    poly_set_term(out, &ONE, monomial);
}

void poly_set_atom(poly_t *out, factor_t atom)
{
    monomial_t *monomial = monomial_new(&atom, 1);
    poly_set_monomial(out, monomial);
    monomial_release(monomial);
}

static int term_compare(const void *a, const void *b)
{
    return monomial_compare(((const term_t *)a)->monomial, ((const term_t *)b)->monomial);
}

/* Into the first, and clears the others. By halves, since a sum of fractions grows with each. */
static void add_like_terms(term_t *term, size_t count)
{
    if (count < 2)
        return;
    term_t *middle = term + count / 2;
    add_like_terms(term, count / 2);
    add_like_terms(middle, count - count / 2);
    fmpq_add(term->coefficient, term->coefficient, middle->coefficient);
    term_clear(middle);
}

void poly_normalise(poly_t *poly)
{
    term_t *term = poly->term;
    size_t ordered = 1, kept = 0;
    while (ordered < poly->length && term_compare(term + ordered - 1, term + ordered) < 0)
        ordered++;
    bool distinct = ordered >= poly->length;
    if (!distinct)
        qsort(term, poly->length, sizeof *term, term_compare);
    for (size_t first = 0, end; first < poly->length; first = end) {
        end = first + 1;
        while (!distinct && end < poly->length && term_compare(term + first, term + end) == 0)
            end++;
        add_like_terms(term + first, end - first);
        if (fmpq_is_zero(term[first].coefficient))
            term_clear(term + first);
        else
            term[kept++] = term[first];
    }
    poly->length = kept;
}

bool poly_is_number(const poly_t *poly)
{
    return poly->length == 0 || !poly->term[0].monomial;
}

features_t poly_features(const poly_t *poly)
{
    features_t features = 0;
    for (size_t i = 0; i < poly->length; i++)
        features |= monomial_features(poly->term[i].monomial);
    return features;
}

double poly_degree(const poly_t *poly)
{
    double degree = poly->length ? -INFINITY : 0;
    for (size_t i = 0; i < poly->length; i++)
        degree = fmax(degree, monomial_degree(poly->term[i].monomial));
    return degree;
}

int poly_compare(const poly_t *a, const poly_t *b)
{
    int order = (a->length > b->length) - (a->length < b->length);
    for (size_t i = 0; i < a->length && order == 0; i++) {
        order = term_compare(a->term + i, b->term + i);
        if (order == 0 && !fmpq_equal(a->term[i].coefficient, b->term[i].coefficient))
            order = fmpq_cmp(a->term[i].coefficient, b->term[i].coefficient);
    }
    return order;
}

double poly_bits(const poly_t *poly)
{
    flint_bitcnt_t bits = 0;
    for (size_t i = 0; i < 2 * poly->length; i++) {
        const fmpq *fraction = poly->term[i / 2].coefficient;
        const fmpz *number = i % 2 ? fmpq_denref(fraction) : fmpq_numref(fraction);
        /* Most are too short for their limbs to be worth fetching. */
        if ((COEFF_IS_MPZ(*number) ? mpz_size(COEFF_TO_PTR(*number)) : 1) * FLINT_BITS > bits)
            bits = FLINT_MAX(bits, fmpz_bits(number));
    }
    return (double)bits;
}

const fmpq *poly_find(const poly_t *poly, const monomial_t *monomial)
{
    for (size_t low = 0, high = poly->length; low < high;) {
        size_t middle = low + (high - low) / 2;
        int order = monomial_compare(poly->term[middle].monomial, monomial);
        if (order == 0)
            return poly->term[middle].coefficient;
        if (order < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return NULL;
}

void poly_content(fmpq_t content, const poly_t *poly)
{
    fmpq_set_si(content, poly->length == 0, 1);
    for (size_t i = 0; i < poly->length; i++) {
        const fmpq *coefficient = poly->term[i].coefficient;
        fmpz_gcd(fmpq_numref(content), fmpq_numref(content), fmpq_numref(coefficient));
        if (!fmpz_divisible(fmpq_denref(content), fmpq_denref(coefficient)))
            fmpz_lcm(fmpq_denref(content), fmpq_denref(content), fmpq_denref(coefficient));
    }
    if (poly->length > 0 && fmpq_sgn(poly->term[0].coefficient) < 0)
        fmpq_neg(content, content);
}

monomial_t *poly_common_factor(const poly_t *poly)
{
    monomial_t *common = poly->length ? monomial_share(poly->term[0].monomial) : NULL;
    for (size_t i = 1; i < poly->length && common; i++) {
        monomial_t *smaller = monomial_gcd(common, poly->term[i].monomial);
        monomial_release(common);
        common = smaller;
    }
    return common;
}

void poly_add(poly_t *out, const poly_t *a, const poly_t *b)
{
    poly_t addend = {0};
    poly_set(&addend, b);
    poly_set(out, a);
    poly_absorb(out, &addend);
    poly_normalise(out);
}

void poly_neg(poly_t *poly)
{
    for (size_t i = 0; i < poly->length; i++)
        fmpq_neg(poly->term[i].coefficient, poly->term[i].coefficient);
}

void poly_scale(poly_t *poly, const fmpq_t factor)
{
    if (fmpq_is_zero(factor))
        poly_clear(poly);
    for (size_t i = 0; i < poly->length && !fmpq_is_one(factor); i++)
        fmpq_mul(poly->term[i].coefficient, poly->term[i].coefficient, factor);
}

void poly_scale_si(poly_t *poly, slong numerator, ulong denominator)
{
    fmpq_t factor;
    fmpq_init(factor);
    fmpq_set_si(factor, numerator, denominator);
    poly_scale(poly, factor);
    fmpq_clear(factor);
}

static void replace_monomial(term_t *term, monomial_t *monomial)
{
    monomial_release(term->monomial);
    term->monomial = monomial;
}

void poly_mul_monomial(poly_t *poly, monomial_t *monomial)
{
    for (size_t i = 0; monomial && i < poly->length; i++)
        replace_monomial(poly->term + i, monomial_mul(poly->term[i].monomial, monomial));
}

void poly_div_monomial(poly_t *poly, const monomial_t *monomial)
{
    for (size_t i = 0; monomial && i < poly->length; i++)
        replace_monomial(poly->term + i, monomial_div(poly->term[i].monomial, monomial));
}

void poly_extract(poly_t *out, poly_t *poly, bool (*test)(const monomial_t *))
{
    size_t kept = 0;
    poly_clear(out);
    for (size_t i = 0; i < poly->length; i++) {
        if (test(poly->term[i].monomial)) {
            *make_room(out, 1) = poly->term[i];
            out->length++;
        } else {
            poly->term[kept++] = poly->term[i];
        }
    }
    poly->length = kept;
}

typedef struct {
    monomial_t *key;
    const term_t *term;
} keyed_t;

static int keyed_compare(const void *left, const void *right)
{
    const keyed_t *a = left, *b = right;
    int order = monomial_compare(a->key, b->key);
    return order != 0 ? order : (a->term > b->term) - (a->term < b->term);
}

void poly_collect(groups_t *out, const poly_t *poly, atom_test_t *is_inner, const void *data)
{
    keyed_t *keyed = memory_array(poly->length, sizeof *keyed);
    bool any_key = false;
    for (size_t i = 0; i < poly->length; i++) {
        keyed[i].key = monomial_select(poly->term[i].monomial, is_inner, data, false);
        keyed[i].term = poly->term + i;
        any_key |= keyed[i].key != NULL;
    }
    if (any_key)
        qsort(keyed, poly->length, sizeof *keyed, keyed_compare);
    groups_clear(out);
    for (size_t i = 0; i < poly->length; i++) {
        if (i > 0 && monomial_compare(out->group[out->length - 1].key, keyed[i].key) == 0) {
            monomial_release(keyed[i].key);
        } else {
            out->group = memory_grow(out->group, &out->capacity, out->length + 1, sizeof(group_t));
            out->group[out->length++] = (group_t){.key = keyed[i].key};
        }
        poly_push(&out->group[out->length - 1].inner, keyed[i].term->coefficient,
                  monomial_select(keyed[i].term->monomial, is_inner, data, true));
    }
    free(keyed);
}

void groups_clear(groups_t *groups)
{
    for (size_t i = 0; i < groups->length; i++) {
        monomial_release(groups->group[i].key);
        poly_clear(&groups->group[i].inner);
    }
    free(groups->group);
    *groups = (groups_t){0};
}

bool poly_reserve(task_t *task, double terms, double bits)
{
    /* A term with its monomial, and again as FLINT's while it is computed. */
    const double bytes_of_a_term = 300, copies_of_a_coefficient = 4;
    return task_allow_bits(task, bits) &&
           task_reserve(task, terms * (bytes_of_a_term + copies_of_a_coefficient * bits / 8),
                        "the result");
}
