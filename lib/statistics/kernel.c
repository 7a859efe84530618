#include "config.h"

#include "statistics/kernel.h"

#include <fenv.h>

_Static_assert(CHUNK == 8 * LANES && LANES == 8, "the sums of lanes are written out");

#define PATH(name) portable_##name
#define TARGET
#define WIDTH 2
#include "statistics/kernel_path.h"

#ifdef __x86_64__
#include <xmmintrin.h>

#define PATH(name) avx2_##name
#define TARGET __attribute__((target("avx2")))
#define WIDTH 4
#include "statistics/kernel_path.h"

#define PATH(name) avx512_##name
#define TARGET __attribute__((target("avx512f")))
#define WIDTH 8
#include "statistics/kernel_path.h"
#endif

static const struct {
    double (*largest)(const piece_t *piece);
    void (*run)(const kernel_t *kernel, double *space, const double *samples, size_t stride,
                double scale);
} PATHS[] = {
    [KERNEL_PORTABLE] = {portable_largest, portable_run},
#ifdef __x86_64__
    [KERNEL_AVX2] = {avx2_largest, avx2_run},
    [KERNEL_AVX512] = {avx512_largest, avx512_run},
#endif
};

/* Scaled entries are below 1, so a trace of degree n is below 3^n: nothing overflows, and what
 * underflows is too small to matter in a sum of this size. */
static const double LEAST_SAFE_SUM = 0x1p-750;

/* Beyond this, the scale itself is near the end of the range. */
enum { MOST_EXPONENT = 1000 };

static void run_chunks(const kernel_t *kernel, double *space, const piece_t *piece, double scale)
{
    size_t n = piece->first;
    for (; n + CHUNK <= piece->end; n += CHUNK)
        PATHS[kernel->path].run(kernel, space, (const double *)piece->batch->component + n,
                                BATCH_SAMPLES, scale);
    if (n < piece->end) {
        double padded[9 * CHUNK] = {0};
        for (int k = 0; k < 9; k++)
            memcpy(padded + k * CHUNK, piece->batch->component[k] + n,
                   (piece->end - n) * sizeof(double));
        PATHS[kernel->path].run(kernel, space, padded, CHUNK, scale);
    }
}

/* Returns whether anything underflowed. On x86 that gives zero, since denormals are slow there. */
static bool run_watching(const kernel_t *kernel, double *space, const piece_t *piece, double scale)
{
#ifdef __x86_64__
    unsigned saved = _mm_getcsr();
    _mm_setcsr((saved | _MM_FLUSH_ZERO_ON) & ~(unsigned)_MM_EXCEPT_UNDERFLOW);
    run_chunks(kernel, space, piece, scale);
    bool underflowed = _mm_getcsr() & _MM_EXCEPT_UNDERFLOW;
    _mm_setcsr(saved);
    return underflowed;
#else
    feclearexcept(FE_UNDERFLOW);
    run_chunks(kernel, space, piece, scale);
    return fetestexcept(FE_UNDERFLOW);
#endif
}

bool kernel_sum(const kernel_t *kernel, double *sum, int *exponent, const piece_t *piece,
                double *space)
{
    frexp(PATHS[kernel->path].largest(piece), exponent);
    if (abs(*exponent) > MOST_EXPONENT)
        return false;
    space += -((uintptr_t)space / sizeof *space) % LANES;
    memset(space, 0, kernel->results * LANES * sizeof *space);
    bool underflowed = run_watching(kernel, space, piece, ldexp(1, -*exponent));
    for (size_t k = 0; k < kernel->results; k++) {
        const double *x = space + k * LANES;
        sum[k] = ((x[0] + x[1]) + (x[2] + x[3])) + ((x[4] + x[5]) + (x[6] + x[7]));
        if (underflowed && fabs(sum[k]) < LEAST_SAFE_SUM)
            return false;
    }
    return true;
}
