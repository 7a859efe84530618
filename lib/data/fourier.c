#include "config.h"

#include "data/fourier.h"

#include <math.h>
#include <pthread.h>

#include "base/memory.h"
#include "base/numbers.h"
#include "data/workspace.h"

/* Lines are copied in bundles to where they are contiguous and in the cache. A derivative is real
 * and linear, so two real lines go through it as the parts of one complex line. */
enum { BUNDLE_PAIRS = 8, BUNDLE_LINES = 2 * BUNDLE_PAIRS };

/* FFTW's planner belongs to the whole process, and is not reentrant. */
static pthread_mutex_t planner = PTHREAD_MUTEX_INITIALIZER;

/* An estimating planner looks only at the addresses of its arrays. */
typedef struct {
    _Alignas(64) fftw_complex first[1];
} stand_in_t;

static fftw_plan plan_bundle(const fourier_axis_t *axis, int sign)
{
    stand_in_t in, out;
    ptrdiff_t distance = (ptrdiff_t)axis->pitch / 2;
    fftw_iodim64 line = {(ptrdiff_t)axis->side, 1, 1}, bundle = {BUNDLE_PAIRS, distance, distance};
    pthread_mutex_lock(&planner);
    fftw_plan plan = fftw_plan_guru64_dft(1, &line, 1, &bundle, in.first, out.first, sign,
                                          FFTW_ESTIMATE | FFTW_DESTROY_INPUT);
    pthread_mutex_unlock(&planner);
    return plan;
}

fftw_plan fourier_plan_plane(size_t rows, size_t columns)
{
    stand_in_t plane;
    pthread_mutex_lock(&planner);
    fftw_plan plan =
        fftw_plan_dft_c2r_2d((int)rows, (int)columns, plane.first, plane.first[0], FFTW_ESTIMATE);
    pthread_mutex_unlock(&planner);
    return plan;
}

void fourier_plan_free(fftw_plan plan)
{
    pthread_mutex_lock(&planner);
    fftw_destroy_plan(plan);
    pthread_mutex_unlock(&planner);
}

double fourier_wavenumber(size_t mode, size_t side)
{
    return 2 * mode < side ? (double)mode : 2 * mode > side ? -(double)(side - mode) : 0;
}

void fourier_axis_init(fourier_axis_t *axis, size_t side, double spacing)
{
    axis->side = side;
    axis->shifts = false;
    axis->pitch = workspace_pitch(2 * side);
    axis->space = axis->pitch * BUNDLE_PAIRS * 2;
    axis->factor = memory_array(side, sizeof *axis->factor);
    double lowest = 2 * M_PI / ((double)side * spacing);
    for (size_t mode = 0; mode < side; mode++)
        axis->factor[mode][1] = lowest * fourier_wavenumber(mode, side) / (double)side;
    axis->forward = plan_bundle(axis, FFTW_FORWARD);
    axis->backward = plan_bundle(axis, FFTW_BACKWARD);
}

/* The Nyquist mode is a cosine, and stays real. */
void fourier_axis_init_shift(fourier_axis_t *axis, size_t side, double steps)
{
    fourier_axis_init(axis, side, 1);
    axis->shifts = true;
    for (size_t mode = 0; mode < side; mode++) {
        double angle = 2 * M_PI * steps * fourier_wavenumber(mode, side) / (double)side;
        axis->factor[mode][0] = cos(2 * mode == side ? M_PI * steps : angle) / (double)side;
        axis->factor[mode][1] = sin(angle) / (double)side;
    }
}

void fourier_axis_init_filter(fourier_axis_t *axis, size_t side, double steps)
{
    fourier_axis_init_shift(axis, side, 0);
    for (size_t mode = 0; mode < side; mode++) {
        double angle = 2 * M_PI * steps * (double)FLINT_MIN(mode, side - mode) / (double)side;
        axis->factor[mode][0] *= mode ? exp(-angle * angle / 24) : 1;
    }
}

void fourier_axis_clear(fourier_axis_t *axis)
{
    fourier_plan_free(axis->forward);
    fourier_plan_free(axis->backward);
    free(axis->factor);
}

/* A point of two lines. */
typedef double pair_t __attribute__((vector_size(16), aligned(8), may_alias));

/* Where the lines of a bundle lie. If there are too few to fill it, they repeat. */
typedef struct {
    size_t start[BUNDLE_LINES], along;
    double level[BUNDLE_LINES]; /* taken off each line */
    bool is_adjacent;           /* each line lies beside the one before */
} bundle_t;

static bundle_t bundle_at(grid_lines_t lines, size_t first)
{
    bundle_t bundle = {.along = lines.along,
                       .is_adjacent = lines.across == 1 && first + BUNDLE_LINES <= lines.count};
    for (size_t l = 0, line = first; l < BUNDLE_LINES; l++) {
        bundle.start[l] = line * lines.across;
        line = line + 1 < lines.count ? line + 1 : first;
    }
    return bundle;
}

/* Adjacent lines are taken point by point, and others line by line, as they lie in memory. */
static void gather(const fourier_axis_t *axis, pair_t *restrict pairs, const double *restrict in,
                   const bundle_t *bundle)
{
    size_t side = axis->side, pitch = axis->pitch / 2, along = bundle->along;
    pair_t level[BUNDLE_PAIRS];
    memcpy(level, bundle->level, sizeof level);
    if (bundle->is_adjacent) {
        in += bundle->start[0];
        for (size_t t = 0; t < side; t++, in += along)
#pragma GCC unroll 8
            for (size_t p = 0; p < BUNDLE_PAIRS; p++)
                pairs[p * pitch + t] = ((const pair_t *)in)[p] - level[p];
        return;
    }
    for (size_t p = 0; p < BUNDLE_PAIRS; p++, pairs += pitch) {
        const double *real = in + bundle->start[2 * p], *imag = in + bundle->start[2 * p + 1];
#pragma GCC unroll 4
        for (size_t t = 0; t < side; t++)
            pairs[t] = (pair_t){real[t * along], imag[t * along]} - level[p];
    }
}

static void scatter(const fourier_axis_t *axis, double *restrict out, const pair_t *restrict pairs,
                    const bundle_t *bundle)
{
    size_t side = axis->side, pitch = axis->pitch / 2, along = bundle->along;
    if (bundle->is_adjacent) {
        out += bundle->start[0];
        for (size_t t = 0; t < side; t++, out += along)
#pragma GCC unroll 8
            for (size_t p = 0; p < BUNDLE_PAIRS; p++)
                ((pair_t *)out)[p] = pairs[p * pitch + t];
        return;
    }
    for (size_t p = 0; p < BUNDLE_PAIRS; p++, pairs += pitch) {
        double *real = out + bundle->start[2 * p], *imag = out + bundle->start[2 * p + 1];
#pragma GCC unroll 4
        for (size_t t = 0; t < side; t++) {
            real[t * along] = pairs[t][0];
            imag[t * along] = pairs[t][1];
        }
    }
}

static void transform(fftw_plan plan, pair_t *out, pair_t *in)
{
    fftw_execute_dft(plan, (fftw_complex *)in, (fftw_complex *)out);
}

/* Multiplies each mode by its factor. Returns whether the lines were finite, which their sums in
 * mode 0 tell. */
static bool multiply_modes(const fourier_axis_t *axis, pair_t *restrict modes)
{
    size_t pitch = axis->pitch / 2;
    bool finite = true;
    for (size_t p = 0; p < BUNDLE_PAIRS; p++)
        finite = finite && isfinite(modes[p * pitch][0]) && isfinite(modes[p * pitch][1]);
    for (size_t m = 0; m < axis->side; m++, modes++) {
        double real = axis->factor[m][0], imag = axis->factor[m][1];
#pragma GCC unroll 8
        for (size_t p = 0; p < BUNDLE_PAIRS; p++) {
            pair_t mode = modes[p * pitch];
            modes[p * pitch] = real * mode + (pair_t){-imag, imag} * (pair_t){mode[1], mode[0]};
        }
    }
    return finite;
}

void fourier_apply(const fourier_axis_t *axis, double *out, const double *in, grid_lines_t lines,
                   double *space)
{
    pair_t *points = (pair_t *)space, *modes = (pair_t *)(space + axis->space / 2);
    for (size_t first = 0; first < lines.count; first += BUNDLE_LINES) {
        /* Rounding in a transform grows with the values, so a derivative takes off a mean flow
         * first. Where it is large, this subtraction is exact. */
        bundle_t bundle = bundle_at(lines, first);
        for (size_t l = 0; l < BUNDLE_LINES && !axis->shifts; l++)
            bundle.level[l] = in[bundle.start[l]];
        gather(axis, points, in, &bundle);
        transform(axis->forward, modes, points);
        if (multiply_modes(axis, modes) || lines.count == 1) {
            transform(axis->backward, points, modes);
            scatter(axis, out, points, &bundle);
            continue;
        }
        for (size_t l = 0; l < FLINT_MIN(BUNDLE_LINES, lines.count - first); l++)
            fourier_apply(axis, out + bundle.start[l], in + bundle.start[l],
                          (grid_lines_t){1, lines.across, lines.along}, space);
    }
}

void fourier_sum(const fourier_axis_t *axis, double *values, grid_lines_t lines, double *space)
{
    pair_t *points = (pair_t *)space, *modes = (pair_t *)(space + axis->space / 2);
    for (size_t first = 0; first < lines.count; first += BUNDLE_LINES) {
        bundle_t bundle = bundle_at(lines, first);
        gather(axis, modes, values, &bundle);
        transform(axis->backward, points, modes);
        scatter(axis, values, points, &bundle);
    }
}
