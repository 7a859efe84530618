#include "config.h"

#include "statistics/program.h"

#include "poly/real.h"
#include "reduce/reduce.h"
#include "base/memory.h"
#include "statistics/blocks.h"
#include "statistics/rewrite.h"

/* For roots of numbers and pi, where they are coefficients. */
enum { COEFFICIENT_DIGITS = 40 };

/* What a node is summed as: a monomial of a degree from 1 up, for the kernel, or one of these. */
enum { NOT_SUMMED = 0, SUMMED_WIDE = -1 };

typedef struct {
    engine_t *engine;
    program_t *program;
    int *role; /* of each node */
    size_t roles, capacity;
} compiler_t;

static bool has_value_at_samples(task_t *task, const expr_t *x)
{
    features_t features = expr_features(x);
    if (x->shape.rank > 0)
        return task_fail(task, "a mean over data needs a scalar: take a component or a trace");
    if (features & HAS_MEAN)
        return task_fail(task, "a mean over data cannot have an ensemble mean <...> inside it");

    if (features & HAS_SYMBOL)
        return task_fail(task, "the data give no value to a symbol: put a number in its place");
    if (features & HAS_RANDOM_VECTOR)
        return task_fail(task, "the data give no value to the random vectors e, u and v\n"
                               "use a component such as A11, or average over them with avg");
    return reduce_is_possible(task, x);
}

static void extend_roles(compiler_t *compiler)
{
    size_t nodes = compiler->program->graph.length;
    compiler->role = memory_grow(compiler->role, &compiler->capacity, nodes + 1, sizeof(int));
    while (compiler->roles < nodes)
        compiler->role[compiler->roles++] = NOT_SUMMED;
}

static void add_weight(compiler_t *compiler, combination_t *combination, const fmpq_t coefficient,
                       int node, int role)
{
    weight_t *weight = combination->weight + combination->length++;
    fmpq_init(weight->coefficient);
    fmpq_set(weight->coefficient, coefficient);
    weight->node = node;
    extend_roles(compiler);
    if (node != NO_NODE)
        compiler->role[node] = role;
}

static int monomial_role(const monomial_t *monomial)
{
    double degree = monomial_degree(monomial);
    bool plain = !(monomial_features(monomial) & (HAS_ROOT | HAS_PI | HAS_FUNCTION));
    return plain && degree >= 1 && degree <= KERNEL_MOST_DEGREE ? (int)degree : SUMMED_WIDE;
}

static void compile(compiler_t *compiler, combination_t *out, const expr_t *quantity)
{
    task_t *task = compiler->engine->task;
    graph_t *graph = &compiler->program->graph;
    expr_t x = {0};
    expr_set(&x, quantity);
    rewrite_shorter(compiler->engine, &x);
    if (expr_features(&x) & (HAS_ROOT | HAS_PI))
        real_approximate(task, &x, &x, COEFFICIENT_DIGITS);
    out->weight = memory_array(x.num.length + 1, sizeof *out->weight);
    if (!expr_is_polynomial(&x))
        add_weight(compiler, out, &(fmpq){1, 1}, graph_expr(compiler->engine, graph, &x),
                   SUMMED_WIDE);
    for (size_t k = 0; expr_is_polynomial(&x) && k < x.num.length && task_ok(task); k++) {
        const term_t *term = x.num.term + k;
        int node =
            term->monomial ? graph_monomial(compiler->engine, graph, term->monomial) : NO_NODE;
        add_weight(compiler, out, term->coefficient, node, monomial_role(term->monomial));
    }
    expr_clear(&x);
}

static void list_summands(const compiler_t *compiler, bool of_kernel)
{
    program_t *program = compiler->program;
    for (size_t node = 0; node < compiler->roles; node++) {
        int role = compiler->role[node];
        if (of_kernel ? role > 0 : role == SUMMED_WIDE) {
            program->place[node] = (int)program->summands;
            program->degree[program->summands] = role;
            program->summand[program->summands++] = (int)node;
        }
    }
}

static void link_summands(const compiler_t *compiler)
{
    program_t *program = compiler->program;
    const graph_t *graph = &program->graph;
    program->summand = memory_array(graph->length, sizeof(int));
    program->degree = memory_array(graph->length, sizeof(int));
    program->place = memory_array(graph->length, sizeof(int));
    list_summands(compiler, true);
    size_t fast = program->summands;
    list_summands(compiler, false);
    kernel_init(&program->kernel, graph, program->summand, fast);
    program->to_rest = graph_route(graph, program->summand + fast, program->summands - fast);
    program->to_all = graph_route(graph, program->summand, program->summands);
}

program_t *program_new(engine_t *engine, const components_t *components, const expr_t *quantity,
                       size_t count)
{
    task_t *task = engine->task;
    program_t *program = memory_array(1, sizeof *program);
    compiler_t compiler = {.engine = engine, .program = program};
    program->quantity = memory_array(count, sizeof *program->quantity);
    program->quantities = count;
    program->graph.components = *components;
    for (size_t k = 0; k < count && task_ok(task) && has_value_at_samples(task, quantity + k); k++)
        compile(&compiler, program->quantity + k, quantity + k);
    link_summands(&compiler);
    free(compiler.role);
    double block = (double)program->summands * sizeof(wide_sum_t);
    task_reserve(task, block * (MOST_BLOCKS + 2) * (task->threads + 1), "summing these means");
    if (task_ok(task))
        return program;
    program_free(program);
    return NULL;
}

void program_free(program_t *program)
{
    if (!program)
        return;
    for (size_t k = 0; k < program->quantities; k++) {
        for (size_t i = 0; i < program->quantity[k].length; i++)
            fmpq_clear(program->quantity[k].weight[i].coefficient);
        free(program->quantity[k].weight);
    }
    free(program->quantity);
    free(program->summand);
    free(program->degree);
    free(program->place);
    free(program->to_rest.node);
    free(program->to_all.node);
    kernel_clear(&program->kernel);
    graph_clear(&program->graph);
    free(program);
}

void scratch_init(scratch_t *scratch, const program_t *program)
{
    scratch->space = memory_array(program->kernel.space, sizeof(double));
    scratch->sum = memory_array(program->kernel.results, sizeof(double));
    scratch->value = memory_array(program->graph.length, sizeof(wide_t));
}

void scratch_clear(scratch_t *scratch)
{
    free(scratch->space);
    free(scratch->sum);
    free(scratch->value);
}

size_t program_run(const program_t *program, wide_sum_t *sum, const batch_slice_t *slice,
                   scratch_t *scratch)
{
    int exponent;
    bool in_range = kernel_sum(&program->kernel, scratch->sum, &exponent, slice, scratch->space);
    size_t done = in_range ? program->kernel.results : 0;
    for (size_t k = 0; k < done; k++)
        wide_sum_add(sum + k, wide_make(scratch->sum[k], exponent * program->degree[k]));
    for (size_t n = slice->first; n < slice->end && done < program->summands; n++) {
        graph_evaluate(scratch->value, in_range ? &program->to_rest : &program->to_all,
                       slice->batch, n);
        for (size_t k = done; k < program->summands; k++) {
            wide_t value = scratch->value[program->summand[k]];
            if (!isfinite(value.value))
                return n;
            wide_sum_add(sum + k, value);
        }
    }
    return slice->end;
}

void program_mean(fmpq_t out, const program_t *program, size_t quantity, const wide_sum_t *sum,
                  uint64_t samples)
{
    const combination_t *combination = program->quantity + quantity;
    fmpq_t count, total;
    fmpq_init(count);
    fmpq_init(total);
    fmpz_set_ui(fmpq_numref(count), samples);
    fmpq_zero(out);
    for (size_t k = 0; k < combination->length; k++) {
        const weight_t *weight = combination->weight + k;
        if (weight->node == NO_NODE)
            fmpq_set(total, count);
        else
            wide_sum_to_fmpq(total, sum + program->place[weight->node]);
        fmpq_addmul(out, weight->coefficient, total);
    }
    fmpq_div(out, out, count);
    fmpq_clear(count);
    fmpq_clear(total);
}
