/* Blocks cannot show the error that an eddy larger than themselves brings, but their means show the
 * eddy. The Walsh transform splits those means into square waves, which for tiles are close to the
 * longest Fourier modes of the box. Each wave counts as one eddy that points in a random direction.
 * If they have the shares p of the mean square, the concentration is the sum of p^2. */
#include "config.h"

#include "statistics/eddies.h"

#include <math.h>

/* The length is a power of 2. It keeps the sum of squares. */
static void walsh_transform(long double *x, size_t length)
{
    for (size_t bit = 1; bit < length; bit *= 2) {
        for (size_t k = 0; k < length; k++) {
            if (k & bit)
                continue;
            long double first = x[k], second = x[k | bit];
            x[k] = (first + second) * M_SQRT1_2;
            x[k | bit] = (first - second) * M_SQRT1_2;
        }
    }
}

double eddies_concentration(const means_t *means, const series_t *const *entry, size_t count,
                            long double square)
{
    long double power[MOST_BLOCKS] = {0}, samples = 0, concentration = 0;
    size_t length = 1;
    while (length < means->blocks)
        length *= 2;
    for (size_t b = 0; b < means->blocks; b++)
        samples += means->block[b].samples;
    for (size_t k = 0; k < count; k++) {
        long double wave[MOST_BLOCKS] = {0};
        for (size_t b = 0; b < means->blocks; b++)
            wave[b] =
                sqrtl(means->block[b].samples / samples) * (entry[k]->block[b] - entry[k]->whole);
        walsh_transform(wave, length);
        for (size_t w = 0; w < length; w++)
            power[w] += wave[w] * wave[w];
    }
    /* Independent samples give each wave the share of one sample, which the blocks do show. */
    for (size_t w = 0; w < length && square > 0; w++)
        concentration += powl(fmaxl(power[w] / square - 1 / samples, 0), 2);
    return (double)concentration;
}
