#include "config.h"

#include "lang/stored.h"

#include "average/normal.h"
#include "lang/names.h"

static void renew_means(engine_t *engine, value_t *value, assumptions_t before)
{
    value_t renewed = {0};
    if (!normal_is_stale(engine, value_features(value), before))
        return;
    if (value->kind == VALUE_EXPR) {
        value_take_expr(value_new_expr(&renewed), value);
        normal_renew(engine, &renewed.shared->expr, before);
    } else {
        list_t *list = value_new_list(&renewed);
        for (size_t i = 0; i < value->list->length && task_ok(engine->task); i++) {
            value_t item = {0};
            value_set(&item, value->list->item + i);
            renew_means(engine, &item, before);
            list_append(engine->task, list, &item);
        }
    }
    value_move(value, &renewed);
}

static void refuse_cleared_tensors(frame_t *frame, const value_t *value, const node_t *node)
{
    const variables_t *variables = &frame->engine->variables;
    for (int k = 0; k < variables->count; k++)
        if (variables->of[k].cleared && value_variables(value) >> k & 1)
            frame_fail(frame, node, "this value has the tensor '%s', which was cleared",
                       variables->of[k].name);
}

/* It would print as the tensor, or the component, that has its name now. */
static const char *find_replaced_symbol(const engine_t *engine, const poly_t *poly)
{
    atoms_t atoms = {0};
    const char *name = NULL;
    atoms_gather(&atoms, poly, HAS_SYMBOL);
    for (const factor_t *atom = atoms.atom; atom < atoms.atom + atoms.length && !name; atom++) {
        if (atom->kind == ATOM_SYMBOL)
            name = names_is_fixed(engine, atom->legs->word[0]) ? atom->legs->word[0] : NULL;
        else if (!(name = find_replaced_symbol(engine, &atom->nested->value.num)))
            name = find_replaced_symbol(engine, &atom->nested->value.den);
    }
    atoms_clear(&atoms);
    return name;
}

static void refuse_replaced_symbols(frame_t *frame, const value_t *value, const node_t *node)
{
    if (frame->engine->variables.count == 1 || !(value_features(value) & HAS_SYMBOL))
        return;
    for (size_t i = 0; value->kind == VALUE_LIST && i < value->list->length; i++)
        refuse_replaced_symbols(frame, value->list->item + i, node);
    for (int side = 0; side < 2 && value->kind == VALUE_EXPR; side++) {
        const char *name = find_replaced_symbol(frame->engine, side ? &value_expr(value)->den
                                                                    : &value_expr(value)->num);
        if (name)
            frame_fail(
                frame, node,
                "this value has the symbol '%s', which a tensor has replaced\ncompute it again",
                name);
    }
}

void stored_read(frame_t *frame, value_t *out, const value_t *stored, const node_t *node)
{
    engine_t *engine = frame->engine;
    assumptions_t broken = stored->assumed & ~engine_assumptions(engine);
    if (broken & ASSUME_DIMENSION) {
        frame_fail(frame, node,
                   "this value was simplified in %s dimensions, and the flow has %s\n"
                   "compute it again, or go back with 'assume %s'",
                   broken & ASSUME_PLANE ? "two" : "three", broken & ASSUME_PLANE ? "three" : "two",
                   broken & ASSUME_PLANE ? "planar" : "isotropic");
        return;
    }
    refuse_cleared_tensors(frame, stored, node);
    refuse_replaced_symbols(frame, stored, node);
    value_set(out, stored);
    engine->used |= stored->assumed;
    frame->session->names_unit_vector |= stored->names_unit_vector;
    frame_warn_assumptions(frame, node, broken, "which is not assumed here");
    if (stored->in_force && stored->in_force != engine_assumptions(engine))
        renew_means(engine, out, stored->in_force);
}
