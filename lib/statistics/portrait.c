/* If the flow has a symmetry, a sample is as likely as any turn of it. So the distribution that the
 * symmetry predicts for an entry is that of the same entry of R A R^T, with R drawn from the group.
 * Its moments are the formulas of the report, at all orders at once.
 *
 * The turns are a table that covers the group evenly. A sample takes a few in a row, from a place
 * that a hash of its own bits chooses, so that the result does not depend on the order of the
 * samples. Where some entries were not measured, only turns that need none of them are used. */
#include "config.h"

#include "statistics/portrait.h"

#include <math.h>

#include "base/memory.h"
#include "statistics/eigen.h"

enum { ENTRIES = 9, TURN_BITS = 12, TURNS = 1 << TURN_BITS };

/* A sample takes more turns where there are few samples. */
enum { WANTED_DRAWS = 1 << 21, LEAST_DRAWS = 2, MOST_DRAWS = 64 };

/* In the entry's unit. They are fine enough to be merged to whatever width the data then suit. */
static const bins_t ENTRY_BINS = {-128, 128, 16384};
static const bins_t COSINE_BINS = {0, 1, 20};

/* An entry of the turned matrix is the sum of the entries with these weights. */
typedef double weights_t[ENTRIES];

typedef struct {
    task_t *task;
    const portrait_t *portrait;
    weights_t *table[DIRECTIONS];
    size_t draws;
    bool has_series; /* of snapshots */
} sampler_t;

static double fraction(double x)
{
    return x - floor(x);
}

/* Shoemake's uniform rotation, at the k-th point of an additive sequence in the unit cube. */
static void turn_freely(double r[3][3], int k)
{
    const double ratio = 1.2207440846057595; /* x^4 = x + 1 */
    double u = fraction(0.5 + k / ratio), a = 2 * M_PI * fraction(k / (ratio * ratio));
    double b = 2 * M_PI * fraction(k / (ratio * ratio * ratio));
    double w = sqrt(u) * cos(b),
           v[] = {sqrt(1 - u) * sin(a), sqrt(1 - u) * cos(a), sqrt(u) * sin(b)};
    for (int i = 0; i < 3; i++) {
        int j = (i + 1) % 3, l = (i + 2) % 3;
        r[i][i] = 2 * (w * w + v[i] * v[i]) - 1;
        r[i][j] = 2 * (v[i] * v[j] - w * v[l]);
        r[j][i] = 2 * (v[i] * v[j] + w * v[l]);
    }
}

static void turn_about(double r[3][3], turns_t turns, int k)
{
    const double golden = 0.6180339887498949;
    int i = (turns.axis + 1) % 3, j = (turns.axis + 2) % 3;
    double angle = 2 * M_PI * fraction(k * golden), sign = k % 2 ? -1 : 1;
    double c = turns.kind == TURNS_HALF ? sign : cos(angle);
    double s = turns.kind == TURNS_HALF ? 0 : sin(angle), mirror = turns.mirrors ? sign : 1;
    r[turns.axis][turns.axis] = 1;
    r[i][i] = c;
    r[i][j] = -s;
    r[j][i] = mirror * s;
    r[j][j] = mirror * c;
}

static void find_weights(weights_t weights, turns_t turns, int entry, int k)
{
    double r[3][3] = {{0}};
    if (turns.kind == TURNS_ALL)
        turn_freely(r, k);
    else
        turn_about(r, turns, k);
    for (int i = 0; i < ENTRIES; i++)
        weights[i] = r[entry / 3][i / 3] * r[entry % 3][i % 3];
}

/* Whether the turns change the entry, and take only what is held. One of them tells. */
static bool serves(turns_t turns, int entry, unsigned held)
{
    weights_t weights;
    find_weights(weights, turns, entry, 1);
    for (int i = 0; i < ENTRIES; i++)
        if (weights[i] != 0 && !(held >> i & 1))
            return false;
    return weights[entry] != 1;
}

/* On a matrix, a mirror acts as the half turn about its normal. So isotropy has them all. */
static turns_t choose_turns(symmetry_t symmetry, int entry, unsigned held)
{
    bool is_isotropic = symmetry_is_isotropic(symmetry), mirrors = is_isotropic || symmetry.mirrors;
    int own_axis = symmetry.dimension == 2 ? 2 : symmetry.axis - 1;
    turns_t turns = {.kind = TURNS_ALL};
    if (is_isotropic && serves(turns, entry, held))
        return turns;
    for (int k = 0; k < 6 && symmetry.rotations; k++) {
        bool is_half = k >= 3;
        turns = (turns_t){is_half ? TURNS_HALF : TURNS_ABOUT_AXIS, 2 - k % 3, mirrors && !is_half};
        if ((is_isotropic || turns.axis == own_axis || (is_half && mirrors)) &&
            serves(turns, entry, held))
            return turns;
    }
    return (turns_t){0};
}

static const comparison_t *mean_square_of(const report_t *report, int entry)
{
    entry_name_t name = held_entry_name(COMPONENTS_OF_A.tensor, entry);
    for (size_t k = 0; k < report->entries; k++)
        if (strcmp(report->entry[k].string, name.string) == 0)
            return report->mean_square + k;
    return NULL;
}

static double root_if_usable(long double square)
{
    long double root = sqrtl(square);
    return root > 1e-300 && root < 1e300 ? (double)root : 0;
}

/* The first entry of the direction that has a prediction, or else the first at all. */
static shown_entry_t choose_entry(const report_t *report, direction_t direction, unsigned held)
{
    static const int ORDER[] = {0, 4, 8, 3, 1, 6, 2, 7, 5};
    shown_entry_t best = {.entry = NO_ENTRY};
    for (const int *entry = ORDER; entry < ORDER + ENTRIES && !best.turns.kind; entry++) {
        const comparison_t *square = mean_square_of(report, *entry);
        if (!square || (*entry % 4 == 0) != (direction == LONGITUDINAL))
            continue;
        shown_entry_t shown = {*entry, root_if_usable(fmaxl(square->measured, square->predicted)),
                               choose_turns(report->symmetry, *entry, held)};
        if (shown.unit > 0 && (best.entry == NO_ENTRY || shown.turns.kind))
            best = shown;
    }
    return best;
}

static void plan(portrait_t *portrait, const report_t *report, unsigned held)
{
    long double square = 0;
    for (int entry = 0; entry < ENTRIES; entry++)
        square += mean_square_of(report, entry) ? mean_square_of(report, entry)->measured : NAN;
    portrait->norm = report->symmetry.dimension == 3 ? root_if_usable(square) : 0;
    portrait->samples = report->samples;
    size_t side = report->samples < 10000 ? 25 : report->samples < 1000000 ? 61 : 101;
    portrait->histogram[PORTRAIT_PLANE] =
        (histogram_t){.axes = 2, .bins = {{-0.6, 0.6, side}, {-1.5, 2, side}}};
    for (int k = 0; k < 3; k++)
        portrait->histogram[PORTRAIT_ALIGNMENT + k] =
            (histogram_t){.axes = 1, .bins = {COSINE_BINS}};
    for (direction_t d = 0; d < DIRECTIONS; d++) {
        portrait->shown[d] = choose_entry(report, d, held);
        portrait->histogram[PORTRAIT_MEASURED + d] = portrait->histogram[PORTRAIT_PREDICTED + d] =
            (histogram_t){.axes = 1, .bins = {ENTRY_BINS}};
    }
    portrait->histogram[PORTRAIT_SNAPSHOTS].summed = (size_t)DIRECTIONS * POWERS;
}

static void add_column(const sampler_t *sampler, histogram_t *histogram, const double *column,
                       size_t length)
{
    histogram_add(sampler->task, histogram, &column, length, 0);
}

static size_t first_turn(const double *a)
{
    double mixed = 0;
    uint64_t bits;
    for (int i = 0; i < ENTRIES; i++)
        mixed += a[i] * (1 + i * M_1_PI);
    memcpy(&bits, &mixed, sizeof bits);
    bits = (bits ^ bits >> 31) * UINT64_C(0x9e3779b97f4a7c15);
    bits = (bits ^ bits >> 29) * UINT64_C(0xbf58476d1ce4e5b9);
    return (size_t)(bits >> (64 - TURN_BITS));
}

static void read_sample(double *a, const batch_t *batch, size_t n, double factor)
{
    for (int i = 0; i < ENTRIES; i++)
        a[i] = batch->component[i][n] * factor;
}

static void add_turned(const sampler_t *sampler, histogram_t *histogram, const batch_t *batch,
                       direction_t direction)
{
    double column[BATCH_SAMPLES], factor = 1 / sampler->portrait->shown[direction].unit;
    size_t length = 0;
    for (size_t n = 0; n < batch->count; n++) {
        double a[ENTRIES];
        read_sample(a, batch, n, factor);
        for (size_t k = first_turn(a), end = k + sampler->draws; k < end; k++) {
            const double *w = sampler->table[direction][k % TURNS];
            column[length++] = (w[0] * a[0] + w[1] * a[1] + w[2] * a[2]) +
                               (w[3] * a[3] + w[4] * a[4] + w[5] * a[5]) +
                               (w[6] * a[6] + w[7] * a[7] + w[8] * a[8]);
        }
        if (length + sampler->draws > BATCH_SAMPLES || n + 1 == batch->count) {
            add_column(sampler, histogram, column, length);
            length = 0;
        }
    }
}

static void add_entries(const sampler_t *sampler, histogram_t *own, const batch_t *batch)
{
    double x[BATCH_SAMPLES], power[DIRECTIONS][POWERS][BATCH_SAMPLES];
    const double *column[DIRECTIONS * POWERS];
    for (direction_t d = 0; d < DIRECTIONS; d++) {
        const shown_entry_t *shown = sampler->portrait->shown + d;
        for (size_t n = 0; n < batch->count; n++) {
            x[n] = shown->entry == NO_ENTRY ? 0 : batch->component[shown->entry][n] / shown->unit;
            for (int k = 0; k < POWERS; k++)
                power[d][k][n] = x[n] * (k ? power[d][k - 1][n] : x[n]);
        }
        for (int k = 0; k < POWERS; k++)
            column[POWERS * d + k] = power[d][k];
        if (shown->entry != NO_ENTRY)
            add_column(sampler, own + PORTRAIT_MEASURED + d, x, batch->count);
        if (shown->turns.kind)
            add_turned(sampler, own + PORTRAIT_PREDICTED + d, batch, d);
    }
    if (sampler->has_series)
        histogram_add(sampler->task, own + PORTRAIT_SNAPSHOTS, column, batch->count,
                      batch->snapshot);
}

/* Returns false if there is no vorticity, or no strain, beyond rounding. The trace of A is 0. */
static bool find_cosines(double cosine[3], const double *a)
{
    const double omega[] = {a[7] - a[5], a[2] - a[6], a[3] - a[1]}, least = 1e-24;
    double strain[EIGEN_ENTRIES], strain_square = 0, square = 0;
    for (int k = 0; k < EIGEN_ENTRIES; k++) {
        strain[k] = a[3 * EIGEN_ROW[k] + EIGEN_COLUMN[k]] + a[3 * EIGEN_COLUMN[k] + EIGEN_ROW[k]];
        strain_square += strain[k] * strain[k];
    }
    for (int i = 0; i < 3; i++)
        square += omega[i] * omega[i];
    if (square <= least || strain_square <= least)
        return false;
    eigen_t eigen;
    eigen_solve(&eigen, strain, 3);
    for (int k = 0; k < 3; k++) {
        const double *e = eigen.vector[k];
        double found = fabs(omega[0] * e[0] + omega[1] * e[1] + omega[2] * e[2]) / sqrt(square);
        cosine[k] = FLINT_MIN(found, 1);
    }
    return true;
}

static void add_geometry(const sampler_t *sampler, histogram_t *own, const batch_t *batch)
{
    double r[BATCH_SAMPLES], q[BATCH_SAMPLES], cosines[3][BATCH_SAMPLES];
    size_t aligned = 0;
    for (size_t n = 0; n < batch->count; n++) {
        double a[ENTRIES], cosine[3];
        read_sample(a, batch, n, 1 / sampler->portrait->norm);
        double third = (a[0] + a[4] + a[8]) / 3;
        for (int i = 0; i < ENTRIES; i += 4)
            a[i] -= third;
        q[n] = -(a[0] * a[0] + a[4] * a[4] + a[8] * a[8]) / 2 -
               (a[1] * a[3] + a[2] * a[6] + a[5] * a[7]);
        r[n] = a[0] * (a[5] * a[7] - a[4] * a[8]) + a[1] * (a[3] * a[8] - a[5] * a[6]) +
               a[2] * (a[4] * a[6] - a[3] * a[7]);
        if (find_cosines(cosine, a)) {
            for (int k = 0; k < 3; k++)
                cosines[k][aligned] = cosine[k];
            aligned++;
        }
    }
    histogram_add(sampler->task, own + PORTRAIT_PLANE, (const double *[]){r, q}, batch->count, 0);
    for (int k = 0; k < 3; k++)
        add_column(sampler, own + PORTRAIT_ALIGNMENT + k, cosines[k], aligned);
}

static void fill(void *data, histogram_t *own, const batch_t *batch, int worker)
{
    const sampler_t *sampler = data;
    (void)worker;
    add_entries(sampler, own, batch);
    if (sampler->portrait->norm > 0)
        add_geometry(sampler, own, batch);
}

void portrait_init(task_t *task, portrait_t *portrait, const report_t *report,
                   const dataset_t *dataset)
{
    const team_t *team = dataset_team(dataset);
    text_t bytes = {0};
    memset(portrait, 0, sizeof *portrait);
    if (report) {
        plan(portrait, report, dataset_components(dataset)->tensor->entries);
        text_add_bytes(&bytes, (const char *)portrait, sizeof *portrait);
    }
    if (team->members > 1 && task_ok(task) && team->gather(task, &bytes) &&
        bytes.length == sizeof *portrait)
        memcpy(portrait, bytes.data, sizeof *portrait);
    text_clear(&bytes);
    if (!task_ok(task))
        return;
    sampler_t sampler = {
        .task = task,
        .portrait = portrait,
        .has_series = dataset_grid(dataset).snapshots > 1,
        .draws = FLINT_MAX(LEAST_DRAWS,
                           FLINT_MIN(WANTED_DRAWS / portrait->samples / 2 * 2, MOST_DRAWS))};
    for (direction_t d = 0; d < DIRECTIONS; d++) {
        const shown_entry_t *shown = portrait->shown + d;
        sampler.table[d] = memory_array(TURNS, sizeof(weights_t));
        for (int k = 0; k < TURNS && shown->turns.kind; k++)
            find_weights(sampler.table[d][k], shown->turns, shown->entry, k);
    }
    histograms_fill(task, portrait->histogram, PORTRAIT_HISTOGRAMS, dataset, fill, &sampler);
    if (team->members > 1 && task_ok(task))
        histograms_share(task, portrait->histogram, PORTRAIT_HISTOGRAMS, team);
    for (direction_t d = 0; d < DIRECTIONS; d++)
        free(sampler.table[d]);
}

void portrait_clear(portrait_t *portrait)
{
    for (int k = 0; k < PORTRAIT_HISTOGRAMS; k++)
        histogram_clear(portrait->histogram + k);
}
