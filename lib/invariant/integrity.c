/* The blocks are visited by increasing degree. In each, the products of what was found before with
 * invariants span a part, and the members that go beyond that part are new.
 *
 * Under the proper rotations nothing is new past degree 6. With mirrors, only what is even counts,
 * and the product of two odd generators may be new too. So that search follows the proper one, and
 * visits the blocks of those products. */
#include "config.h"

#include "invariant/integrity.h"

#include "base/effort.h"
#include "base/memory.h"
#include "invariant/candidates.h"
#include "invariant/fit.h"
#include "invariant/mirror.h"
#include "invariant/ring.h"
#include "tensor/product.h"
#include "tensor/tensor.h"

typedef struct {
    degrees_t degrees; /* without the row and the column */
    bool odd;
    expr_t value;
} generator_t;

typedef struct {
    generator_t *item;
    size_t length, capacity;
} generators_t;

typedef struct {
    degrees_t *item;
    size_t length, capacity;
} blocks_t;

static void generators_clear(generators_t *list)
{
    for (size_t i = 0; i < list->length; i++)
        expr_clear(&list->item[i].value);
    free(list->item);
}

static void add_block(blocks_t *blocks, const degrees_t *degrees)
{
    blocks->item =
        memory_grow(blocks->item, &blocks->capacity, blocks->length + 1, sizeof *degrees);
    blocks->item[blocks->length++] = *degrees;
}

/* Lower degrees first, and then more of the earlier parts. */
static int compare_blocks(const void *left, const void *right)
{
    const degrees_t *a = left, *b = right;
    slong order = degrees_total(a) - degrees_total(b);
    for (int k = 0; order == 0 && k < a->length && k < b->length; k++) {
        end_t x = a->of[k].part, y = b->of[k].part;
        order = x == y                                 ? b->of[k].degree - a->of[k].degree
                : part_variable(x) != part_variable(y) ? part_variable(x) - part_variable(y)
                                                       : (slong)(x - y);
    }
    return (int)order;
}

static void list_blocks(task_t *task, blocks_t *blocks, const degrees_t *parts, degrees_t degrees,
                        int first, slong left)
{
    if (task_reserve(task, 4 * sizeof degrees, "the list of blocks"))
        add_block(blocks, &degrees);
    for (int k = first; k < parts->length && left > 0 && task_ok(task); k++) {
        degrees_t more = degrees;
        degrees_add(task, &more, parts->of[k].part, 1);
        list_blocks(task, blocks, parts, more, k, left - 1);
    }
}

static const shape_t *shape_of(tensor_kind_t kind)
{
    static const shape_t SCALAR = {0};
    return kind == KIND_SCALAR ? &SCALAR : kind == KIND_VECTOR ? &SHAPE_VECTOR : &SHAPE_MATRIX;
}

/* Takes the part of that kind from a matrix, with coprime integers before the trace is taken out.
 */
static void project(engine_t *engine, expr_t *x, tensor_kind_t kind)
{
    expr_t other = {0};
    fmpq_t content;
    if (kind < KIND_SYMMETRIC)
        return;
    fmpq_init(content);
    tensor_transpose(engine, &other, x);
    (kind == KIND_ANTISYMMETRIC ? expr_sub : expr_add)(engine->task, x, x, &other);
    poly_content(content, &x->num);
    fmpq_inv(content, content);
    poly_scale(&x->num, content);
    if (kind == KIND_SYMMETRIC_TRACELESS)
        tensor_remove_trace(engine, x);
    fmpq_clear(content);
    expr_clear(&other);
}

/* Whether a member is no plain product of an invariant with something else. */
static bool may_be_new(const engine_t *engine, const monomial_t *member, tensor_kind_t kind)
{
    uint32_t scalars = 0, even = 0;
    for (size_t k = 0; k < monomial_length(member); k++) {
        factor_t atom = atom_share(member->factor + k);
        uint32_t exponent = atom_features(&atom) & HAS_INDEX ? 0 : atom.exponent;
        atom.exponent = 1;
        monomial_t *single = monomial_new(&atom, 1);
        scalars += exponent;
        even += mirror_applies(engine) && mirror_is_odd(engine, single) ? 0 : exponent;
        monomial_release(single);
    }
    return kind == KIND_SCALAR ? scalars == 1 || (scalars == 2 && even == 0)
                               : scalars <= 1 && even == 0;
}

typedef struct {
    poly_t *item;
    size_t length, capacity;
} polys_t;

static void add_poly(polys_t *polys, poly_t *poly)
{
    polys->item = memory_grow(polys->item, &polys->capacity, polys->length + 1, sizeof *poly);
    polys->item[polys->length++] = *poly;
    *poly = (poly_t){0};
}

static int compare_polys(const void *a, const void *b)
{
    return poly_compare(a, b);
}

/* A product of several generators comes once from each. */
static void drop_repeats(polys_t *polys)
{
    size_t kept = 0;
    if (polys->length > 1)
        qsort(polys->item, polys->length, sizeof *polys->item, compare_polys);
    for (size_t i = 0; i < polys->length; i++) {
        if (kept > 0 && poly_compare(polys->item + kept - 1, polys->item + i) == 0)
            poly_clear(polys->item + i);
        else
            polys->item[kept++] = polys->item[i];
    }
    polys->length = kept;
}

static void add_products(engine_t *engine, polys_t *columns, const generators_t *found,
                         const degrees_t *degrees)
{
    poly_t invariants = {0}, product = {0};
    for (const generator_t *known = found->item; known < found->item + found->length; known++) {
        degrees_t rest = *degrees;
        for (int k = 0; k < known->degrees.length; k++)
            degrees_add(engine->task, &rest, known->degrees.of[k].part,
                        -known->degrees.of[k].degree);
        /* A product of invariants has a factor of at most half its degree. */
        if (!degrees_are_valid(&rest) ||
            (known->value.shape.rank == 0 && degrees_total(&known->degrees) > degrees_total(&rest)))
            continue;
        ring_basis(engine, &invariants, &rest);
        mirror_keep_even(engine, &invariants);
        for (size_t i = 0; i < invariants.length; i++) {
            poly_set(&product, &known->value.num);
            poly_mul_monomial(&product, invariants.term[i].monomial);
            add_poly(columns, &product);
        }
    }
    drop_repeats(columns);
    poly_clear(&invariants);
}

static degrees_t with_indices(task_t *task, degrees_t degrees, tensor_kind_t kind)
{
    for (int k = 0; k < shape_of(kind)->rank; k++)
        degrees_add(task, &degrees, shape_of(kind)->index[k], 1);
    return degrees;
}

/* Words come before outer products, and single atoms before products of two. */
static int compare_members(const void *left, const void *right)
{
    const monomial_t *a = ((const term_t *)left)->monomial, *b = ((const term_t *)right)->monomial;
    int order = (int)monomial_length(a) - (int)monomial_length(b);
    return order != 0 ? order : monomial_compare(a, b);
}

static void visit_block(engine_t *engine, generators_t *found, const degrees_t *degrees,
                        tensor_kind_t kind)
{
    degrees_t whole = with_indices(engine->task, *degrees, kind);
    poly_t members = {0};
    polys_t columns = {0};
    ring_basis(engine, &members, &whole);
    mirror_keep_even(engine, &members);
    size_t size = members.length;
    for (size_t i = 0; i < size; i++)
        fmpq_set_si(members.term[i].coefficient, may_be_new(engine, members.term[i].monomial, kind),
                    1);
    poly_normalise(&members);
    if (members.length > 0) {
        qsort(members.term, members.length, sizeof(term_t), compare_members);
        add_products(engine, &columns, found, degrees);
    }
    size_t first = columns.length;
    for (size_t i = 0; i < members.length; i++) {
        expr_t member = {.shape = *shape_of(kind)};
        poly_set_monomial(&member.num, members.term[i].monomial);
        project(engine, &member, kind);
        add_poly(&columns, &member.num);
    }
    bool *kept = memory_array(columns.length, sizeof *kept);
    fit_select(engine, kept, columns.item, columns.length, size, false);
    for (size_t i = 0; i < columns.length; i++) {
        if (i < first || !kept[i]) {
            poly_clear(columns.item + i);
            continue;
        }
        found->item =
            memory_grow(found->item, &found->capacity, found->length + 1, sizeof(generator_t));
        found->item[found->length++] =
            (generator_t){*degrees,
                          mirror_is_odd(engine, members.term[i - first].monomial),
                          {.num = columns.item[i], .shape = *shape_of(kind)}};
    }
    free(kept);
    free(columns.item);
    poly_clear(&members);
}

static void visit_blocks(engine_t *engine, generators_t *found, blocks_t *blocks,
                         tensor_kind_t kind)
{
    if (blocks->length > 1)
        qsort(blocks->item, blocks->length, sizeof *blocks->item, compare_blocks);
    /* No block is begun if one is too large, or if all are too many. */
    double *cost = memory_array(blocks->length, sizeof *cost), total = 0;
    for (size_t k = 0; k < blocks->length && task_ok(engine->task); k++) {
        degrees_t whole = with_indices(engine->task, blocks->item[k], kind);
        if (k == 0 || degrees_compare(blocks->item + k - 1, blocks->item + k) != 0)
            total += cost[k] = ring_cost(ring_size(engine, &whole));
    }
    effort_allow(engine->task, total, "this basis");
    task_plan_t plan = task_plan(engine->task, total);
    for (size_t k = 0; k < blocks->length; k++)
        if (cost[k] > 0 && task_plan_step(&plan, "finding the invariants", cost[k]))
            visit_block(engine, found, blocks->item + k, kind);
    task_plan_end(&plan);
    free(cost);
    free(blocks->item);
}

static void search_proper(engine_t *engine, generators_t *found, const degrees_t *parts,
                          tensor_kind_t kind)
{
    const slong highest = FLINT_MIN(candidates_most_degree(engine), 6) - (kind != KIND_SCALAR);
    bool mirrors = engine->symmetry.mirrors;
    blocks_t blocks = {0};
    list_blocks(engine->task, &blocks, parts, (degrees_t){0}, 0, highest);
    engine->symmetry.mirrors = false;
    visit_blocks(engine, found, &blocks, kind);
    engine->symmetry.mirrors = mirrors;
}

static bool has_axial_part(const engine_t *engine, const degrees_t *degrees)
{
    for (int k = 0; k < degrees->length; k++)
        if (engine->variables.of[part_variable(degrees->of[k].part)].traits & TRAIT_AXIAL)
            return true;
    return false;
}

static void list_even_blocks(engine_t *engine, blocks_t *blocks, const generators_t *proper,
                             const generators_t *scalars)
{
    for (const generator_t *a = proper->item; a < proper->item + proper->length; a++) {
        if (!a->odd)
            add_block(blocks, &a->degrees);
        for (size_t i = 0; i < scalars->length && a->odd && task_ok(engine->task); i++) {
            const generator_t *b = scalars->item + i;
            degrees_t sum = a->degrees;
            for (int k = 0; k < b->degrees.length; k++)
                degrees_add(engine->task, &sum, b->degrees.of[k].part, b->degrees.of[k].degree);
            /* Without axial tensors, two epsilons are deltas, and what is new is one chain. */
            if (b->odd && task_reserve(engine->task, 4 * sizeof sum, "the list of blocks") &&
                (has_axial_part(engine, &sum) ||
                 degrees_total(&sum) <= candidates_most_degree(engine)))
                add_block(blocks, &sum);
        }
    }
}

void integrity_basis(engine_t *engine, expr_list_t *out, const degrees_t *parts, tensor_kind_t kind)
{
    generators_t found = {0}, proper = {0}, scalars = {0};
    engine_use_rotations(engine);
    if (degrees_in(parts, part_of_letter('A')) || degrees_in(parts, part_of_letter('S')))
        engine_use(engine, ASSUME_INCOMPRESSIBLE);
    search_proper(engine, mirror_applies(engine) ? &proper : &found, parts, kind);
    if (mirror_applies(engine)) {
        blocks_t blocks = {0};
        if (kind != KIND_SCALAR)
            search_proper(engine, &scalars, parts, KIND_SCALAR);
        list_even_blocks(engine, &blocks, &proper, kind == KIND_SCALAR ? &proper : &scalars);
        visit_blocks(engine, &found, &blocks, kind);
    }
    for (size_t i = 0; i < found.length; i++) {
        out->item = memory_grow(out->item, &out->capacity, out->length + 1, sizeof(expr_t));
        out->item[out->length] = (expr_t){0};
        expr_move(out->item + out->length++, &found.item[i].value);
    }
    generators_clear(&found);
    generators_clear(&proper);
    generators_clear(&scalars);
}
