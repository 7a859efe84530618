#include "config.h"

#include "lang/distribute.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>

#include "base/encoding.h"
#include "base/memory.h"
#include "figure/histogram.h"
#include "format/markup.h"
#include "lang/label.h"
#include "lang/measure.h"
#include "lang/show.h"
#include "poly/function.h"
#include "poly/real.h"
#include "statistics/distribution.h"

enum { PDF_BINS = 100, JOINT_BINS = 64, GIVEN_BINS = 30, MOST_TITLE_BYTES = 72 };

/* A call, as it is read. */
typedef struct {
    call_t *call;
    histogram_t histogram;
    value_t quantities; /* a list: those of the axes, and then the summed ones */
    title_t *title;
    size_t capacity;
    text_t written[2]; /* the first argument, and what is given, as they read back */
} request_t;

static void request_clear(request_t *request)
{
    for (size_t k = 0; k < request->quantities.list->length; k++)
        title_clear(request->title + k);
    free(request->title);
    value_clear(&request->quantities);
    histogram_clear(&request->histogram);
    text_clear(request->written);
    text_clear(request->written + 1);
}

/* NULL if the option is not given. */
static const node_t *option_value(const call_t *call, const char *name)
{
    const node_t *option = call_option(call, name);
    return option ? option->child->next : NULL;
}

/* Whether the text of a node would mean nothing elsewhere: if it has an earlier result or a local,
 * or with `globals` any name of the user's. */
static bool has_own_names(const frame_t *frame, const node_t *node, bool globals)
{
    bool found = node->kind == NODE_HISTORY;
    if (node->kind == NODE_NAME) {
        name_t name = tree_name(frame->tree, node);
        const value_t *value = frame_find(frame, name.string);
        found = value && (globals || value != scope_find(&frame->session->globals, name.string));
    }
    for (const node_t *child = node->child; child && !found; child = child->next)
        found = has_own_names(frame, child, globals);
    return found;
}

/* Appends the node as it was typed, unless that has several lines. Returns whether it did. */
static bool add_source(text_t *out, const frame_t *frame, const node_t *node)
{
    const char *start = frame->tree->source->text.data + node->span.start;
    size_t length = node->span.end - node->span.start;
    if (memchr(start, '\n', length))
        return false;
    text_add_bytes(out, start, length);
    return true;
}

/* As it was typed where that says what it is, and else its value. `node` may be NULL. */
static void make_title(const frame_t *frame, title_t *title, const value_t *x, const node_t *node)
{
    const style_t latex = {.format = FORMAT_LATEX};
    if (node && !has_own_names(frame, node, false) && add_source(&title->text, frame, node)) {
        const scope_t *globals = &frame->session->globals;
        node_t alone = *node;
        alone.next = NULL;
        label_t *label = labels_new(
            frame->engine, &(writing_t){frame->tree, &alone, globals, globals->time}, 1, &latex);
        text_add(&title->math, text_string(&label->text));
        labels_free(label, 1);
    } else {
        print_expr(frame->engine, &title->text, value_expr(x), &(style_t){.most_terms = 20});
        if (title->text.length <= MOST_TITLE_BYTES)
            show_value(frame->engine, &title->math, x, &latex);
    }
    if (title->text.length > MOST_TITLE_BYTES) {
        size_t end = MOST_TITLE_BYTES;
        while (encoding_continues(title->text.data[end]))
            end--;
        text_truncate(&title->text, end);
        text_add(&title->text, "...");
        text_clear(&title->math);
    }
}

static void add_quantity(request_t *request, const value_t *x, const node_t *node)
{
    task_t *task = request->call->task;
    list_t *list = request->quantities.list;
    if (x->kind != VALUE_EXPR || value_expr(x)->shape.rank > 0) {
        task_fail(task, "expected a scalar, not %s\ntake a component or a trace", value_kind(x));
    } else if (!function_accepts(value_expr(x))) {
        task_fail(task, "%s",
                  value_features(x) & HAS_RANDOM_VECTOR ? MEASURE_NO_RANDOM_VECTORS
                  : value_expr(x)->formal
                      ? "this formula is for more than three dimensions"
                      : "the data give no value to a symbol: put a number in its place");
    } else {
        value_t copy = {0};
        value_set(&copy, x);
        list_append(task, list, &copy);
    }
    if (!task_ok(task))
        return;
    request->title = memory_grow(request->title, &request->capacity, list->length, sizeof(title_t));
    request->title[list->length - 1] = (title_t){0};
    make_title(request->call->frame, request->title + list->length - 1, x, node);
}

/* Adds a scalar, or the items of a list. Returns their number. */
static size_t read_quantities(request_t *request, value_t *x, const node_t *node, text_t *written)
{
    frame_t *frame = request->call->frame;
    if (!measure_read(frame, x, node))
        return 0;
    if (has_own_names(frame, node, true) || !add_source(written, frame, node))
        show_value(frame->engine, written, x, &(style_t){0});
    bool is_list = x->kind == VALUE_LIST;
    size_t count = is_list ? x->list->length : 1;
    const node_t *item = !is_list ? node : node->kind == NODE_LIST ? node->child : NULL;
    if (count == 0)
        frame_fail(frame, node, "this list is empty");
    for (size_t k = 0; k < count && task_ok(frame->task); k++, item = item ? item->next : NULL) {
        add_quantity(request, is_list ? x->list->item + k : x, item);
        frame_locate(frame, item ? item : node);
    }
    return count;
}

/* Its own item if the value has one for each of two axes, and else the whole. */
static const value_t *part_for_axis(const request_t *request, const value_t *value, int axis,
                                    value_kind_t kind)
{
    bool has_two = request->histogram.axes == 2 && value->kind == VALUE_LIST &&
                   value->list->length == 2 && value->list->item->kind == kind;
    return has_two ? value->list->item + axis : value;
}

static bool get_range(task_t *task, bins_t *bins, const value_t *range)
{
    if (range->kind != VALUE_LIST || range->list->length != 2)
        return false;
    for (const value_t *end = range->list->item; end < range->list->item + 2; end++)
        if (end->kind != VALUE_EXPR || !real_is_constant(value_expr(end)))
            return false;
    bins->low = real_to_double(task, value_expr(range->list->item));
    bins->high = real_to_double(task, value_expr(range->list->item + 1));
    return bins->low < bins->high;
}

static void read_bins(request_t *request, slong usual)
{
    frame_t *frame = request->call->frame;
    const node_t *count_node = option_value(request->call, "bins");
    const node_t *range_node = option_value(request->call, "range");
    bool is_joint = request->histogram.axes == 2;
    value_t counts = {0}, ranges = {0};
    if (count_node)
        eval(frame, &counts, count_node);
    if (range_node)
        eval(frame, &ranges, range_node);
    for (int axis = 0; axis < request->histogram.axes && task_ok(frame->task); axis++) {
        bins_t *bins = request->histogram.bins + axis;
        slong count = usual;
        if (count_node &&
            !(value_get_si(&count, part_for_axis(request, &counts, axis, VALUE_EXPR)) &&
              count >= 1 && count <= MOST_BINS))
            frame_fail(frame, count_node, "bins is a whole number from 1 to %d%s", MOST_BINS,
                       is_joint ? ", or a list of two" : "");
        bins->count = (size_t)count;
        if (range_node &&
            !get_range(frame->task, bins, part_for_axis(request, &ranges, axis, VALUE_LIST)))
            frame_fail(frame, range_node, "range is two numbers [a, b] with a < b%s",
                       is_joint ? ", or a list of two such ranges" : "");
    }
    value_clear(&counts);
    value_clear(&ranges);
}

static bool allow_figure(task_t *task, const histogram_t *histogram, const dataset_t *dataset)
{
    enum { TEXT_BYTES = 256 }; /* for a value, in the longest form */
    double values = histogram->axes == 0 ? (double)dataset_grid(dataset).snapshots : 1;
    for (int axis = 0; axis < histogram->axes; axis++)
        values *= (double)histogram->bins[axis].count;
    values *= (double)FLINT_MAX(1, histogram->summed);
    return task_reserve(task, values * (sizeof(datum_t) + TEXT_BYTES), "the figure");
}

/* Returns the figure, or NULL after a failure. */
static figure_t *measure(request_t *request)
{
    call_t *call = request->call;
    const dataset_t *dataset = call->argument[1].data->dataset;
    const list_t *list = request->quantities.list;
    histogram_t *histogram = &request->histogram;
    if (!task_ok(call->task) || !allow_figure(call->task, histogram, dataset))
        return NULL;
    expr_t *quantity = memory_array(list->length, sizeof *quantity);
    for (size_t k = 0; k < list->length; k++)
        quantity[k] = *value_expr(list->item + k);
    uint64_t skipped = distribution_measure(call->engine, histogram, dataset, quantity);
    free(quantity);
    measure_count_samples(call->frame, call->source[0], dataset, histogram->samples, skipped);
    if (!task_ok(call->task))
        return NULL;
    figure_t *figure = memory_array(1, sizeof *figure);
    uint64_t outside = histogram_outside(histogram);
    figure_of_histogram(figure, histogram, request->title);
    text_printf(&figure->caption, "%" PRIu64 " sample%s", histogram->samples,
                histogram->samples == 1 ? "" : "s");
    if (outside > 0)
        text_printf(&figure->caption, " (%" PRIu64 " outside the range)", outside);
    text_printf(&figure->caption, " of %s", dataset_name(dataset));
    return figure;
}

/* With the bins that it came to have, so that it reads back in one pass. */
static void write_call(text_t *out, const request_t *request)
{
    const histogram_t *histogram = &request->histogram;
    const bins_t *bins = histogram->bins;
    bool is_joint = histogram->axes == 2;
    text_printf(out, "%s%s(%s, %s",
                frame_find(request->call->frame, histogram->summed ? "mean" : "pdf") ? "\\" : "",
                histogram->summed ? "mean" : "pdf", text_string(request->written),
                text_string(&request->call->argument[1].data->call));
    if (histogram->summed)
        text_printf(out, ", given=%s", text_string(request->written + 1));
    if (is_joint)
        text_printf(out, ", bins=[%zu, %zu], range=[", bins[0].count, bins[1].count);
    else
        text_printf(out, ", bins=%zu, range=", bins->count);
    for (int axis = 0; axis < histogram->axes; axis++) {
        text_add(out, axis ? ", [" : "[");
        markup_double(out, bins[axis].low);
        text_add(out, ", ");
        markup_double(out, bins[axis].high);
        text_add(out, "]");
    }
    text_add(out, is_joint ? "])" : ")");
}

static void set_distribution(value_t *out, request_t *request)
{
    figure_t *figure = measure(request);
    if (!figure)
        return;
    data_t *data = value_new_data(out, VALUE_DISTRIBUTION);
    write_call(&data->call, request);
    data->dataset = dataset_share(request->call->argument[1].data->dataset);
    data->figure = figure;
    data->histogram = request->histogram;
    request->histogram = (histogram_t){0};
}

void distribute_pdf(value_t *out, call_t *call)
{
    request_t request = {.call = call};
    value_new_list(&request.quantities);
    size_t count = read_quantities(&request, call->argument, call->source[0], request.written);
    if (count > JOINT_AXES)
        frame_fail(call->frame, call->source[0],
                   "a pdf is of one scalar, or of a list of two, and this list has %zu", count);
    request.histogram.axes = (int)FLINT_MIN(count, JOINT_AXES);
    read_bins(&request, count == 1 ? PDF_BINS : JOINT_BINS);
    set_distribution(out, &request);
    request_clear(&request);
}

static void append_real(const call_t *call, list_t *list, double number)
{
    expr_t real = {0};
    MPFR_DECL_INIT(exact, DBL_MANT_DIG);
    mpfr_set_d(exact, number, MPFR_RNDN);
    real_set(&real, exact, FLINT_MIN(call->frame->session->digits, DBL_DIG));
    list_append_expr(call->task, list, &real);
}

/* An item for each snapshot, which has the shape of the first argument. */
static void set_series(value_t *out, request_t *request)
{
    call_t *call = request->call;
    const histogram_t *histogram = &request->histogram;
    list_t *list = value_new_list(out);
    list->figure = measure(request);
    size_t snapshots = dataset_grid(call->argument[1].data->dataset).snapshots;
    for (size_t k = 0; k < snapshots && task_ok(call->task); k++) {
        value_t row = {0};
        list_t *means = call->argument->kind == VALUE_LIST ? value_new_list(&row) : list;
        if (k >= histogram->cells || histogram->count[k] == 0)
            task_fail(call->task, "snapshot %zu has no valid sample", k + 1);
        for (size_t q = 0; q < histogram->summed && task_ok(call->task); q++)
            append_real(call, means, histogram_mean(histogram, k, q));
        if (means != list)
            list_append(call->task, list, &row);
    }
}

void distribute_mean(value_t *out, call_t *call)
{
    frame_t *frame = call->frame;
    const node_t *given = option_value(call, "given"), *by = option_value(call, "by");
    request_t request = {.call = call, .histogram.axes = given != NULL};
    value_t value = {0};
    value_new_list(&request.quantities);
    if (by && call->options->next)
        frame_fail(frame, call->options->next, "by=\"snapshot\" takes no other option");
    else if (by && eval(frame, &value, by) &&
             (value.kind != VALUE_STRING ||
              strcmp(text_string(&value.string->text), "snapshot") != 0))
        frame_fail(frame, by,
                   "by can only be \"snapshot\"\nfor a mean at each value of y, write given=y");
    else if (!by && !given)
        frame_fail(frame, call->options, "bins and range are those of given=y, which is missing");
    else if (given && read_quantities(&request, &value, given, request.written + 1) > 1)
        frame_fail(frame, given, "a mean can be given one scalar, not several");
    request.histogram.summed =
        read_quantities(&request, call->argument, call->source[0], request.written);
    read_bins(&request, GIVEN_BINS);
    (by ? set_series : set_distribution)(out, &request);
    value_clear(&value);
    request_clear(&request);
}
