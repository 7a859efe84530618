#include "config.h"

#include "data/probe.h"

#include <math.h>

#include "base/memory.h"

/* These compare mean squares. Two planes are the same if they differ by so little of a step. */
static const double SAME_PLANE = 1e-6, SAME_PLANE_IF_EXPECTED = 1e-4;

/* The jump across periodic faces is about one step, and across the faces of a cutout it is two to
 * four even if the field is very rough and lacks just one plane. A field of a few modes may have
 * its steepest step at the faces, but then has another like it inside. */
static const double JUMP_OVER_NEXT_STEPS = 1.5, JUMP_OVER_LARGEST_STEP = 1.1;

/* Terms that are so small a share of the whole gradient are rounding errors. */
static const double NEGLIGIBLE = 1e-8;

enum { FEWEST_POINTS = 27 };

static size_t count_points(const probe_t *probe)
{
    return probe->side[0] * probe->side[1] * probe->side[2];
}

static size_t stride_of(const probe_t *probe, int axis)
{
    return axis == 2 ? 1 : axis == 1 ? probe->side[2] : probe->side[1] * probe->side[2];
}

static void read_run(probe_t *probe, const window_t *window, double *const rows[3], size_t i,
                     size_t first)
{
    size_t count = FLINT_MIN(PROBE_RUN, probe->side[1] - first), length = window->view.side[2];
    probe->finite &=
        window_read_rows(window, rows, probe->index[0][i], probe->index[1][first], count);
    double(*point)[3] = probe->value + i * stride_of(probe, 0) + first * stride_of(probe, 1);
    for (size_t j = 0; j < count; j++)
        for (size_t k = 0; k < probe->side[2]; k++, point++)
            for (int c = 0; c < 3; c++) {
                double value = rows[c][j * length + probe->index[2][k]];
                (*point)[c] = isfinite(value) ? value : NAN;
            }
}

/* Squares then neither overflow nor vanish, whatever the units. */
static void normalise(probe_t *probe)
{
    double largest = 0;
    for (size_t p = 0; p < count_points(probe); p++)
        for (int c = 0; c < 3; c++)
            if (fabs(probe->value[p][c]) > largest)
                largest = fabs(probe->value[p][c]);
    for (size_t p = 0; p < count_points(probe) && largest > 0; p++)
        for (int c = 0; c < 3; c++)
            probe->value[p][c] /= largest;
}

bool probe_init(probe_t *probe, const window_t *window)
{
    const size_t *side = window->view.side;
    *probe = (probe_t){.finite = true};
    for (int a = 0; a < 3; a++) {
        probe->side[a] = FLINT_MIN(side[a], PROBE_SIDE);
        for (size_t k = 0; k < probe->side[a]; k++)
            probe->index[a][k] = k + k / PROBE_RUN * (side[a] - probe->side[a]) / 2;
    }
    size_t run = FLINT_MIN(PROBE_RUN, side[1]) * side[2];
    if (!task_reserve(window->task, 3.0 * sizeof(double) * (double)run, "a row of the field"))
        return false;
    probe->value = memory_array(count_points(probe), sizeof *probe->value);
    double *rows = memory_array(3 * run, sizeof *rows);
    for (size_t i = 0; i < probe->side[0] && task_ok(window->task); i++)
        for (size_t j = 0; j < probe->side[1]; j += PROBE_RUN)
            read_run(probe, window, (double *[]){rows, rows + run, rows + 2 * run}, i, j);
    free(rows);
    normalise(probe);
    return task_ok(window->task);
}

void probe_clear(probe_t *probe)
{
    free(probe->value);
}

/* The mean square of plane `a` minus `weight` times plane `b`. */
static double compare_planes(const probe_t *probe, int axis, size_t a, double weight, size_t b)
{
    int outer = axis == 0 ? 1 : 0, inner = axis == 2 ? 1 : 2;
    size_t stride = stride_of(probe, axis), count = 0;
    double sum = 0;
    for (size_t j = 0; j < probe->side[outer]; j++)
        for (size_t k = 0; k < probe->side[inner]; k++) {
            double(*line)[3] =
                probe->value + j * stride_of(probe, outer) + k * stride_of(probe, inner);
            for (int c = 0; c < 3; c++) {
                double difference = line[a * stride][c] - weight * line[b * stride][c];
                if (!isnan(difference)) {
                    sum += difference * difference;
                    count++;
                }
            }
        }
    return sum / (double)count;
}

static double jump(const probe_t *probe, int axis, size_t a, size_t b)
{
    return compare_planes(probe, axis, a, 1, b);
}

/* End planes are also equal between walls at rest, and where a field is its own mirror image, as
 * the Taylor-Green vortex on cell centres is along one axis. */
void probe_find_repeats(bool repeats[3], const probe_t *probe, bool expected)
{
    bool mirrored[3];
    for (int a = 0; a < 3; a++) {
        size_t last = probe->side[a] - 1;
        double tolerance = (expected ? SAME_PLANE_IF_EXPECTED : SAME_PLANE) * jump(probe, a, 0, 1);
        bool wall = compare_planes(probe, a, 0, 0, 0) == 0;
        repeats[a] = last > 1 && !wall && jump(probe, a, 0, last) <= tolerance;
        mirrored[a] = jump(probe, a, 1, last - 1) <= tolerance;
    }
    if (!(repeats[0] && repeats[1] && repeats[2]))
        for (int a = 0; a < 3; a++)
            repeats[a] &= !mirrored[a];
}

bool probe_is_periodic(const probe_t *probe, int axis)
{
    size_t last = probe->side[axis] - 1;
    double across = jump(probe, axis, last, 0), size = compare_planes(probe, axis, 0, 0, 0);
    double next = (jump(probe, axis, 0, 1) + jump(probe, axis, last - 1, last)) / 2;
    if (size == 0)
        return next == 0 && across == 0;
    if (across <= JUMP_OVER_NEXT_STEPS * next + NEGLIGIBLE * NEGLIGIBLE * size)
        return true;
    for (size_t k = 0; k < last; k++)
        if (probe->index[axis][k + 1] == probe->index[axis][k] + 1 &&
            across <= JUMP_OVER_LARGEST_STEP * jump(probe, axis, k, k + 1))
            return true;
    return false;
}

typedef struct {
    double of_sum, of_terms;
    size_t count;
} squares_t;

static void add_terms(squares_t *squares, const double term[3], double background)
{
    double sum = term[0] + term[1] + term[2];
    if (isnan(sum + background))
        return;
    squares->of_sum += sum * sum;
    squares->of_terms +=
        term[0] * term[0] + term[1] * term[1] + term[2] * term[2] + NEGLIGIBLE * background;
    squares->count++;
}

static double relative_sum(const squares_t *squares)
{
    bool enough = squares->count >= FEWEST_POINTS && squares->of_terms > 0;
    return enough ? sqrt(squares->of_sum / squares->of_terms) : 1;
}

static bool has_neighbours(const probe_t *probe, int axis, size_t k)
{
    return probe->index[axis][k + 1] - probe->index[axis][k - 1] == 2;
}

static void add_divergence(squares_t *squares, const probe_t *probe, size_t point,
                           const int direction[3], const double weight[3])
{
    double term[3], background = 0;
    for (int a = 0; a < 3; a++) {
        const double *after = probe->value[point + stride_of(probe, a)];
        const double *before = probe->value[point - stride_of(probe, a)];
        term[a] = weight[a] * (after[direction[a]] - before[direction[a]]);
        for (int c = 0; c < 3; c++)
            background += (after[c] - before[c]) * (after[c] - before[c]);
    }
    add_terms(squares, term, background);
}

double probe_divergence(const probe_t *probe, const int direction[3], const double spacing[3])
{
    const double weight[3] = {1, spacing[0] / spacing[1], spacing[0] / spacing[2]};
    squares_t squares = {0};
    for (size_t i = 1; i + 1 < probe->side[0]; i++)
        for (size_t j = 1; j + 1 < probe->side[1]; j++)
            for (size_t k = 1; k + 1 < probe->side[2]; k++)
                if (has_neighbours(probe, 0, i) && has_neighbours(probe, 1, j) &&
                    has_neighbours(probe, 2, k))
                    add_divergence(&squares, probe, (i * probe->side[1] + j) * probe->side[2] + k,
                                   direction, weight);
    return relative_sum(&squares);
}

double probe_trace(const probe_t *probe)
{
    squares_t squares = {0};
    for (size_t p = 0; p < count_points(probe); p++)
        add_terms(&squares, probe->value[p], 0);
    return relative_sum(&squares);
}
