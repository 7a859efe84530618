/* The arithmetic that leads from the entries of a sample to scalars, with nothing computed twice.
 *
 * Nodes are numbered in an order in which they can be evaluated. A graph starts with its components
 * alone. */
#ifndef VGM_STATISTICS_GRAPH_H
#define VGM_STATISTICS_GRAPH_H

#include "base/set.h"
#include "data/components.h"
#include "tensor/engine.h"
#include "statistics/wide.h"

enum { NO_NODE = -1, OPERANDS = 3 };

/* Three eigenvalues, and then the components of each vector. */
enum { EIGEN_PARTS = 12 };

/* The operands are a, b and c. */
typedef enum {
    OP_ENTRY, /* in the row `number` of a batch */
    OP_CONSTANT,
    OP_ADD,
    OP_SUB,
    OP_MUL,
    OP_ADD_PRODUCT, /* a + b c, rounded twice */
    OP_DIV,
    OP_ROOT,     /* whose order is `number` */
    OP_FUNCTION, /* `number` is its function_kind_t, up to FUNCTION_MAX */

    /* An eigenproblem in `number` dimensions has two triples for operands: the entries of eigen.h.
     * Neither has a value itself. It gives theirs to the EIGEN_PARTS nodes after it. */
    OP_TRIPLE,
    OP_EIGEN,
    OP_PART
} operation_t;

typedef struct {
    wide_t constant;
    operation_t operation;
    int number;
    int operand[OPERANDS]; /* NO_NODE where unused */
    int index;
} graph_node_t;

typedef struct {
    components_t components;
    graph_node_t **node;
    size_t length, capacity;
    set_t by_contents, atoms; /* the same nodes; and the atoms that have one */
} graph_t;

void graph_clear(graph_t *graph);

/* These return a node. Their argument is a scalar with a value at each matrix.
 * Only pi, roots, functions and quotients bring operations that depend on the units or that can
 * fail. */
int graph_monomial(engine_t *engine, graph_t *graph, const monomial_t *monomial);
int graph_expr(engine_t *engine, graph_t *graph, const expr_t *x);

/* The same after rewrite_shorter. */
int graph_quantity(engine_t *engine, graph_t *graph, const expr_t *x);

/* Why a result is not finite at a sample, as the hint of a message. */
#define GRAPH_NO_VALUE                                                                             \
    "it divides by zero there, or takes an even root of a negative number, the log of one that "   \
    "is not positive, or the exp of one that is huge"

/* The nodes that are needed for some results, in order. */
typedef struct {
    const graph_node_t **node;
    size_t length;
    graph_node_t *const *all; /* of the graph, which must not grow any more */
} route_t;

/* The caller frees `node`. */
route_t graph_route(const graph_t *graph, const int *result, size_t results);

/* The node of one of the six entries of an eigenproblem. */
static inline int route_entry(const route_t *route, const graph_node_t *eigen, int entry)
{
    return route->all[eigen->operand[entry / 3]]->operand[entry % 3];
}

/* Fills in the value of each node of the route, at its index. */
void graph_evaluate(wide_t *value, const route_t *route, const batch_t *batch, size_t sample);

#endif
