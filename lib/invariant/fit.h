/* The one modular fit. It finds functions as combinations of given polynomials, from their values.
 * Reducing and averaging differ only in how they get those values. */
#ifndef VGM_INVARIANT_FIT_H
#define VGM_INVARIANT_FIT_H

#include "invariant/residues.h"

/* Some functions, the targets, and the independent polynomials that they are combinations of. */
typedef struct {
    poly_t *member; /* these borrow their terms */
    size_t members, targets;
    fmpq *weight; /* the result: a row of `members` for each target */
} system_t;

/* The members are borrowed. In the second they are the terms of a sum. */
void system_init(system_t *system, const poly_t *member, size_t members, size_t targets);
void system_init_terms(system_t *system, const poly_t *sum, size_t targets);
void system_clear(system_t *system);

/* Appends the terms of the combination that was found for a target. */
void system_push_result(poly_t *out, const system_t *system, size_t target);

/* What the work came to, for `explain`. */
typedef struct {
    size_t unknowns, blocks, largest_block, samples, primes, checks;
} fit_record_t;

/* A way to the weights modulo a prime that needs no points. They then serve only for the check. */
typedef struct {
    /* Gives those of all the systems, or false if the prime cannot serve. Threads call it at once.
     * It advances the task by the cost. */
    bool (*solve)(const void *data, ulong *weight, const system_t *system, nmod_t modulus);
    const void *data;
    int prime_bits;
    double cost, bytes; /* of one call, in products of words and in work space */
} fit_formula_t;

typedef struct {
    system_t *system;
    size_t systems;
    /* Gives a row of values for each target of each system, with one for each point. It is called
     * before any entry has been drawn, so it may restrict the points. */
    void (*evaluate)(void *data, ulong *values, residues_t *at);
    void *data;
    size_t layers;
    int prime_bits;
    ulong period;        /* each prime is 1 modulo this */
    double bits, degree; /* of the targets, which bound the primes that are worth trying */
    double likely_bits,
        cost_of_a_point;          /* guesses for the display: of all primes, and of one value */
    const fit_formula_t *formula; /* or NULL */
    fit_record_t record;
} fit_t;

/* Thousands of products of such residues still add up within two words. */
enum { FIT_WORD_BITS = FLINT_BITS - 6 };

void fit_solve(engine_t *engine, fit_t *fit);

/* The same where the targets are polynomials, in the order of the systems. */
void fit_polynomials(engine_t *engine, system_t *system, size_t systems, const poly_t *target);

/* The greatest prime below `above` that is 1 modulo the period. It fails, with 0, if none is large
 * enough to serve. */
ulong fit_prime_below(task_t *task, ulong above, ulong period);

/* Marks the earliest polynomials that are independent, and returns how many they are. They span no
 * more than `most` dimensions. With `traceless`, every matrix counts as that. */
size_t fit_select(engine_t *engine, bool *kept, const poly_t *candidate, size_t count, size_t most,
                  bool traceless);

#endif
