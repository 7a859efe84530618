#include "config.h"

#include "statistics/graph.h"

#include <search.h>

#include "base/memory.h"

/* Zero needs no node, and spares the products that it enters. */
enum { ZERO = NO_NODE };

/* Low powers are seldom wanted alone, and a chain of them stays in the kernel's registers. */
enum { MOST_CHAINED_POWER = 8 };

static int compare_nodes(const void *a, const void *b)
{
    return memcmp(a, b, offsetof(graph_node_t, index));
}

void graph_clear(graph_t *graph)
{
    for (size_t k = 0; k < graph->length; k++) {
        tdelete(graph->node[k], &graph->tree, compare_nodes);
        free(graph->node[k]);
    }
    free(graph->node);
    *graph = (graph_t){0};
}

static int intern(graph_t *graph, graph_node_t wanted)
{
    graph_node_t **found = tfind(&wanted, &graph->tree, compare_nodes);
    if (found)
        return (*found)->index;
    graph_node_t *node = memory_array(1, sizeof *node);
    *node = wanted;
    node->index = (int)graph->length;
    graph->node = memory_grow(graph->node, &graph->capacity, graph->length + 1, sizeof node);
    graph->node[graph->length++] = node;
    tsearch(node, &graph->tree, compare_nodes);
    return node->index;
}

static int apply(graph_t *graph, operation_t operation, int a, int b)
{
    return intern(graph, (graph_node_t){.operation = operation, .operand = {a, b, NO_NODE}});
}

static int entry(graph_t *graph, int row, int column)
{
    return intern(graph, (graph_node_t){.operation = OP_ENTRY,
                                        .number = 3 * row + column,
                                        .operand = {NO_NODE, NO_NODE, NO_NODE}});
}

static int constant(graph_t *graph, wide_t value)
{
    return intern(graph, (graph_node_t){.operation = OP_CONSTANT,
                                        .constant = value,
                                        .operand = {NO_NODE, NO_NODE, NO_NODE}});
}

static int number(graph_t *graph, double value)
{
    return constant(graph, wide_make(value, 0));
}

static int as_node(graph_t *graph, int x)
{
    return x == ZERO ? number(graph, 0) : x;
}

static bool is_one(const graph_t *graph, int x)
{
    return graph->node[x]->constant.value == 1 && graph->node[x]->constant.exponent == 0;
}

static int add(graph_t *graph, int a, int b)
{
    return apply(graph, OP_ADD, FLINT_MAX(a, b), FLINT_MIN(a, b));
}

static int subtract(graph_t *graph, int a, int b)
{
    return b == ZERO ? a : apply(graph, OP_SUB, as_node(graph, a), b);
}

static int multiply(graph_t *graph, int a, int b)
{
    if (a == ZERO || b == ZERO)
        return ZERO;
    if (is_one(graph, a) || is_one(graph, b))
        return is_one(graph, a) ? b : a;
    return apply(graph, OP_MUL, FLINT_MAX(a, b), FLINT_MIN(a, b));
}

static int add_product(graph_t *graph, int sum, int a, int b)
{
    if (a == ZERO || b == ZERO)
        return sum;
    if (sum == ZERO)
        return multiply(graph, a, b);
    return intern(graph, (graph_node_t){.operation = OP_ADD_PRODUCT,
                                        .operand = {sum, FLINT_MAX(a, b), FLINT_MIN(a, b)}});
}

static int power(graph_t *graph, int base, uint32_t exponent)
{
    if (exponent == 1)
        return base;
    if (exponent % 2 || exponent <= MOST_CHAINED_POWER)
        return multiply(graph, power(graph, base, exponent - 1), base);
    int half = power(graph, base, exponent / 2);
    return multiply(graph, half, half);
}

/* The rounding error of the first sum is recovered, since the second may cancel all the rest. */
static int divergence(graph_t *graph)
{
    int a = entry(graph, 0, 0), b = entry(graph, 1, 1), c = entry(graph, 2, 2);
    int sum = add(graph, a, b), from_b = subtract(graph, sum, a);
    int lost_a = subtract(graph, a, subtract(graph, sum, from_b));
    int error = add(graph, lost_a, subtract(graph, b, from_b));
    return add(graph, add(graph, sum, c), error);
}

static int letter_entry(graph_t *graph, char letter, int i, int j)
{
    int direct = entry(graph, i, j), mirrored = entry(graph, j, i);
    if (letter == 'A' || letter == 'T')
        return letter == 'A' ? direct : mirrored;
    if (i == j)
        return letter == 'S' ? direct : ZERO;
    int half = number(graph, 0.5);
    int twice = letter == 'S' ? add(graph, direct, mirrored) : subtract(graph, direct, mirrored);
    return multiply(graph, twice, half);
}

typedef struct {
    int at[3][3];
} matrix_t;

/* A word is cut in half, so that the halves can be shared. */
static matrix_t word_matrix(graph_t *graph, const char *word, size_t length)
{
    matrix_t out, left = {0}, right = {0};
    if (length > 1) {
        left = word_matrix(graph, word, length / 2);
        right = word_matrix(graph, word + length / 2, length - length / 2);
    }
    for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 3; j++) {
            int x = ZERO;
            if (length == 0 && i == j)
                x = number(graph, 1);
            if (length == 1)
                x = letter_entry(graph, *word, i, j);
            for (int k = 0; k < 3 && length > 1; k++)
                x = add_product(graph, x, left.at[i][k], right.at[k][j]);
            out.at[i][j] = x;
        }
    }
    return out;
}

static int trace(graph_t *graph, const char *word)
{
    size_t length = strlen(word), half = length / 2;
    if (length == 1 && *word != 'W')
        return divergence(graph);
    matrix_t left = word_matrix(graph, word, half);
    matrix_t right = word_matrix(graph, word + half, length - half);
    int sum = ZERO;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            sum = add_product(graph, sum, left.at[i][j], right.at[j][i]);
    return sum;
}

static int dot(graph_t *graph, const int a[3], const int b[3])
{
    int sum = ZERO;
    for (int k = 0; k < 3; k++)
        sum = add_product(graph, sum, a[k], b[k]);
    return sum;
}

/* The components of word · end, where the end is an axis or the vorticity. */
static void column(graph_t *graph, int out[3], const char *word, end_t end)
{
    int vector[3];
    for (int i = 0; i < 3; i++) {
        int j = (i + 1) % 3, k = (i + 2) % 3, direct = entry(graph, k, j);
        if (end == END_OMEGA)
            vector[i] = subtract(graph, direct, entry(graph, j, k));
        else
            vector[i] = end == END_AXIS_1 + (end_t)i ? number(graph, 1) : ZERO;
    }
    matrix_t matrix = word_matrix(graph, word, strlen(word));
    for (int i = 0; i < 3; i++)
        out[i] = dot(graph, matrix.at[i], vector);
}

static int chain(graph_t *graph, const legs_t *legs)
{
    int left[3], right[3];
    column(graph, left, "", legs->end[0]);
    column(graph, right, legs->word[0], legs->end[1]);
    return dot(graph, left, right);
}

static int epsilon(graph_t *graph, const legs_t *legs)
{
    int x[3][3], cross[3];
    for (int i = 0; i < 3; i++)
        column(graph, x[i], legs->word[i], legs->end[i]);
    for (int i = 0; i < 3; i++) {
        int j = (i + 1) % 3, k = (i + 2) % 3, direct = multiply(graph, x[1][j], x[2][k]);
        cross[i] = subtract(graph, direct, multiply(graph, x[1][k], x[2][j]));
    }
    return dot(graph, x[0], cross);
}

static int atom_node(task_t *task, graph_t *graph, const factor_t *atom)
{
    switch (atom->kind) {
    case ATOM_PI:
        return number(graph, M_PI);
    case ATOM_INVARIANT:
        return trace(graph, INVARIANT_WORD[atom_basis(atom)][atom_slot(atom)]);
    case ATOM_TRACE:
        return trace(graph, atom->legs->word[0]);
    case ATOM_CHAIN:
        return chain(graph, atom->legs);
    case ATOM_EPSILON:
        return epsilon(graph, atom->legs);
    default: {
        int base = graph_expr(task, graph, &atom->nested->value);
        return intern(graph, (graph_node_t){.operation = OP_ROOT,
                                            .number = atom->number,
                                            .operand = {base, NO_NODE, NO_NODE}});
    }
    }
}

static bool reserve_step(task_t *task)
{
    return task_reserve(task, 4 * sizeof(graph_node_t), "the program for these means");
}

int graph_monomial(task_t *task, graph_t *graph, const monomial_t *monomial)
{
    int product = number(graph, 1);
    for (size_t k = 0; k < monomial_length(monomial) && reserve_step(task); k++) {
        const factor_t *factor = monomial->factor + k;
        int base = atom_node(task, graph, factor);
        product = multiply(graph, product, power(graph, base, factor->exponent));
    }
    return as_node(graph, product);
}

static int poly_node(task_t *task, graph_t *graph, const poly_t *poly)
{
    int sum = ZERO;
    for (size_t k = 0; k < poly->length && task_ok(task); k++) {
        int coefficient = constant(graph, wide_from_fmpq(poly->term[k].coefficient));
        int monomial = graph_monomial(task, graph, poly->term[k].monomial);
        sum = add_product(graph, sum, coefficient, monomial);
    }
    return as_node(graph, sum);
}

int graph_expr(task_t *task, graph_t *graph, const expr_t *x)
{
    int above = poly_node(task, graph, &x->num);
    return expr_is_polynomial(x) ? above
                                 : apply(graph, OP_DIV, above, poly_node(task, graph, &x->den));
}

route_t graph_route(const graph_t *graph, const int *result, size_t results)
{
    bool *needed = memory_array(graph->length, sizeof *needed);
    for (size_t k = 0; k < results; k++)
        needed[result[k]] = true;
    for (size_t k = graph->length; k-- > 0;)
        for (int i = 0; i < OPERANDS && needed[k]; i++)
            if (graph->node[k]->operand[i] != NO_NODE)
                needed[graph->node[k]->operand[i]] = true;
    route_t route = {memory_array(graph->length, sizeof *route.node), 0};
    for (size_t k = 0; k < graph->length; k++)
        if (needed[k])
            route.node[route.length++] = graph->node[k];
    free(needed);
    return route;
}

static wide_t evaluate(const graph_node_t *node, const wide_t *value, const double a[9])
{
    const int *x = node->operand;
    switch (node->operation) {
    case OP_ENTRY:
        return wide_make(a[node->number], 0);
    case OP_ADD:
        return wide_add(value[x[0]], value[x[1]]);
    case OP_SUB:
        return wide_add(value[x[0]], (wide_t){-value[x[1]].value, value[x[1]].exponent});
    case OP_MUL:
        return wide_mul(value[x[0]], value[x[1]]);
    case OP_ADD_PRODUCT:
        return wide_add(value[x[0]], wide_mul(value[x[1]], value[x[2]]));
    case OP_DIV:
        return wide_div(value[x[0]], value[x[1]]);
    case OP_ROOT:
        return wide_root(value[x[0]], node->number);
    default:
        return node->constant;
    }
}

void graph_evaluate(wide_t *value, const route_t *route, const double a[9])
{
    for (size_t k = 0; k < route->length; k++)
        value[route->node[k]->index] = evaluate(route->node[k], value, a);
}
