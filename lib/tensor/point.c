/* An atom is evaluated by following its expansion down to the entries. Each value is kept, so the
 * halves of words that several atoms share are multiplied once. */
#include "config.h"

#include "tensor/point.h"

#include "base/memory.h"
#include "base/set.h"
#include "poly/substitute.h"
#include "tensor/expand.h"
#include "tensor/product.h"

struct point {
    engine_t *engine;
    set_t known;
    bool independent;
};

/* An entry that was given, or an atom that has been evaluated. */
typedef struct {
    factor_t atom;
    expr_t value;
} known_t;

static int compare_known(const void *a, const void *b)
{
    return atom_compare(a, b);
}

static void release_known(void *item)
{
    known_t *known = item;
    atom_release(&known->atom);
    expr_clear(&known->value);
    free(known);
}

static void remember(point_t *point, const factor_t *atom, const expr_t *value)
{
    if (!atom || set_find(&point->known, atom, compare_known))
        return;
    known_t *known = memory_array(1, sizeof *known);
    known->atom = atom_share(atom);
    expr_set(&known->value, value);
    set_add(&point->known, known, compare_known);
}

point_t *point_new(engine_t *engine)
{
    point_t *point = memory_array(1, sizeof *point);
    point->engine = engine;
    return point;
}

void point_free(point_t *point)
{
    set_clear(&point->known, compare_known, release_known);
    free(point);
}

static void clear_all(expr_t *x, int count)
{
    for (int k = 0; k < count; k++)
        expr_clear(x + k);
}

void point_set_variable(point_t *point, int variable, const expr_t *entries)
{
    expr_t entry = {0};
    for (int k = 0; k < variable_entries(point->engine, variable); k++) {
        expr_set_entry(point->engine, &entry, variable, k);
        remember(point, expr_as_atom(&entry), entries + k);
    }
    expr_clear(&entry);
}

static void set_vector(point_t *point, end_t vector, const expr_t *components)
{
    expr_t entry = {0};
    for (int k = 0; k < point->engine->symmetry.dimension; k++) {
        expr_set_chain(&entry, END_AXIS_1 + (end_t)k, "", vector);
        remember(point, expr_as_atom(&entry), components + k);
    }
    expr_clear(&entry);
}

void point_set_axis(point_t *point, end_t vector, end_t axis)
{
    expr_t components[3] = {0};
    expr_set_si(components + (axis - END_AXIS_1), 1, 1);
    set_vector(point, vector, components);
    clear_all(components, 3);
}

void point_impose_traits(engine_t *engine, expr_t *entries, int variable)
{
    const variable_t *matrix = engine->variables.of + variable;
    int size = matrix->rank == 2 ? engine->symmetry.dimension : 0;
    for (int k = 0; k < size * size; k++) {
        int row = k / size, column = k % size;
        if (row > column && matrix->traits & (TRAIT_SYMMETRIC | TRAIT_ANTISYMMETRIC))
            expr_set(entries + k, entries + column * size + row);
        if (row >= column && matrix->traits & TRAIT_ANTISYMMETRIC)
            poly_scale_si(&entries[k].num, row > column ? -1 : 0, 1);
    }
    if (size == 0 || !engine_is_traceless(engine, variable))
        return;
    expr_t *last = entries + size * size - 1;
    expr_clear(last);
    for (const expr_t *diagonal = entries; diagonal < last; diagonal += size + 1)
        expr_sub(engine->task, last, last, diagonal);
}

point_t *point_new_independent(engine_t *engine, basis_t basis)
{
    point_t *point = point_new(engine);
    expr_t a[9] = {0}, rotation = {0};
    end_t size = (end_t)engine->symmetry.dimension;
    point->independent = true;
    if (basis != BASIS_SW)
        return point;
    for (end_t k = 0; k < size * size; k++) {
        expr_set_chain(a + k, END_AXIS_1 + k / size, "S", END_AXIS_1 + k % size);
        expr_set_chain(&rotation, END_AXIS_1 + k / size, "W", END_AXIS_1 + k % size);
        expr_add(engine->task, a + k, a + k, &rotation);
    }
    point_impose_traits(engine, a, 0);
    point_set_variable(point, 0, a);
    clear_all(a, 9);
    expr_clear(&rotation);
    return point;
}

static void set_random(expr_t *x, int count, random_t *random, int bits)
{
    fmpz_t integer;
    fmpz_init(integer);
    for (int k = 0; k < count; k++) {
        random_integer(integer, random, bits);
        expr_set_fmpz(x + k, integer);
    }
    fmpz_clear(integer);
}

static void dot(task_t *task, expr_t *out, const expr_t *a, const expr_t *b)
{
    expr_t term = {0};
    expr_clear(out);
    for (int k = 0; k < 3; k++) {
        expr_mul(task, &term, a + k, b + k);
        expr_add(task, out, out, &term);
    }
    expr_clear(&term);
}

/* Reflections in random planes keep lengths and angles, and keep the components rational. */
static void reflect_at_random(engine_t *engine, expr_t (*vectors)[3], int count, random_t *random,
                              int bits)
{
    task_t *task = engine->task;
    expr_t normal[3] = {0}, square = {0}, along = {0}, step = {0};
    set_random(normal, engine->symmetry.dimension, random, bits);
    dot(task, &square, normal, normal);
    for (int i = 0; i < count && square.num.length > 0; i++) {
        dot(task, &along, normal, vectors[i]);
        expr_div(task, &along, &along, &square);
        poly_scale_si(&along.num, 2, 1);
        for (int k = 0; k < 3; k++) {
            expr_mul(task, &step, &along, normal + k);
            expr_sub(task, vectors[i] + k, vectors[i] + k, &step);
        }
    }
    clear_all(normal, 3);
    expr_clear(&square);
    expr_clear(&along);
    expr_clear(&step);
}

/* In a plane, the pair u, v has one hand or the other, as the number of reflections decides. */
static point_t *new_random(engine_t *engine, random_t *random, int bits, const shape_t *indices,
                           int reflections)
{
    point_t *point = point_new(engine);
    expr_t entries[9] = {0}, unit[3][3] = {0};
    for (int variable = 0; variable < engine->variables.count; variable++) {
        set_random(entries, variable_entries(engine, variable), random, bits);
        point_impose_traits(engine, entries, variable);
        point_set_variable(point, variable, entries);
    }
    for (int k = 0; k < 3; k++)
        expr_set_si(unit[k] + k / 2, 1, 1);
    reflect_at_random(engine, unit, 1, random, bits);
    while (reflections-- > 0)
        reflect_at_random(engine, unit + 1, 2, random, bits);
    for (int k = 0; k < 3; k++) {
        set_vector(point, END_E + (end_t)k, unit[k]);
        clear_all(unit[k], 3);
    }
    for (int k = 0; k < indices->rank; k++) {
        set_random(entries, engine->symmetry.dimension, random, bits);
        set_vector(point, indices->index[k], entries);
    }
    clear_all(entries, 9);
    return point;
}

point_t *point_new_random(engine_t *engine, random_t *random, int bits, const shape_t *indices)
{
    return new_random(engine, random, bits, indices, 2);
}

static bool atom_at(expr_t *image, const factor_t *atom, void *data)
{
    point_t *point = data;
    if (atom->kind == ATOM_ROOT)
        return false;
    const known_t *known = set_find(&point->known, atom, compare_known);
    if (known) {
        expr_set(image, &known->value);
        return true;
    }
    const poly_t *expansion = expand_atom(point->engine, atom);
    if (expansion) {
        point_evaluate(point, image, &(expr_t){.num = *expansion});
        remember(point, task_ok(point->engine->task) ? atom : NULL, image);
        return true;
    }
    int variable = expand_variable_of(atom);
    expr_clear(image);
    return point->independent && variable != NO_VARIABLE &&
           engine_is_traceless(point->engine, variable) &&
           expand_last_diagonal(point->engine, &image->num, atom);
}

void point_evaluate(point_t *point, expr_t *out, const expr_t *x)
{
    substitute(point->engine->task, out, x, HAS_VARYING | HAS_CHAIN, atom_at, point);
}

/* A polynomial of degree d that is not zero vanishes at a random point of 128 bits with a chance
 * below d / 2^128. That settles all the identities between traces, components, unit vectors and
 * products of deltas at once. */
bool point_vanishes_everywhere(engine_t *engine, const poly_t *poly, const shape_t *shape)
{
    const int bits = 128;
    int hands = engine->symmetry.dimension == 2 && poly_features(poly) & HAS_V ? 2 : 1;
    assumptions_t used = engine->used;
    expr_t value = {0};
    random_t random;
    random_init(&random, 0);
    for (int hand = 0; hand < hands && value.num.length == 0; hand++) {
        point_t *point = new_random(engine, &random, bits, shape, 2 + hand);
        point_evaluate(point, &value, &(expr_t){.num = *poly});
        point_free(point);
    }
    bool zero = value.num.length == 0;
    engine->used = used;
    random_clear(&random);
    expr_clear(&value);
    return zero;
}

/* (a, b) becomes (3a - 4b, 4a + 3b)/5. */
static void turn_pair(task_t *task, expr_t *a, expr_t *b)
{
    expr_t along[2] = {0};
    expr_set(along, a);
    expr_set(along + 1, b);
    for (int k = 0; k < 2; k++) {
        poly_scale_si(&along[k].num, 4, 5);
        poly_scale_si(k ? &b->num : &a->num, 3, 5);
    }
    expr_sub(task, a, a, along + 1);
    expr_add(task, b, b, along);
    clear_all(along, 2);
}

/* The angle of that turn is no fraction of a circle, so its powers come near to every turn. */
static bool survives_turn(engine_t *engine, const poly_t *poly, int axis, int bits)
{
    const int size = engine->symmetry.dimension, from = axis % 3, to = (axis + 1) % 3;
    point_t *point[2] = {point_new(engine), point_new(engine)};
    assumptions_t used = engine->used;
    expr_t entries[9] = {0}, value[2] = {0};
    random_t random;
    random_init(&random, 0);
    for (int variable = 0; variable < engine->variables.count; variable++) {
        int count = variable_entries(engine, variable);
        set_random(entries, count, &random, bits);
        /* So that they stay whole. */
        for (int k = 0; k < count; k++)
            poly_scale_si(&entries[k].num, 25, 1);
        point_impose_traits(engine, entries, variable);
        point_set_variable(point[0], variable, entries);
        for (int row = 0; row < count; row += size)
            turn_pair(engine->task, entries + row + from, entries + row + to);
        for (int column = 0; column < size && count > size; column++)
            turn_pair(engine->task, entries + from * size + column, entries + to * size + column);
        point_set_variable(point[1], variable, entries);
    }
    for (int k = 0; k < 2; k++) {
        point_evaluate(point[k], value + k, &(expr_t){.num = *poly});
        point_free(point[k]);
    }
    bool survives = expr_compare(value, value + 1) == 0;
    engine->used = used;
    random_clear(&random);
    clear_all(entries, 9);
    clear_all(value, 2);
    return survives;
}

/* Small entries are quicker, and show nearly every change. */
bool point_survives_turns(engine_t *engine, const poly_t *poly, int axis)
{
    return survives_turn(engine, poly, axis, 3) && survives_turn(engine, poly, axis, 128);
}
