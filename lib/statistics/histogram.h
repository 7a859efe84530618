/* A histogram counts samples in cells, and may also sum some quantities in each.
 *
 * The cells are the bins of one axis, the pairs of bins of two, or with no axis the snapshots.
 * Counts and sums are the same to the bit in whatever order the samples come. */
#ifndef VGM_STATISTICS_HISTOGRAM_H
#define VGM_STATISTICS_HISTOGRAM_H

#include "data/dataset.h"

enum { MOST_BINS = 10000, JOINT_AXES = 2 };

/* Of equal width. Each has its lower edge, and the last its upper one too, as in NumPy. */
typedef struct {
    double low, high;
    size_t count;
} bins_t;

static inline double bins_width(const bins_t *bins)
{
    return (bins->high - bins->low) / (double)bins->count;
}

static inline double bins_edge(const bins_t *bins, size_t k)
{
    return k == bins->count ? bins->high : bins->low + (double)k * bins_width(bins);
}

static inline double bins_centre(const bins_t *bins, size_t k)
{
    return bins_edge(bins, k) / 2 + bins_edge(bins, k + 1) / 2;
}

/* Zero it, and set the first three. */
typedef struct {
    int axes;
    bins_t bins[JOINT_AXES];
    size_t summed; /* quantities */

    uint64_t samples; /* also those in no cell */
    size_t cells;     /* the second axis runs fastest */
    uint64_t *count;
    struct steady_sum *sum;
    size_t capacity;
} histogram_t;

/* It keeps the first three. */
void histogram_clear(histogram_t *histogram);

/* There is a column of finite values for each axis, and then one for each summed quantity. */
void histogram_add(task_t *task, histogram_t *histogram, const double *const *column, size_t length,
                   size_t snapshot);

/* Adds a batch to the thread's own copies of the histograms. */
typedef void histogram_filler_t(void *data, histogram_t *own, const batch_t *batch, int worker);

/* One pass over the data fills them all. Returns the number of samples left out. */
uint64_t histograms_fill(task_t *task, histogram_t *histogram, size_t count,
                         const dataset_t *dataset, histogram_filler_t *filler, void *data);

/* Gives each member of a team the sums of all their histograms. */
void histograms_share(task_t *task, histogram_t *histogram, size_t count, const team_t *team);

/* The samples that are in no cell. */
uint64_t histogram_outside(const histogram_t *histogram);

/* Per sample of the whole data. */
double histogram_density(const histogram_t *histogram, size_t cell);

/* NaN in an empty cell. */
double histogram_mean(const histogram_t *histogram, size_t cell, size_t quantity);

#endif
