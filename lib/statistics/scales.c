#include "config.h"

#include "statistics/scales.h"

#include <math.h>

/* The usual criterion (Pope, Turbulent Flows, Section 9.1.2). */
static const double LEAST_RESOLUTION = 1.5;

/* The highest wavenumber that every axis of the grid can hold, or NaN. */
static double highest_wavenumber(const dataset_t *dataset)
{
    dataset_grid_t grid = dataset_grid(dataset);
    double widest = fmax(grid.spacing[0], fmax(grid.spacing[1], grid.spacing[2]));
    return widest > 0 && !grid.varies ? M_PI / widest : NAN;
}

/* The errors are those that the dissipation passes on. That of u' is not known. */
void scales_measure(task_t *task, report_t *report, double viscosity)
{
    static const double POWER_OF_DISSIPATION[SCALES] = {1, NAN, 0.5, 0.5, 0.25, 0.25};
    long double nu = viscosity, dissipation = nu * report->dissipation.measured;
    long double velocity = dataset_rms_velocity(task, report->dataset);
    /* In isotropy the dissipation is 15 nu <A11^2>, or 8 nu <A11^2> in a plane. */
    int factor = report->symmetry.dimension == 3 ? 15 : 8;
    long double taylor = velocity * sqrtl(factor * nu / dissipation);
    long double eta = powl(nu * nu * nu / dissipation, 0.25L);
    const long double value[SCALES] = {dissipation, velocity,
                                       taylor,      velocity * taylor / nu,
                                       eta,         eta * highest_wavenumber(report->dataset)};
    long double relative = report->dissipation.measured_error / report->dissipation.measured;
    report->viscosity = viscosity;
    for (int k = 0; k < SCALES; k++)
        report->scale[k] =
            (comparison_t){value[k], NAN, NAN, POWER_OF_DISSIPATION[k] * relative * value[k]};
}

bool scales_are_unresolved(const report_t *report)
{
    return report->viscosity > 0 && report->scale[SCALE_RESOLUTION].measured < LEAST_RESOLUTION;
}

bool scales_warn(text_t *out, const report_t *report)
{
    if (!scales_are_unresolved(report))
        return false;
    text_printf(out,
                "the field is under-resolved: k_max*eta is %.3Lg, below %g, so the grid misses "
                "part of the gradients, and most of all their high moments",
                report->scale[SCALE_RESOLUTION].measured, LEAST_RESOLUTION);
    return true;
}
