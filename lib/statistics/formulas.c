/* The prediction of a moment is its best estimate from all that was measured (solver/estimate.c).
 * With every entry at hand, that is its average over the group, with no assumption about the flow.
 * With fewer, incompressibility and homogeneity stand in for those that are missing.
 *
 * Every monomial of a prediction becomes a quantity to be summed, so that the prediction, and each
 * term's share of it, is a linear form in the means. */
#include "config.h"

#include "statistics/formulas.h"

#include "average/average.h"
#include "average/ensemble.h"
#include "average/mean.h"
#include "base/memory.h"
#include "solver/express.h"
#include "statistics/holding.h"
#include "statistics/program.h"
#include "tensor/contract.h"
#include "tensor/point.h"
#include "tensor/product.h"

static const struct {
    const char *name;
    basis_t basis;
    int paper_order, step;
} DIRECTION[DIRECTIONS] = {
    [LONGITUDINAL] = {"longitudinal", BASIS_SW, 8, 1},
    [TRANSVERSE] = {"transverse", BASIS_A, 6, 2},
};

typedef struct {
    expr_t x;
    int tensor;      /* among those held; A is 0 */
    int row, column; /* a vector's are equal */
} entry_t;

typedef struct {
    engine_t engine;
    formulas_t *formulas;
    measured_t measured;
    bool is_whole;    /* A is */
    point_t *entries; /* if predictions are to be written out in them */
    int variable[MOST_HELD], tensors;
    entry_t entry[BATCH_ROWS], *end;
    expr_t *item; /* the moments whose relations are being found */
    size_t items, capacity;
} deriver_t;

static void list_entries(deriver_t *deriver, const held_t *held, int variable)
{
    const variable_t *declared = deriver->engine.variables.of + variable;
    int dimension = deriver->engine.symmetry.dimension;
    for (int k = 0; k < variable_entries(&deriver->engine, variable); k++) {
        int column = k % dimension, row = held->rank == 1 ? k : k / dimension;
        int number = held->rank == 1 ? k : 3 * row + column;
        bool repeats = declared->traits & TRAIT_ANTISYMMETRIC
                           ? row >= column
                           : declared->traits & TRAIT_SYMMETRIC && row > column;
        if (repeats || !(held->entries >> number & 1))
            continue;
        deriver->formulas->entry[deriver->end - deriver->entry] = held_entry_name(held, number);
        *deriver->end = (entry_t){.tensor = deriver->tensors, .row = row, .column = column};
        expr_set_entry(&deriver->engine, &deriver->end++->x, variable, k);
    }
    deriver->variable[deriver->tensors++] = variable;
}

/* As mean(A11*g1^2). */
static void name_product(const deriver_t *deriver, formula_t *formula)
{
    text_t name = {0};
    for (const entry_t *entry = deriver->entry; entry < deriver->end; entry++) {
        unsigned exponent = monomial_exponent(formula->moment.num.term->monomial,
                                              entry->x.num.term->monomial->factor);
        if (exponent > 0)
            text_printf(&name, "%s%s", name.length ? "*" : "",
                        deriver->formulas->entry[entry - deriver->entry].string);
        if (exponent > 1)
            text_printf(&name, "^%u", exponent);
    }
    snprintf(formula->name, sizeof formula->name, "mean(%s)", text_string(&name));
    text_clear(&name);
}

/* It is good until the next is added. */
static formula_t *add_formula(deriver_t *deriver, const expr_t *moment, const expr_t *prediction)
{
    formulas_t *formulas = deriver->formulas;
    ulong degree[LIMIT_VARIABLES] = {0};
    formulas->formula = memory_grow(formulas->formula, &formulas->capacity, formulas->length + 1,
                                    sizeof(formula_t));
    formula_t *formula = formulas->formula + formulas->length++;
    *formula = (formula_t){.degree = (int)expr_degree(moment),
                           .is_tested = expr_compare(moment, prediction) != 0};
    expr_set(&formula->moment, moment);
    expr_set(&formula->prediction, prediction);
    formula->predicted = linear_of_terms(&formulas->quantities, prediction);
    /* At order 2 the terms are summed anyway. */
    formula->measured =
        (formula->degree == 2 ? linear_of_terms : linear_of_whole)(&formulas->quantities, moment);
    const monomial_t *first = moment->num.length ? moment->num.term->monomial : NULL;
    for (size_t k = 0; k < monomial_length(first); k++)
        atom_count_variables(degree, first->factor + k);
    for (int t = 0; t < deriver->tensors; t++)
        formula->degree_in[t] = (int)degree[deriver->variable[t]];
    if (moment->num.length == 1)
        name_product(deriver, formula);
    return formula;
}

/* Returns whether the entries at hand give the mean of x. */
static bool predict(engine_t *engine, expr_t *out, const expr_t *x, const measured_t *measured)
{
    if (measured_wholly(engine, measured, expr_variables(x))) {
        assumptions_t assumed = engine->assumed;
        engine->assumed = 0;
        average(engine, out, x);
        engine->assumed = assumed;
        return true;
    }
    mean_of(engine, out, x);
    bool found = estimate(engine, out, out, measured);
    ensemble_strip(engine->task, out, out);
    return found;
}

static formula_t *add_moment(deriver_t *deriver, const expr_t *moment)
{
    expr_t prediction = {0};
    if (deriver->engine.symmetry.rotations)
        predict(&deriver->engine, &prediction, moment, &deriver->measured);
    else
        expr_set(&prediction, moment);
    if (deriver->entries) {
        contract_drop_poles(deriver->engine.task, &prediction, HAS_POLE);
        point_evaluate(deriver->entries, &prediction, &prediction);
    }
    formula_t *formula = add_formula(deriver, moment, &prediction);
    expr_clear(&prediction);
    return formula;
}

static void end_section(deriver_t *deriver, int section)
{
    deriver->formulas->first[section + 1] = deriver->formulas->length;
}

static void derive_entries(deriver_t *deriver)
{
    expr_t product = {0};
    for (const entry_t *a = deriver->entry; a < deriver->end; a++)
        add_moment(deriver, &a->x);
    end_section(deriver, SECTION_MEANS);
    for (const entry_t *a = deriver->entry; a < deriver->end; a++) {
        deriver->formulas->square[a - deriver->entry] = deriver->formulas->length;
        for (const entry_t *b = a; b < deriver->end && b->tensor == a->tensor; b++) {
            expr_mul(deriver->engine.task, &product, &a->x, &b->x);
            add_moment(deriver, &product);
        }
    }
    end_section(deriver, SECTION_PRODUCTS);
    expr_clear(&product);
}

/* The mean of that power over a tensor's entries: those of a direction, or all for DIRECTIONS. */
static void set_pooled(const deriver_t *deriver, expr_t *out, int tensor, direction_t direction,
                       int order)
{
    task_t *task = deriver->engine.task;
    sum_t sum = {0};
    ulong count = 0;
    for (const entry_t *entry = deriver->entry; entry < deriver->end; entry++) {
        if (entry->tensor == tensor &&
            direction != (entry->row == entry->column ? TRANSVERSE : LONGITUDINAL)) {
            expr_pow(task, out, &entry->x, order);
            sum_add(task, &sum, out);
            count++;
        }
    }
    sum_finish(task, out, &sum);
    poly_scale_si(&out->num, 1, FLINT_MAX(count, 1));
}

static void derive_sizes(deriver_t *deriver)
{
    formulas_t *formulas = deriver->formulas;
    expr_t x = {0};
    for (int tensor = 0; tensor < deriver->tensors; tensor++) {
        set_pooled(deriver, &x, tensor, DIRECTIONS, 2);
        formulas->mean_square[tensor] = linear_of_terms(&formulas->quantities, &x);
    }
    expr_clear(&x);
}

static void derive_rows(deriver_t *deriver, direction_t direction, int highest)
{
    expr_t moment = {0};
    deriver->engine.basis =
        deriver->formulas->is_classical ? DIRECTION[direction].basis : BASIS_AUTO;
    for (int order = 2; order <= highest && task_ok(deriver->engine.task);
         order += DIRECTION[direction].step) {
        set_pooled(deriver, &moment, 0, direction, order);
        if (moment.num.length == 0)
            break;
        formula_t *formula = add_moment(deriver, &moment);
        snprintf(formula->name, sizeof formula->name, "%s order %d", DIRECTION[direction].name,
                 order);
    }
    end_section(deriver, SECTION_ROWS + (int)direction);
    expr_clear(&moment);
}

/* The item a × b^exponent, where a may be NULL. */
static void add_item(deriver_t *deriver, const entry_t *a, const entry_t *b, int exponent)
{
    deriver->item =
        memory_grow(deriver->item, &deriver->capacity, deriver->items + 1, sizeof(expr_t));
    expr_t *item = deriver->item + deriver->items++;
    *item = (expr_t){0};
    expr_pow(deriver->engine.task, item, &b->x, exponent);
    if (a)
        expr_mul(deriver->engine.task, item, item, &a->x);
}

/* All second moments. Of another field also the skewnesses, flatnesses and mixed skewnesses. */
static void list_items(deriver_t *deriver, int tensor)
{
    for (int order = 2; order <= (tensor ? 4 : 2); order++)
        for (const entry_t *a = deriver->entry; a < deriver->end; a++)
            if (a->tensor == tensor)
                add_item(deriver, NULL, a, order);
    for (const entry_t *a = deriver->entry; a < deriver->end; a++) {
        for (const entry_t *b = a + 1; b < deriver->end; b++) {
            if (a->tensor == tensor && b->tensor == tensor)
                add_item(deriver, a, b, 1);
            else if (a->tensor == 0 && b->tensor == tensor && tensor > 0 && a->row == a->column &&
                     b->row == a->row && b->column == a->row)
                add_item(deriver, a, b, 2);
        }
    }
}

/* A second moment that vanishes is tested among the products, and is not worth a line. */
static void add_relation(void *data, const expr_t *weight)
{
    deriver_t *deriver = data;
    size_t own = deriver->items - 1;
    expr_t right = {0};
    while (weight[own].num.length == 0)
        own--;
    express_combine(deriver->engine.task, &right, weight, deriver->item, (slong)own);
    poly_neg(&right.num);
    if (right.num.length > 0 || expr_degree(deriver->item + own) > 2)
        add_formula(deriver, deriver->item + own, &right);
    expr_clear(&right);
}

static void derive_relations(deriver_t *deriver)
{
    for (int tensor = deriver->formulas->is_classical;
         tensor < deriver->tensors && deriver->engine.symmetry.rotations; tensor++) {
        list_items(deriver, tensor);
        express_relations(&deriver->engine, deriver->item, (slong)deriver->items, add_relation,
                          deriver);
        while (deriver->items > 0)
            expr_clear(deriver->item + --deriver->items);
    }
    end_section(deriver, SECTION_EQUATIONS + RELATIONS);
}

static void add_estimate(deriver_t *deriver, const measured_t *measured, const char *premise)
{
    expr_t dissipation = {0};
    expr_set_trace(&deriver->engine, &dissipation, "SS");
    poly_scale_si(&dissipation.num, 2, 1);
    if (predict(&deriver->engine, &dissipation, &dissipation, measured) &&
        task_ok(deriver->engine.task)) {
        formula_t *formula = add_formula(deriver, &dissipation, &(expr_t){0});
        formula->is_tested = false;
        snprintf(formula->name, sizeof formula->name, "%s", premise);
    }
    expr_clear(&dissipation);
}

static void derive_estimates(deriver_t *deriver)
{
    engine_t *engine = &deriver->engine;
    unsigned entries = deriver->measured.entries[0];
    engine->symmetry = symmetry_of_space(engine->symmetry.dimension);
    add_estimate(deriver, &deriver->measured, deriver->is_whole ? "nothing" : "isotropy");
    for (unsigned entry = 1; entry <= entries && !deriver->is_whole; entry *= 2)
        if (entries & entry && entries != entry)
            add_estimate(deriver, &(measured_t){{entry}}, "isotropy");
    for (int axis = 1; axis <= 3 && !deriver->is_whole && engine->symmetry.dimension == 3; axis++) {
        engine->symmetry.axis = axis;
        add_estimate(deriver, &deriver->measured, symmetry_name(engine->symmetry));
    }
    engine->symmetry = deriver->formulas->symmetry;
    end_section(deriver, SECTION_EQUATIONS + ESTIMATES);
}

/* Each residual is the mean of tr A^n, less what homogeneity makes of it. */
static void derive_betchov(engine_t *engine, formulas_t *formulas)
{
    static const char *const POWER[] = {"A", "AA", "AAA"};
    expr_t trace = {0}, image = {0};
    engine->symmetry = symmetry_of_space(3);
    engine->assumed = ASSUME_HOMOGENEOUS;
    engine->basis = BASIS_A;
    for (size_t n = 0; n < COUNT_OF(POWER); n++) {
        expr_set_trace(engine, &trace, POWER[n]);
        expr_set(&image, &trace);
        mean_of_invariants(engine, &image);
        ensemble_strip(engine->task, &image, &image);
        expr_sub(engine->task, &trace, &trace, &image);
        formulas->betchov[n] = linear_of_terms(&formulas->quantities, &trace);
    }
    engine->symmetry = formulas->symmetry;
    expr_clear(&trace);
    expr_clear(&image);
}

static void derive_constraints(deriver_t *deriver)
{
    formulas_t *formulas = deriver->formulas;
    expr_t x = {0};
    if (deriver->is_whole) {
        expr_set_trace(&deriver->engine, &x, "A");
        expr_pow(deriver->engine.task, &x, &x, 2);
        formulas->divergence = linear_of_whole(&formulas->quantities, &x);
    }
    if (deriver->is_whole && formulas->symmetry.dimension == 3)
        derive_betchov(&deriver->engine, formulas);
    expr_clear(&x);
}

static void deriver_init(deriver_t *deriver, const engine_t *session,
                         const components_t *components)
{
    engine_t *engine = &deriver->engine;
    formulas_t *formulas = memory_array(1, sizeof *formulas);
    *deriver = (deriver_t){.formulas = formulas,
                           .measured = holding_measured(session, components),
                           .end = deriver->entry};
    engine_init(engine, session->task);
    formulas->variables = engine->variables = session->variables;
    formulas->symmetry = engine->symmetry = session->symmetry;
    deriver->is_whole = measured_wholly(engine, &deriver->measured, 1);
    formulas->assumed = engine->assumed =
        deriver->is_whole ? 0 : session->assumed | ASSUME_INCOMPRESSIBLE;
    formulas->is_classical = deriver->is_whole && symmetry_is_isotropic(engine->symmetry);
    engine->basis = formulas->is_classical ? BASIS_A : BASIS_AUTO;
    for (int v = 0; v < engine->variables.count; v++)
        if (deriver->measured.entries[v])
            list_entries(deriver, holding_find(components, engine->variables.of + v), v);
    if (deriver->end == deriver->entry || deriver->entry->tensor > 0)
        task_fail(engine->task, "these data have no gradient in the plane of x1 and x2");
}

static formulas_t *deriver_finish(deriver_t *deriver)
{
    task_t *task = deriver->engine.task;
    for (entry_t *entry = deriver->entry; entry < deriver->end; entry++)
        expr_clear(&entry->x);
    free(deriver->item);
    engine_clear(&deriver->engine);
    if (task_ok(task))
        return deriver->formulas;
    formulas_free(deriver->formulas);
    return NULL;
}

formulas_t *formulas_new(const engine_t *engine, const components_t *components, int order)
{
    task_t *task = engine->task;
    if (order != 0 && (order < 2 || order > LIMIT_REPORT_ORDER)) {
        task_fail(task, "the order of a report is from 2 to %d, not %d", LIMIT_REPORT_ORDER, order);
        return NULL;
    }
    deriver_t deriver;
    deriver_init(&deriver, engine, components);
    formulas_t *formulas = deriver.formulas;
    derive_entries(&deriver);
    for (int d = 0; d < DIRECTIONS; d++)
        derive_rows(&deriver, (direction_t)d, order ? order : DIRECTION[d].paper_order);
    deriver.engine.basis = BASIS_AUTO;
    derive_relations(&deriver);
    derive_estimates(&deriver);
    derive_sizes(&deriver);
    derive_constraints(&deriver);
    deriver.engine.assumed = 0;
    if (task_ok(task))
        formulas->program = program_new(&deriver.engine, components, formulas->quantities.quantity,
                                        formulas->quantities.length);
    return deriver_finish(&deriver);
}

formulas_t *formulas_about_axis(task_t *task, const formulas_t *whole, int axis)
{
    engine_t lesser = {task, whole->variables, whole->symmetry, .assumed = whole->assumed};
    deriver_t deriver;
    lesser.symmetry.axis = axis;
    deriver_init(&deriver, &lesser, &whole->program->graph.components);
    /* Written out in entries, every term is a mean or a product that `whole` has. */
    quantities_set(&deriver.formulas->quantities, &whole->quantities);
    deriver.entries = point_new(&deriver.engine);
    derive_entries(&deriver);
    point_free(deriver.entries);
    for (int section = SECTION_ROWS; section < SECTIONS; section++)
        end_section(&deriver, section);
    derive_sizes(&deriver);
    if (deriver.formulas->quantities.length > whole->quantities.length)
        task_fail(task, "a second moment about x%d was not summed", axis);
    return deriver_finish(&deriver);
}

void formulas_free(formulas_t *formulas)
{
    if (!formulas)
        return;
    for (formula_t *formula = formulas->formula; formula < formulas->formula + formulas->length;
         formula++) {
        expr_clear(&formula->moment);
        expr_clear(&formula->prediction);
        free(formula->measured.addend);
        free(formula->predicted.addend);
    }
    free(formulas->formula);
    for (int tensor = 0; tensor < MOST_HELD; tensor++)
        free(formulas->mean_square[tensor].addend);
    free(formulas->divergence.addend);
    for (size_t n = 0; n < COUNT_OF(formulas->betchov); n++)
        free(formulas->betchov[n].addend);
    quantities_clear(&formulas->quantities);
    program_free(formulas->program);
    free(formulas);
}
