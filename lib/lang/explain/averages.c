/* The average over the symmetry, and the choice of its derivation. Mirrors come first, and what no
 * rotation turns is then its own average. The rest goes by the first of these that suits it and is
 * short enough to read: pairings of unit vectors, an ansatz with its samples, or a summary of what
 * the engine did. A tensor comes down to scalars. */
#include "config.h"

#include "tensor/product.h"
#include "tensor/tensor.h"
#include "average/average.h"
#include "average/normal.h"
#include "average/pairings.h"
#include "invariant/mirror.h"
#include "lang/explain/derive.h"

enum { MOST_RANK_CONTRACTED = 8, MOST_COMPONENTS_TRIED = 81, MOST_ORDER_CHECKED = 20 };

static void summarise_longitudinal(steps_t *steps, slong order)
{
    steps_step(steps, "The longitudinal moment",
               "Over all directions, `A11^%ld` averages as `(e*S*e)^%ld`, and the isotropic tensor "
               "is a factor times the sum of the pairings of the vectors.",
               (long)order, (long)order);
    derive_count_pairings(steps, 2 * (ulong)order, 3);
    steps_say(steps,
              "They fall into a class for each partition of %ld, and are not listed. With "
              "`n = %ld`, their sum is `n!/(3/2)_n` times the coefficient of `x^n` in "
              "`det(Id - x*S)^(-1/2)`. The determinant is a cubic in `x`, which builds in the "
              "Cayley-Hamilton theorem and gives each term directly.",
              (long)order, (long)order);
}

static void summarise_transverse(steps_t *steps, slong order)
{
    steps_step(
        steps, "The transverse moment",
        "Over all directions, `A12` and `A21` average as `u*A*v` and `v*A*u`, and the pairings at "
        "order %ld are not listed. Split `A` into `S` and `W`. Turning `u` and `v` about their "
        "normal leaves, for each power of `W`, one average over that normal. Its coefficients obey "
        "linear recurrences, which give them one at a time, already reduced.",
        (long)order);
    if (!engine_is_incompressible(steps->engine))
        steps_say(steps, "Adding a multiple of `Id` to `A` changes neither component. That gives "
                         "the terms with each power of the divergence from those with lower ones.");
}

const char *derive_group(const steps_t *steps)
{
    symmetry_t symmetry = steps->engine->symmetry;
    return !symmetry.rotations       ? "the random vectors"
           : symmetry.dimension == 2 ? "the rotations of the plane"
           : symmetry.axis           ? "the rotations about `axis`"
                                     : "all rotations";
}

static const char *symmetry_title(const steps_t *steps)
{
    return symmetry_is_isotropic(steps->engine->symmetry) ? "Isotropy" : "Symmetry";
}

/* The first step of the general method. */
static void write_symmetry(steps_t *steps)
{
    symmetry_t symmetry = steps->engine->symmetry;
    steps_step(steps, symmetry_title(steps),
               "Write `avg` for the average over %s%s, at fixed tensors. The result is an "
               "invariant: %s. It has the same degree in each tensor as what is averaged.",
               derive_group(steps), mirror_applies(steps->engine) ? " and their mirror images" : "",
               !symmetry.rotations ? "no random vector is left in it"
               : symmetry.axis     ? "a polynomial in traces and in products with `axis`"
                                   : "a polynomial in traces and in products of vectors");
}

/* Sets `even` to the part of a scalar that the mirrors leave. */
static void write_mirrors(steps_t *steps, expr_t *even, const expr_t *x)
{
    expr_set(even, x);
    mirror_average(steps->engine, even);
    if (expr_compare(even, x) == 0)
        return;
    steps_step(steps, "Mirrors",
               "The flow is as likely as its mirror image, so `avg`, the average over its "
               "symmetry, takes away whatever a mirror changes in sign. `assume chiral` lifts "
               "this.");
    steps_equation(steps, even->num.length ? TAKE_AVERAGES : TAKE_AVERAGE, x, even);
}

static void summarise(steps_t *steps, expr_t *out, const expr_t *x)
{
    routes_t routes = {0};
    average_with(steps->engine, out, x, average_fastest, &routes);
    if (engine_is_classical(steps->engine, expr_features(x)))
        steps_step(
            steps, "Isotropy",
            "Write `avg` for the average over directions at a fixed `A`. Invariants do not turn, "
            "and stay as factors. A product of components vanishes if a half turn about an axis "
            "changes its sign, and products that differ by a permutation of the axes are equal.");
    if (routes.paired > 0)
        steps_step(
            steps, "Pairings",
            "In %zu term%s the unit vectors are paired two at a time, with like terms merged "
            "at each stage, and the traces are reduced by the Cayley-Hamilton theorem.",
            routes.paired, plural(routes.paired));
    if (routes.longitudinal > 0)
        summarise_longitudinal(steps, routes.longitudinal);
    if (routes.transverse > 0)
        summarise_transverse(steps, routes.transverse);
    if (routes.sampled > 0)
        derive_blocks(steps, &routes.fit);
    if (out->num.length > 0 || !engine_is_classical(steps->engine, expr_features(x)))
        derive_traceless(steps, x);
    steps_step(steps, "The average", "In the invariants, that is:");
    steps_equation(steps, TAKE_AVERAGE, x, out);
    if (expr_degree(x) <= MOST_ORDER_CHECKED)
        derive_check(steps, x, out);
}

static void write_scalar(steps_t *steps, const expr_t *scalar, basis_t basis)
{
    expr_t result = {0};
    average(steps->engine, &result, scalar);
    normal_form(steps->engine, &result, &result, basis);
    steps_equation(steps, TAKE_AVERAGE, scalar, &result);
    expr_clear(&result);
}

/* Averages the next of a list of scalars, unless it repeats one. Returns their new number. */
static size_t write_if_new(steps_t *steps, const expr_t *seen, size_t count, basis_t basis)
{
    for (size_t i = 0; i < count; i++)
        if (expr_compare(seen + i, seen + count) == 0)
            return count;
    write_scalar(steps, seen + count, basis);
    return count + 1;
}

static void write_components(steps_t *steps, const expr_t *x, const expr_t *result, basis_t basis)
{
    size_t size = FLINT_MIN(tensor_size(steps->engine, &x->shape), MOST_COMPONENTS_TRIED),
           count = 0;
    expr_t seen[MOST_ITEMS_SHOWN + 1] = {0};
    steps_step(steps, "Components",
               "Write `avg` for the average over %s%s. Each component is averaged as a scalar.%s",
               derive_group(steps), mirror_applies(steps->engine) ? " and their mirror images" : "",
               result->num.length ? " The first that do not vanish are:" : " They all vanish.");
    for (size_t k = 0; k < size && count < MOST_ITEMS_SHOWN && task_ok(steps->task); k++) {
        tensor_component(steps->engine, seen + count, result, k);
        if (seen[count].num.length == 0)
            continue;
        tensor_component(steps->engine, seen + count, x, k);
        count = write_if_new(steps, seen, count, basis);
    }
    for (size_t i = 0; i <= count; i++)
        expr_clear(seen + i);
}

/* The distinct contractions of x with the pairings of its indices. */
static void write_contractions(steps_t *steps, const expr_t *x, basis_t basis)
{
    expr_t seen[MOST_ITEMS_SHOWN + 1] = {0};
    size_t count = 0;
    pairings_t pairings;
    pairings_init(steps->task, &pairings, x->shape.rank);
    steps_say(steps, "The %d indices have %zu pairing%s. Contracting with %s gives:", x->shape.rank,
              pairings.length, plural(pairings.length), pairings.length == 1 ? "it" : "them");
    for (size_t p = 0; p < pairings.length && count < MOST_ITEMS_SHOWN; p++) {
        end_t ends[LIMIT_RANK];
        for (int k = 0; k < x->shape.rank; k++)
            ends[k] = x->shape.index[FLINT_MIN(k, pairings.pairing[p].partner[k])];
        tensor_apply(steps->engine, seen + count, x, ends);
        count = write_if_new(steps, seen, count, basis);
    }
    if (count == MOST_ITEMS_SHOWN)
        steps_say(steps, "The other contractions go the same way.");
    for (size_t i = 0; i <= count; i++)
        expr_clear(seen + i);
    pairings_clear(&pairings);
}

static void write_tensor(steps_t *steps, expr_t *out, const expr_t *x, basis_t basis)
{
    int rank = x->shape.rank;
    average(steps->engine, out, x);
    derive_traceless(steps, x);
    if (expr_features(x) & HAS_AXIS || !symmetry_is_isotropic(steps->engine->symmetry)) {
        write_components(steps, x, out, basis);
    } else {
        steps_step(
            steps, "Isotropy",
            "No rotation changes the average, so it is a combination of products of deltas%s. "
            "Contraction commutes with averaging, so the averages of scalars fix the "
            "coefficients.",
            rank % 2 ? " with one epsilon, and 0 for a vector" : "");
        if (rank % 2 == 0 && rank <= MOST_RANK_CONTRACTED)
            write_contractions(steps, x, basis);
        if (rank == 3) {
            expr_t scalar = {0};
            expr_set_epsilon(&scalar, x->shape.index[0], x->shape.index[1], x->shape.index[2]);
            tensor_mul(steps->engine, &scalar, &scalar, x);
            steps_say(steps, "Contracting with epsilon, whose square is 6, gives:");
            write_scalar(steps, &scalar, basis);
            expr_clear(&scalar);
        }
    }
    steps_step(steps, "The average", "The tensor that agrees with these scalars:");
    steps_factored(steps, TAKE_AVERAGE, x, out);
}

static bool turns(const steps_t *steps, const expr_t *x)
{
    features_t features = expr_features(x);
    return features & HAS_RANDOM_VECTOR ||
           (steps->engine->symmetry.rotations && (features & HAS_AXIS || x->shape.rank > 0));
}

static void write_invariant(steps_t *steps, expr_t *out, const expr_t *x, basis_t basis)
{
    steps_step(steps, symmetry_title(steps), "%s, so it is its own average.",
               !steps->engine->symmetry.rotations ? "No symmetry is assumed that could turn this"
               : steps->engine->symmetry.axis     ? "No rotation about `axis` changes this"
                                                  : "No rotation changes this");
    steps_equation(steps, TAKE_AVERAGE, x, x);
    expr_set(out, x);
    derive_identities(steps, out, TAKE_AVERAGE, x, basis);
}

static void write_turning(steps_t *steps, expr_t *out, const expr_t *x, basis_t basis)
{
    if (derive_by_pairings(steps, out, x, basis))
        return;
    if (!engine_is_classical(steps->engine, expr_features(x)))
        write_symmetry(steps);
    if (!steps->engine->symmetry.rotations || !derive_by_samples(steps, out, x, basis))
        summarise(steps, out, x);
}

void derive_orientations(steps_t *steps, expr_t *out, const expr_t *x, basis_t basis)
{
    expr_t even = {0};
    if (x->shape.rank > 0) {
        (turns(steps, x) ? write_tensor : write_invariant)(steps, out, x, basis);
        return;
    }
    write_mirrors(steps, &even, x);
    if (even.num.length == 0 && x->num.length > 0)
        expr_clear(out);
    else
        (turns(steps, &even) ? write_turning : write_invariant)(steps, out, &even, basis);
    expr_clear(&even);
}

void derive_average(steps_t *steps, const expr_t *x, const expr_t *value)
{
    expr_t result = {0};
    derive_orientations(steps, &result, x, derive_basis(steps, x, value));
    derive_arrive(steps, &result, value);
    expr_clear(&result);
}
