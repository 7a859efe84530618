/* One path of the kernel. kernel.c includes this once for each, having defined PATH(name), TARGET,
 * the WIDTH of a register in doubles, and the CHUNK of samples that it takes at a time. */

#define VECTOR PATH(vector)
#define BITS PATH(bits)
typedef double VECTOR __attribute__((vector_size(8 * WIDTH), aligned(8), may_alias));
typedef int64_t BITS __attribute__((vector_size(8 * WIDTH)));

/* Only the widest path has registers for two chunks. */
#define ROOMY (WIDTH == LANES)
#define SECOND(v) (ROOMY ? kept[v] : second[v])
#define AT(slot) ((VECTOR *)(slots + (ptrdiff_t)(slot)*CHUNK))
#define ROW (LANES / WIDTH)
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
    double *slots = space + kernel->results * LANES;
    VECTOR held[CHUNK / WIDTH] = {0}, kept[CHUNK / WIDTH] = {0};
    const instruction_t *end = kernel->code + kernel->length;
    for (const instruction_t *step = kernel->code; step < end; step++) {
        /* Read first, since a store of vectors may alias anything. */
        const int a = step->operand[0], b = step->operand[1], c = step->operand[2];
        const int store = step->store, sum = step->sum;
        const VECTOR *second = AT(FLINT_MAX(b, 0));
        if (ROOMY && !step->keeps_second) {
            EACH (CHUNK)
                kept[v] = second[v];
        }
        if (a != NOWHERE) {
            const VECTOR *x = AT(a);
            EACH (CHUNK)
                held[v] = x[v];
        }
        if (step->operation == OP_MUL) {
            EACH (CHUNK)
                held[v] *= SECOND(v);
        } else if (step->operation == OP_ADD_PRODUCT && c == b) {
            EACH (CHUNK) {
                /* Apart, so that no compiler fuses the two on some paths only. */
                VECTOR square = SECOND(v) * SECOND(v);
                held[v] += square;
            }
        } else if (step->operation == OP_ADD_PRODUCT) {
            const VECTOR *x = AT(c);
            EACH (CHUNK) {
                VECTOR product = SECOND(v) * x[v];
                held[v] += product;
            }
        } else if (step->operation == OP_ADD) {
            EACH (CHUNK)
                held[v] += SECOND(v);
        } else if (step->operation == OP_SUB) {
            EACH (CHUNK)
                held[v] -= SECOND(v);
        } else if (step->operation == OP_ENTRY) {
            EACH (CHUNK)
                held[v] = ((const VECTOR *)(samples + step->entry * stride))[v] * scale;
        } else {
            EACH (CHUNK)
                held[v] = (VECTOR){0} + step->constant;
        }
        if (store != NOWHERE) {
            VECTOR *x = AT(store);
            EACH (CHUNK)
                x[v] = held[v];
        }
        if (sum != NOWHERE) {
            VECTOR *total = (VECTOR *)space + (ptrdiff_t)sum * ROW;
            EACH (CHUNK / 4) {
                /* Four rows of LANES at a time, whatever the chunk, so that all paths round alike.
                 */
                const VECTOR *x = held + v / ROW * 4 * ROW + v % ROW;
                total[v % ROW] += (x[0] + x[ROW]) + (x[2 * ROW] + x[3 * ROW]);
            }
        }
    }
}

static const path_t PATH(path) = {PATH(largest), PATH(run), CHUNK};

#undef AT
#undef BITS
#undef CHUNK
#undef EACH
#undef PATH
#undef ROOMY
#undef ROW
#undef SECOND
#undef TARGET
#undef VECTOR
#undef WIDTH
