/* One term under construction. This is where chains, traces and epsilons get their canonical
 * spelling, and where those that are plain numbers become so. */
#ifndef VGM_ALGEBRA_PRODUCT_H
#define VGM_ALGEBRA_PRODUCT_H

#include "algebra/expr.h"

/* {0} is the empty product. */
typedef struct {
    factor_t *factor;
    size_t length, capacity;
    bool vanishes, negated;
    ulong twos, threes; /* the powers of 2 and 3 that have come out */
} product_t;

void product_factor(product_t *product, const factor_t *atom, uint32_t exponent);
void product_chain(product_t *product, end_t left, const char *word, end_t right);
void product_trace(product_t *product, const char *word);
void product_epsilon(product_t *product, const end_t end[3], const char *const word[3]);

/* Pushes coefficient × product on the polynomial, and leaves the product empty. */
void product_push(poly_t *poly, product_t *product, const fmpq_t coefficient);

/* Single atoms, with the shape that their ends give them. */
void expr_set_chain(expr_t *out, end_t left, const char *word, end_t right);
void expr_set_trace(expr_t *out, const char *word);
void expr_set_epsilon(expr_t *out, end_t a, end_t b, end_t c);

#endif
