#include "config.h"

#include "average/sphere.h"

#include <math.h>

#include "algebra/contract.h"
#include "algebra/product.h"
#include "base/memory.h"

/* The identity on the space in which the vector turns. */
static void set_projector(poly_t *out, end_t vector)
{
    product_t product = {0};
    product_chain(&product, END_SPARE_1, "", END_SPARE_2);
    product_push(out, &product, &(fmpq){1, 1});
    if (vector == END_V) {
        product_chain(&product, END_SPARE_1, "", END_U);
        product_chain(&product, END_SPARE_2, "", END_U);
        product_push(out, &product, &(fmpq){-1, 1});
    }
    poly_normalise(out);
}

/* Hardy and Ramanujan's estimate, which is a little high. */
static double count_partitions(double n)
{
    return n < 2 ? 1 : exp(M_PI * sqrt(2 * n / 3)) / (4 * sqrt(3) * n);
}

/* Of m occurrences in d dimensions, the first pairs with each of the others, and brings the factor
 * 1/(d + m - 2). Like terms merge at every step, so the pairings are never listed. */
void sphere_average(task_t *task, poly_t *out, const poly_t *poly, end_t vector)
{
    ulong dimensions = vector == END_V ? 2 : 3;
    poly_t projector = {0}, left = {0}, next = {0};
    sum_t done = {0};
    set_projector(&projector, vector);
    poly_set(&left, poly);
    task_stage(task, "pairing", 0);
    while (left.length > 0 && task_ok(task)) {
        poly_t finished = {0};
        ulong most = 0;
        for (const term_t *term = left.term; term < left.term + left.length; term++) {
            ulong count = contract_count_vector(term->monomial, vector);
            most = FLINT_MAX(most, count);
            if (count % 2 == 0)
                poly_push(count ? &next : &finished, term->coefficient,
                          monomial_share(term->monomial));
            if (count % 2 == 0 && count > 0) {
                fmpq *coefficient = next.term[next.length - 1].coefficient;
                fmpq_div_fmpz(coefficient, coefficient, &(fmpz){(slong)(dimensions + count - 2)});
            }
        }
        sum_add_poly(task, &done, &finished);
        /* Each term opens in many ways, and quadratic forms leave a term for each partition. */
        poly_reserve(task, 10 * (double)next.length, 0);
        if (poly_degree(&next) > 0 && !poly_reserve(task, count_partitions((double)most / 2), 0))
            break;
        contract_open(&next, &next, vector, END_SPARE_1, false);
        contract_open(&next, &next, vector, END_SPARE_2, true);
        contract_product(task, &left, &next, &projector);
        poly_clear(&next);
    }
    sum_finish_poly(task, out, &done);
    poly_clear(&next);
    poly_clear(&left);
    poly_clear(&projector);
}

typedef struct {
    task_t *task;
    poly_t sum;
    expr_t *trace;   /* of each power of S */
    factor_t *parts; /* the partition so far, with the multiplicities for exponents */
} bell_t;

/* A part k that occurs m times brings (2^(k-1) tr S^k / k)^m / m!. */
static void add_partitions(bell_t *bell, const fmpq_t coefficient, size_t parts, slong smallest,
                           slong left)
{
    if (left == 0) {
        for (size_t i = 0; i < parts; i++)
            atom_share(bell->parts + i);
        poly_push(&bell->sum, coefficient, monomial_new(bell->parts, parts));
        return;
    }
    fmpq_t next;
    fmpq_init(next);
    for (slong k = smallest; k <= left && task_ok(bell->task); k++) {
        fmpq_set(next, coefficient);
        for (slong m = 1; m * k <= left; m++) {
            fmpq_mul_2exp(next, next, (ulong)k - 1);
            fmpq_div_fmpz(next, next, &(fmpz){k * m});
            bell->parts[parts] = *expr_as_atom(bell->trace + k);
            bell->parts[parts].exponent = (uint32_t)m;
            if (left == m * k || left - m * k > k)
                add_partitions(bell, next, parts + 1, k + 1, left - m * k);
        }
    }
    fmpq_clear(next);
}

void sphere_bell(task_t *task, expr_t *out, slong order, slong dimensions)
{
    double n = (double)order;
    if (!task_reserve(task, 400 * count_partitions(n), "the sum over partitions"))
        return;
    size_t size = (size_t)order + 1;
    bell_t bell = {
        task, {0}, memory_array(size, sizeof(expr_t)), memory_array(size, sizeof(factor_t))};
    char *word = memory_array(size, 1);
    fmpq_t factor;
    fmpq_init(factor);
    fmpq_one(factor);
    for (slong k = 1; k <= order; k++) {
        word[k - 1] = 'S';
        expr_set_trace(bell.trace + k, word);
        fmpq_mul_si(factor, factor, k);
        fmpq_div_fmpz(factor, factor, &(fmpz){dimensions + 2 * k - 2});
    }
    add_partitions(&bell, factor, 0, 1, order);
    poly_normalise(&bell.sum);
    expr_take_poly(out, &bell.sum);
    out->formal = dimensions > 3;
    for (size_t k = 0; k < size; k++)
        expr_clear(bell.trace + k);
    fmpq_clear(factor);
    free(word);
    free(bell.trace);
    free(bell.parts);
}
