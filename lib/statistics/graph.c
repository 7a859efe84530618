/* A scalar becomes nodes by following the expansion of each atom down to the entries of A. A node
 * is looked up before it is made, so all quantities share their powers and products. */
#include "config.h"

#include "statistics/graph.h"

#include "base/memory.h"
#include "poly/function.h"
#include "statistics/eigen.h"
#include "statistics/holding.h"
#include "statistics/rewrite.h"
#include "tensor/expand.h"
#include "tensor/tensor.h"

/* Zero needs no node, and spares the products that it enters. */
enum { ZERO = NO_NODE };

static int compare_nodes(const void *a, const void *b)
{
    return memcmp(a, b, offsetof(graph_node_t, index));
}

typedef struct {
    factor_t atom;
    int node;
} known_atom_t;

static int compare_atoms(const void *a, const void *b)
{
    return atom_compare(a, b);
}

static void release_atom(void *known)
{
    atom_release(known);
    free(known);
}

void graph_clear(graph_t *graph)
{
    set_clear(&graph->by_contents, compare_nodes, free);
    set_clear(&graph->atoms, compare_atoms, release_atom);
    free(graph->node);
    *graph = (graph_t){0};
}

static int intern(graph_t *graph, graph_node_t wanted)
{
    const graph_node_t *found = set_find(&graph->by_contents, &wanted, compare_nodes);
    if (found)
        return found->index;
    graph_node_t *node = memory_array(1, sizeof *node);
    *node = wanted;
    node->index = (int)graph->length;
    graph->node = memory_grow(graph->node, &graph->capacity, graph->length + 1, sizeof node);
    graph->node[graph->length++] = node;
    set_add(&graph->by_contents, node, compare_nodes);
    return node->index;
}

static int apply(graph_t *graph, operation_t operation, int a, int b)
{
    return intern(graph, (graph_node_t){.operation = operation, .operand = {a, b, NO_NODE}});
}

static int entry(graph_t *graph, int row)
{
    return intern(graph, (graph_node_t){.operation = OP_ENTRY,
                                        .number = row,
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

/* Halves, since the kernel sums a product without making it: x^8 then needs no power above x^4. */
static int power(graph_t *graph, int base, uint32_t exponent)
{
    if (exponent == 1)
        return base;
    int half = power(graph, base, exponent / 2);
    return multiply(graph, half, exponent % 2 ? multiply(graph, half, base) : half);
}

/* The rounding error of the first sum is recovered, since the second may cancel all the rest. */
static int divergence(graph_t *graph)
{
    int a = entry(graph, 0), b = entry(graph, 4), c = entry(graph, 8);
    int sum = add(graph, a, b), from_b = subtract(graph, sum, a);
    int lost_a = subtract(graph, a, subtract(graph, sum, from_b));
    int error = add(graph, lost_a, subtract(graph, b, from_b));
    return add(graph, add(graph, sum, c), error);
}

static bool have_one_magnitude(const term_t *a, const term_t *b)
{
    return fmpz_cmpabs(fmpq_numref(a->coefficient), fmpq_numref(b->coefficient)) == 0 &&
           fmpz_equal(fmpq_denref(a->coefficient), fmpq_denref(b->coefficient));
}

/* The terms from `first` on whose coefficients differ from its own at most in sign, divided by it.
 */
static int like_terms(engine_t *engine, graph_t *graph, const term_t *first, const term_t *end)
{
    int sum = ZERO;
    for (const term_t *term = first; term < end; term++) {
        if (!have_one_magnitude(term, first))
            continue;
        int product = graph_monomial(engine, graph, term->monomial);
        const graph_node_t *node = graph->node[product];
        if (!fmpq_equal(term->coefficient, first->coefficient))
            sum = subtract(graph, sum, product);
        else if (node->operation == OP_MUL)
            sum = add_product(graph, sum, node->operand[0], node->operand[1]);
        else
            sum = sum == ZERO ? product : add(graph, sum, product);
    }
    return sum;
}

/* An expansion is short, and has few different coefficients. Each is applied once. */
static int expansion_node(engine_t *engine, graph_t *graph, const poly_t *poly)
{
    int sum = ZERO;
    for (const term_t *term = poly->term, *end = term + poly->length; term < end; term++) {
        const term_t *first = poly->term;
        while (!have_one_magnitude(first, term))
            first++;
        if (first == term)
            sum = add_product(graph, sum, like_terms(engine, graph, term, end),
                              constant(graph, wide_from_fmpq(term->coefficient)));
    }
    return sum;
}

static int eigen_node(engine_t *engine, graph_t *graph, const expr_t *matrix)
{
    int dimension = engine->symmetry.dimension;
    graph_node_t triple[2] = {{.operation = OP_TRIPLE}, {.operation = OP_TRIPLE}};
    expr_t component = {0};
    for (int k = 0; k < EIGEN_ENTRIES; k++) {
        if (EIGEN_ROW[k] < dimension && EIGEN_COLUMN[k] < dimension)
            tensor_component(engine, &component, matrix,
                             (size_t)dimension * EIGEN_ROW[k] + EIGEN_COLUMN[k]);
        triple[k / 3].operand[k % 3] = graph_quantity(engine, graph, &component);
        expr_clear(&component);
    }
    int diagonal = intern(graph, triple[0]), rest = intern(graph, triple[1]);
    int eigen = intern(graph, (graph_node_t){.operation = OP_EIGEN,
                                             .number = dimension,
                                             .operand = {diagonal, rest, NO_NODE}});
    for (int k = 0; k < EIGEN_PARTS; k++)
        intern(graph, (graph_node_t){
                          .operation = OP_PART, .number = k, .operand = {eigen, NO_NODE, NO_NODE}});
    return eigen;
}

static int function_node(engine_t *engine, graph_t *graph, const factor_t *atom)
{
    function_t function = function_of(atom);
    if (function.kind >= FUNCTION_EIGENVALUE)
        return eigen_node(engine, graph, &atom->nested->value) + 1 +
               (function.kind == FUNCTION_EIGENVALUE ? function.place
                                                     : 3 + 3 * function.place + function.component);
    int first = graph_quantity(engine, graph, &atom->nested->value);
    int second = graph_quantity(engine, graph, &atom->nested->second);
    return intern(graph, (graph_node_t){.operation = OP_FUNCTION,
                                        .number = (int)function.kind,
                                        .operand = {first, second, NO_NODE}});
}

static int new_atom_node(engine_t *engine, graph_t *graph, const factor_t *atom)
{
    if (atom->kind == ATOM_PI)
        return number(graph, M_PI);
    if (atom->kind == ATOM_FUNCTION)
        return function_node(engine, graph, atom);
    if (atom->kind == ATOM_ROOT) {
        int base = graph_expr(engine, graph, &atom->nested->value);
        return intern(graph, (graph_node_t){.operation = OP_ROOT,
                                            .number = atom->number,
                                            .operand = {base, NO_NODE, NO_NODE}});
    }
    if (atom_features(atom) & HAS_DIVERGENCE && engine->symmetry.dimension == 3 &&
        graph->components.tensor->entries == EVERY_ENTRY)
        return divergence(graph);
    const poly_t *expansion = expand_atom(engine, atom);
    if (!expansion)
        return entry(graph, holding_row(engine, &graph->components, atom));
    return expansion_node(engine, graph, expansion);
}

static int atom_node(engine_t *engine, graph_t *graph, const factor_t *atom)
{
    known_atom_t *known = set_find(&graph->atoms, atom, compare_atoms);
    if (!known) {
        int node = as_node(graph, new_atom_node(engine, graph, atom));
        known = memory_array(1, sizeof *known);
        *known = (known_atom_t){atom_share(atom), node};
        set_add(&graph->atoms, known, compare_atoms);
    }
    return known->node;
}

static bool reserve_step(task_t *task)
{
    return task_reserve(task, 4 * sizeof(graph_node_t), "the program for these means");
}

int graph_monomial(engine_t *engine, graph_t *graph, const monomial_t *monomial)
{
    int product = number(graph, 1);
    for (size_t k = 0; k < monomial_length(monomial) && reserve_step(engine->task); k++) {
        const factor_t *factor = monomial->factor + k;
        int base = atom_node(engine, graph, factor);
        product = multiply(graph, product, power(graph, base, factor->exponent));
    }
    return as_node(graph, product);
}

static int poly_node(engine_t *engine, graph_t *graph, const poly_t *poly)
{
    int sum = ZERO;
    for (size_t k = 0; k < poly->length && task_ok(engine->task); k++) {
        int coefficient = constant(graph, wide_from_fmpq(poly->term[k].coefficient));
        int monomial = graph_monomial(engine, graph, poly->term[k].monomial);
        sum = add_product(graph, sum, coefficient, monomial);
    }
    return as_node(graph, sum);
}

int graph_expr(engine_t *engine, graph_t *graph, const expr_t *x)
{
    int above = poly_node(engine, graph, &x->num);
    return expr_is_polynomial(x) ? above
                                 : apply(graph, OP_DIV, above, poly_node(engine, graph, &x->den));
}

int graph_quantity(engine_t *engine, graph_t *graph, const expr_t *x)
{
    expr_t shorter = {0};
    expr_set(&shorter, x);
    rewrite_shorter(engine, &shorter);
    int node = graph_expr(engine, graph, &shorter);
    expr_clear(&shorter);
    return node;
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
    route_t route = {memory_array(graph->length, sizeof *route.node), 0, graph->node};
    for (size_t k = 0; k < graph->length; k++)
        if (needed[k])
            route.node[route.length++] = graph->node[k];
    free(needed);
    return route;
}

static wide_t apply_function(function_kind_t kind, wide_t a, wide_t b)
{
    if (kind == FUNCTION_ABS)
        return (wide_t){fabs(a.value), a.exponent};
    if (kind == FUNCTION_LOG || kind == FUNCTION_EXP)
        return kind == FUNCTION_LOG ? wide_log(a) : wide_exp(a);
    double excess = wide_add(a, (wide_t){-b.value, b.exponent}).value;
    return isnan(excess) ? (wide_t){NAN, 0} : (excess > 0) == (kind == FUNCTION_MAX) ? a : b;
}

/* The entries are brought to one exponent, which then is that of the eigenvalues. */
static void solve_eigenproblem(wide_t *value, const route_t *route, const graph_node_t *node)
{
    wide_t entry[EIGEN_ENTRIES], largest = {0};
    double scaled[EIGEN_ENTRIES], defined = 0; /* NaN if an entry is */
    for (int k = 0; k < EIGEN_ENTRIES; k++) {
        entry[k] = value[route_entry(route, node, k)];
        defined += 0 * entry[k].value;
        if (entry[k].value != 0 && (largest.value == 0 || entry[k].exponent > largest.exponent))
            largest = entry[k];
    }
    for (int k = 0; k < EIGEN_ENTRIES; k++)
        scaled[k] = wide_to_double((wide_t){entry[k].value, entry[k].exponent - largest.exponent});
    eigen_t eigen;
    eigen_solve(&eigen, scaled, node->number);
    wide_t *part = value + node->index + 1;
    for (int k = 0; k < 3; k++) {
        part[k] = wide_make(eigen.value[k] + defined, largest.exponent);
        for (int i = 0; i < 3; i++)
            part[3 + 3 * k + i] = wide_make(eigen.vector[k][i] + defined, 0);
    }
}

static wide_t evaluate(const graph_node_t *node, const wide_t *value, const batch_t *batch,
                       size_t sample)
{
    const int *x = node->operand;
    switch (node->operation) {
    case OP_ENTRY:
        return wide_make(batch->component[node->number][sample], 0);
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
    case OP_FUNCTION:
        return apply_function((function_kind_t)node->number, value[x[0]], value[x[1]]);
    case OP_PART:
        return value[node->index];
    default:
        return node->constant;
    }
}

void graph_evaluate(wide_t *value, const route_t *route, const batch_t *batch, size_t sample)
{
    for (size_t k = 0; k < route->length; k++) {
        const graph_node_t *node = route->node[k];
        if (node->operation == OP_EIGEN)
            solve_eigenproblem(value, route, node);
        else
            value[node->index] = evaluate(node, value, batch, sample);
    }
}
