/* Taylor's hypothesis: a record in time is a line along x, which the mean flow carries past the
 * probe. */
#include "config.h"

#include "base/memory.h"
#include "data/interpret/inquiry.h"

/* At this intensity the fluctuating speed adds a fifth to the mean square of du/dx (Lumley 1965).
 */
static const double DOUBTFUL_INTENSITY = 0.2;

/* Of the mean flow across x over that along it: about 10 degrees. */
static const double DOUBTFUL_SLANT = 0.18;

/* Finds the mean of each component in the region, and returns the rms of the first about it. The
 * excerpt has reserved as much memory before. */
static double take_moments(double mean[3], const inquiry_t *q)
{
    const size_t *range = q->options->region[0], length = q->side[2];
    double *u = memory_array(3 * length, sizeof *u), *row[] = {u, u + length, u + 2 * length};
    double count = 0, squares = 0;
    window_read_rows(&q->window, row, 0, 0, 1);
    for (size_t k = *range ? *range - 1 : 0; k < (*range ? FLINT_MIN(range[1], length) : length);
         k++)
        if (isfinite(row[0][k] + row[1][k] + row[2][k])) {
            squares += (u[k] - *mean) * (u[k] - *mean) * count / (count + 1);
            count++;
            for (int c = 0; c < 3; c++)
                mean[c] += (row[c][k] - mean[c]) / count;
        }
    free(u);
    return sqrt(squares / fmax(1, count));
}

bool taylor_find_speed(inquiry_t *q)
{
    double mean[3] = {0}, rms = take_moments(mean, q);
    bool has_u = layout_components(q->layout, 1) & 1, given = q->options->speed != 0;
    double speed = q->layout->speed = given ? q->options->speed : *mean;
    if (!given && (!has_u || !(fabs(speed) > rms)))
        return REFUSE(q, "Taylor's hypothesis needs a mean flow, and %s\ngive the option speed",
                      has_u ? "the mean of u is below its rms" : "the record has no u");
    text_printf(&q->notes, "  by Taylor's hypothesis, d/dx = -(1/U) d/dt, with U = %.6g%s\n", speed,
                given ? "" : ", the mean of u");
    if (rms > DOUBTFUL_INTENSITY * fabs(speed))
        text_printf(&q->notes,
                    "  warning: the turbulence intensity is %.0f%%, so that is doubtful\n",
                    100 * rms / fabs(speed));
    if (has_u && hypot(mean[1], mean[2]) > DOUBTFUL_SLANT * fabs(speed))
        text_add(&q->notes,
                 "  warning: the mean flow is not along u; turn the components so that it is\n");
    return task_ok(q->task);
}
