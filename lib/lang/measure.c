#include "config.h"

#include "lang/measure.h"

#include <float.h>
#include <inttypes.h>

#include "poly/real.h"
#include "poly/substitute.h"
#include "average/ensemble.h"
#include "base/memory.h"
#include "lang/help/suggest.h"
#include "closed_form/betchov.h"
#include "statistics/accumulator.h"
#include "statistics/program.h"
#include "statistics/holding.h"

/* Data break an assumption if a residual is more than one part in so many of its scale. */
enum { TOLERANCE = 100 };

/* A value is walked twice in the same order: to gather its quantities, and then, once they are
 * summed, to put their means in. */
typedef struct {
    frame_t *frame;
    task_t *task;
    const components_t *components;
    expr_t *quantity;
    size_t count, capacity;
    accumulator_t *sums; /* NULL on the first walk */
    size_t taken;
} measure_t;

typedef void walk_t(measure_t *measure, expr_t *out, const expr_t *x);

/* On the first walk the mean is 0. */
static void take_quantity(measure_t *measure, fmpq_t mean, const expr_t *quantity)
{
    fmpq_zero(mean);
    if (!measure->sums) {
        measure->quantity = memory_grow(measure->quantity, &measure->capacity, measure->count + 1,
                                        sizeof *quantity);
        measure->quantity[measure->count] = (expr_t){0};
        expr_set(measure->quantity + measure->count++, quantity);
    } else if (task_ok(measure->task)) {
        accumulator_mean(mean, measure->sums, measure->taken++);
    }
}

/* Constants come out of the mean, so that they need no value. */
static void take_mean(measure_t *measure, expr_t *out, const expr_t *x)
{
    bool divisor_varies = poly_features(&x->den) & HAS_VARYING;
    expr_t mean = {0};
    groups_t groups = {0};
    fmpq_t number;
    fmpq_init(number);
    poly_collect(&groups, &x->num, atom_has, &(features_t){HAS_VARYING});
    for (size_t i = 0; i < groups.length && task_ok(measure->task); i++) {
        expr_t quantity = {.num = groups.group[i].inner};
        if (divisor_varies)
            quantity.den = x->den;
        take_quantity(measure, number, &quantity);
        poly_push(&mean.num, number, monomial_share(groups.group[i].key));
    }
    poly_normalise(&mean.num);
    if (!divisor_varies)
        poly_set(&mean.den, &x->den);
    expr_normalise(measure->task, &mean);
    expr_move(out, &mean);
    fmpq_clear(number);
    groups_clear(&groups);
}

static void walk_quantity(measure_t *measure, expr_t *out, const expr_t *x)
{
    features_t features = expr_features(x);
    if (x->shape.rank > 0)
        task_fail(measure->task, "mean needs a scalar or a list of scalars\n"
                                 "list the components: mean([A[1,j] for j in 1..3], data)");
    else if (features & HAS_RANDOM_VECTOR)
        task_fail(measure->task, MEASURE_NO_RANDOM_VECTORS);
    else
        take_mean(measure, out, x);
}

static bool replace_mean(expr_t *image, const factor_t *atom, void *data)
{
    measure_t *measure = data;
    expr_t inside = {0};
    if (atom->kind != ATOM_MEAN && atom->kind != ATOM_WHOLE_MEAN)
        return false;
    ensemble_inside(&inside, atom);
    if (expr_features(&inside) & HAS_MEAN)
        task_fail(measure->task, "a mean inside a mean needs a pass of its own over the data\n"
                                 "take the inner one first, with at");
    take_mean(measure, &inside, &inside);
    if (measure->sums)
        expr_move(image, &inside);
    expr_clear(&inside);
    return measure->sums != NULL;
}

static void walk_formula(measure_t *measure, expr_t *out, const expr_t *x)
{
    if (expr_features(x) & HAS_VARYING)
        task_fail(measure->task, "this varies from sample to sample, and at takes only means\n"
                                 "mean(x, data) measures it, and at(<x>, data) predicts it");
    substitute(measure->task, out, x, HAS_MEAN, replace_mean, measure);
}

static void fail_to_estimate(const measure_t *measure)
{
    const engine_t *engine = measure->frame->engine;
    text_t at_hand = {0};
    holding_describe(&at_hand, measure->components);
    task_fail(measure->task, "no formula gives this from %s under the assumptions in force%s",
              text_string(&at_hand),
              engine_is_incompressible(engine) ? "" : "\n'assume incompressible' may give one");
    text_clear(&at_hand);
}

static void show_estimate(const measure_t *measure, const expr_t *formula)
{
    const size_t most_terms = 40;
    text_t text = {0};
    text_add(&text, "at: estimated as ");
    print_expr(measure->frame->engine, &text, formula,
               &(style_t){.common_denominator = true, .most_terms = most_terms});
    text_add_char(&text, '\n');
    if (task_ok(measure->task))
        session_write(measure->frame->session, CHANNEL_MESSAGES, &text);
    text_clear(&text);
}

/* Writes each formula in means of what the data hold. */
static void estimate_value(const measure_t *measure, value_t *out, const value_t *x)
{
    engine_t *engine = measure->frame->engine;
    const measured_t measured = holding_measured(engine, measure->components);
    variable_set_t used = value_variables(x);
    bool is_held = true;
    for (int v = 0; v < engine->variables.count; v++)
        is_held &= !(used >> v & 1) || measured.entries[v];
    if (!is_held || measured_wholly(engine, &measured, used)) {
        value_set(out, x);
    } else if (x->kind == VALUE_LIST) {
        list_t *list = value_new_list(out);
        for (size_t i = 0; i < x->list->length && task_ok(measure->task); i++) {
            value_t item = {0};
            estimate_value(measure, &item, x->list->item + i);
            list_append(measure->task, list, &item);
        }
    } else if (expr_features(value_expr(x)) & HAS_VARYING || value_expr(x)->formal) {
        value_set(out, x);
    } else if (estimate(engine, value_new_expr(out), value_expr(x), &measured)) {
        show_estimate(measure, value_expr(out));
    } else {
        fail_to_estimate(measure);
    }
}

static void walk_value(measure_t *measure, value_t *out, const value_t *x, walk_t *walk)
{
    if (x->kind == VALUE_LIST) {
        list_t *list = value_new_list(out);
        for (size_t i = 0; i < x->list->length && task_ok(measure->task); i++) {
            value_t item = {0};
            walk_value(measure, &item, x->list->item + i, walk);
            list_append(measure->task, list, &item);
        }
    } else if (x->kind != VALUE_EXPR) {
        task_fail(measure->task, "cannot take %s from data", value_kind(x));
    } else if (value_expr(x)->formal) {
        task_fail(measure->task, "this formula is for more than three dimensions");
    } else {
        expr_t *real = value_new_expr(out);
        int digits = FLINT_MIN(measure->frame->session->digits, DBL_DIG);
        if (value_expr(x)->digits > 0)
            digits = FLINT_MIN(digits, value_expr(x)->digits);
        walk(measure, real, value_expr(x));
        if (measure->sums && task_ok(measure->task))
            real_approximate(measure->task, real, real, digits);
    }
}

/* Whether the mean of a quantity is large beside that of I3, raised to the same degree. */
static bool is_large(measure_t *measure, const expr_t *quantity, const fmpq_t i3, slong tolerance)
{
    fmpq_t mean, scale;
    fmpq_init(mean);
    fmpq_init(scale);
    take_quantity(measure, mean, quantity);
    fmpq_mul_si(mean, mean, tolerance);
    fmpq_mul(mean, mean, mean);
    fmpq_pow_si(scale, i3, (slong)expr_degree(quantity));
    bool large = fmpq_cmp(mean, scale) > 0;
    fmpq_clear(mean);
    fmpq_clear(scale);
    return large;
}

/* Returns those of the assumptions that the data break. */
static assumptions_t walk_assumptions(measure_t *measure, assumptions_t assumed)
{
    enum { I1, I2, I3 };
    assumptions_t broken = 0;
    expr_t x = {0};
    fmpq_t i3;
    if (!assumed)
        return 0;
    fmpq_init(i3);
    expr_set_atom(&x, atom_invariant(BASIS_A, I3));
    take_quantity(measure, i3, &x);
    expr_set_atom(&x, atom_invariant(BASIS_A, I1));
    expr_pow(measure->task, &x, &x, 2);
    if (is_large(measure, &x, i3, TOLERANCE * TOLERANCE))
        broken |= ASSUME_INCOMPRESSIBLE;
    for (slong size = 1; size <= measure->frame->engine->symmetry.dimension; size++) {
        betchov_minors(measure->frame->engine, &x, size);
        poly_scale_si(&x.num, size, 1);
        if (is_large(measure, &x, i3, TOLERANCE))
            broken |= ASSUME_HOMOGENEOUS;
    }
    expr_clear(&x);
    fmpq_clear(i3);
    return broken & assumed;
}

/* A mean may vanish, and so leave no trace in the value. One inside a call is that call's. */
static bool writes_a_mean(const node_t *node)
{
    bool found = node->kind == NODE_MEAN;
    for (const node_t *child = node->child; child && !found && node->kind != NODE_CALL;
         child = child->next)
        found = writes_a_mean(child);
    return found;
}

#define NOT_THE_VELOCITY "u and v are random unit vectors, not the velocity\n" SUGGEST_VELOCITY

bool measure_read(frame_t *frame, value_t *out, const node_t *node)
{
    assumptions_t assumed = frame->engine->assumed;
    bool was_measuring = frame->session->measuring;
    frame->engine->assumed = 0;
    frame->session->measuring = true;
    if (writes_a_mean(node) || (eval(frame, out, node) && value_features(out) & HAS_MEAN))
        frame_fail(frame, node,
                   "mean measures what is written, but <...> assumes isotropy\n"
                   "mean(x, data) measures x, and at(<x>, data) predicts it");
    else if (out->names_unit_vector && value_features(out) & HAS_VARYING &&
             !(value_features(out) & HAS_RANDOM_VECTOR))
        frame_warn(frame, node, NOT_THE_VELOCITY);
    else if (out->names_unit_vector)
        frame_fail(frame, node,
                   "u and v are random unit vectors, not the velocity, and the data give them no "
                   "value\n" SUGGEST_VELOCITY
                   "\nfor the random vectors, average over them first: mean(avg(x), data)");
    frame->session->measuring = was_measuring;
    frame->engine->assumed = assumed;
    return task_ok(frame->task);
}

void measure_count_samples(frame_t *frame, const node_t *node, const dataset_t *dataset,
                           uint64_t samples, uint64_t skipped)
{
    if (samples == 0)
        task_fail(frame->task, "%s: there is no valid sample", dataset_name(dataset));
    if (frame_locate(frame, node) && skipped > 0)
        frame_warn(frame, node,
                   "left out %" PRIu64 " of %" PRIu64 " samples for NaN or infinity, or as missing",
                   skipped, samples + skipped);
}

static void measure_value(frame_t *frame, value_t *out, const value_t *x, const node_t *node,
                          const dataset_t *dataset, walk_t *walk, assumptions_t assumed)
{
    measure_t measure = {
        .frame = frame, .task = frame->task, .components = dataset_components(dataset)};
    program_t *program = NULL;
    assumptions_t used = frame->engine->used;
    walk_value(&measure, out, x, walk);
    walk_assumptions(&measure, assumed);
    if (task_ok(frame->task))
        program = program_new(frame->engine, measure.components, measure.quantity, measure.count);
    if (frame_locate(frame, node)) {
        measure.sums = accumulator_new(program);
        uint64_t skipped = accumulator_add_dataset(frame->task, measure.sums, dataset);
        measure_count_samples(frame, node, dataset, accumulator_samples(measure.sums), skipped);
        walk_value(&measure, out, x, walk);
        frame_warn_assumptions(frame, node, walk_assumptions(&measure, assumed),
                               "which these data do not fit");
        accumulator_free(measure.sums);
    }
    if (program)
        program_free(program);
    for (size_t i = 0; i < measure.count; i++)
        expr_clear(measure.quantity + i);
    free(measure.quantity);
    /* What was measured is a number in any dimension. */
    frame->engine->used = used & ~(assumptions_t)ASSUME_DIMENSION;
}

void measure_mean(frame_t *frame, value_t *out, const value_t *x, const node_t *node,
                  const dataset_t *dataset)
{
    measure_value(frame, out, x, node, dataset, walk_quantity, 0);
}

/* Whether the node has u or v, and no other name. */
static bool has_only_unit_vectors(const frame_t *frame, const node_t *node, bool *has_other)
{
    bool found = false;
    if (node->kind == NODE_NAME) {
        name_t name = tree_name(frame->tree, node);
        found = strcmp(name.string, "u") == 0 || strcmp(name.string, "v") == 0;
        *has_other |= !found;
    }
    for (const node_t *child = node->child; child; child = child->next)
        found |= has_only_unit_vectors(frame, child, has_other);
    return found && !*has_other;
}

/* A mean such as <u^2> is a mere number. Whoever asks data for it means the velocity. */
static void warn_of_unit_vectors(frame_t *frame, const node_t *node)
{
    if (node->kind == NODE_MEAN && has_only_unit_vectors(frame, node, &(bool){false}))
        frame_warn(frame, node, NOT_THE_VELOCITY);
    for (const node_t *child = node->child; child; child = child->next)
        warn_of_unit_vectors(frame, child);
}

void measure_formula(frame_t *frame, value_t *out, const value_t *x, const node_t *node,
                     const dataset_t *dataset)
{
    const components_t *components = dataset_components(dataset);
    const measured_t measured = holding_measured(frame->engine, components);
    assumptions_t used = frame->engine->used;
    value_t formula = {0};
    warn_of_unit_vectors(frame, node);
    estimate_value(&(measure_t){.frame = frame, .task = frame->task, .components = components},
                   &formula, x);
    frame->engine->used = used;
    /* Only the whole of A can show whether the assumptions hold. */
    if (frame_locate(frame, node))
        measure_value(frame, out, &formula, node, dataset, walk_formula,
                      measured_wholly(frame->engine, &measured, 1) ? x->assumed & ASSUME_FLOW : 0);
    value_clear(&formula);
}
