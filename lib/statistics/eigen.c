/* Of three eigenvalues, one is always well apart from the other two, unless all are equal. The
 * characteristic cubic gives that one accurately, and a cross product gives its vector. In the
 * plane across that vector, one rotation makes the matrix diagonal. So close eigenvalues cost no
 * accuracy, as they do where all three come from the cubic, and nothing iterates to convergence. */
#include "config.h"

#include "statistics/eigen.h"

#include <math.h>

typedef struct {
    double x, y, z;
} triple_t;

typedef struct {
    double value;
    triple_t vector;
} eigenpair_t;

static double dot(triple_t a, triple_t b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static triple_t cross(triple_t a, triple_t b)
{
    return (triple_t){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static triple_t scaled(double factor, triple_t a)
{
    return (triple_t){factor * a.x, factor * a.y, factor * a.z};
}

static triple_t sum(triple_t a, triple_t b)
{
    return (triple_t){a.x + b.x, a.y + b.y, a.z + b.z};
}

static triple_t unit(triple_t a)
{
    return scaled(1 / sqrt(dot(a, a)), a);
}

static triple_t times(const double *m, triple_t a)
{
    return (triple_t){dot((triple_t){m[0], m[5], m[4]}, a), dot((triple_t){m[5], m[1], m[3]}, a),
                      dot((triple_t){m[4], m[3], m[2]}, a)};
}

static triple_t isolated_vector(const double *m)
{
    double mean = (m[0] + m[1] + m[2]) / 3;
    triple_t a = {m[0] - mean, m[5], m[4]}, b = {m[5], m[1] - mean, m[3]},
             c = {m[4], m[3], m[2] - mean};
    double square = (dot(a, a) + dot(b, b) + dot(c, c)) / 6, size = sqrt(square);
    if (size < 0x1p-100)
        return (triple_t){0, 0, 1};
    /* In units of `size` the cubic is t^3 - 3t = d, and its outer root is from sqrt(3) to 2 in
     * size. The line between those is so near that three of Newton's steps reach the last bit. */
    double determinant = dot(a, cross(b, c)) / (size * square), d = fabs(determinant);
    double t = sqrt(3) + (1 - sqrt(3) / 2) * d;
    for (int step = 0; step < 3; step++)
        t = (2 * t * t * t + d) / (3 * t * t - 3);
    t = copysign(t * size, determinant);
    a.x -= t;
    b.y -= t;
    c.z -= t;
    /* All three lie along the vector, and the longest has the largest entry on the diagonal. */
    triple_t x = cross(b, c), y = cross(c, a), z = cross(a, b);
    return unit(x.x >= y.y && x.x >= z.z ? x : y.y >= z.z ? y : z);
}

/* Jacobi's rotation, in the plane of two unit vectors at a right angle. */
static void solve_plane(eigenpair_t out[2], const double *m, triple_t u, triple_t v)
{
    triple_t image = times(m, u);
    double uu = dot(u, image), uv = dot(v, image), vv = dot(v, times(m, v)), half = (vv - uu) / 2;
    double below = half + copysign(sqrt(half * half + uv * uv), half);
    double tangent = below == 0 ? 0 : uv / below, cosine = 1 / sqrt(1 + tangent * tangent);
    out[0] = (eigenpair_t){uu - tangent * uv, scaled(cosine, sum(u, scaled(-tangent, v)))};
    out[1] = (eigenpair_t){vv + tangent * uv, scaled(cosine, sum(v, scaled(tangent, u)))};
}

static void store(eigen_t *out, int place, eigenpair_t pair, double scale)
{
    triple_t v = pair.vector;
    double largest = fabs(v.x) >= fabs(v.y) ? v.x : v.y;
    v = scaled(copysign(1, fabs(largest) >= fabs(v.z) ? largest : v.z), v);
    out->value[place] = pair.value * scale;
    out->vector[place][0] = v.x;
    out->vector[place][1] = v.y;
    out->vector[place][2] = v.z;
}

void eigen_solve(eigen_t *out, const double entry[EIGEN_ENTRIES], int dimension)
{
    /* Only a matrix of an extreme size needs another unit, in which no cube leaves the range. */
    double m[EIGEN_ENTRIES], largest = 0;
    for (int k = 0; k < EIGEN_ENTRIES; k++)
        largest = fabs(entry[k]) > largest ? fabs(entry[k]) : largest;
    int exponent = 0;
    if (largest > 0x1p30 || largest < 0x1p-30)
        frexp(largest, &exponent);
    double scale = exponent ? ldexp(1, exponent - 1) : 1;
    for (int k = 0; k < EIGEN_ENTRIES; k++)
        m[k] = exponent ? entry[k] / scale : entry[k];

    eigenpair_t pair[3];
    if (dimension == 2) {
        solve_plane(pair, m, (triple_t){1, 0, 0}, (triple_t){0, 1, 0});
    } else {
        triple_t w = isolated_vector(m);
        triple_t u =
            unit(fabs(w.x) > fabs(w.y) ? (triple_t){-w.z, 0, w.x} : (triple_t){0, w.z, -w.y});
        solve_plane(pair, m, u, cross(w, u));
        pair[2] = (eigenpair_t){dot(w, times(m, w)), w};
    }
    *out = (eigen_t){0};
    for (int i = 0, count = dimension == 2 ? 2 : 3; i < count; i++) {
        int place = 0;
        for (int j = 0; j < count; j++)
            place += j < i ? pair[j].value >= pair[i].value : pair[j].value > pair[i].value;
        store(out, place, pair[i], scale);
    }
}
