/* The built-ins that make data sets and measure them. */
#include "config.h"

#include <math.h>

#include "poly/real.h"
#include "base/memory.h"
#include "lang/distribute.h"
#include "lang/measure.h"
#include "lang/show.h"
#include "statistics/analysis.h"
#include "statistics/scales.h"
#include "syntax/spelling.h"

static name_t name_of(const call_t *call, const node_t *option)
{
    return tree_name(call->frame->tree, option->child);
}

static bool is_among(const char *name, const char *const *names)
{
    while (*names && strcmp(*names, name) != 0)
        names++;
    return *names != NULL;
}

static void fail_unknown_option(call_t *call, const node_t *option, const char *const *names)
{
    name_t name = name_of(call, option);
    spelling_t spelling = spelling_start(name.string);
    text_t hint = {0};
    for (const char *const *known = names; *known; known++)
        spelling_consider(&spelling, *known);
    if (spelling.best.string[0]) {
        text_printf(&hint, "did you mean '%s'?", spelling.best.string);
    } else if (is_among(name.string, LOAD_OPTION_NAMES)) {
        text_add(&hint, "it is an option of load");
    } else {
        for (const char *const *known = names; *known; known++)
            text_printf(&hint, "%s%s", known == names ? "it takes " : ", ", *known);
        if (names == LOAD_OPTION_NAMES)
            text_printf(&hint, "\nfor another field, first declare it, as: vector %s: gradient",
                        name.string);
    }
    frame_fail(call->frame, option->child, "%s has no option '%s'\n%s",
               tree_name(call->frame->tree, call->node->child).string, name.string, hint.data);
    text_clear(&hint);
}

/* The tensor other than A that an option of load names, or NULL. */
static const variable_t *find_tensor(const call_t *call, const char *name)
{
    int number = variables_find(&call->engine->variables, name);
    return number == NO_VARIABLE || number == 0 || is_among(name, LOAD_OPTION_NAMES)
               ? NULL
               : call->engine->variables.of + number;
}

/* Each option must be one of the names, and come once. */
static bool check_options(call_t *call, const char *const *names)
{
    for (const node_t *option = call->options; option; option = option->next) {
        name_t name = name_of(call, option);
        if (!is_among(name.string, names) &&
            !(names == LOAD_OPTION_NAMES && find_tensor(call, name.string)))
            fail_unknown_option(call, option, names);
        if (call_option(call, name.string) != option)
            frame_fail(call->frame, option, "the option '%s' is given twice", name.string);
    }
    return task_ok(call->task);
}

/* Evaluates the option of that name. Returns its node, or NULL if it is not given or fails. */
static const node_t *read_option(call_t *call, value_t *value, const char *name)
{
    const node_t *option = call_option(call, name);
    bool is_read = option && task_ok(call->task) && eval(call->frame, value, option->child->next);
    return is_read ? option : NULL;
}

/* The number stays as it is if the option is not given. */
static bool read_whole_option(call_t *call, slong *number, const char *name, slong least,
                              slong most)
{
    value_t value = {0};
    const node_t *option = read_option(call, &value, name);
    if (option && !(value_get_si(number, &value) && *number >= least && *number <= most))
        frame_fail(call->frame, option, "%s is a whole number from %ld to %ld", name, (long)least,
                   (long)most);
    value_clear(&value);
    return task_ok(call->task);
}

/* The items of a list, or else the value itself. */
static const value_t *items_of(const value_t *value, size_t *count)
{
    *count = value->kind == VALUE_LIST ? value->list->length : 1;
    return value->kind == VALUE_LIST ? value->list->item : value;
}

/* Whether the value is a list such as 2..17 gives. */
static bool is_range(slong *first, slong *last, const value_t *value)
{
    bool found = value->kind == VALUE_LIST && value->list->length > 0 &&
                 value_get_si(first, value->list->item);
    for (size_t i = 0; found && i < value->list->length; i++)
        found = value_get_si(last, value->list->item + i) && *last >= *first &&
                (ulong)*last - (ulong)*first == i;
    return found;
}

/* As load_options_set reads it. Released with free. */
static char *spell_item(task_t *task, const value_t *item)
{
    text_t text = {0};
    slong whole, last;
    if (item->kind == VALUE_STRING)
        text_add(&text, text_string(&item->string->text));
    else if (item->kind == VALUE_BOOL)
        text_add(&text, item->truth ? "true" : "false");
    else if (value_get_si(&whole, item))
        text_printf(&text, "%ld", (long)whole);
    else if (is_range(&whole, &last, item))
        text_printf(&text, "%ld..%ld", (long)whole, (long)last);
    else if (item->kind == VALUE_EXPR && real_is_constant(value_expr(item)))
        text_printf(&text, "%.17g", real_to_double(task, value_expr(item)));
    else
        task_fail(task, "an option takes numbers, strings, ranges, true or false, not %s",
                  value_kind(item));
    return text.data;
}

static void set_load_option(const call_t *call, load_options_t *options, const char *name,
                            const value_t *value)
{
    task_t *task = call->task;
    const variable_t *variable = find_tensor(call, name);
    size_t count;
    const value_t *item = items_of(value, &count);
    char **spelt = memory_array(count, sizeof *spelt);
    for (size_t i = 0; i < count; i++)
        spelt[i] = spell_item(task, item + i);
    if (task_ok(task) && variable) {
        tensor_option_t tensor = {.rank = variable->rank,
                                  .is_gradient = variable->traits & TRAIT_GRADIENT,
                                  .is_symmetric = variable->traits & TRAIT_SYMMETRIC};
        memcpy(tensor.name, variable->name, sizeof tensor.name);
        load_options_add_tensor(task, options, tensor, (const char *const *)spelt, count);
    } else if (task_ok(task)) {
        load_options_set(task, options, name, (const char *const *)spelt, count);
    }
    for (size_t i = 0; i < count; i++)
        free(spelt[i]);
    free(spelt);
}

/* Also appends them as they read back. */
static bool read_load_options(call_t *call, load_options_t *options, text_t *written)
{
    value_t value = {0};
    check_options(call, LOAD_OPTION_NAMES);
    for (const node_t *option = call->options;
         option && eval(call->frame, &value, option->child->next); option = option->next) {
        name_t name = name_of(call, option);
        set_load_option(call, options, name.string, &value);
        frame_locate(call->frame, option);
        text_printf(written, ", %s=", name.string);
        bool is_region = strcmp(name.string, "region") == 0;
        for (int d = 0; d < options->ranges && is_region; d++)
            text_printf(written, "%s%zu..%zu%s", d ? ", " : "[", options->region[d][0],
                        options->region[d][1], d + 1 == options->ranges ? "]" : "");
        if (!is_region)
            show_value(call->engine, written, &value, &(style_t){0});
    }
    value_clear(&value);
    return task_ok(call->task);
}

static dataset_t *load_paths(call_t *call, const load_options_t *options)
{
    size_t count, found = 0;
    const value_t *item = items_of(call->argument, &count);
    const char **path = memory_array(count, sizeof *path);
    for (; found < count && item[found].kind == VALUE_STRING; found++)
        path[found] = text_string(&item[found].string->text);
    if (count == 0 || found < count)
        task_fail(call->task, "load needs the name of a file in quotes, or a list of them");
    const host_t *host = &call->frame->session->host;
    dataset_t *dataset = !task_ok(call->task) ? NULL
                         : host->load         ? host->load(host->data, path, count, options)
                                              : dataset_load(call->task, path, count, options);
    frame_locate(call->frame, call->source[0]);
    free(path);
    return dataset;
}

static void run_load(value_t *out, call_t *call)
{
    data_t *data = value_new_data(out, VALUE_DATASET);
    load_options_t options = {0};
    text_add(&data->call, "load(");
    show_value(call->engine, &data->call, call->argument, &(style_t){0});
    if (read_load_options(call, &options, &data->call) &&
        (data->dataset = load_paths(call, &options))) {
        text_t description = {0};
        loaded_add(&call->frame->session->loaded, data->dataset);
        dataset_describe(&description, data->dataset);
        show_loaded(call->frame->session, text_string(&description));
        text_clear(&description);
    }
    text_add(&data->call, ")");
    load_options_clear(&options);
}

static void run_random_field(value_t *out, call_t *call)
{
    slong side = call_integer(call, 0), seed = (slong)call->engine->seed;
    if (!check_options(call, (const char *const[]){"seed", NULL}) ||
        !read_whole_option(call, &seed, "seed", 0, UINT32_MAX))
        return;
    data_t *data = value_new_data(out, VALUE_DATASET);
    data->dataset = dataset_random(call->task, (size_t)side, (unsigned long)seed);
    text_printf(&data->call, "random_field(%ld, seed=%ld)", (long)side, (long)seed);
}

static void run_mean(value_t *out, call_t *call)
{
    if (!check_options(call, (const char *const[]){"given", "bins", "range", "by", NULL}))
        return;
    if (call->options)
        distribute_mean(out, call);
    else if (measure_read(call->frame, call->argument, call->source[0]))
        measure_mean(call->frame, out, call->argument, call->source[0],
                     call->argument[1].data->dataset);
}

static void run_pdf(value_t *out, call_t *call)
{
    if (check_options(call, (const char *const[]){"bins", "range", NULL}))
        distribute_pdf(out, call);
}

/* Returns 0 if none is given. Also appends the option as it reads back. */
static double read_viscosity(call_t *call, text_t *written)
{
    value_t value = {0};
    const node_t *option = read_option(call, &value, "nu");
    double viscosity = option && value.kind == VALUE_EXPR && real_is_constant(value_expr(&value))
                           ? real_to_double(call->task, value_expr(&value))
                           : 0;
    if (viscosity > 0 && isfinite(viscosity)) {
        text_add(written, ", nu=");
        show_value(call->engine, written, &value, &(style_t){0});
    } else if (option) {
        frame_fail(call->frame, option, "nu is the kinematic viscosity, a positive number");
    }
    value_clear(&value);
    return viscosity;
}

static void run_report(value_t *out, call_t *call)
{
    const data_t *source = call->argument->data;
    slong order = 0;
    if (!check_options(call, (const char *const[]){"order", "nu", NULL}) ||
        !read_whole_option(call, &order, "order", 2, LIMIT_REPORT_ORDER))
        return;
    data_t *data = value_new_data(out, VALUE_REPORT);
    data->dataset = dataset_share(source->dataset);
    text_printf(&data->call, "report(%s", text_string(&source->call));
    if (order > 0)
        text_printf(&data->call, ", order=%ld", (long)order);
    double viscosity = read_viscosity(call, &data->call);
    text_add(&data->call, ")");
    if (task_ok(call->task))
        data->report = report_dataset(call->engine, source->dataset, (int)order);
    if (!data->report || viscosity == 0)
        return;
    text_t warning = {0};
    scales_measure(call->task, data->report, viscosity);
    if (task_ok(call->task) && scales_warn(&warning, data->report))
        frame_warn(call->frame, call->node, "%s", warning.data);
    text_clear(&warning);
}

const builtin_t DATA_BUILTINS[] = {
    {"load", run_load, "a=", "load(files, option=value, ...)",
     "A data set of gradients, or of velocity in a volume, on a plane or along a line, from a "
     "path, a pattern or a list of them. It reads HDF5, NetCDF, XDMF, VTK, NumPy, MATLAB, "
     "OpenFOAM, Tecplot, text tables such as CSV and those of PIV programs, Fortran and raw files, "
     "and says what it took them to be. Where a file leaves something open, the error names the "
     "option to add: dataset, shape, type, offset, layout, components, transpose, box, periodic, "
     "derivative, skip_invalid, region, staggered, skip, speed or dt. fluctuation=true subtracts "
     "the mean flow, and filter=WIDTH smooths a periodic field. The name of a declared tensor, as "
     "in g=\"theta\", loads another field.",
     "write(\"two.csv\", \"1,2,3,4,5,6,7,8,-6\\n2,0,1,0,-1,3,1,1,-1\\n\")\n"
     "d = load(\"two.csv\", transpose=true)\nmean(A12, d)"},
    {"random_field", run_random_field, "n=", "random_field(n), random_field(n, seed=N)",
     "A data set: a Gaussian, isotropic, solenoidal field on n^3 points. Without the option, the "
     "seed is that of `set seed`.",
     "mean(A21^2, random_field(16, seed=3))"},
    {"mean", run_mean,
     "qd=", "mean(x, data), mean(x, data, given=y), mean(x, data, by=\"snapshot\")",
     "The mean of x over the samples, as it is written: no assumption applies, not even isotropy. "
     "A list takes one pass over the data. For what isotropy predicts, see at. With given=y it "
     "gives the mean in each bin of y, and takes bins and range as pdf does. With by=\"snapshot\" "
     "it gives a list with an item for each snapshot. Both draw themselves.",
     "d = random_field(16)\nmean([A11^2, A21^2, I1^2], d)\n"
     "write(\"mean.csv\", mean(A21^2, d, given=Q))"},
    {"pdf", run_pdf, "qd=", "pdf(x, data, bins=N, range=[a, b]), pdf([x, y], data)",
     "The probability density of x, or the joint one of x and y, per sample of the whole data. "
     "Without a range, a first pass over the data chooses one. A joint density also takes "
     "bins=[M, N] and range=[[a, b], [c, d]]. It draws itself, and write gives it as .svg, .csv, "
     ".json or .tex.",
     "d = random_field(16)\npdf(A11, d, bins=20)\nwrite(\"plane.svg\", pdf([R, Q], d))"},
    {"report", run_report, "d=", "report(data), report(data, order=N, nu=NU)",
     "The measured moments, with their errors, beside those that the symmetry in force predicts, "
     "and a verdict with its p-value. With the viscosity nu it adds the dissipation, u', the "
     "Taylor scale, Re_lambda, the Kolmogorov scale eta and k_max*eta. write and export give it as "
     "text, LaTeX, CSV, JSON or HTML.",
     "r = report(random_field(32), order=4)\nr\nwrite(\"report.html\", r)"},
    {0},
};
