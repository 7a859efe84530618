/* Each node is evaluated for a run of samples at once, in loops that the compiler can vectorise.
 * If that raises a floating-point flag, the run is done again in wide numbers, which round alike.
 */
#include "config.h"

#include "statistics/columns.h"

#include <fenv.h>

#include "base/memory.h"
#include "poly/function.h"
#include "statistics/eigen.h"

enum { RUN = 64, TROUBLE = FE_OVERFLOW | FE_UNDERFLOW | FE_INVALID | FE_DIVBYZERO };

_Static_assert(BATCH_SAMPLES % RUN == 0, "a column has room for a whole last run");

typedef double run_t[RUN];

struct columns {
    route_t route;
    const int *result;
    size_t results;
    run_t *run; /* of each node */
    wide_t *wide;
    double **column;
};

double columns_size(const graph_t *graph, size_t results)
{
    return (double)graph->length * (sizeof(run_t) + sizeof(wide_t)) +
           (double)results * BATCH_SAMPLES * sizeof(double);
}

columns_t *columns_new(const graph_t *graph, const int *result, size_t results)
{
    columns_t *columns = memory_array(1, sizeof *columns);
    *columns = (columns_t){graph_route(graph, result, results),
                           result,
                           results,
                           memory_array(graph->length, sizeof(run_t)),
                           memory_array(graph->length, sizeof(wide_t)),
                           memory_array(results, sizeof(double *))};
    for (size_t k = 0; k < results; k++)
        columns->column[k] = memory_array(BATCH_SAMPLES, sizeof(double));
    return columns;
}

void columns_free(columns_t *columns)
{
    if (!columns)
        return;
    for (size_t k = 0; k < columns->results; k++)
        free(columns->column[k]);
    free(columns->column);
    free(columns->wide);
    free(columns->run);
    free(columns->route.node);
    free(columns);
}

#define FOR_RUN(value)                                                                             \
    for (int n = 0; n < RUN; n++)                                                                  \
    out[n] = (value)

static void apply_function(double *restrict out, function_kind_t kind, const double *a,
                           const double *b)
{
    if (kind == FUNCTION_ABS)
        FOR_RUN(fabs(a[n]));
    else if (kind == FUNCTION_LOG)
        FOR_RUN(log(a[n]));
    else if (kind == FUNCTION_EXP)
        FOR_RUN(exp(a[n]));
    else
        FOR_RUN((a[n] > b[n]) == (kind == FUNCTION_MAX) ? a[n] : b[n]);
}

static void calculate(double *restrict out, const graph_node_t *node, const double *a,
                      const double *b, const double *c)
{
    const double constant = wide_to_double(node->constant);
    switch (node->operation) {
    case OP_CONSTANT:
        FOR_RUN(constant);
        break;
    case OP_ADD:
        FOR_RUN(a[n] + b[n]);
        break;
    case OP_SUB:
        FOR_RUN(a[n] - b[n]);
        break;
    case OP_MUL:
        FOR_RUN(a[n] * b[n]);
        break;
    case OP_ADD_PRODUCT:
        FOR_RUN(a[n] + b[n] * c[n]);
        break;
    case OP_DIV:
        FOR_RUN(a[n] / b[n]);
        break;
    case OP_ROOT:
        if (node->number == 2)
            FOR_RUN(sqrt(a[n]));
        else
            FOR_RUN(wide_to_double(wide_root(wide_make(a[n], 0), node->number)));
        if (node->number % 2 == 0 && node->number > 2)
            FOR_RUN(out[n] + 0 * sqrt(a[n])); /* raises the flag for a negative radicand */
        break;
    case OP_FUNCTION:
        apply_function(out, (function_kind_t)node->number, a, b);
        break;
    default:
        break;
    }
}

static void solve_eigenproblems(run_t *run, const route_t *route, const graph_node_t *node)
{
    run_t *part = run + node->index + 1;
    for (int n = 0; n < RUN; n++) {
        double entry[EIGEN_ENTRIES];
        eigen_t eigen;
        for (int k = 0; k < EIGEN_ENTRIES; k++)
            entry[k] = run[route_entry(route, node, k)][n];
        eigen_solve(&eigen, entry, node->number);
        for (int k = 0; k < 3; k++) {
            part[k][n] = eigen.value[k];
            for (int i = 0; i < 3; i++)
                part[3 + 3 * k + i][n] = eigen.vector[k][i];
        }
    }
}

/* A short run is filled up with its first sample. Returns whether no flag was raised. */
static bool evaluate_in_doubles(columns_t *columns, const batch_t *batch, size_t first,
                                size_t count)
{
    run_t *run = columns->run;
    if (fetestexcept(TROUBLE))
        feclearexcept(TROUBLE);
    for (size_t k = 0; k < columns->route.length; k++) {
        const graph_node_t *node = columns->route.node[k];
        const int *x = node->operand;
        double *out = run[node->index];
        if (node->operation == OP_ENTRY) {
            memcpy(out, batch->component[node->number] + first, count * sizeof *out);
            for (size_t n = count; n < RUN; n++)
                out[n] = *out;
        } else if (node->operation == OP_EIGEN) {
            solve_eigenproblems(run, &columns->route, node);
        } else {
            /* Any run does for an operand that is not used. */
            calculate(out, node, run[FLINT_MAX(x[0], 0)], run[FLINT_MAX(x[1], 0)],
                      run[FLINT_MAX(x[2], 0)]);
        }
    }
    /* Some emulators keep no flags. */
    bool is_finite = true;
    for (size_t k = 0; k < columns->results; k++)
        for (size_t n = 0; n < RUN; n++)
            is_finite &= isfinite(columns->column[k][first + n] = run[columns->result[k]][n]) != 0;
    return is_finite && !fetestexcept(TROUBLE);
}

static void evaluate_widely(task_t *task, columns_t *columns, const batch_t *batch, size_t sample)
{
    graph_evaluate(columns->wide, &columns->route, batch, sample);
    for (size_t k = 0; k < columns->results; k++) {
        double value = columns->column[k][sample] =
            wide_to_double(columns->wide[columns->result[k]]);
        if (isnan(value))
            task_fail(task,
                      "the quantity has no value at a sample of snapshot %zu\n" GRAPH_NO_VALUE,
                      batch->snapshot + 1);
        else if (isinf(value))
            task_fail(task,
                      "the quantity is beyond 1e308 at a sample of snapshot %zu\n"
                      "divide it by a constant",
                      batch->snapshot + 1);
    }
}

const double *const *columns_evaluate(task_t *task, columns_t *columns, const batch_t *batch)
{
    for (size_t first = 0; first < batch->count && task_ok(task); first += RUN) {
        size_t count = FLINT_MIN(RUN, batch->count - first);
        if (!evaluate_in_doubles(columns, batch, first, count))
            for (size_t n = first; n < first + count; n++)
                evaluate_widely(task, columns, batch, n);
    }
    return task_ok(task) ? (const double *const *)columns->column : NULL;
}
