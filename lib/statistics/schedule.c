/* Turns a graph into the kernel's instructions. */
#include "config.h"

#include "statistics/kernel.h"

#include "base/memory.h"

typedef struct {
    size_t last_load; /* the last step that reads it from a slot, or 0 */
    int slot, sum;
} usage_t;

static bool is_ready(const graph_node_t *node, const bool *done)
{
    for (int k = 0; k < OPERANDS; k++)
        if (node->operand[k] != NO_NODE && !done[node->operand[k]])
            return false;
    return !done[node->index];
}

/* Lets each step be followed, where it can, by one that takes its result from the registers. */
static void chain_steps(route_t *route, const graph_t *graph)
{
    const graph_node_t **follower = memory_array(graph->length, sizeof *follower);
    const graph_node_t **order = memory_array(route->length, sizeof *order);
    bool *done = memory_array(graph->length, sizeof *done);
    for (size_t k = route->length; k-- > 0;)
        if (route->node[k]->operand[0] != NO_NODE)
            follower[route->node[k]->operand[0]] = route->node[k];
    for (size_t k = 0, steps = 0; k < route->length; k++) {
        const graph_node_t *node = route->node[k];
        for (; node && is_ready(node, done); node = follower[node->index]) {
            done[node->index] = true;
            order[steps++] = node;
        }
    }
    free(route->node);
    route->node = order;
    free(follower);
    free(done);
}

/* The operands of a step that come from slots. */
static void loaded_operands(int operand[OPERANDS], const route_t *route, size_t step)
{
    const graph_node_t *node = route->node[step];
    int held = step > 0 ? route->node[step - 1]->index : NO_NODE;
    memcpy(operand, node->operand, sizeof node->operand);
    if (operand[1] == held && (node->operation == OP_ADD || node->operation == OP_MUL)) {
        operand[1] = operand[0];
        operand[0] = held;
    }
    if (operand[0] == held)
        operand[0] = NO_NODE;
}

static usage_t *find_usage(const graph_t *graph, const route_t *route)
{
    usage_t *usage = memory_array(graph->length, sizeof *usage);
    for (size_t step = 0; step < route->length; step++) {
        int operand[OPERANDS];
        loaded_operands(operand, route, step);
        usage[route->node[step]->index].sum = NOWHERE;
        for (int k = 0; k < OPERANDS; k++)
            if (operand[k] != NO_NODE)
                usage[operand[k]].last_load = step;
    }
    return usage;
}

static void write_code(kernel_t *kernel, const route_t *route, usage_t *usage)
{
    int *vacant = memory_array(route->length, sizeof *vacant), vacancies = 0, slots = 0;
    for (size_t step = 0; step < route->length; step++) {
        const graph_node_t *node = route->node[step];
        usage_t *own = usage + node->index;
        instruction_t *instruction = kernel->code + step;
        int operand[OPERANDS];
        loaded_operands(operand, route, step);
        for (int k = 0; k < OPERANDS; k++) {
            usage_t *source = operand[k] == NO_NODE ? NULL : usage + operand[k];
            instruction->operand[k] = source ? source->slot : NOWHERE;
            if (source && source->last_load == step) {
                vacant[vacancies++] = source->slot;
                source->last_load = 0;
            }
        }
        if (own->last_load && vacancies == 0)
            vacant[vacancies++] = slots++;
        instruction->operation = node->operation;
        instruction->store = own->slot = own->last_load ? vacant[--vacancies] : NOWHERE;
        instruction->sum = own->sum;
        if (node->operation == OP_ENTRY)
            instruction->entry = node->number;
        else
            instruction->constant = node->constant.value;
    }
    kernel->space += (size_t)slots * MOST_CHUNK;
    free(vacant);
}

static kernel_path_t best_path(void)
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2"))
        return __builtin_cpu_supports("avx512f") ? KERNEL_AVX512 : KERNEL_AVX2;
#endif
    return KERNEL_PORTABLE;
}

void kernel_init(kernel_t *kernel, const graph_t *graph, const int *result, size_t results)
{
    route_t route = graph_route(graph, result, results);
    chain_steps(&route, graph);
    usage_t *usage = find_usage(graph, &route);
    for (size_t k = 0; k < results; k++)
        usage[result[k]].sum = (int)k;
    *kernel = (kernel_t){memory_array(route.length, sizeof *kernel->code), route.length, results,
                         results * LANES, best_path()};
    write_code(kernel, &route, usage);
    kernel->space += LANES; /* room to align it */
    free(usage);
    free(route.node);
}

void kernel_clear(kernel_t *kernel)
{
    free(kernel->code);
}
