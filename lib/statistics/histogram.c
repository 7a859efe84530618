/* Floating-point sums depend on their order, so these are kept in integers. The exponents of a
 * double fall into fixed ranges of 32, and a term's mantissa is added exactly to the integer of its
 * range. Only the highest few ranges are kept. A term below them is less than 2^-96 of the largest,
 * and it is dropped whole whether it comes before that one or after. */
#include "config.h"

#include "statistics/histogram.h"

#include <float.h>
#include <math.h>

#include "base/memory.h"

enum { RANGE_BITS = 32, RANGES = 4, FRACTION_BITS = DBL_MANT_DIG - 1 };

/* An integer of 128 bits in two's complement, which has room for 2^43 terms. */
typedef struct {
    uint64_t low, high;
} long_integer_t;

typedef struct steady_sum {
    long_integer_t range[RANGES]; /* downwards from `top` */
    int64_t top;
} steady_sum_t;

static void add_to_range(steady_sum_t *sum, int64_t range, long_integer_t term)
{
    if (range > sum->top) {
        for (int64_t k = RANGES, shift = range - sum->top; k-- > 0;)
            sum->range[k] = k >= shift ? sum->range[k - shift] : (long_integer_t){0};
        sum->top = range;
    }
    if (sum->top - range < RANGES) {
        long_integer_t *total = sum->range + (sum->top - range);
        total->low += term.low;
        total->high += term.high + (total->low < term.low);
    }
}

static void steady_add(steady_sum_t *sum, double x)
{
    const uint64_t one = UINT64_C(1) << FRACTION_BITS;
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    uint64_t exponent = bits << 1 >> (FRACTION_BITS + 1), negative = bits >> 63;
    uint64_t mantissa = (bits & (one - 1)) | (exponent ? one : 0);
    exponent += exponent == 0;
    uint64_t shift = exponent % RANGE_BITS, low = mantissa << shift;
    uint64_t high = mantissa >> 1 >> (63 - shift);
    add_to_range(sum, (int64_t)(exponent / RANGE_BITS),
                 (long_integer_t){(low ^ -negative) + negative,
                                  (high ^ -negative) + (negative & (low == 0))});
}

static double steady_mean(const steady_sum_t *sum, uint64_t count)
{
    MPFR_DECL_INIT(total, 128 + RANGES * RANGE_BITS);
    MPFR_DECL_INIT(part, 128);
    mpfr_set_zero(total, 1);
    for (int k = 0; k < RANGES; k++) {
        mpfr_set_si_2exp(part, (long)sum->range[k].high, 64, MPFR_RNDN);
        mpfr_add_ui(part, part, sum->range[k].low, MPFR_RNDN);
        mpfr_mul_2si(part, part, (sum->top - k) * RANGE_BITS - (DBL_MAX_EXP - 1) - FRACTION_BITS,
                     MPFR_RNDN);
        mpfr_add(total, total, part, MPFR_RNDN);
    }
    mpfr_div_ui(total, total, count, MPFR_RNDN);
    return mpfr_get_d(total, MPFR_RNDN);
}

void histogram_clear(histogram_t *histogram)
{
    free(histogram->count);
    free(histogram->sum);
    histogram->count = NULL;
    histogram->sum = NULL;
    histogram->samples = histogram->cells = histogram->capacity = 0;
}

static size_t sum_bytes(const histogram_t *histogram, size_t cells)
{
    return cells * histogram->summed * sizeof(steady_sum_t);
}

static bool extend(task_t *task, histogram_t *histogram, size_t cells)
{
    size_t had = histogram->capacity;
    if (cells > had) {
        size_t capacity = FLINT_MAX(cells, 2 * had);
        size_t counts = capacity * sizeof *histogram->count, sums = sum_bytes(histogram, capacity);
        if (!task_reserve(task, (double)(counts + sums), "the histogram"))
            return false;
        histogram->count = memory_resize(histogram->count, counts);
        histogram->sum = memory_resize(histogram->sum, sums + 1);
        memset(histogram->count + had, 0, (capacity - had) * sizeof *histogram->count);
        memset(histogram->sum + had * histogram->summed, 0, sum_bytes(histogram, capacity - had));
        histogram->capacity = capacity;
    }
    histogram->cells = FLINT_MAX(histogram->cells, cells);
    return true;
}

/* Appends an axis to the number of each sample's cell, or makes that negative. */
static void locate(long *cell, const bins_t *bins, const double *x, size_t length)
{
    const double low = bins->low, high = bins->high, width = bins_width(bins), inverse = 1 / width;
    const long last = (long)bins->count - 1;
    for (size_t n = 0; n < length; n++) {
        if (!(x[n] >= low && x[n] <= high)) {
            cell[n] = -1;
            continue;
        }
        /* The quotient is rounded, so the edges have the last word. */
        long k = FLINT_MIN((long)((x[n] - low) * inverse), last);
        k -= x[n] < low + (double)k * width;
        k += k < last && x[n] >= low + (double)(k + 1) * width;
        cell[n] = cell[n] * (last + 1) + k;
    }
}

static size_t cells_of_axes(const histogram_t *histogram)
{
    return histogram->axes == 0
               ? 0
               : histogram->bins[0].count * (histogram->axes > 1 ? histogram->bins[1].count : 1);
}

void histogram_add(task_t *task, histogram_t *histogram, const double *const *column, size_t length,
                   size_t snapshot)
{
    long cell[BATCH_SAMPLES];
    if (!extend(task, histogram, histogram->axes ? cells_of_axes(histogram) : snapshot + 1))
        return;
    histogram->samples += length;
    for (size_t n = 0; n < length; n++)
        cell[n] = histogram->axes ? 0 : (long)snapshot;
    for (int axis = 0; axis < histogram->axes; axis++)
        locate(cell, histogram->bins + axis, *column++, length);
    for (size_t n = 0; n < length; n++) {
        if (cell[n] < 0)
            continue;
        histogram->count[cell[n]]++;
        for (size_t k = 0; k < histogram->summed; k++)
            steady_add(histogram->sum + (size_t)cell[n] * histogram->summed + k, column[k][n]);
    }
}

static void merge(task_t *task, histogram_t *histogram, const histogram_t *other)
{
    if (!extend(task, histogram, FLINT_MAX(other->cells, cells_of_axes(histogram))))
        return;
    histogram->samples += other->samples;
    for (size_t cell = 0; cell < other->cells; cell++)
        histogram->count[cell] += other->count[cell];
    for (size_t i = 0; i < other->cells * other->summed; i++)
        for (int k = 0; k < RANGES; k++)
            add_to_range(histogram->sum + i, other->sum[i].top - k, other->sum[i].range[k]);
}

static histogram_t empty_like(const histogram_t *histogram)
{
    return (histogram_t){.axes = histogram->axes,
                         .bins = {histogram->bins[0], histogram->bins[1]},
                         .summed = histogram->summed};
}

typedef struct {
    task_t *task;
    histogram_t *own; /* so many for each worker */
    size_t count;
    histogram_filler_t *filler;
    void *data;
} filling_t;

static void take_batch(void *data, batch_t *batch, int worker)
{
    const filling_t *filling = data;
    if (batch->count > 0 && task_ok(filling->task))
        filling->filler(filling->data, filling->own + (size_t)worker * filling->count, batch,
                        worker);
}

uint64_t histograms_fill(task_t *task, histogram_t *histogram, size_t count,
                         const dataset_t *dataset, histogram_filler_t *filler, void *data)
{
    size_t copies = count * (size_t)task->threads;
    filling_t filling = {task, memory_array(copies, sizeof *histogram), count, filler, data};
    for (size_t k = 0; k < copies; k++)
        filling.own[k] = empty_like(histogram + k % count);
    uint64_t skipped = dataset_stream(task, dataset, &(sink_t){take_batch, &filling});
    for (size_t k = 0; k < copies; k++) {
        merge(task, histogram + k % count, filling.own + k);
        histogram_clear(filling.own + k);
    }
    free(filling.own);
    return skipped;
}

static void pack(text_t *out, const histogram_t *histogram)
{
    const uint64_t head[] = {histogram->samples, histogram->cells};
    text_add_bytes(out, (const char *)head, sizeof head);
    if (histogram->cells > 0) {
        text_add_bytes(out, (const char *)histogram->count, histogram->cells * sizeof(uint64_t));
        text_add_bytes(out, (const char *)histogram->sum, sum_bytes(histogram, histogram->cells));
    }
}

/* Every piece is a whole number of words, and so stays aligned. Returns the end of its bytes. */
static char *merge_packed(task_t *task, histogram_t *histogram, char *bytes)
{
    uint64_t *word = (void *)bytes;
    histogram_t other = empty_like(histogram);
    other.samples = word[0];
    other.cells = word[1];
    other.count = word + 2;
    other.sum = (void *)(other.count + other.cells);
    merge(task, histogram, &other);
    return (char *)other.sum + sum_bytes(histogram, other.cells);
}

void histograms_share(task_t *task, histogram_t *histogram, size_t count, const team_t *team)
{
    text_t bytes = {0};
    for (size_t k = 0; k < count; k++) {
        pack(&bytes, histogram + k);
        histogram_clear(histogram + k);
    }
    if (team->gather(task, &bytes))
        for (char *at = bytes.data; at < bytes.data + bytes.length;)
            for (size_t k = 0; k < count; k++)
                at = merge_packed(task, histogram + k, at);
    text_clear(&bytes);
}

uint64_t histogram_outside(const histogram_t *histogram)
{
    uint64_t outside = histogram->samples;
    for (size_t cell = 0; cell < histogram->cells; cell++)
        outside -= histogram->count[cell];
    return outside;
}

double histogram_density(const histogram_t *histogram, size_t cell)
{
    double density = (double)histogram->count[cell] / (double)histogram->samples;
    for (int axis = 0; axis < histogram->axes; axis++)
        density /= bins_width(histogram->bins + axis);
    return density;
}

double histogram_mean(const histogram_t *histogram, size_t cell, size_t quantity)
{
    uint64_t count = histogram->count[cell];
    return count ? steady_mean(histogram->sum + cell * histogram->summed + quantity, count) : NAN;
}
