/* Components that make no invariant on their own may still hold one, beside other terms. That takes
 * every entry of the invariant. Where the formula also writes the invariant out, its components are
 * taken to hold more of it only if one step of a division by it would shorten them. */
#include "config.h"

#include "solver/hidden.h"

#include "poly/bridge.h"
#include "tensor/point.h"
#include "tensor/product.h"

bool monomial_has_component(const monomial_t *monomial)
{
    return monomial_features(monomial) & HAS_AXIS;
}

/* Whether some multiple of the invariant, taken from the sum, leaves it shorter. */
static bool shortens(task_t *task, const poly_t *sum, const poly_t *invariant)
{
    bool found = false;
    poly_t multiple = {0};
    fmpq_t ratio;
    fmpq_init(ratio);
    for (size_t k = 0; k < sum->length * invariant->length && !found && task_ok(task); k++) {
        const term_t *term = sum->term + k / invariant->length;
        const term_t *part = invariant->term + k % invariant->length;
        monomial_t *common = monomial_gcd(term->monomial, part->monomial);
        if (monomial_compare(common, part->monomial) == 0) {
            monomial_t *rest = monomial_div(term->monomial, part->monomial);
            slong saved = 0;
            fmpq_div(ratio, term->coefficient, part->coefficient);
            poly_set(&multiple, invariant);
            poly_scale(&multiple, ratio);
            poly_mul_monomial(&multiple, rest);
            for (size_t i = 0; i < multiple.length; i++) {
                const fmpq *present = poly_find(sum, multiple.term[i].monomial);
                saved += present ? fmpq_equal(present, multiple.term[i].coefficient) : -1;
            }
            found = saved > 0;
            monomial_release(rest);
        }
        monomial_release(common);
    }
    fmpq_clear(ratio);
    poly_clear(&multiple);
    return found;
}

typedef struct {
    task_t *task;
    point_t *point;
    const poly_t *invariant; /* in components */
    bool found;
} search_t;

static void search_half(const poly_t *poly, search_t *search)
{
    if (search->found)
        return;
    expr_t components = {0}, rest = {0};
    poly_set(&rest.num, poly);
    poly_extract(&components.num, &rest.num, monomial_has_component);
    for (const term_t *term = components.num.term;
         term < components.num.term + components.num.length; term++) {
        for (size_t k = 0; k < monomial_length(term->monomial); k++) {
            const factor_t *atom = term->monomial->factor + k;
            if (atom->kind == ATOM_ROOT) {
                search_half(&atom->nested->value.num, search);
                search_half(&atom->nested->value.den, search);
            }
        }
    }
    point_evaluate(search->point, &components, &components);
    search->found = search->found || shortens(search->task, &components.num, search->invariant);
    expr_clear(&components);
    expr_clear(&rest);
}

/* Whether the formula names every entry that the invariant has. */
static bool has_all_entries(point_t *point, const atoms_t *present, const poly_t *invariant)
{
    expr_t entries = {0}, written = {0};
    atoms_t at_hand = {0}, needed = {0};
    bool found = true;
    for (const factor_t *atom = present->atom; atom < present->atom + present->length; atom++) {
        if (atom_features(atom) & HAS_AXIS && !(atom_features(atom) & (HAS_INDEX | HAS_ROOT))) {
            expr_set_factor(&written, atom);
            point_evaluate(point, &written, &written);
            poly_absorb(&entries.num, &written.num);
        }
    }
    atoms_gather(&at_hand, &entries.num, HAS_VARYING);
    atoms_gather(&needed, invariant, HAS_VARYING);
    for (size_t k = 0; k < needed.length; k++)
        found &= atoms_contain(needed.atom + k, &at_hand);
    atoms_clear(&at_hand);
    atoms_clear(&needed);
    expr_clear(&entries);
    expr_clear(&written);
    return found;
}

void hidden_refuse(engine_t *engine, const expr_t *x, const factor_t *name)
{
    if (!(expr_features(x) & HAS_AXIS) || atom_features(name) & HAS_INDEX ||
        expr_degree(x) + poly_degree(&x->den) < atom_degree(name))
        return;
    expr_t invariant = {0};
    atoms_t present = {0};
    search_t search = {engine->task, point_new(engine), &invariant.num, false};
    atoms_gather_varying(&present, x);
    expr_set_factor(&invariant, name);
    point_evaluate(search.point, &invariant, &invariant);
    if (has_all_entries(search.point, &present, &invariant.num)) {
        search.found = !atoms_contain(name, &present);
        search_half(&x->num, &search);
        search_half(&x->den, &search);
    }
    if (search.found)
        task_fail(engine->task,
                  "this invariant may hide in the formula's components, in more than one way\n"
                  "name a component instead, or use rewrite");
    atoms_clear(&present);
    expr_clear(&invariant);
    point_free(search.point);
}
