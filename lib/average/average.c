#include "config.h"

#include "average/average.h"

#include "algebra/basis.h"
#include "algebra/invariants.h"
#include "algebra/point.h"
#include "algebra/product.h"
#include "algebra/reduce.h"
#include "algebra/tensor.h"
#include "average/ensemble.h"
#include "average/isotropic.h"
#include "average/longitudinal.h"
#include "average/mixed.h"
#include "average/normal.h"
#include "average/sphere.h"
#include "average/transverse.h"
#include "base/memory.h"

void average_by_sampling(engine_t *engine, poly_t *out, const moment_t *moment, basis_t basis,
                         void *data)
{
    mixed_record_t record, *largest = data;
    fmpq_mpoly_t formula;
    fmpq_mpoly_init(formula, engine->ring);
    mixed_average(engine, formula, moment, &record);
    if (largest && record.unknowns >= largest->unknowns)
        *largest = record;
    basis_change(engine, formula, BASIS_GRADED, BASIS_SW);
    basis_change(engine, formula, BASIS_SW, basis);
    invariants_take_ring(engine, out, formula, basis);
    fmpq_mpoly_clear(formula, engine->ring);
}

void average_fastest(engine_t *engine, poly_t *out, const moment_t *moment, basis_t basis,
                     void *data)
{
    const unsigned only_a11 = 1;
    routes_t unwanted = {0}, *routes = data ? data : &unwanted;
    bool longitudinal = moment_is_within(moment, only_a11);
    if (!longitudinal && !moment_is_within(moment, TRANSVERSE_PAIR)) {
        routes->sampled = FLINT_MAX(routes->sampled, moment->order);
        average_by_sampling(engine, out, moment, basis, &routes->mixed);
        return;
    }
    fmpq_mpoly_t formula;
    fmpq_mpoly_init(formula, engine->ring);
    if (longitudinal) {
        routes->longitudinal = FLINT_MAX(routes->longitudinal, moment->order);
        longitudinal_average(engine, formula, moment->order);
        basis_change(engine, formula, BASIS_SW, basis);
    } else {
        routes->transverse = FLINT_MAX(routes->transverse, moment->order);
        transverse_average(engine, formula, moment, basis);
    }
    task_stage(engine->task, "reducing the fractions", 0);
    invariants_take_ring(engine, out, formula, basis);
    fmpq_mpoly_clear(formula, engine->ring);
}

typedef struct {
    moment_t moment;
    poly_t average;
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

/* Takes over the moment. */
static void average_moment(averaging_t *averaging, poly_t *out, moment_t *moment)
{
    known_t *known = averaging->known, *end = known ? known + averaging->length : NULL;
    while (known != end && !moment_equal(&known->moment, moment))
        known++;
    if (known != end) {
        poly_set(out, &known->average);
    } else if (moment->length == 0 || moment->order == 0) {
        poly_set_si(out, (slong)moment->length, 1);
    } else {
        engine_use(averaging->engine, ASSUME_INCOMPRESSIBLE);
        averaging->method(averaging->engine, out, moment, averaging->basis, averaging->data);
        if (averaging->remembers) {
            averaging->known = memory_grow(averaging->known, &averaging->capacity,
                                           averaging->length + 1, sizeof *known);
            known = averaging->known + averaging->length++;
            *known = (known_t){.moment = *moment};
            poly_set(&known->average, out);
            return;
        }
    }
    moment_clear(moment);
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
static void add_by_pairings(task_t *task, sum_t *sum, poly_t *poly, routes_t *routes)
{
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
    sphere_average(task, &vectors, &vectors, END_E);
    sphere_average(task, &vectors, &vectors, END_V);
    sphere_average(task, &vectors, &vectors, END_U);
    sum_add_poly(task, sum, &vectors);
    poly_clear(&suited);
}

/* The polynomial has only chains and epsilons, and all are in one frame. */
static void average_in_frame(averaging_t *averaging, poly_t *poly)
{
    task_t *task = averaging->engine->task;
    expr_t written_out = {0};
    sum_t sum = {0};
    fmpq_t scale;
    fmpq_init(scale);
    if (!averaging->components) {
        averaging->components = point_new_generic(task);
        point_set_axis(averaging->components, END_E, END_AXIS_1);
        point_set_axis(averaging->components, END_U, END_AXIS_1);
        point_set_axis(averaging->components, END_V, END_AXIS_2);
    }
    /* The other methods are there to check this one, so they take no short cut. */
    if (averaging->method == average_fastest)
        add_by_pairings(task, &sum, poly, averaging->data);
    point_evaluate(averaging->components, &written_out, &(expr_t){.num = *poly});
    while (written_out.num.length > 0 && task_ok(task)) {
        moment_t moment;
        moment_take(&moment, scale, &written_out.num);
        average_moment(averaging, poly, &moment);
        poly_scale(poly, scale);
        sum_add_poly(task, &sum, poly);
    }
    sum_finish_poly(task, poly, &sum);
    fmpq_clear(scale);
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
static void separate_frames(task_t *task, poly_t *poly)
{
    poly_t joined = {0};
    poly_extract(&joined, poly, joins_e);
    sphere_average(task, &joined, &joined, END_E);
    poly_absorb(poly, &joined);
    poly_extract(&joined, poly, joins_u_or_v);
    poly_normalise(&joined);
    sphere_average(task, &joined, &joined, END_V);
    sphere_average(task, &joined, &joined, END_U);
    poly_absorb(poly, &joined);
    poly_normalise(poly);
}

/* Any free indices are on constant tensors, which are factors like any other. */
static void average_scalar(expr_t *out, const poly_t *poly, void *data)
{
    averaging_t *averaging = data;
    task_t *task = averaging->engine->task;
    groups_t groups = {0};
    poly_set(&out->num, poly);
    if (poly_features(poly) & (HAS_E | HAS_U | HAS_V))
        separate_frames(task, &out->num);
    for (size_t f = 0; f < COUNT_OF(FRAMES); f++) {
        sum_t sum = {0};
        if (!(poly_features(&out->num) & FRAMES[f]))
            continue;
        poly_collect(&groups, &out->num, varies_in_frame, FRAMES + f);
        averaging->remembers |= groups.length > 1;
        for (group_t *group = groups.group; group < groups.group + groups.length && task_ok(task);
             group++) {
            average_in_frame(averaging, &group->inner);
            poly_mul_monomial(&group->inner, group->key);
            sum_add_poly(task, &sum, &group->inner);
        }
        sum_finish_poly(task, &out->num, &sum);
    }
    groups_clear(&groups);
    reduce(averaging->engine, out, out, averaging->basis);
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

static void add_by_components(averaging_t *averaging, sum_t *sum, const expr_t *tensor)
{
    task_t *task = averaging->engine->task;
    size_t size = tensor->num.length ? tensor_size(&tensor->shape) : 0;
    expr_t component = {0}, result = {0};
    poly_reserve(task, (double)size * tensor->shape.rank, 0);
    for (size_t number = 0; number < size && task_ok(task); number++) {
        tensor_component(task, &component, tensor, number);
        average_scalar(&result, &component.num, averaging);
        tensor_add_component(task, sum, &tensor->shape, number, &result);
    }
    expr_clear(&component);
}

static void average_tensor(averaging_t *averaging, expr_t *out, const expr_t *x)
{
    task_t *task = averaging->engine->task;
    expr_t along_axes = {.shape = x->shape};
    poly_t constant = {0}, isotropic = {0};
    sum_t sum = {0};
    averaging->remembers = true;
    poly_set(&constant, &x->num);
    poly_extract(&isotropic, &constant, has_varying_index);
    poly_extract(&along_axes.num, &isotropic, has_axis);
    average_scalar(out, &constant, averaging);
    sum_add(task, &sum, out);
    add_by_components(averaging, &sum, &along_axes);
    if (isotropic.length > 0)
        isotropic_average(task, &isotropic, &isotropic, &x->shape, average_scalar, averaging);
    sum_add_poly(task, &sum, &isotropic);
    sum_finish(task, out, &sum);
    poly_clear(&constant);
    expr_clear(&along_axes);
}

/* Only polynomials in what turns have an average that is a formula. */
static bool is_polynomial_in(task_t *task, const expr_t *x, features_t turning)
{
    atoms_t roots = {0};
    if (poly_features(&x->den) & turning)
        return task_fail(task,
                         "cannot average a quotient with components or vectors below the line\n"
                         "divide after averaging, or divide by invariants only");
    atoms_gather(&roots, &x->num, HAS_ROOT);
    for (size_t k = 0; k < roots.length; k++)
        if (atom_features(roots.atom + k) & turning)
            task_fail(task, "cannot average a root of components or vectors");
    atoms_clear(&roots);
    return reduce_is_possible(task, x);
}

static void averaging_clear(averaging_t *averaging)
{
    for (size_t i = 0; i < averaging->length; i++) {
        moment_clear(&averaging->known[i].moment);
        poly_clear(&averaging->known[i].average);
    }
    free(averaging->known);
    if (averaging->components)
        point_free(averaging->components);
}

void average_with(engine_t *engine, expr_t *out, const expr_t *x, method_t *method, void *data)
{
    features_t features = expr_features(x) & ~(features_t)HAS_MEAN;
    if (features & HAS_CHAIN)
        features |= HAS_A | HAS_SW;
    averaging_t averaging = {engine, normal_basis(engine, features), method, data,
                             .remembers = false};
    expr_t result = {0}, below = {0};
    if (!is_polynomial_in(engine->task, x, HAS_DIRECTION))
        return;
    if (x->shape.rank == 0)
        average_scalar(&result, &x->num, &averaging);
    else
        average_tensor(&averaging, &result, x);
    if (!expr_is_polynomial(x)) {
        reduce(engine, &below, &(expr_t){.num = x->den}, averaging.basis);
        expr_div(engine->task, &result, &result, &below);
    }
    expr_inherit(&result, x);
    normal_prefer_strain(engine, &result, features);
    expr_move(out, &result);
    expr_clear(&below);
    averaging_clear(&averaging);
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
    sphere_average(engine->task, &out->num, &out->num, vector);
    expr_normalise(engine->task, out);
}

void average_mean(engine_t *engine, expr_t *out, const expr_t *x)
{
    average(engine, out, x);
    ensemble_mean(engine, out);
}
