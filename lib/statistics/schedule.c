/* Turns a graph into the kernel's instructions.
 *
 * They are first written with nodes for operands, and with a store after each row. A node's first
 * operand is made last, so that a long sum is built in the held row. A result is summed as soon as
 * both its factors are there. Then the stores that nothing reads are dropped, and the others get
 * slots, which are reused so that they stay in the nearest cache. */
#include "config.h"

#include "statistics/kernel.h"

#include "base/memory.h"

/* So many more nodes follow those of the graph: 1 and -1. */
enum { UNITS = 2 };

/* A result that a node is a factor of, in a list of them. */
typedef struct dot {
    int result, other;
    const struct dot *next;
} dot_t;

typedef struct {
    bool is_constant, is_there;
    const dot_t *dots;
    const graph_node_t *multiple; /* a factor of some result that is best made right after it */
    int slot;                     /* from 1; 0 while it has none */
} usage_t;

typedef struct {
    const graph_t *graph;
    usage_t *usage; /* of each node */
    int one, held;
    instruction_t *code;
    size_t length;
} writer_t;

static void emit(writer_t *writer, action_t action, int a, int b)
{
    writer->code[writer->length++] = (instruction_t){action, (unsigned)a, (unsigned)b};
}

/* `action` is SET_PRODUCT or ADD_PRODUCT. */
static void write_product(writer_t *writer, action_t action, int a, int b)
{
    if (writer->usage[a].is_constant)
        emit(writer, action + (SET_MULTIPLE - SET_PRODUCT), b, a);
    else if (writer->usage[b].is_constant)
        emit(writer, action + (SET_MULTIPLE - SET_PRODUCT), a, b);
    else
        emit(writer, a == b ? action + (SET_SQUARE - SET_PRODUCT) : action, a, b);
}

static void write_row(writer_t *writer, const graph_node_t *node)
{
    operation_t operation = node->operation;
    bool swaps = (operation == OP_ADD || operation == OP_MUL) && node->operand[1] == writer->held;
    int a = node->operand[swaps], b = node->operand[!swaps];
    if (operation == OP_ENTRY) {
        emit(writer, SET_ENTRY, node->number, 0);
    } else if (operation == OP_MUL && a == writer->held) {
        emit(writer, a == b ? SQUARE : MULTIPLY, b, 0);
    } else if (operation == OP_MUL) {
        write_product(writer, SET_PRODUCT, a, b);
    } else {
        if (a != writer->held)
            write_product(writer, SET_PRODUCT, a, writer->one);
        write_product(writer, ADD_PRODUCT, b,
                      operation == OP_ADD_PRODUCT ? node->operand[2]
                                                  : writer->one + (operation == OP_SUB));
    }
    writer->held = node->index;
}

static void make(writer_t *writer, int index)
{
    if (index == NO_NODE || writer->usage[index].is_there)
        return;
    const graph_node_t *node = writer->graph->node[index];
    usage_t *usage = writer->usage + index;
    for (int k = OPERANDS - 1; k >= 0; k--)
        make(writer, node->operand[k]);
    if (usage->is_there)
        return;
    usage->is_there = true;
    write_row(writer, node);
    emit(writer, STORE, index, 0);
    for (const dot_t *dot = usage->dots; dot; dot = dot->next)
        if (writer->usage[dot->other].is_there)
            emit(writer, dot->other == index ? SUM_SQUARE : SUM_DOT, dot->other, dot->result);
    if (usage->multiple && writer->usage[usage->multiple->operand[1]].is_there)
        make(writer, usage->multiple->index);
}

static void note_factor(writer_t *writer, dot_t *dot, int result, int factor, int other)
{
    *dot = (dot_t){result, other, writer->usage[factor].dots};
    writer->usage[factor].dots = dot;
    const graph_node_t *node = factor < writer->one ? writer->graph->node[factor] : NULL;
    if (node && node->operation == OP_MUL && !writer->usage[node->operand[0]].multiple)
        writer->usage[node->operand[0]].multiple = node;
}

static void write_code(writer_t *writer, const int *result, size_t results)
{
    dot_t(*dot)[2] = memory_array(results, sizeof *dot);
    for (int k = 0; k < (int)results; k++) {
        const graph_node_t *node = writer->graph->node[result[k]];
        bool splits = node->operation == OP_MUL;
        int a = splits ? node->operand[0] : node->index,
            b = splits ? node->operand[1] : writer->one;
        note_factor(writer, dot[k], k, a, b);
        if (a != b)
            note_factor(writer, dot[k] + 1, k, b, a);
        dot[k][1].other = a;
    }
    for (size_t k = 0; k < results; k++) {
        make(writer, dot[k][0].other);
        make(writer, dot[k][1].other);
    }
    free(dot);
}

typedef struct {
    usage_t *usage;
    int *vacant, vacancies, count;
} slots_t;

static unsigned start_of_slot(slots_t *slots, unsigned node)
{
    int *slot = &slots->usage[node].slot;
    if (!*slot)
        *slot = slots->vacancies > 0 ? slots->vacant[--slots->vacancies] : ++slots->count;
    return (unsigned)(*slot - 1) * ROW_VECTORS;
}

/* It goes backwards, so a row takes a slot at its last use, and frees it where it is stored. */
static void give_slots(kernel_t *kernel, const writer_t *writer)
{
    slots_t slots = {writer->usage, memory_array(writer->length, sizeof(int)), 0,
                     (int)kernel->constants};
    size_t kept = writer->length;
    for (size_t k = writer->length; k-- > 0;) {
        instruction_t own = writer->code[k];
        if (own.action == STORE && !writer->usage[own.a].slot)
            continue;
        if (own.action == STORE)
            slots.vacant[slots.vacancies++] = writer->usage[own.a].slot;
        if (own.action == SET_ENTRY)
            kernel->rows = FLINT_MAX(kernel->rows, (int)own.a + 1);
        else if (own.action != SQUARE && own.action != SUM_SQUARE)
            own.a = start_of_slot(&slots, own.a);
        if (own.action > SET_ENTRY && own.action < MULTIPLY)
            own.b = start_of_slot(&slots, own.b);
        writer->code[--kept] = own;
    }
    memmove(writer->code, writer->code + kept, (writer->length - kept) * sizeof *writer->code);
    writer->code[writer->length - kept].action = STOP;
    /* One more vector is room to align it. */
    kernel->space = (kernel->results + (size_t)slots.count * ROW_VECTORS + 1) * MOST_WIDTH;
    free(slots.vacant);
}

static void add_constant(kernel_t *kernel, usage_t *usage, double value)
{
    kernel->constant[kernel->constants++] = value;
    *usage = (usage_t){.is_constant = true, .is_there = true, .slot = (int)kernel->constants};
}

static kernel_path_t best_path(void)
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return __builtin_cpu_supports("avx512f") ? KERNEL_AVX512 : KERNEL_AVX2;
#endif
    return KERNEL_PORTABLE;
}

void kernel_init(kernel_t *kernel, const graph_t *graph, const int *result, size_t results)
{
    route_t route = graph_route(graph, result, results);
    *kernel = (kernel_t){memory_array(3 * route.length + results + 1, sizeof *kernel->code),
                         memory_array(route.length + UNITS, sizeof *kernel->constant),
                         .results = results, .rows = 9, .path = best_path()};
    writer_t writer = {graph,
                       memory_array(graph->length + UNITS, sizeof(usage_t)),
                       (int)graph->length,
                       NO_NODE,
                       kernel->code,
                       0};
    add_constant(kernel, writer.usage + writer.one, 1);
    add_constant(kernel, writer.usage + writer.one + 1, -1);
    for (const graph_node_t **node = route.node; node < route.node + route.length; node++)
        if ((*node)->operation == OP_CONSTANT)
            add_constant(kernel, writer.usage + (*node)->index, (*node)->constant.value);
    write_code(&writer, result, results);
    give_slots(kernel, &writer);
    free(writer.usage);
    free(route.node);
}

void kernel_clear(kernel_t *kernel)
{
    free(kernel->code);
    free(kernel->constant);
}
