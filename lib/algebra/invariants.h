/* The ring of invariants: its monomials, and their values at integer matrices. */
#ifndef VGM_ALGEBRA_INVARIANTS_H
#define VGM_ALGEBRA_INVARIANTS_H

#include "algebra/engine.h"
#include "base/linear.h"
#include "base/random.h"

typedef struct {
    ulong of[INVARIANTS];
} exponents_t;

/* {0} is the empty list. */
typedef struct {
    exponents_t *item;
    size_t length, capacity;
} exponents_list_t;

/* Which invariants the monomials may have. */
enum { WITH_DIVERGENCE = 1, WITH_SEVENTH = 2 };

/* All that the flow has. */
unsigned invariants_of_flow(const engine_t *engine);

/* Appends the reduced monomials of a degree, in descending order. */
void invariants_list(exponents_list_t *list, slong degree, unsigned with);
double invariants_count(double degree, unsigned with);

/* Fails unless there is memory for a formula with every monomial of the degree. */
bool invariants_reserve(const engine_t *engine, double degree, unsigned with);

/* Crossings to and from engine->ring. The polynomial has only invariants of that basis. */
void invariants_to_ring(const engine_t *engine, fmpq_mpoly_t out, const poly_t *poly,
                        basis_t basis);
void invariants_from_ring(const engine_t *engine, poly_t *out, const fmpq_mpoly_t poly,
                          basis_t basis);

/* The same without a copy, which leaves `poly` zero. */
void invariants_take_ring(const engine_t *engine, poly_t *out, fmpq_mpoly_t poly, basis_t basis);

/* A random 3×3 matrix with entries up to about 6 × bound. They are multiples of 6, so that every
 * letter's matrix has integers too. */
void invariants_sample(fmpz_mat_t a, random_t *random, slong bound, bool traceless);

void invariants_word_at(fmpz_mat_t out, const char *word, const fmpz_mat_t a);

/* The traces of the words. */
void invariants_at(fmpz *values, const char *const words[INVARIANTS], const fmpz_mat_t a);
void invariants_monomial_at(fmpz_t out, const exponents_t *monomial, const fmpz *values);

#endif
