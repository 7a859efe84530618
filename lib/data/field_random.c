/* A Gaussian field, from random modes of vorticity. Turning them into velocity keeps only their
 * solenoidal part.
 *
 * The energy spectrum is k² (1 - k²/K²)² below the Nyquist wavenumber K. The gradients then come
 * from many modes, and their weight falls smoothly to 0 at both ends, so that sums over the lattice
 * are close to integrals over a ball, and do not show its cubic symmetry. */
#include "config.h"

#include "data/field.h"

#include <math.h>

#include "base/memory.h"
#include "base/random.h"

typedef struct {
    array_t array;
    size_t side;
    unsigned long *seed; /* for each plane of modes, so that any thread may draw it */
} noise_t;

/* A complex Gaussian number with that rms modulus, by Marsaglia's polar method. */
static void draw(double out[2], random_t *random, double size)
{
    enum { HALF_BITS = FLINT_BITS / 2 };
    const ulong half = UWORD(1) << HALF_BITS;
    double x, y, square;
    do {
        ulong bits = gmp_urandomb_ui(random->state, FLINT_BITS);
        x = (double)(2 * (bits >> HALF_BITS) + 1) / (double)half - 1;
        y = (double)(2 * (bits & (half - 1)) + 1) / (double)half - 1;
        square = x * x + y * y;
    } while (square >= 1);
    size *= sqrt(-log(square) / square);
    out[0] = size * x;
    out[1] = size * y;
}

/* Unlike fourier_wavenumber, this puts the Nyquist mode on the edge of the ball. */
static double squared_wavenumber(size_t mode, size_t side)
{
    double k = (double)FLINT_MIN(mode, side - mode);
    return k * k;
}

/* field_from_modes asks for one whole plane at a time. */
static bool draw_plane(task_t *task, array_t *array, double *out, uint64_t first, size_t count)
{
    size_t side = ((noise_t *)array)->side, y = first / count;
    double edge = (double)side / 2;
    /* The mean square of the vorticity is 15 times that of A11. Two of the three components of a
     * mode survive, and k² (1 - k²/K²)² sums to 32 pi K^5 / 315 over the ball. */
    double variance = 15 / (2 * 32 * M_PI * pow(edge, 5) / 315);
    random_t random;
    random_init(&random, ((noise_t *)array)->seed[y]);
    memset(out, 0, count * sizeof *out);
    for (size_t z = 0; z < side; z++)
        for (size_t x = 0; x < side / 2 + 1; x++, out += 6) {
            double square = squared_wavenumber(x, side) + squared_wavenumber(y, side) +
                            squared_wavenumber(z, side);
            double taper = 1 - square / (edge * edge);
            if (taper <= 0)
                continue;
            /* At kx = 0 both k and -k are drawn, and a real field keeps half of their variance. */
            double size = taper * sqrt((x == 0 ? 2 : 1) * variance * square);
            for (int c = 0; c < 3; c++)
                draw(out + 2 * c, &random, size);
        }
    random_clear(&random);
    return task_ok(task);
}

bool field_random_allow(task_t *task, size_t side)
{
    if (side < RANDOM_LEAST_SIDE || side > RANDOM_MOST_SIDE)
        return task_fail(task, "a random field has from %d to %d points a side, not %zu",
                         RANDOM_LEAST_SIDE, RANDOM_MOST_SIDE, side);
    return task_ok(task);
}

field_t *field_random(task_t *task, size_t side, unsigned long seed)
{
    if (!field_random_allow(task, side))
        return NULL;
    noise_t noise = {{.read = draw_plane}, side, memory_array(side, sizeof *noise.seed)};
    random_t random;
    random_init(&random, seed);
    for (size_t y = 0; y < side; y++)
        noise.seed[y] = gmp_urandomb_ui(random.state, FLINT_BITS);
    random_clear(&random);

    const double box[3] = {2 * M_PI, 2 * M_PI, 2 * M_PI};
    field_t *field = field_from_modes(
        task, &(modes_t){&noise.array, {side, side, side / 2 + 1}, .of_vorticity = true}, box);
    free(noise.seed);
    return field;
}
