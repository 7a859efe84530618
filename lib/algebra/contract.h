/* The summation convention: an index that occurs twice in a term is summed away. */
#ifndef VGM_ALGEBRA_CONTRACT_H
#define VGM_ALGEBRA_CONTRACT_H

#include "algebra/poly.h"

/* Puts to[k], which may be any end, for the index from[k], all at once, and then sums. */
void contract_rename(task_t *task, poly_t *out, const poly_t *poly, const end_t *from,
                     const end_t *to, int count);

/* The product, summed over the indices that the two share. */
void contract_product(task_t *task, poly_t *out, const poly_t *a, const poly_t *b);

/* How many times the vector occurs in the monomial. */
ulong contract_count_vector(const monomial_t *monomial, end_t vector);

/* Puts an index in place of one occurrence of the vector in each term: the first, or with
 * `each`, every one in turn, which gives the gradient. */
void contract_open(poly_t *out, const poly_t *poly, end_t vector, end_t index, bool each);

#endif
