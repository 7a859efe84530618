/* The unit vector e, the pair u and v, and the axes are three frames that turn independently. A
 * tensor comes down to scalars, a scalar to products with one frame each, and each of those to
 * moments in the entries of the variables. Only there do the methods differ.
 *
 * The proper rotations are averaged over. A mirror is applied first, where it only removes terms.
 */
#include "config.h"

#include "average/average.h"

#include "average/isotropic.h"
#include "average/moment.h"
#include "average/sampling.h"
#include "average/sphere.h"
#include "base/memory.h"
#include "closed_form/basis.h"
#include "closed_form/longitudinal.h"
#include "closed_form/transverse.h"
#include "invariant/mirror.h"
#include "invariant/normal_form.h"
#include "reduce/reduce.h"
#include "tensor/contract.h"
#include "tensor/point.h"
#include "tensor/product.h"
#include "tensor/tensor.h"

void average_by_sampling(engine_t *engine, poly_t *out, const poly_t *moment, basis_t basis,
                         void *data)
{
    sampling_average(engine, out, moment, basis, false, data);
}

/* Whether the row and the column of every entry add up to this. */
static bool has_only_entries_with_sum(const poly_t *moment, end_t sum)
{
    for (const term_t *term = moment->term; term < moment->term + moment->length; term++)
        for (size_t k = 0; k < term->monomial->length; k++)
            if (term->monomial->factor[k].legs->end[0] + term->monomial->factor[k].legs->end[1] !=
                sum)
                return false;
    return true;
}

void average_fastest(engine_t *engine, poly_t *out, const poly_t *moment, basis_t basis, void *data)
{
    routes_t unwanted = {0}, *routes = data ? data : &unwanted;
    slong order = (slong)monomial_degree(moment->term->monomial);
    bool longitudinal = has_only_entries_with_sum(moment, END_AXIS_1 + END_AXIS_1);
    if (!seven_applies(engine, poly_features(moment)) ||
        !(longitudinal || has_only_entries_with_sum(moment, END_AXIS_1 + END_AXIS_2))) {
        routes->sampled = FLINT_MAX(routes->sampled, order);
        sampling_average(engine, out, moment, basis, true, &routes->fit);
        return;
    }
    seven_t *seven = seven_of(engine);
    if (!longitudinal) {
        routes->transverse = FLINT_MAX(routes->transverse, order);
        transverse_average(seven, out, moment, basis);
        return;
    }
    fmpq_mpoly_t formula;
    fmpq_mpoly_init(formula, seven->ring);
    routes->longitudinal = FLINT_MAX(routes->longitudinal, order);
    longitudinal_average(seven, formula, order);
    basis_change(seven, formula, BASIS_SW, basis);
    task_stage(engine->task, "reducing the fractions", 0);
    seven_take_ring(seven, out, formula, basis);
    fmpq_mpoly_clear(formula, seven->ring);
}

typedef struct {
    poly_t moment, average;
    int axis; /* of the rotations that it was averaged over */
} known_t;

typedef struct {
    engine_t *engine;
    basis_t basis;
    method_t *method;
    void *data;
    point_t *components; /* with e, u and v along axes */
    bool remembers;      /* whether the same moment may come again */
    known_t *known;
    size_t length, capacity;
} averaging_t;

static void average_moment(averaging_t *averaging, poly_t *out, const poly_t *moment)
{
    engine_t *engine = averaging->engine;
    known_t *known = averaging->known, *end = known ? known + averaging->length : NULL;
    while (known != end &&
           (known->axis != engine->symmetry.axis || poly_compare(&known->moment, moment) != 0))
        known++;
    if (known != end || poly_is_number(moment)) {
        poly_set(out, known != end ? &known->average : moment);
        return;
    }
    if (poly_features(moment) & HAS_A)
        engine_use(engine, ASSUME_INCOMPRESSIBLE);
    averaging->method(engine, out, moment, averaging->basis, averaging->data);
    if (averaging->remembers) {
        averaging->known = memory_grow(averaging->known, &averaging->capacity,
                                       averaging->length + 1, sizeof *known);
        known = averaging->known + averaging->length++;
        *known = (known_t){.axis = engine->symmetry.axis};
        poly_set(&known->moment, moment);
        poly_set(&known->average, out);
    }
}

/* Bit k is set if the monomial has the axis k + 1. */
static unsigned axes_of(const monomial_t *monomial)
{
    unsigned axes = 0;
    for (size_t k = 0; k < monomial_length(monomial); k++)
        for (int side = 0; side < 3; side++)
            for (end_t axis = 0; axis < 3; axis++)
                axes |= (unsigned)(monomial->factor[k].legs->end[side] == END_AXIS_1 + axis)
                        << axis;
    return axes;
}

/* A power of a long chain such as e·S²·e has very many terms in components, and few pairings. */
static bool suits_pairings(const monomial_t *monomial)
{
    const unsigned all_axes = 7;
    const double fewest_chains = 3;
    double chains = 0, degree = 0;
    for (size_t k = 0; k < monomial_length(monomial); k++) {
        const factor_t *atom = monomial->factor + k;
        if (atom->kind != ATOM_CHAIN)
            return false;
        if (atom_degree(atom) > 1) {
            chains += atom->exponent;
            degree += atom->exponent * atom_degree(atom);
        }
    }
    return chains >= fewest_chains && 2 * degree > monomial_degree(monomial) &&
           axes_of(monomial) != all_axes;
}

/* The first of the axes turns as u does, and a second as v. */
static end_t as_vector(end_t end, unsigned axes)
{
    if (!end_is_axis(end))
        return end;
    return axes & ((1U << (end - END_AXIS_1)) - 1) ? END_V : END_U;
}

/* Takes the terms that suit it out of the polynomial, and adds their average to the sum. */
static void add_by_pairings(engine_t *engine, sum_t *sum, poly_t *poly, routes_t *routes)
{
    task_t *task = engine->task;
    poly_t suited = {0}, vectors = {0};
    poly_extract(&suited, poly, suits_pairings);
    if (routes)
        routes->paired += suited.length;
    if (suited.length == 0) {
        poly_clear(&suited);
        return;
    }
    for (const term_t *term = suited.term; term < suited.term + suited.length; term++) {
        unsigned axes = axes_of(term->monomial);
        product_t product = {0};
        for (size_t k = 0; k < monomial_length(term->monomial); k++) {
            const factor_t *chain = term->monomial->factor + k;
            for (uint32_t copy = 0; copy < chain->exponent; copy++)
                product_chain(&product, as_vector(chain->legs->end[0], axes), chain->legs->word[0],
                              as_vector(chain->legs->end[1], axes));
        }
        product_push(&vectors, &product, term->coefficient);
    }
    poly_normalise(&vectors);
    sphere_average(engine, &vectors, &vectors, END_E);
    sphere_average(engine, &vectors, &vectors, END_V);
    sphere_average(engine, &vectors, &vectors, END_U);
    sum_add_poly(task, sum, &vectors);
    poly_clear(&suited);
}

/* Makes the whole sum of the last addend. One that is alone may be long, and is not read again. */
static void finish_sum(task_t *task, poly_t *last, sum_t *sum)
{
    if (sum->pending.length > 0)
        sum_add_poly(task, sum, last);
    if (last->length == 0)
        sum_finish_poly(task, last, sum);
    poly_clear(&sum->pending);
}

/* The polynomial has only chains and epsilons, and all are in one frame. */
static void average_in_frame(averaging_t *averaging, poly_t *poly)
{
    engine_t *engine = averaging->engine;
    task_t *task = engine->task;
    expr_t written_out = {0};
    poly_t moment = {0};
    sum_t sum = {0};
    fmpq_t scale;
    fmpq_init(scale);
    if (!averaging->components) {
        averaging->components = point_new(engine);
        point_set_axis(averaging->components, END_E, END_AXIS_1);
        point_set_axis(averaging->components, END_U, END_AXIS_1);
        point_set_axis(averaging->components, END_V, END_AXIS_2);
    }
    /* The other methods are there to check this one, so they take no short cut. */
    if (averaging->method == average_fastest && symmetry_is_isotropic(engine->symmetry))
        add_by_pairings(engine, &sum, poly, averaging->data);
    point_evaluate(averaging->components, &written_out, &(expr_t){.num = *poly});
    poly_clear(poly);
    while (written_out.num.length > 0 && task_ok(task)) {
        sum_add_poly(task, &sum, poly);
        moment_take(engine, &moment, scale, &written_out.num);
        average_moment(averaging, poly, &moment);
        poly_scale(poly, scale);
    }
    finish_sum(task, poly, &sum);
    fmpq_clear(scale);
    poly_clear(&moment);
    expr_clear(&written_out);
}

static const features_t FRAMES[] = {HAS_E, HAS_U | HAS_V, HAS_AXIS};

static bool varies_in_frame(const factor_t *atom, const void *frame)
{
    return atom_has(atom, frame) && (atom_features(atom) & HAS_VARYING);
}

/* The frames of the atoms that vary, and also those of any atom that joins two frames. */
static features_t frames_of(const monomial_t *monomial, features_t *joined)
{
    features_t all = 0;
    *joined = 0;
    for (size_t k = 0; k < monomial_length(monomial); k++) {
        features_t features = atom_features(monomial->factor + k);
        int frames = 0;
        for (size_t f = 0; f < COUNT_OF(FRAMES); f++)
            frames += varies_in_frame(monomial->factor + k, FRAMES + f);
        frames += (features & HAS_POLE) != 0;
        all |= frames > 0 ? features : 0;
        *joined |= frames > 1 ? features : 0;
    }
    return all;
}

static bool joins_e(const monomial_t *monomial)
{
    features_t joined;
    frames_of(monomial, &joined);
    return joined & HAS_E;
}

static bool joins_u_or_v(const monomial_t *monomial)
{
    features_t joined;
    frames_of(monomial, &joined);
    return joined & (HAS_U | HAS_V);
}

/* Where an atom such as e·u or u[1] joins two frames, one of them goes by pairings. */
static void separate_frames(engine_t *engine, poly_t *poly)
{
    poly_t joined = {0};
    bool all = engine->symmetry.dimension == 2;
    if (all)
        poly_move(&joined, poly);
    else
        poly_extract(&joined, poly, joins_e);
    sphere_average(engine, &joined, &joined, END_E);
    if (!all) {
        poly_absorb(poly, &joined);
        poly_extract(&joined, poly, joins_u_or_v);
        poly_normalise(&joined);
    }
    sphere_average(engine, &joined, &joined, END_V);
    sphere_average(engine, &joined, &joined, END_U);
    poly_absorb(poly, &joined);
    poly_normalise(poly);
}

static void average_frame(averaging_t *averaging, poly_t *poly, features_t frame)
{
    engine_t *engine = averaging->engine;
    symmetry_t symmetry = engine->symmetry;
    groups_t groups = {0};
    sum_t sum = {0};
    poly_collect(&groups, poly, varies_in_frame, &frame);
    poly_clear(poly);
    averaging->remembers |= groups.length > 1;
    /* The random vectors turn in every direction, whatever the flow does. */
    if (frame != HAS_AXIS)
        engine->symmetry = symmetry_of_space(3);
    for (group_t *group = groups.group;
         group < groups.group + groups.length && task_ok(engine->task); group++) {
        if (frame == HAS_AXIS && !poly_is_number(&group->inner))
            engine_use_rotations(engine);
        average_in_frame(averaging, &group->inner);
        poly_mul_monomial(&group->inner, group->key);
        sum_add_poly(engine->task, &sum, poly);
        poly_move(poly, &group->inner);
    }
    engine->symmetry = symmetry;
    finish_sum(engine->task, poly, &sum);
    groups_clear(&groups);
}

static features_t turning_frames(const engine_t *engine)
{
    return engine->symmetry.rotations ? HAS_DIRECTION : HAS_RANDOM_VECTOR;
}

/* Any free indices are on constant tensors, which are factors like any other. */
static void average_scalar(expr_t *out, const poly_t *poly, void *data)
{
    averaging_t *averaging = data;
    engine_t *engine = averaging->engine;
    poly_set(&out->num, poly);
    mirror_average(engine, out);
    if (poly_features(&out->num) & HAS_RANDOM_VECTOR)
        separate_frames(engine, &out->num);
    for (size_t f = 0; f < COUNT_OF(FRAMES); f++)
        if (poly_features(&out->num) & FRAMES[f] & turning_frames(engine))
            average_frame(averaging, &out->num, FRAMES[f]);
    reduce(engine, out, out, averaging->basis);
}

static bool has_varying_index(const monomial_t *monomial)
{
    for (size_t k = 0; k < monomial_length(monomial); k++)
        if (varies_in_frame(monomial->factor + k, &(features_t){HAS_INDEX}))
            return true;
    return false;
}

static bool has_axis(const monomial_t *monomial)
{
    return monomial_features(monomial) & HAS_AXIS;
}

static void average_components(averaging_t *averaging, poly_t *tensor, const shape_t *shape)
{
    engine_t *engine = averaging->engine;
    size_t size = tensor->length ? tensor_size(engine, shape) : 0;
    expr_t component = {0}, result = {0};
    sum_t sum = {0};
    poly_reserve(engine->task, (double)size * shape->rank, 0);
    for (size_t number = 0; number < size && task_ok(engine->task); number++) {
        tensor_component(engine, &component, &(expr_t){.num = *tensor, .shape = *shape}, number);
        average_scalar(&result, &component.num, averaging);
        tensor_add_component(engine, &sum, shape, number, &result);
    }
    sum_finish_poly(engine->task, tensor, &sum);
    expr_clear(&component);
}

/* The components of a tensor that the rotations leave unchanged become deltas and axes again. */
static void gather_components(engine_t *engine, poly_t *tensor, basis_t basis)
{
    groups_t groups = {0};
    poly_collect(&groups, tensor, atom_has, &(features_t){HAS_INDEX});
    poly_clear(tensor);
    for (group_t *group = groups.group; group < groups.group + groups.length; group++) {
        ring_reduce(engine, &group->inner, basis);
        poly_mul_monomial(&group->inner, group->key);
        poly_absorb(tensor, &group->inner);
    }
    poly_normalise(tensor);
    groups_clear(&groups);
}

static void average_tensor(averaging_t *averaging, expr_t *out, const expr_t *x)
{
    engine_t *engine = averaging->engine;
    poly_t constant = {0}, covariant = {0}, along_axes = {0};
    sum_t sum = {0};
    averaging->remembers = true;
    poly_set(&constant, &x->num);
    poly_extract(&covariant, &constant, has_varying_index);
    poly_extract(&along_axes, &covariant, has_axis);
    average_scalar(out, &constant, averaging);
    average_components(averaging, &along_axes, &x->shape);
    if (poly_features(&covariant) & (HAS_A | HAS_SW | HAS_OMEGA | HAS_DECLARED))
        engine_use_rotations(engine);
    if (!symmetry_is_isotropic(engine->symmetry)) {
        average_components(averaging, &covariant, &x->shape);
        if (engine->symmetry.rotations)
            gather_components(engine, &covariant, averaging->basis);
    } else if (covariant.length > 0) {
        isotropic_average(engine, &covariant, &covariant, &x->shape, average_scalar, averaging);
    }
    sum_add(engine->task, &sum, out);
    sum_add_poly(engine->task, &sum, &along_axes);
    sum_add_poly(engine->task, &sum, &covariant);
    sum_finish(engine->task, out, &sum);
    poly_clear(&constant);
}

static bool has_root_of(const poly_t *poly, features_t features)
{
    atoms_t roots = {0};
    bool found = false;
    atoms_gather(&roots, poly, HAS_ROOT);
    for (size_t k = 0; k < roots.length; k++)
        found |= (atom_features(roots.atom + k) & features) != 0;
    atoms_clear(&roots);
    return found;
}

/* Only polynomials in what turns have an average that is a formula. */
static bool is_polynomial_in(task_t *task, const expr_t *x, features_t turning)
{
    if (poly_features(&x->den) & turning)
        return task_fail(task,
                         "cannot average a quotient with components or vectors below the line\n"
                         "divide after averaging, or divide by invariants only");
    if (has_root_of(&x->num, turning))
        return task_fail(task, "cannot average a root of components or vectors");
    return reduce_is_possible(task, x);
}

/* Makes a divisor that the group leaves unchanged look so: a component along the axis of symmetry
 * does not turn, and a divisor times its mirror image is its own image. */
static void prepare_divisor(engine_t *engine, expr_t *x)
{
    end_t axis = (end_t)engine->symmetry.axis;
    expr_t image = {0};
    if (axis && (poly_features(&x->den) & HAS_AXIS || has_root_of(&x->num, HAS_AXIS)))
        contract_move_ends(engine->task, x, HAS_AXIS, &axis, &(end_t){END_POLE_1 + axis - 1}, 1);
    if (mirror_applies(engine) && !(poly_features(&x->den) & HAS_DIRECTION))
        mirror_image(engine, &image, &(expr_t){.num = x->den});
    if (image.num.length > 0 && poly_compare(&image.num, &x->den) != 0) {
        poly_mul(engine->task, &x->num, &x->num, &image.num);
        poly_mul(engine->task, &x->den, &x->den, &image.num);
    }
    expr_clear(&image);
}

static void averaging_clear(averaging_t *averaging)
{
    for (size_t i = 0; i < averaging->length; i++) {
        poly_clear(&averaging->known[i].moment);
        poly_clear(&averaging->known[i].average);
    }
    free(averaging->known);
    if (averaging->components)
        point_free(averaging->components);
}

static void average_quotient(averaging_t *averaging, expr_t *out, const expr_t *x)
{
    engine_t *engine = averaging->engine;
    expr_t quotient = {0}, result = {0};
    expr_set(&quotient, x);
    prepare_divisor(engine, &quotient);
    if (is_polynomial_in(engine->task, &quotient, turning_frames(engine))) {
        if (x->shape.rank == 0)
            average_scalar(&result, &quotient.num, averaging);
        else
            average_tensor(averaging, &result, &quotient);
    }
    if (!expr_is_polynomial(&quotient) && task_ok(engine->task)) {
        expr_take_poly(&quotient, &quotient.den);
        reduce(engine, &quotient, &quotient, averaging->basis);
        expr_div(engine->task, &result, &result, &quotient);
    }
    expr_inherit(&result, x);
    expr_move(out, &result);
    expr_clear(&quotient);
    averaging_clear(averaging);
}

void average_in(engine_t *engine, expr_t *out, const expr_t *x, basis_t basis)
{
    average_quotient(&(averaging_t){engine, basis, average_fastest, .data = NULL}, out, x);
}

void average_with(engine_t *engine, expr_t *out, const expr_t *x, method_t *method, void *data)
{
    features_t features = expr_features(x) & ~(features_t)HAS_MEAN;
    if (features & HAS_CHAIN)
        features |= HAS_A | HAS_SW;
    basis_t basis = reduce_basis(engine, features);
    average_quotient(&(averaging_t){engine, basis, method, .data = data}, out, x);
    reduce_revise_basis(engine, out, features);
}

void average(engine_t *engine, expr_t *out, const expr_t *x)
{
    average_with(engine, out, x, average_fastest, NULL);
}

void average_over(engine_t *engine, expr_t *out, const expr_t *x, end_t vector)
{
    if (vector == END_U && (expr_features(x) & HAS_V))
        task_fail(engine->task, "v turns with u, so u cannot be averaged alone\n"
                                "average over v first: avg(avg(x, v), u)");
    if (!is_polynomial_in(engine->task, x,
                          vector == END_E   ? HAS_E
                          : vector == END_U ? HAS_U
                                            : HAS_V))
        return;
    expr_set(out, x);
    sphere_average(engine, &out->num, &out->num, vector);
    expr_normalise(engine->task, out);
}
