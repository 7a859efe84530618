/* One path of the kernel. kernel.c includes this once for each, having defined PATH(name), TARGET
 * and WIDTH, the number of doubles in a register. */

#define VECTOR PATH(vector)
#define BITS PATH(bits)
typedef double VECTOR __attribute__((vector_size(8 * WIDTH), aligned(8), may_alias));
typedef int64_t BITS __attribute__((vector_size(8 * WIDTH)));

#define AT(place) ((VECTOR *)(space + (place)))
#define ROW (LANES / WIDTH)
#define FOUR_ROWS(x) (((x)[0] + (x)[ROW]) + ((x)[2 * ROW] + (x)[3 * ROW]))
#define EACH(count) _Pragma("GCC unroll 32") for (int v = 0; v < (count) / WIDTH; v++)

TARGET static double PATH(largest)(const piece_t *piece)
{
    VECTOR top[9] = {0};
    double largest = 0;
    size_t n = piece->first;
    for (; n + WIDTH <= piece->end; n += WIDTH) {
        EACH (9 * WIDTH) {
            BITS size = (BITS) * (const VECTOR *)(piece->batch->component[v] + n) & INT64_MAX;
            BITS larger = (BITS)((VECTOR)size > top[v]);
            top[v] = (VECTOR)((size & larger) | ((BITS)top[v] & ~larger));
        }
    }
    for (int k = 0; k < 9; k++) {
        for (int lane = 0; lane < WIDTH; lane++)
            largest = FLINT_MAX(largest, top[k][lane]);
        for (size_t rest = n; rest < piece->end; rest++)
            largest = FLINT_MAX(largest, fabs(piece->batch->component[k][rest]));
    }
    return largest;
}

/* Adds CHUNK samples, whose components are `stride` apart, to the partial sums. */
TARGET static void PATH(run)(const kernel_t *kernel, double *space, const double *samples,
                             size_t stride, double scale)
{
    VECTOR held[CHUNK / WIDTH] = {0};
    const instruction_t *end = kernel->code + kernel->length;
    for (const instruction_t *step = kernel->code; step < end; step++) {
        /* Read first, since a store of vectors may alias anything. */
        const int a = step->operand[0], b = step->operand[1], c = step->operand[2];
        const int store = step->store, sum = step->sum;
        if (a != NOWHERE) {
            EACH (CHUNK)
                held[v] = AT(a)[v];
        }
        if (step->operation == OP_MUL) {
            EACH (CHUNK)
                held[v] *= AT(b)[v];
        } else if (step->operation == OP_ADD_PRODUCT) {
            EACH (CHUNK) {
                /* Apart, so that no compiler fuses the two on some paths only. */
                VECTOR product = AT(b)[v] * AT(c)[v];
                held[v] += product;
            }
        } else if (step->operation == OP_ADD) {
            EACH (CHUNK)
                held[v] += AT(b)[v];
        } else if (step->operation == OP_SUB) {
            EACH (CHUNK)
                held[v] -= AT(b)[v];
        } else if (step->operation == OP_ENTRY) {
            EACH (CHUNK)
                held[v] = ((const VECTOR *)(samples + step->entry * stride))[v] * scale;
        } else {
            EACH (CHUNK)
                held[v] = (VECTOR){0} + step->constant;
        }
        if (store != NOWHERE) {
            EACH (CHUNK)
                AT(store)[v] = held[v];
        }
        if (sum != NOWHERE) {
            EACH (LANES)
                AT(sum)[v] += FOUR_ROWS(held + v) + FOUR_ROWS(held + v + 4 * ROW);
        }
    }
}

#undef AT
#undef BITS
#undef EACH
#undef FOUR_ROWS
#undef PATH
#undef ROW
#undef TARGET
#undef VECTOR
#undef WIDTH
