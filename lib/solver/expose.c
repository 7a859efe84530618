/* There are three cases. Components are coordinates, and x is expanded in them and in the others
 * that complete them. Generators of the ring, and their means, stand in the open in a normal form.
 * Any other trace or chain is a polynomial in the generators, so it has a meaning only as written.
 */
#include "config.h"

#include "solver/expose.h"

#include "average/normal.h"
#include "invariant/candidates.h"
#include "poly/substitute.h"
#include "reduce/reduce.h"
#include "solver/change.h"
#include "solver/hidden.h"
#include "tensor/point.h"
#include "tensor/product.h"
#include "tensor/tensor.h"

static bool is_component(const factor_t *atom)
{
    return atom->kind == ATOM_CHAIN && atom_features(atom) & HAS_VARYING &&
           end_is_axis(atom->legs->end[0]) &&
           (!*atom->legs->word[0] || (!atom->legs->word[0][1] && end_is_axis(atom->legs->end[1])));
}

/* The coordinates of A: for each entry on the diagonal, and for each pair of entries off it. */
typedef struct {
    engine_t *engine;
    const atoms_t *names;
    bool in_parts; /* where no name decides: S and W, rather than A */
    bool in_omega;
} coordinates_t;

/* A coordinate, and its value as `direct` A_ij + `mirrored` A_ji. */
typedef struct {
    expr_t value;
    fmpq direct, mirrored;
} coordinate_t;

enum { DIRECT, MIRRORED, STRAIN, ROTATION, VORTICITY, SPELLINGS };

static void set_coordinate(coordinate_t *out, int spelling, end_t i, end_t j)
{
    static const fmpq WEIGHT[SPELLINGS][2] = {
        {{1, 1}, {0, 1}}, {{0, 1}, {1, 1}}, {{1, 2}, {1, 2}}, {{1, 2}, {-1, 2}}, {{-1, 1}, {1, 1}}};
    out->direct = WEIGHT[spelling][0];
    out->mirrored = WEIGHT[spelling][1];
    if (spelling == VORTICITY)
        expr_set_chain(&out->value, 6 - i - j, "", END_OMEGA);
    else
        expr_set_chain(&out->value, i, (char[]){"ATSW"[spelling], '\0'}, j);
    if (spelling == VORTICITY && j != i % 3 + 1)
        poly_neg(&out->value.num);
}

static bool is_named(const coordinates_t *coordinates, const expr_t *value)
{
    return value->num.length > 0 &&
           atoms_contain(value->num.term->monomial->factor, coordinates->names);
}

/* Takes the named spellings of the pair, and completes them to two. */
static void choose_pair(const coordinates_t *coordinates, coordinate_t pair[2], end_t i, end_t j)
{
    int chosen[SPELLINGS + 2], count = 0;
    int rotation = coordinates->in_omega ? VORTICITY : ROTATION;
    for (int spelling = 0; spelling < VORTICITY + (coordinates->engine->symmetry.dimension == 3);
         spelling++) {
        set_coordinate(pair, spelling, i, j);
        if (is_named(coordinates, &pair->value))
            chosen[count++] = spelling;
    }
    if (count > 2 || (count == 2 && chosen[0] == ROTATION))
        task_fail(coordinates->engine->task, "these components depend on one another");
    if (count == 0)
        chosen[count++] = coordinates->in_parts ? STRAIN : DIRECT;
    if (count == 1)
        chosen[1] = chosen[0] <= MIRRORED ? !chosen[0] : chosen[0] == STRAIN ? rotation : STRAIN;
    for (int k = 0; k < 2; k++)
        set_coordinate(pair + k, chosen[k], i, j);
}

static void set_diagonal(const coordinates_t *coordinates, expr_t *out, end_t i)
{
    expr_t whole = {0};
    expr_set_chain(&whole, i, "A", i);
    expr_set_chain(out, i, "S", i);
    if (is_named(coordinates, &whole) && is_named(coordinates, out))
        task_fail(coordinates->engine->task, "these components depend on one another");
    if (!is_named(coordinates, out) && (is_named(coordinates, &whole) || !coordinates->in_parts))
        expr_move(out, &whole);
    expr_clear(&whole);
}

/* Solves the two coordinates of its pair for an entry of A. */
static bool in_coordinates(expr_t *image, const factor_t *atom, void *data)
{
    const coordinates_t *coordinates = data;
    if (atom->kind != ATOM_CHAIN)
        return false;
    end_t i = atom->legs->end[0], j = atom->legs->end[1];
    if (i == j) {
        set_diagonal(coordinates, image, i);
        return true;
    }
    coordinate_t pair[2] = {0};
    fmpq_t determinant;
    fmpq_init(determinant);
    choose_pair(coordinates, pair, FLINT_MIN(i, j), FLINT_MAX(i, j));
    fmpq_mul(determinant, &pair[0].direct, &pair[1].mirrored);
    fmpq_submul(determinant, &pair[1].direct, &pair[0].mirrored);
    for (int k = 0; k < 2; k++)
        poly_scale(&pair[k].value.num, i < j ? &pair[!k].mirrored : &pair[!k].direct);
    expr_sub(coordinates->engine->task, image, &pair[i > j].value, &pair[i < j].value);
    if (!fmpq_is_zero(determinant)) {
        fmpq_inv(determinant, determinant);
        poly_scale(&image->num, determinant);
    }
    fmpq_clear(determinant);
    expr_clear(&pair[0].value);
    expr_clear(&pair[1].value);
    return true;
}

typedef struct {
    point_t *point;
    variable_set_t variables;
    features_t random_vectors;
} expansion_t;

static bool expanded_if_named(expr_t *image, const factor_t *atom, void *data)
{
    const expansion_t *expansion = data;
    if (atom->kind == ATOM_ROOT)
        return false;
    expr_set_atom(image, atom_share(atom));
    if (expr_variables(image) & expansion->variables ||
        atom_features(atom) & expansion->random_vectors)
        point_evaluate(expansion->point, image, image);
    return true;
}

static void expose_components(engine_t *engine, expr_t *x, const atoms_t *components)
{
    expansion_t expansion = {point_new(engine), 0, 0};
    expr_t name = {0};
    features_t features = 0;
    for (size_t k = 0; k < components->length; k++) {
        expr_set_factor(&name, components->atom + k);
        expansion.variables |= expr_variables(&name);
        features |= expr_features(&name);
    }
    expansion.random_vectors = features & HAS_RANDOM_VECTOR;
    substitute(engine->task, x, x, HAS_VARYING, expanded_if_named, &expansion);
    if (features & (HAS_SW | HAS_OMEGA))
        substitute(engine->task, x, x, HAS_A, in_coordinates,
                   &(coordinates_t){engine, components, !(features & HAS_A), features & HAS_OMEGA});
    point_free(expansion.point);
    expr_clear(&name);
}

static basis_t basis_of(const engine_t *engine, features_t names, features_t otherwise)
{
    return names & (HAS_A | HAS_MEAN_A)     ? BASIS_A
           : names & (HAS_SW | HAS_MEAN_SW) ? BASIS_SW
                                            : reduce_basis(engine, otherwise);
}

static bool is_generator(engine_t *engine, const factor_t *atom, basis_t basis)
{
    expr_t name = {0}, reduced = {0};
    expr_set_factor(&name, atom);
    bool is_value = name.shape.rank != 1 || name.shape.index[0] != END_COLUMN;
    if (is_value)
        normal_form(engine, &reduced, &name, basis);
    /* The square of an epsilon is written without one. */
    bool found = is_value && expr_compare(&name, &reduced) == 0 &&
                 !(atom_features(atom) & HAS_DIRECTION) && !candidate_has_epsilon(atom);
    expr_clear(&name);
    expr_clear(&reduced);
    return found;
}

typedef struct {
    engine_t *engine;
    basis_t basis;
    const shape_t *shape;
} reduction_t;

/* The terms with components may add up to an invariant, whatever the others are. */
static void reduce_half(expr_t *out, const poly_t *poly, void *data)
{
    const reduction_t *reduction = data;
    expr_t components = {0};
    poly_set(&out->num, poly);
    poly_extract(&components.num, &out->num, monomial_has_component);
    if (poly_features(poly) & HAS_INDEX)
        out->shape = components.shape = *reduction->shape;
    normal_form(reduction->engine, out, out, reduction->basis);
    normal_form(reduction->engine, &components, &components, reduction->basis);
    expr_add(reduction->engine->task, out, out, &components);
    expr_clear(&components);
}

static void refuse_if_absent(task_t *task, const expr_t *x, const factor_t *name)
{
    atoms_t present = {0};
    atoms_gather_varying(&present, x);
    if (!atoms_contain(name, &present) && !(atom_features(name) & HAS_INDEX) &&
        FLINT_MAX(poly_degree(&x->num), poly_degree(&x->den)) >= atom_degree(name) && !x->formal)
        task_fail(task, "this name is a polynomial in other invariants or components, and is not "
                        "written in the formula\n"
                        "name one of those, which reduce shows, or use rewrite");
    atoms_clear(&present);
}

/* In a plane, W is -omega/2 times epsilon. */
static void expose_planar_omega(engine_t *engine, expr_t *x)
{
    change_t change = {0};
    expr_t rotation = {0}, value = {0};
    expr_set_trace(engine, &value, PLANAR_OMEGA);
    expr_set_chain(&rotation, END_ROW, (char[]){LETTER_EPSILON, '\0'}, END_COLUMN);
    tensor_mul(engine, &value, &value, &rotation);
    poly_scale_si(&value.num, -1, 2);
    expr_set_chain(&rotation, END_ROW, "W", END_COLUMN);
    change_set(engine, &change, expr_as_atom(&rotation), &value, false);
    change_apply(engine, x, x, &change);
    change_clear(&change);
    expr_clear(&rotation);
    expr_clear(&value);
}

/* The square of the seventh invariant is a polynomial in it and the others, so where it is named,
 * a formula in its basis counts as written. */
static bool keeps_seventh(const expr_t *x, const atoms_t *names)
{
    const factor_t *last = names->atom + names->length - 1;
    atoms_t present = {0};
    bool keeps = last->kind == ATOM_INVARIANT && atom_slot(last) == 6;
    atoms_gather_varying(&present, x);
    for (const factor_t *atom = present.atom; atom < present.atom + present.length; atom++)
        keeps &= atom->kind == ATOM_INVARIANT && keeps && atom_basis(atom) == atom_basis(last);
    atoms_clear(&present);
    return keeps;
}

static void expose_generators(engine_t *engine, expr_t *x, const atoms_t *names, basis_t basis)
{
    const shape_t shape = x->shape;
    if (keeps_seventh(x, names))
        return;
    substitute_halves(engine->task, x, x, reduce_half, &(reduction_t){engine, basis, &shape});
    for (const factor_t *name = names->atom;
         name < names->atom + names->length && task_ok(engine->task); name++) {
        if (name->kind == ATOM_TRACE && strcmp(name->legs->word[0], PLANAR_OMEGA) == 0)
            expose_planar_omega(engine, x);
        else
            hidden_refuse(engine, x, name);
    }
}

void expose(engine_t *engine, expr_t *out, const expr_t *x, const poly_t *names)
{
    features_t features = poly_features(names);
    basis_t basis = basis_of(engine, features, expr_features(x));
    atoms_t varying = {0};
    poly_t components = {0};
    size_t generators = 0, written = 0;
    atoms_gather(&varying, names, HAS_VARYING);
    expr_set(out, x);
    for (const factor_t *name = varying.atom; name < varying.atom + varying.length; name++) {
        if (is_component(name)) {
            factor_t shared = atom_share(name);
            poly_push(&components, &(fmpq){1, 1}, monomial_new(&shared, 1));
        } else if (name->kind == ATOM_ROOT || !is_generator(engine, name, basis)) {
            written++;
            if (name->kind != ATOM_ROOT)
                refuse_if_absent(engine->task, x, name);
        } else {
            generators++;
        }
    }
    if (features & HAS_MEAN)
        normal_means(engine, out, basis);
    /* Names of several kinds are not independent, so they too count as written. */
    if (components.length > 0 && generators + written == 0) {
        atoms_clear(&varying);
        atoms_gather(&varying, &components, ANY_ATOM);
        expose_components(engine, out, &varying);
    } else if (generators > 0 && components.length + written == 0 && !x->formal) {
        expose_generators(engine, out, &varying, basis);
    }
    atoms_clear(&varying);
    poly_clear(&components);
}

void expose_respell(engine_t *engine, poly_t *term)
{
    expr_t reduced = {0};
    features_t features = poly_features(term);
    if (features & (HAS_OMEGA | HAS_UNREDUCED) &&
        !(features & (HAS_INDEX | HAS_DIRECTION | HAS_ROOT)))
        normal_form(engine, &reduced, &(expr_t){.num = *term},
                    features & HAS_A ? BASIS_A : BASIS_SW);
    if (reduced.num.length == 1 &&
        monomial_length(reduced.num.term->monomial) == monomial_length(term->term->monomial) &&
        reduced.num.term->monomial->factor->exponent == term->term->monomial->factor->exponent)
        poly_move(term, &reduced.num);
    expr_clear(&reduced);
}

bool expose_allows(task_t *task, const expr_t *x, features_t names)
{
    features_t features = expr_features(x);
    if (names & HAS_VARYING && features & HAS_MEAN && !(features & HAS_VARYING))
        return task_fail(task, "this formula has only means, and the name is not one\n"
                               "name a mean, as <I6>, or take the mean afterwards");
    if (names & HAS_MEAN && features & HAS_VARYING && !(features & HAS_MEAN))
        return task_fail(task, "this formula has no mean, and the name is one\n"
                               "leave out its brackets, or take the mean of the formula");
    return task_ok(task);
}
