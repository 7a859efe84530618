/* A chosen range runs from the least sample to the greatest, rounded outwards. But a few far
 * samples, as a quotient has, would squeeze all others into one bin. So the range ends at a few
 * times the width of the central 98%, which a coarse count by magnitude finds in the same pass. */
#include "config.h"

#include "statistics/distribution.h"

#include <float.h>

#include "base/memory.h"
#include "statistics/columns.h"

/* A class has the doubles with one sign, exponent and first two bits of the fraction. */
enum { CLASS_BITS = 14, CLASSES = 1 << CLASS_BITS, TAIL_SHARE = 100, MOST_WIDTHS = 5 };

typedef struct {
    double least, greatest;
    uint64_t count[CLASSES];
} extent_t;

typedef struct {
    task_t *task;
    graph_t graph;
    int *result;
    size_t results;
    int axes;
    columns_t **columns; /* of each worker */
    extent_t *extent;    /* of each worker and axis */
} survey_t;

static const double *const *evaluate(const survey_t *survey, const batch_t *batch, int worker)
{
    if (!survey->columns[worker])
        survey->columns[worker] = columns_new(&survey->graph, survey->result, survey->results);
    return columns_evaluate(survey->task, survey->columns[worker], batch);
}

static void end_pass(const survey_t *survey)
{
    for (int worker = 0; worker < survey->task->threads; worker++) {
        columns_free(survey->columns[worker]);
        survey->columns[worker] = NULL;
    }
}

/* In the order of the numbers. */
static size_t class_of(double x)
{
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    return (size_t)((bits ^ (-(bits >> 63) | UINT64_C(1) << 63)) >> (64 - CLASS_BITS));
}

static double start_of_class(size_t class)
{
    uint64_t key = (uint64_t) class << (64 - CLASS_BITS);
    uint64_t bits = key >> 63 ? key ^ UINT64_C(1) << 63 : ~key;
    double x;
    memcpy(&x, &bits, sizeof x);
    return x;
}

static void extend(void *data, batch_t *batch, int worker)
{
    const survey_t *survey = data;
    const double *const *column = evaluate(survey, batch, worker);
    for (int axis = 0; column && axis < survey->axes; axis++) {
        extent_t *extent = survey->extent + worker * survey->axes + axis;
        for (const double *x = column[axis]; x < column[axis] + batch->count; x++) {
            extent->least = FLINT_MIN(extent->least, *x);
            extent->greatest = FLINT_MAX(extent->greatest, *x);
            extent->count[class_of(*x)]++;
        }
    }
}

/* Divides by a power of ten, or multiplies by its inverse, whichever is exact. */
static double shift_decimal(double x, int places)
{
    return places < 0 ? x / pow(10, -places) : x * pow(10, places);
}

static void choose_range(bins_t *bins, const extent_t *extent)
{
    uint64_t samples = 0;
    for (size_t k = 0; k < CLASSES; k++)
        samples += extent->count[k];
    if (samples == 0) {
        *bins = (bins_t){0, 1, bins->count};
        return;
    }
    size_t first = 0, last = CLASSES - 1;
    for (uint64_t below = 0; (below += extent->count[first]) <= samples / TAIL_SHARE;)
        first++;
    for (uint64_t above = 0; (above += extent->count[last]) <= samples / TAIL_SHARE;)
        last--;
    double from = start_of_class(first), to = start_of_class(last + 1);
    /* Where nearly all samples are 0, the others are what there is to see. */
    double margin = to - from < DBL_MIN ? INFINITY : MOST_WIDTHS * (to - from);
    double low = fmax(extent->least, from - margin), high = fmin(extent->greatest, to + margin);
    if (high - low <= 1e-10 * fabs(high)) {
        double half = fmax(1, fabs(high)) / 2;
        low -= half;
        high += half;
    }
    int places = 1 - (int)fmax(-300, fmin(300, floor(log10(high - low))));
    bins->low = fmin(low, shift_decimal(floor(shift_decimal(low, places)), -places)) + 0.0;
    bins->high = fmax(high, shift_decimal(ceil(shift_decimal(high, places)), -places)) + 0.0;
}

static bool has_range(const bins_t *bins)
{
    return bins->low < bins->high;
}

static void choose_ranges(survey_t *survey, bins_t *bins, const dataset_t *dataset)
{
    size_t axes = (size_t)survey->axes, count = axes * (size_t)survey->task->threads;
    if (!task_reserve(survey->task, (double)(count * sizeof(extent_t)), "choosing a range"))
        return;
    extent_t *extent = survey->extent = memory_array(count, sizeof *extent);
    for (size_t k = 0; k < count; k++)
        extent[k].greatest = -(extent[k].least = INFINITY);
    survey->results = axes;
    dataset_stream(survey->task, dataset, &(sink_t){extend, survey});
    end_pass(survey);
    for (size_t k = axes; k < count; k++) {
        extent_t *whole = extent + k % axes;
        whole->least = fmin(whole->least, extent[k].least);
        whole->greatest = fmax(whole->greatest, extent[k].greatest);
        for (size_t i = 0; i < CLASSES; i++)
            whole->count[i] += extent[k].count[i];
    }
    for (size_t k = 0; k < axes; k++)
        if (!has_range(bins + k))
            choose_range(bins + k, extent + k);
    free(extent);
}

static bool allow_bins(task_t *task, const histogram_t *histogram)
{
    double area = 1;
    for (const bins_t *bins = histogram->bins; bins < histogram->bins + histogram->axes; bins++) {
        double width = bins_width(bins);
        area *= width;
        if (!(width > 1e-300 && width < 1e300 && area > 1e-300 && area < 1e300))
            task_fail(task,
                      "the bins are too %s for the range of a double\n"
                      "multiply the quantity by a constant",
                      width < 1 ? "narrow" : "wide");
        else if (width < 16 * DBL_EPSILON * fmax(fabs(bins->low), fabs(bins->high)))
            task_fail(task, "the bins are too narrow to tell their edges apart\n"
                            "take fewer, or a wider range");
    }
    return task_ok(task);
}

static void fill(void *data, histogram_t *own, const batch_t *batch, int worker)
{
    const survey_t *survey = data;
    const double *const *column = evaluate(survey, batch, worker);
    if (column)
        histogram_add(survey->task, own, column, batch->count, batch->snapshot);
}

uint64_t distribution_measure(engine_t *engine, histogram_t *histogram, const dataset_t *dataset,
                              const expr_t *quantity)
{
    task_t *task = engine->task;
    size_t count = (size_t)histogram->axes + histogram->summed;
    survey_t survey = {.task = task,
                       .graph.components = *dataset_components(dataset),
                       .result = memory_array(count, sizeof(int)),
                       .axes = histogram->axes,
                       .columns = memory_array((size_t)task->threads, sizeof(columns_t *))};
    bool is_open = false;
    uint64_t skipped = 0;
    for (size_t k = 0; k < count && task_ok(task); k++)
        survey.result[k] = graph_quantity(engine, &survey.graph, quantity + k);
    for (int axis = 0; axis < histogram->axes; axis++)
        is_open |= !has_range(histogram->bins + axis);
    if (task_reserve(task, task->threads * columns_size(&survey.graph, count), "this quantity") &&
        is_open)
        choose_ranges(&survey, histogram->bins, dataset);
    survey.results = count;
    if (allow_bins(task, histogram))
        skipped = histograms_fill(task, histogram, 1, dataset, fill, &survey);
    end_pass(&survey);
    free(survey.columns);
    free(survey.result);
    graph_clear(&survey.graph);
    return skipped;
}
