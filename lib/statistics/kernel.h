/* The kernel sums homogeneous polynomials over samples, in doubles and with vector instructions.
 *
 * A row has a value for each sample of a chunk, and fills ROW_VECTORS registers. The kernel holds
 * one row, which it builds as a sum of products of rows that it has stored in slots. A monomial is
 * the product of two shorter ones, so the results are entries of the outer product of a few rows.
 * Each is taken as a dot product of the held row with a stored one, and is never a row itself.
 *
 * Loads and stores bound the speed. The paths differ in the width of a register, and so in
 * rounding.
 */
#ifndef VGM_STATISTICS_KERNEL_H
#define VGM_STATISTICS_KERNEL_H

#include "data/batch.h"
#include "statistics/graph.h"

enum { ROW_VECTORS = 8, MOST_WIDTH = 8, KERNEL_MOST_DEGREE = 100 };

typedef enum { KERNEL_PORTABLE, KERNEL_AVX2, KERNEL_AVX512 } kernel_path_t;

/* What an instruction does to the held row, with the slots that start at vectors a and b. */
typedef enum {
    SET_ENTRY, /* a is a row of the batch */
    SET_PRODUCT,
    SET_SQUARE,
    SET_MULTIPLE, /* a product whose b is a constant, which spares half the loads */
    ADD_PRODUCT,
    ADD_SQUARE,
    ADD_MULTIPLE,
    MULTIPLY,
    SQUARE,
    STORE,
    SUM_SQUARE, /* into result b, as does the next */
    SUM_DOT,
    STOP
} action_t;

typedef struct {
    action_t action;
    unsigned a, b;
} instruction_t;

typedef struct {
    instruction_t *code;
    double *constant; /* that each of the first slots is filled with */
    size_t constants, results;
    size_t space;       /* for a register of partial sums for each result, and then the slots */
    int rows;           /* of a batch, up to the last that it reads */
    kernel_path_t path; /* at first the best that the processor has, which also has those below */
} kernel_t;

/* The results are distinct nodes that vanish where the entries do, without quotients or roots, and
 * of degree at most KERNEL_MOST_DEGREE. */
void kernel_init(kernel_t *kernel, const graph_t *graph, const int *result, size_t results);
void kernel_clear(kernel_t *kernel);

/* Samples that follow one another in a batch. */
typedef struct {
    const batch_t *batch;
    size_t first, end;
} batch_slice_t;

/* Sums each result over the samples divided by 2^*exponent. `space` has kernel->space doubles.
 * Returns false if the range of a double was too narrow for that. */
bool kernel_sum(const kernel_t *kernel, double *sum, int *exponent, const batch_slice_t *slice,
                double *space);

#endif
