/* One path of the kernel. kernel.c includes this once for each, having defined PATH(name), TARGET,
 * the WIDTH of a register in doubles, and for such registers MULTIPLY_ADD and LARGER. */

#define VECTOR PATH(vector)
#define BITS PATH(bits)
typedef double VECTOR __attribute__((vector_size(8 * WIDTH), aligned(8), may_alias));
typedef int64_t BITS __attribute__((vector_size(8 * WIDTH)));

#define CHUNK ((size_t)ROW_VECTORS * WIDTH)
#define EACH(count) _Pragma("GCC unroll 8") for (int v = 0; v < (count); v++)
#define A (slots + code->a)
#define B (slots + code->b)

TARGET static double PATH(largest)(const batch_slice_t *slice, int rows)
{
    VECTOR top[ROW_VECTORS] = {0}, all = {0};
    double largest = 0;
    for (int k = 0; k < rows; k++) {
        const double *x = slice->batch->component[k];
        size_t n = slice->first;
        for (; n + CHUNK <= slice->end; n += CHUNK)
            EACH (ROW_VECTORS)
                top[v] = LARGER(top[v], (VECTOR)((BITS)((const VECTOR *)(x + n))[v] & INT64_MAX));
        for (; n < slice->end; n++)
            largest = FLINT_MAX(largest, fabs(x[n]));
    }
    EACH (ROW_VECTORS)
        all = LARGER(all, top[v]);
    for (int lane = 0; lane < WIDTH; lane++)
        largest = FLINT_MAX(largest, all[lane]);
    return largest;
}

TARGET static inline VECTOR PATH(add_dot)(VECTOR sum, const VECTOR *x, const VECTOR *y)
{
    EACH (ROW_VECTORS)
        sum = MULTIPLY_ADD(x[v], y[v], sum);
    return sum;
}

/* Adds a chunk of samples, whose components are `stride` apart, to the partial sums.
 *
 * The actions are tried in the order in which they mostly come. A switch would be three times as
 * slow on machines that guard against Spectre by not predicting indirect jumps. */
TARGET static void PATH(add_chunk)(const instruction_t *code, VECTOR *sums, VECTOR *slots,
                                   const double *samples, size_t stride, double scale)
{
    VECTOR held[ROW_VECTORS] = {0};
    while (code->action != STOP) {
        if (code->action < ADD_PRODUCT) {
            if (code->action == SET_PRODUCT)
                EACH (ROW_VECTORS)
                    held[v] = A[v] * B[v];
            else if (code->action == SET_MULTIPLE)
                EACH (ROW_VECTORS)
                    held[v] = A[v] * *B;
            else if (code->action == SET_SQUARE)
                EACH (ROW_VECTORS)
                    held[v] = A[v] * A[v];
            else
                EACH (ROW_VECTORS)
                    held[v] = ((const VECTOR *)(samples + code->a * stride))[v] * scale;
            code++;
        }
        for (; code->action == ADD_PRODUCT; code++)
            EACH (ROW_VECTORS)
                held[v] = MULTIPLY_ADD(A[v], B[v], held[v]);
        for (; code->action == ADD_SQUARE; code++)
            EACH (ROW_VECTORS)
                held[v] = MULTIPLY_ADD(A[v], A[v], held[v]);
        for (; code->action == ADD_MULTIPLE; code++)
            EACH (ROW_VECTORS)
                held[v] = MULTIPLY_ADD(A[v], *B, held[v]);
        for (; code->action == MULTIPLY; code++)
            EACH (ROW_VECTORS)
                held[v] *= A[v];
        for (; code->action == SQUARE; code++)
            EACH (ROW_VECTORS)
                held[v] *= held[v];
        if (code->action == STORE) {
            VECTOR *slot = slots + code++->a;
            EACH (ROW_VECTORS)
                slot[v] = held[v];
        }
        for (; code->action == SUM_SQUARE; code++)
            sums[code->b] = PATH(add_dot)(sums[code->b], held, held);
        for (; code->action == SUM_DOT; code++)
            sums[code->b] = PATH(add_dot)(sums[code->b], held, A);
    }
}

TARGET static void PATH(sum)(const kernel_t *kernel, double *sum, const batch_slice_t *slice,
                             double scale, double *space)
{
    VECTOR *sums = (VECTOR *)space, *slots = sums + kernel->results;
    memset(sums, 0, kernel->results * sizeof *sums);
    for (size_t k = 0; k < kernel->constants; k++)
        EACH (ROW_VECTORS)
            slots[k * ROW_VECTORS + v] = (VECTOR){0} + kernel->constant[k];
    const double *samples = (const double *)slice->batch->component;
    size_t n = slice->first;
    for (; n + CHUNK <= slice->end; n += CHUNK)
        PATH(add_chunk)(kernel->code, sums, slots, samples + n, BATCH_SAMPLES, scale);
    if (n < slice->end) {
        double padded[BATCH_ROWS * CHUNK];
        memset(padded, 0, (size_t)kernel->rows * CHUNK * sizeof *padded);
        for (int k = 0; k < kernel->rows; k++)
            memcpy(padded + k * CHUNK, slice->batch->component[k] + n,
                   (slice->end - n) * sizeof(double));
        PATH(add_chunk)(kernel->code, sums, slots, padded, CHUNK, scale);
    }
    for (size_t k = 0; k < kernel->results; k++) {
        double total = 0;
#pragma GCC unroll 8
        for (int lane = 0; lane < WIDTH; lane++)
            total += sums[k][lane];
        sum[k] = total;
    }
}

static const path_t PATH(path) = {PATH(largest), PATH(sum)};

#undef A
#undef B
#undef BITS
#undef CHUNK
#undef EACH
#undef LARGER
#undef MULTIPLY_ADD
#undef PATH
#undef TARGET
#undef VECTOR
#undef WIDTH
