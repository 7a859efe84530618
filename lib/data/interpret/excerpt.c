#include "config.h"

#include "data/interpret/excerpt.h"

#include <math.h>

#include "base/memory.h"
#include "data/missing.h"

/* These compare mean squares. Two planes are the same if they differ by so little of a step. */
static const double SAME_PLANE = 1e-6, SAME_PLANE_IF_EXPECTED = 1e-4;

/* The jump across periodic faces is about one step, and across the faces of a cutout it is two to
 * four even if the field is very rough and lacks just one plane. A field of a few modes may have
 * its steepest step at the faces, but then has another like it inside. */
static const double JUMP_OVER_NEXT_STEPS = 1.5, JUMP_OVER_LARGEST_STEP = 1.1;
static const double UNRELATED_WITHIN = 0.05, MOST_JUMP_OF_PLANE = 6;

/* Terms that are so small a share of the whole gradient are rounding errors. */
static const double NEGLIGIBLE = 1e-8;

enum { FEWEST_POINTS = 27 };

/* A longer line is a measurement, whose ends meet only by chance. */
enum { LONGEST_PERIODIC_LINE = 1 << 15 };

static size_t stride_of(const excerpt_t *e, int axis)
{
    return axis == 2 ? 1 : axis == 1 ? e->side[2] : e->side[1] * e->side[2];
}

static void keep(excerpt_t *e, size_t point, int c, double value)
{
    e->value[point][c] = isfinite(value) ? value : NAN;
    e->has_values |= isfinite(value) != 0;
    e->moves[c] |= isfinite(value) && value != 0;
    e->has_gaps |= missing_is(value);
    e->has_invalid |= !isfinite(value) && !missing_is(value);
}

bool excerpt_take(excerpt_t *e, const window_t *window)
{
    const size_t *side = window->view.side, run = FLINT_MIN(EXCERPT_RUN, side[1]) * side[2];
    excerpt_clear(e);
    for (int a = 0; a < 3; a++) {
        e->side[a] = FLINT_MIN(side[a], EXCERPT_SIDE);
        for (size_t k = 0; k < e->side[a]; k++)
            e->index[a][k] = k + k / EXCERPT_RUN * (side[a] - e->side[a]) / 2;
    }
    e->points = shape_count(e->side, 3);
    e->is_whole = e->points == shape_count(side, 3);
    if (!task_reserve(window->task, 3.0 * sizeof(double) * (double)run, "a row of the field"))
        return false;
    e->value = memory_array(e->points, sizeof *e->value);
    double *rows = memory_array(3 * run, sizeof *rows), largest = 0;
    for (size_t line = 0; line < e->side[0] * e->side[1] && task_ok(window->task); line++) {
        size_t j = line % e->side[1];
        if (j % EXCERPT_RUN == 0)
            window_read_rows(window, (double *[]){rows, rows + run, rows + 2 * run},
                             e->index[0][line / e->side[1]], e->index[1][j],
                             FLINT_MIN(EXCERPT_RUN, e->side[1] - j));
        for (int c = 0; c < window->view.components; c++)
            for (size_t k = 0, point = line * e->side[2]; k < e->side[2]; k++, point++) {
                keep(e, point, c,
                     rows[(size_t)c * run + j % EXCERPT_RUN * side[2] + e->index[2][k]]);
                largest = fabs(e->value[point][c]) > largest ? fabs(e->value[point][c]) : largest;
            }
    }
    free(rows);
    /* Squares then neither overflow nor vanish, whatever the units. */
    for (size_t p = 0; p < e->points && largest > 0; p++)
        for (int c = 0; c < 3; c++)
            e->value[p][c] /= largest;
    return task_ok(window->task);
}

void excerpt_clear(excerpt_t *e)
{
    free(e->value);
    *e = (excerpt_t){0};
}

/* The mean square of a difference of so many planes across an axis: of the plane `first` itself, of
 * it and that `step` further, and so on. The planes may go round. */
static double difference(const excerpt_t *e, int axis, size_t planes, size_t first, size_t step)
{
    static const double WEIGHT[][4] = {{0}, {1}, {1, -1}, {1, -2, 1}, {1, -3, 3, -1}};
    size_t stride = stride_of(e, axis), count = 0, offset[4];
    double sum = 0;
    for (size_t k = 0; k < planes; k++)
        offset[k] = (first + k * step) % e->side[axis] * stride;
    for (size_t start = 0; start < e->points; start += stride * e->side[axis])
        for (size_t p = start; p < start + stride; p++)
            for (int c = 0; c < 3; c++) {
                double value = 0;
                for (size_t k = 0; k < planes; k++)
                    value += WEIGHT[planes][k] * e->value[p + offset[k]][c];
                sum += isnan(value) ? 0 : value * value;
                count += !isnan(value);
            }
    return sum / (double)count;
}

static double size(const excerpt_t *e, int axis, size_t plane)
{
    return difference(e, axis, 1, plane, 0);
}

static double jump(const excerpt_t *e, int axis, size_t from, size_t to)
{
    return difference(e, axis, 2, from, to + e->side[axis] - from);
}

/* The largest such difference of planes that are neighbours in the field. */
static double largest_inside(const excerpt_t *e, int axis, size_t planes)
{
    double largest = 0;
    for (size_t k = 0; k + planes <= e->side[axis]; k++)
        if (e->index[axis][k + planes - 1] == e->index[axis][k] + planes - 1)
            largest = fmax(largest, difference(e, axis, planes, k, 1));
    return largest;
}

/* End planes are also equal between walls at rest, and where a field is its own mirror image, as
 * the Taylor-Green vortex on cell centres is along one axis. The ends of a line are single points,
 * which may be equal by chance. */
void excerpt_find_repeats(size_t repeats[3], const excerpt_t *e, bool expected)
{
    int dimension = geometry_dimension(e->side);
    bool mirrored[3] = {0};
    for (int a = 0; a < 3; a++) {
        size_t last = e->side[a] - 1;
        repeats[a] = 0;
        if (last < 2 || dimension == 1)
            continue;
        double tolerance = (expected ? SAME_PLANE_IF_EXPECTED : SAME_PLANE) * jump(e, a, 0, 1);
        repeats[a] = size(e, a, 0) != 0 && jump(e, a, 0, last) <= tolerance;
        mirrored[a] = jump(e, a, 1, last - 1) <= tolerance;
    }
    if (repeats[0] + repeats[1] + repeats[2] < (size_t)dimension)
        for (int a = 0; a < 3; a++)
            repeats[a] &= !mirrored[a];
}

/* A field whose own period is so short also repeats at its start. */
size_t excerpt_count_ghosts(const excerpt_t *e, int axis)
{
    size_t side = e->side[axis];
    double tolerance =
        side > 1 && geometry_dimension(e->side) > 1 ? SAME_PLANE * jump(e, axis, 0, 1) : 0;
    for (size_t ghosts = 2; ghosts < EXCERPT_RUN && 2 * ghosts < side && tolerance > 0; ghosts++) {
        size_t same = 0;
        while (same < ghosts && jump(e, axis, same, side - ghosts + same) <= tolerance)
            same++;
        if (same == ghosts && jump(e, axis, 0, ghosts) > tolerance)
            return ghosts;
    }
    return 0;
}

/* It is 0 for planes that are the same, and 1 for those that are unrelated. */
static double relative_jump(const excerpt_t *e, int axis, size_t from, size_t to)
{
    return jump(e, axis, from, to) / (size(e, axis, from) + size(e, axis, to));
}

/* Whether the ends of an axis join as smoothly as its other points do. A plane or a line has too
 * few points on its faces for the size of their jump to tell. */
static bool joins_smoothly(const excerpt_t *e, int axis)
{
    size_t count = e->side[axis];
    return count > 3 && e->index[axis][count - 1] < LONGEST_PERIODIC_LINE &&
           difference(e, axis, 4, count - 2, 1) <=
               2 * JUMP_OVER_NEXT_STEPS * largest_inside(e, axis, 4);
}

bool excerpt_is_periodic(const excerpt_t *e, int axis)
{
    size_t last = e->side[axis] - 1;
    int dimension = geometry_dimension(e->side);
    if (last == 0)
        return true;
    /* Planes and lines with gaps were measured, and their edges are often masked. */
    if ((dimension < 3 && e->has_gaps) || (dimension == 1 && !joins_smoothly(e, axis)))
        return false;
    double across = jump(e, axis, last, 0), face = size(e, axis, 0);
    double next = (jump(e, axis, 0, 1) + jump(e, axis, last - 1, last)) / 2;
    if (face == 0)
        return next == 0 && across == 0;
    if (across <= JUMP_OVER_NEXT_STEPS * next + NEGLIGIBLE * NEGLIGIBLE * face)
        return true;
    /* In a plane, one spurious vector makes a large step inside. */
    if (dimension == 2 && across > MOST_JUMP_OF_PLANE * next)
        return false;
    if (dimension < 3 && joins_smoothly(e, axis))
        return true;
    /* A patchy field has large steps inside too, but only its faces are unrelated. */
    bool unrelated = fabs(relative_jump(e, axis, last, 0) - 1) < UNRELATED_WITHIN &&
                     relative_jump(e, axis, 0, 1) + relative_jump(e, axis, last - 1, last) < 1;
    return !unrelated && across <= JUMP_OVER_LARGEST_STEP * largest_inside(e, axis, 2);
}

/* The term of an axis at a point, or NaN if it lacks its neighbours. A staggered component is
 * differenced across its own cell. Lengths are in the first spacing. */
static double slope(double *background, const excerpt_t *e, size_t point, size_t k, int a,
                    const geometry_t *g, unsigned components)
{
    if (e->side[a] > 1 &&
        (k == 0 || k + 1 == e->side[a] || e->index[a][k + 1] - e->index[a][k - 1] != 2))
        return NAN;
    if (e->side[a] == 1 || !(components >> g->direction[a] & 1))
        return 0;
    size_t ahead = g->stagger[a] <= 0, behind = g->stagger[a] >= 0, at = e->index[a][k];
    const double *after = e->value[point + ahead * stride_of(e, a)], *x = g->position[a];
    const double *before = e->value[point - behind * stride_of(e, a)];
    double step = x ? (x[at + 1] - x[at - 1]) / 2 : g->spacing[a];
    int own = place_among(components, g->direction[a]);
    for (int c = 0; c < 3; c++)
        *background += (after[c] - before[c]) * (after[c] - before[c]);
    return g->spacing[0] / step * (after[own] - before[own]) * (ahead && behind ? 1 : 2);
}

double excerpt_divergence(const excerpt_t *e, const geometry_t *geometry, unsigned components)
{
    double of_sum = 0, of_terms = 0;
    size_t count = 0, at[3] = {0};
    for (size_t p = 0; p < e->points; p++) {
        double sum = 0, squares = 0, background = 0;
        for (int a = 0; a < 3; a++) {
            double term = geometry ? slope(&background, e, p, at[a], a, geometry, components)
                                   : e->value[p][a];
            sum += term;
            squares += term * term;
        }
        if (!isnan(sum + background)) {
            of_sum += sum * sum;
            of_terms += squares + NEGLIGIBLE * background;
            count++;
        }
        for (int a = 2; a >= 0 && ++at[a] == e->side[a]; a--)
            at[a] = 0;
    }
    return count >= FEWEST_POINTS && of_terms > 0 ? sqrt(of_sum / of_terms) : 1;
}
