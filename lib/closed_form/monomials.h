/* A table with a place for each monomial that the average of a moment can have.
 *
 * With t = tr A and the invariants of basis.h, such a monomial is t^j p2^d q0^a times an angular
 * part p3^e q1^b q2^c I7'^f, where f is 0 or 1. The order of the moment fixes d. */
#ifndef VGM_CLOSED_FORM_MONOMIALS_H
#define VGM_CLOSED_FORM_MONOMIALS_H

#include "base/numbers.h"

#include <flint/nmod.h>

typedef struct {
    int e, b, c, f;
} angular_t;

/* Its degrees in the traceless S and in w. */
static inline int angular_strain(angular_t m)
{
    return 3 * m.e + m.b + 2 * m.c + 3 * m.f;
}

static inline int angular_rotation(angular_t m)
{
    return 2 * m.b + 2 * m.c + 3 * m.f;
}

/* Numbers the angular parts up to a total degree, with gaps. */
static inline size_t angular_cell(int degree, angular_t m)
{
    size_t side = (size_t)degree / 3 + 1;
    return (((size_t)m.c * side + (size_t)m.b) * side + (size_t)m.e) * 2 + (size_t)m.f;
}

static inline size_t angular_cells(int degree)
{
    return angular_cell(degree, (angular_t){.c = degree / 4 + 1});
}

typedef struct {
    int order, most_trace, most_rotation; /* the last two bound the degrees in t and in w */
    angular_t *angular;                   /* by increasing degree */
    size_t *first;                        /* of each degree in that list, and then its length */
    size_t *start;                        /* for each cell, the place of its first monomial */
    size_t length;
} monomials_t;

void monomials_init(monomials_t *table, int order, int most_trace, int most_rotation);
void monomials_clear(monomials_t *table);

/* The degree that an angular part leaves for t, p2 and q0. */
static inline int monomials_rest(const monomials_t *table, angular_t m)
{
    return table->order - angular_strain(m) - angular_rotation(m);
}

/* The highest power of q0 that it has a place for. */
static inline int monomials_most_q0(const monomials_t *table, angular_t m)
{
    return FLINT_MIN(monomials_rest(table, m), table->most_rotation - angular_rotation(m)) / 2;
}

static inline size_t monomials_place(const monomials_t *table, angular_t m, int j, int a)
{
    return table->start[angular_cell(table->order, m)] +
           (size_t)(j / 2 * (monomials_most_q0(table, m) + 1) + a);
}

#endif
