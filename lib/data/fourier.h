/* Fourier transforms along the lines of a grid, through FFTW.
 *
 * Plans are estimated, never measured, so that every run rounds alike. Any thread may make one, and
 * several may use one at once. Work space comes from data/workspace.h, which aligns it. */
#ifndef VGM_DATA_FOURIER_H
#define VGM_DATA_FOURIER_H

#include <stdbool.h>
#include <stddef.h>

#include <fftw3.h>

/* The wavenumber of a mode, in units of the lowest. That of the Nyquist mode has no sign, and
 * counts as 0. */
double fourier_wavenumber(size_t mode, size_t side);

typedef struct {
    size_t side;
    size_t pitch;        /* between lines in the work space */
    size_t space;        /* the doubles of it that a call needs */
    double (*factor)[2]; /* a complex number for each mode, divided by the side */
    bool shifts;
    fftw_plan forward, backward;
} fourier_axis_t;

/* For derivatives; for the values so many steps further along the axis; for those that are
 * smoothed by a Gaussian filter so many steps wide. */
void fourier_axis_init(fourier_axis_t *axis, size_t side, double spacing);
void fourier_axis_init_shift(fourier_axis_t *axis, size_t side, double steps);
void fourier_axis_init_filter(fourier_axis_t *axis, size_t side, double steps);
void fourier_axis_clear(fourier_axis_t *axis);

/* Point t of line l is at l * across + t * along. */
typedef struct {
    size_t count, across, along;
} grid_lines_t;

/* Differentiates, shifts or smooths each line. `out` may be `in`. A value that is not finite spoils
 * its own line and no other. */
void fourier_apply(const fourier_axis_t *axis, double *out, const double *in, grid_lines_t lines,
                   double *space);

/* Sums the series in place. Each two lines are the real and imaginary parts of one. */
void fourier_sum(const fourier_axis_t *axis, double *values, grid_lines_t lines, double *space);

/* Plans the sum of rows × (columns / 2 + 1) modes, in place, for fftw_execute_dft_c2r. */
fftw_plan fourier_plan_plane(size_t rows, size_t columns);
void fourier_plan_free(fftw_plan plan);

#endif
