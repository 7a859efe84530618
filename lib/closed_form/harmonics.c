/* Every invariant is a sum of t^j p2^d q0^a H, where H is harmonic both in the traceless S and in
 * w. Two such terms overlap only if j, d, a and the degrees of H agree. So the system for the
 * coefficients falls apart into tiny ones, with one unknown for each angular part of those degrees.
 *
 * The degrees of a monomial fix its powers of p2 and q0. So both are set to 1 here, and a harmonic
 * is a function on two spheres. There each Laplacian takes an angular part to a multiple of itself
 * and a few lower ones, which gives the harmonics and the means over the spheres term by term. */
#include "config.h"

#include "closed_form/harmonics.h"

#include <math.h>

#include <flint/nmod_mat.h>
#include <flint/nmod_vec.h>

#include "base/memory.h"

/* The spaces of the traceless S and of w, by their dimensions. */
typedef enum { STRAIN = 5, ROTATION = 3 } space_t;

typedef struct {
    slong sixths;
    angular_t part;
} image_t;

enum { MOST_IMAGES = 7 };

/* The Laplacian of an angular part, by the chain rule. A term that is absent has the weight 0. */
static void take_laplacian(image_t out[MOST_IMAGES], angular_t m, space_t space)
{
    int e = m.e, b = m.b, c = m.c, f = m.f;
    const image_t in_strain[MOST_IMAGES] = {
        {9 * e * (e - 1), {e - 2, b, c, f}},
        {36 * e * b, {e - 1, b - 1, c + 1, f}},
        {-12 * e * b, {e - 1, b - 1, c, f}},
        {12 * e * c, {e - 1, b + 1, c - 1, f}},
        {4 * b * (b - 1), {e, b - 2, c, f}},
        {4 * c * (c - 1), {e, b + 2, c - 2, f}},
        {4 * c * (6 * e + 4 * b + 3 * c + 6 * f + 2), {e, b, c - 1, f}}};
    const image_t in_rotation[MOST_IMAGES] = {{24 * b * (b - 1), {e, b - 2, c + 1, f}},
                                              {16 * b * c, {e + 1, b - 1, c - 1, f}},
                                              {8 * c * (c - 1), {e + 1, b + 1, c - 2, f}},
                                              {12 * c * (2 * b + c + 2 * f), {e, b, c - 1, f}}};
    memcpy(out, space == STRAIN ? in_strain : in_rotation, sizeof in_strain);
}

/* I7'² is the Gram determinant of w, Sw and S²w. These are 36 times its terms. */
static const struct {
    slong weight;
    angular_t part;
} SQUARE_OF_SEVENTH[] = {{18, {0, 0, 2, 0}},  {36, {1, 1, 1, 0}}, {-9, {0, 2, 0, 0}},
                         {-12, {1, 1, 0, 0}}, {-4, {2, 0, 0, 0}}, {18, {0, 2, 1, 0}},
                         {-12, {1, 3, 0, 0}}, {-36, {0, 0, 3, 0}}};

typedef struct {
    const monomials_t *table;
    const ulong *inverse;
    nmod_t modulus;
    ulong *mean; /* over the spheres, of each product of two angular parts; f counts I7'² */
    ulong *norm[4]; /* 1 over 2·4·6···, 3·5·7···, 3·6·9··· and 5·7·9···, by the count of factors */
    angular_t *part; /* of the harmonics at work: those that lead them, and then the lower ones */
    slong *row_of;   /* for each cell, its place among those */
} solver_t;

static ulong times_small(ulong residue, slong small, nmod_t modulus)
{
    return nmod_mul(residue, small < 0 ? modulus.n - (ulong)-small : (ulong)small, modulus);
}

/* The inverse of six times what the Laplacian of a sphere's harmonic of one degree has less than
 * that of a lower degree. */
static ulong inverse_gap(const solver_t *solver, space_t space, int degree, int lower)
{
    const ulong *inverse = solver->inverse;
    return nmod_mul(nmod_mul(inverse[degree - lower], inverse[degree + lower + (int)space - 2],
                             solver->modulus),
                    inverse[6], solver->modulus);
}

static angular_t multiply(angular_t x, angular_t y)
{
    return (angular_t){x.e + y.e, x.b + y.b, x.c + y.c, x.f};
}

static ulong *mean_of(const solver_t *solver, angular_t m)
{
    return solver->mean + angular_cell(2 * solver->table->order, m);
}

/* The mean of a Laplacian over its sphere is 0. */
static ulong find_mean(const solver_t *solver, angular_t m)
{
    nmod_t modulus = solver->modulus;
    space_t space = m.b + m.c > 0 ? ROTATION : STRAIN;
    image_t image[MOST_IMAGES];
    ulong sum = 0;
    if (m.f) {
        for (size_t k = 0; k < COUNT_OF(SQUARE_OF_SEVENTH); k++)
            sum = nmod_add(sum,
                           times_small(*mean_of(solver, multiply(SQUARE_OF_SEVENTH[k].part, m)),
                                       SQUARE_OF_SEVENTH[k].weight, modulus),
                           modulus);
        return nmod_mul(sum, nmod_mul(solver->inverse[6], solver->inverse[6], modulus), modulus);
    }
    take_laplacian(image, m, space);
    for (int k = 0; k < MOST_IMAGES; k++)
        if (image[k].sixths != 0)
            sum = nmod_add(sum,
                           times_small(*mean_of(solver, image[k].part), image[k].sixths, modulus),
                           modulus);
    int degree = space == STRAIN ? angular_strain(m) : angular_rotation(m);
    return degree == 0 ? 1 : nmod_mul(sum, inverse_gap(solver, space, degree, 0), modulus);
}

static void find_means(solver_t *solver)
{
    const monomials_t *table = solver->table;
    solver->mean = memory_array(angular_cells(2 * table->order), sizeof(ulong));
    for (int f = 0; f < 2; f++) {
        for (int forms = 0; forms + 3 * f <= table->most_rotation; forms++) {
            for (int c = 0; c <= forms; c++) {
                int left = 2 * table->order - 12 * f - 3 * forms - c;
                /* An odd degree in S has the mean 0. */
                for (int e = (forms - c) % 2; 3 * e <= left; e += 2) {
                    angular_t m = {e, forms - c, c, f};
                    *mean_of(solver, m) = find_mean(solver, m);
                }
            }
        }
    }
}

/* Lists the angular parts of the harmonics of these degrees, in the order in which they are found.
 * Returns how many they are. Those with the full degrees lead, and each starts one harmonic. */
static slong list_parts(angular_t *part, slong *leading, int strain, int rotation)
{
    int f = rotation % 2;
    slong count = 0;
    *leading = 0;
    for (int k = strain - 3 * f; k >= 0; k -= 2) {
        for (int forms = (rotation - 3 * f) / 2; forms >= 0; forms--) {
            for (int c = (k + 2 * forms) % 3; c <= forms && forms + c <= k; c += 3)
                part[count++] = (angular_t){(k - forms - c) / 3, forms - c, c, f};
            *leading = *leading ? *leading : count;
            if (*leading == 0)
                return 0;
        }
    }
    return count;
}

/* Gives each lower row what the Laplacian of this one leaves there. */
static void push_down(const solver_t *solver, nmod_mat_t harmonics, slong row, space_t space,
                      int strain)
{
    image_t image[MOST_IMAGES];
    take_laplacian(image, solver->part[row], space);
    for (int k = 0; k < MOST_IMAGES; k++) {
        if (image[k].sixths == 0 || (space == ROTATION && angular_strain(image[k].part) < strain))
            continue;
        slong lower = solver->row_of[angular_cell(solver->table->order, image[k].part)];
        _nmod_vec_scalar_addmul_nmod(
            nmod_mat_entry_ptr(harmonics, lower, 0), nmod_mat_entry_ptr(harmonics, row, 0),
            nmod_mat_ncols(harmonics), times_small(1, -image[k].sixths, solver->modulus),
            solver->modulus);
    }
}

/* A column for each harmonic. The Laplacian in w fixes the terms without p2, and that in S the
 * rest. */
static void find_harmonics(const solver_t *solver, nmod_mat_t harmonics, int strain, int rotation)
{
    slong leading = nmod_mat_ncols(harmonics);
    for (slong row = 0; row < nmod_mat_nrows(harmonics); row++)
        solver->row_of[angular_cell(solver->table->order, solver->part[row])] = row;
    for (slong row = 0; row < nmod_mat_nrows(harmonics); row++) {
        angular_t m = solver->part[row];
        ulong *value = nmod_mat_entry_ptr(harmonics, row, 0);
        bool has_p2 = angular_strain(m) < strain;
        if (row < leading)
            value[row] = 1;
        else
            _nmod_vec_scalar_mul_nmod(
                value, value, leading,
                has_p2 ? inverse_gap(solver, STRAIN, strain, angular_strain(m))
                       : inverse_gap(solver, ROTATION, rotation, angular_rotation(m)),
                solver->modulus);
        if (!has_p2)
            push_down(solver, harmonics, row, ROTATION, strain);
        push_down(solver, harmonics, row, STRAIN, strain);
    }
}

/* The multiple t^j p2^d q0^a of a harmonic. */
typedef struct {
    int j, d, a;
} radial_t;

/* Returns how many multiples the table has. `out` may be NULL. */
static slong list_radials(radial_t *out, const monomials_t *table, int strain, int rotation)
{
    int rest = table->order - strain - rotation;
    slong count = 0;
    for (int j = rest % 2; j <= rest && j <= table->most_trace; j += 2) {
        int most = FLINT_MIN(rest - j, table->most_rotation - rotation) / 2;
        for (int a = 0; out && a <= most; a++)
            out[count + a] = (radial_t){j, (rest - j) / 2 - a, a};
        count += most + 1;
    }
    return count;
}

static size_t place_of(const monomials_t *table, angular_t m, radial_t radial, int rotation)
{
    return monomials_place(table, m, radial.j, radial.a + (rotation - angular_rotation(m)) / 2);
}

/* The mean square of a harmonic over the spheres, over the overlap of its multiple with itself. */
static ulong inverse_norm(const solver_t *solver, radial_t radial, int strain, int rotation)
{
    /* The square of A's length is t²/3 + p2 + 2 q0, which explains the powers of 3 and of 2. */
    const ulong factor[] = {solver->norm[0][radial.d], solver->norm[0][radial.a],
                            solver->norm[1][rotation + radial.a], solver->norm[2][radial.j],
                            solver->norm[3][strain + radial.d]};
    ulong product = nmod_pow_ui(2, (ulong)rotation + 2 * (ulong)radial.a, solver->modulus);
    for (size_t k = 0; k < COUNT_OF(factor); k++)
        product = nmod_mul(product, factor[k], solver->modulus);
    return product;
}

static void find_norms(solver_t *solver)
{
    static const int FIRST[] = {2, 3, 3, 5}, STEP[] = {2, 2, 3, 2};
    for (size_t k = 0; k < COUNT_OF(FIRST); k++) {
        ulong *norm = solver->norm[k] =
            memory_array((size_t)solver->table->order + 1, sizeof *norm);
        norm[0] = 1;
        for (int n = 0; n < solver->table->order; n++)
            norm[n + 1] =
                nmod_mul(norm[n], solver->inverse[FIRST[k] + STEP[k] * n], solver->modulus);
    }
}

/* Replaces each row, the overlaps of an invariant with the monomials of some multiples of the
 * harmonics, by the coefficients of its part in those multiples. The norms are left out. */
static bool project_rows(const solver_t *solver, nmod_mat_t rows, slong leading, int strain,
                         int rotation)
{
    slong parts = nmod_mat_ncols(rows);
    ulong prime = solver->modulus.n;
    nmod_mat_t harmonics, other, gram, overlaps, weights;
    nmod_mat_init(harmonics, parts, leading, prime);
    nmod_mat_init(other, leading, parts, prime);
    nmod_mat_init(gram, leading, leading, prime);
    nmod_mat_init(overlaps, nmod_mat_nrows(rows), leading, prime);
    nmod_mat_init(weights, nmod_mat_nrows(rows), leading, prime);
    find_harmonics(solver, harmonics, strain, rotation);
    /* A harmonic differs from its leading part by lower harmonics, which add nothing to the mean.
     */
    for (slong i = 0; i < leading; i++)
        for (slong k = 0; k < parts; k++)
            nmod_mat_entry(other, i, k) =
                *mean_of(solver, multiply(solver->part[i], solver->part[k]));
    nmod_mat_mul(gram, other, harmonics);
    bool is_regular = nmod_mat_inv(gram, gram);
    nmod_mat_mul(overlaps, rows, harmonics);
    nmod_mat_mul(weights, overlaps, gram);
    nmod_mat_transpose(other, harmonics);
    nmod_mat_mul(rows, weights, other);
    nmod_mat_clear(harmonics);
    nmod_mat_clear(other);
    nmod_mat_clear(gram);
    nmod_mat_clear(overlaps);
    nmod_mat_clear(weights);
    return is_regular;
}

static bool add_harmonics(const solver_t *solver, ulong *out, const ulong *overlap, int strain,
                          int rotation)
{
    const monomials_t *table = solver->table;
    slong leading, parts = list_parts(solver->part, &leading, strain, rotation);
    slong radials = list_radials(NULL, table, strain, rotation);
    if (parts == 0 || radials == 0)
        return true;
    radial_t *radial = memory_array((size_t)radials, sizeof *radial);
    nmod_mat_t rows;
    list_radials(radial, table, strain, rotation);
    nmod_mat_init(rows, radials, parts, solver->modulus.n);
    for (slong r = 0; r < radials; r++) {
        ulong scale = inverse_norm(solver, radial[r], strain, rotation);
        for (slong k = 0; k < parts; k++)
            nmod_mat_entry(rows, r, k) = nmod_mul(
                overlap[place_of(table, solver->part[k], radial[r], rotation)], scale, rows->mod);
    }
    bool solved = nmod_mat_is_zero(rows) || project_rows(solver, rows, leading, strain, rotation);
    for (slong k = 0; k < parts; k++) {
        for (slong r = 0; r < radials; r++) {
            ulong *sum = out + place_of(table, solver->part[k], radial[r], rotation);
            *sum = nmod_add(*sum, nmod_mat_entry(rows, r, k), rows->mod);
        }
    }
    nmod_mat_clear(rows);
    free(radial);
    return solved;
}

static double cost_of_harmonics(const monomials_t *table, int strain, int rotation)
{
    double radials = (double)list_radials(NULL, table, strain, rotation);
    double forms = fmin(rotation / 2.0, strain), room = strain - forms;
    double leading = fmin(forms, room) / 3 + 0.5;
    double parts = (forms + 1) * (forms + 2) / 2 * (room / 6 + 0.5);
    return radials > 0 ? ceil(parts * (20 + 10 * leading + radials * (5 + leading))) : 0;
}

double harmonics_cost(const monomials_t *table)
{
    double cost = 0;
    for (int rotation = 0; rotation <= table->most_rotation; rotation++)
        for (int strain = 0; strain + rotation <= table->order; strain++)
            cost += cost_of_harmonics(table, strain, rotation);
    return cost;
}

bool harmonics_solve(task_t *task, ulong *out, const ulong *overlap, const monomials_t *table,
                     const ulong *inverse, nmod_t modulus)
{
    solver_t solver = {table, inverse, modulus,
                       .part = memory_array(table->first[table->order + 1], sizeof(angular_t)),
                       .row_of = memory_array(angular_cells(table->order), sizeof(slong))};
    bool solved = true;
    find_means(&solver);
    find_norms(&solver);
    for (int rotation = 0; rotation <= table->most_rotation; rotation++)
        for (int strain = 0; strain + rotation <= table->order && solved; strain++)
            solved = add_harmonics(&solver, out, overlap, strain, rotation) &&
                     task_advance(task, (size_t)cost_of_harmonics(table, strain, rotation));
    for (size_t k = 0; k < COUNT_OF(solver.norm); k++)
        free(solver.norm[k]);
    free(solver.mean);
    free(solver.part);
    free(solver.row_of);
    return solved;
}
