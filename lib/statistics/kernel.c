#include "config.h"

#include "statistics/kernel.h"

#include <fenv.h>

typedef struct {
    double (*largest)(const batch_slice_t *slice, int rows);
    void (*sum)(const kernel_t *kernel, double *sum, const batch_slice_t *slice, double scale,
                double *space);
} path_t;

#define PATH(name) portable_##name
#define TARGET
#define WIDTH 2
#define MULTIPLY_ADD(a, b, c) ((a) * (b) + (c))
#define LARGER(a, b) ((VECTOR){FLINT_MAX((a)[0], (b)[0]), FLINT_MAX((a)[1], (b)[1])})
#include "statistics/kernel_path.h"

#ifdef __x86_64__
#include <immintrin.h>

#define PATH(name) avx2_##name
#define TARGET __attribute__((target("avx2,fma")))
#define WIDTH 4
#define MULTIPLY_ADD _mm256_fmadd_pd
#define LARGER _mm256_max_pd
#include "statistics/kernel_path.h"

#define PATH(name) avx512_##name
#define TARGET __attribute__((target("avx512f")))
#define WIDTH MOST_WIDTH
#define MULTIPLY_ADD _mm512_fmadd_pd
#define LARGER _mm512_max_pd
#include "statistics/kernel_path.h"
#endif

static const path_t *const PATHS[] = {
    [KERNEL_PORTABLE] = &portable_path,
#ifdef __x86_64__
    [KERNEL_AVX2] = &avx2_path,
    [KERNEL_AVX512] = &avx512_path,
#endif
};

/* Scaled entries are below 1, so a trace of degree n is below 3^n: nothing overflows, and what
 * underflows is too small to matter in a sum of this size. */
static const double LEAST_SAFE_SUM = 0x1p-750;

/* Beyond this, the scale itself is near the end of the range. */
enum { MOST_EXPONENT = 1000 };

/* Exponents are rounded up to this, so that most batches share one, and their sums add quickly. */
enum { EXPONENT_STEP = 4 };

/* Returns whether anything underflowed. On x86 that gives zero, since denormals are slow there. */
static bool sum_watching(const kernel_t *kernel, double *sum, const batch_slice_t *slice,
                         double scale, double *space)
{
#ifdef __x86_64__
    unsigned saved = _mm_getcsr();
    _mm_setcsr((saved | _MM_FLUSH_ZERO_ON) & ~(unsigned)_MM_EXCEPT_UNDERFLOW);
    PATHS[kernel->path]->sum(kernel, sum, slice, scale, space);
    bool underflowed = _mm_getcsr() & _MM_EXCEPT_UNDERFLOW;
    _mm_setcsr(saved);
    return underflowed;
#else
    feclearexcept(FE_UNDERFLOW);
    PATHS[kernel->path]->sum(kernel, sum, slice, scale, space);
    return fetestexcept(FE_UNDERFLOW);
#endif
}

bool kernel_sum(const kernel_t *kernel, double *sum, int *exponent, const batch_slice_t *slice,
                double *space)
{
    frexp(PATHS[kernel->path]->largest(slice, kernel->rows), exponent);
    *exponent = (*exponent + EXPONENT_STEP - 1) & -EXPONENT_STEP;
    if (abs(*exponent) > MOST_EXPONENT)
        return false;
    space += -((uintptr_t)space / sizeof *space) % MOST_WIDTH;
    bool underflowed = sum_watching(kernel, sum, slice, ldexp(1, -*exponent), space);
    for (size_t k = 0; underflowed && k < kernel->results; k++)
        if (fabs(sum[k]) < LEAST_SAFE_SUM)
            return false;
    return true;
}
