#include "config.h"

#include "average/ensemble.h"

#include "poly/root.h"
#include "poly/substitute.h"
#include "base/memory.h"
#include "base/parallel.h"

static const features_t VARYING = HAS_VARYING;

/* Takes over the monomial. */
static monomial_t *mean_around(monomial_t *inside)
{
    return monomial_new(&(factor_t){.kind = ATOM_MEAN, .exponent = 1, .monomial = inside}, 1);
}

typedef struct {
    term_t *term;
    atomic_size_t wrapped;
} wrapping_t;

static bool varies_wholly(const monomial_t *monomial)
{
    for (size_t k = 0; k < monomial_length(monomial); k++)
        if (monomial->factor[k].kind != ATOM_INVARIANT && !atom_has(monomial->factor + k, &VARYING))
            return false;
    return monomial != NULL;
}

/* This changes no count of references, so threads may do it. */
static void wrap_whole_monomials(void *data, size_t first, size_t end)
{
    wrapping_t *wrapping = data;
    size_t wrapped = 0;
    for (term_t *term = wrapping->term + first; term < wrapping->term + end; term++) {
        if (varies_wholly(term->monomial)) {
            term->monomial = mean_around(term->monomial);
            wrapped++;
        }
    }
    wrapping->wrapped += wrapped;
}

/* Wraps the invariants of each term. */
static void mean_of_terms(task_t *task, poly_t *poly)
{
    const size_t terms_per_job = 8192;
    wrapping_t wrapping = {.term = poly->term};
    parallel_ranges(task, poly->length, terms_per_job, wrap_whole_monomials, &wrapping);
    /* Means are in the order of their insides. */
    if (wrapping.wrapped == poly->length)
        return;
    for (term_t *term = poly->term; term < poly->term + poly->length; term++) {
        monomial_t *inside = monomial_select(term->monomial, atom_has, &VARYING, true);
        if (!inside)
            continue;
        monomial_t *constants = monomial_select(term->monomial, atom_has, &VARYING, false);
        monomial_t *mean = mean_around(inside);
        monomial_release(term->monomial);
        term->monomial = monomial_mul(constants, mean);
        monomial_release(constants);
        monomial_release(mean);
    }
    poly_normalise(poly);
}

static bool has_varying_root(const monomial_t *monomial)
{
    for (size_t k = 0; k < monomial_length(monomial); k++)
        if (monomial->factor[k].kind == ATOM_ROOT && atom_has(monomial->factor + k, &VARYING))
            return true;
    return false;
}

/* Adds the mean of a quotient whose numerator has no constant atoms, times `constants`. */
static void add_mean_of_quotient(task_t *task, sum_t *sum, expr_t *x, monomial_t *constants)
{
    expr_t whole = {0};
    expr_normalise(task, x);
    if (expr_is_polynomial(x))
        poly_extract(&whole.num, &x->num, has_varying_root);
    else
        expr_move(&whole, x);
    mean_of_terms(task, &x->num);
    if (whole.num.length > 0) {
        fmpq_t content;
        fmpq_init(content);
        poly_content(content, &whole.num);
        fmpq_inv(content, content);
        poly_scale(&whole.num, content);
        expr_nest(task, &whole, ATOM_WHOLE_MEAN, 0, &whole);
        fmpq_inv(content, content);
        poly_scale(&whole.num, content);
        poly_add(&x->num, &x->num, &whole.num);
        fmpq_clear(content);
    }
    poly_mul_monomial(&x->num, constants);
    sum_add(task, sum, x);
    expr_clear(&whole);
}

/* Splits a denominator into a constant factor, which it keeps, and the rest. */
static void take_varying_factor(task_t *task, poly_t *varying, poly_t *den)
{
    groups_t groups = {0};
    if (!(poly_features(den) & HAS_VARYING))
        return;
    poly_collect(&groups, den, atom_has, &VARYING);
    /* If the denominator is a product of the two kinds, each group is a multiple of the rest. */
    expr_t constant = {0};
    expr_div(task, &constant, &(expr_t){.num = *den}, &(expr_t){.num = groups.group->inner});
    bool splits = !(expr_features(&constant) & HAS_VARYING) && task_ok(task);
    poly_move(varying, splits ? &groups.group->inner : den);
    if (splits)
        poly_move(den, &constant.num);
    expr_clear(&constant);
    groups_clear(&groups);
}

static void mean_with_quotients(task_t *task, expr_t *x)
{
    groups_t groups = {0};
    poly_t varying = {0};
    sum_t sum = {0};
    take_varying_factor(task, &varying, &x->den);
    poly_collect(&groups, &x->num, atom_has, &VARYING);
    for (group_t *group = groups.group; group < groups.group + groups.length && task_ok(task);
         group++) {
        expr_t quotient = {0};
        poly_move(&quotient.num, &group->inner);
        poly_set(&quotient.den, &varying);
        add_mean_of_quotient(task, &sum, &quotient, group->key);
    }
    sum_finish_poly(task, &x->num, &sum);
    poly_clear(&varying);
    groups_clear(&groups);
}

void ensemble_wrap(task_t *task, expr_t *x)
{
    if (!task_ok(task))
        return;
    if ((poly_features(&x->den) & HAS_VARYING) || (poly_features(&x->num) & HAS_ROOT))
        mean_with_quotients(task, x);
    else
        mean_of_terms(task, &x->num);
    expr_normalise(task, x);
}

void ensemble_inside(expr_t *out, const factor_t *mean)
{
    if (mean->kind == ATOM_WHOLE_MEAN) {
        expr_set(out, &mean->nested->value);
    } else {
        expr_clear(out);
        poly_set_monomial(&out->num, mean->monomial);
    }
}

typedef struct {
    task_t *task;
    features_t features;
    inside_map_t *map;
    void *data;
} mapping_t;

static bool mapped_mean(expr_t *image, const factor_t *atom, void *data)
{
    const mapping_t *mapping = data;
    if (atom->kind == ATOM_ROOT) {
        ensemble_map(mapping->task, image, &atom->nested->value, mapping->features, mapping->map,
                     mapping->data);
        root_take(mapping->task, image, image, atom->number);
    } else if (atom->kind == ATOM_MEAN || atom->kind == ATOM_WHOLE_MEAN) {
        ensemble_inside(image, atom);
        mapping->map(image, mapping->data);
    } else {
        return false;
    }
    return true;
}

/* The sum of the exponents of the means in a term. A mean in a root counts as many. */
static uint32_t count_means(const monomial_t *monomial)
{
    uint32_t count = 0;
    for (size_t k = 0; k < monomial_length(monomial); k++)
        if (atom_features(monomial->factor + k) & HAS_MEAN)
            count += monomial->factor[k].kind == ATOM_ROOT ? 2 : monomial->factor[k].exponent;
    return count;
}

static bool has_one_plain_mean(const monomial_t *monomial)
{
    return count_means(monomial) == 1 && !(monomial_features(monomial) & HAS_WHOLE_MEAN);
}

static bool is_mapped_mean(const factor_t *atom, const void *data)
{
    return atom->kind == ATOM_MEAN && atom_has(atom, &((const mapping_t *)data)->features);
}

static void map_poly(expr_t *out, const poly_t *poly, void *data)
{
    const mapping_t *mapping = data;
    expr_t rest = {0}, inside = {0}, cofactor = {0};
    poly_t linear = {0};
    groups_t groups = {0};
    sum_t sum = {0};
    poly_set(&rest.num, poly);
    poly_extract(&linear, &rest.num, has_one_plain_mean);
    poly_collect(&groups, &linear, is_mapped_mean, mapping);
    poly_clear(&linear);
    for (group_t *group = groups.group;
         group < groups.group + groups.length && task_ok(mapping->task); group++) {
        bool mapped = false;
        for (const term_t *term = group->inner.term; term < group->inner.term + group->inner.length;
             term++) {
            mapped = term->monomial != NULL;
            poly_push(&inside.num, term->coefficient,
                      mapped ? monomial_share(term->monomial->factor->monomial) : NULL);
        }
        poly_clear(&group->inner);
        if (mapped)
            mapping->map(&inside, mapping->data);
        poly_set_monomial(&cofactor.num, group->key);
        if (group->key)
            expr_mul(mapping->task, &inside, &inside, &cofactor);
        sum_add(mapping->task, &sum, &inside);
    }
    substitute(mapping->task, &rest, &rest, mapping->features, mapped_mean, data);
    sum_add(mapping->task, &sum, &rest);
    sum_finish(mapping->task, out, &sum);
    expr_clear(&cofactor);
    groups_clear(&groups);
}

void ensemble_map(task_t *task, expr_t *out, const expr_t *x, features_t features,
                  inside_map_t *map, void *data)
{
    features_t present = expr_features(x);
    if ((present & features) && (present & HAS_MEAN))
        substitute_halves(task, out, x, map_poly, &(mapping_t){task, features, map, data});
    else
        expr_set(out, x);
}

static void strip_inner_means(expr_t *inside, void *task)
{
    ensemble_strip(task, inside, inside);
}

void ensemble_strip(task_t *task, expr_t *out, const expr_t *x)
{
    ensemble_map(task, out, x, HAS_MEAN, strip_inner_means, task);
}

bool ensemble_is_linear(const expr_t *x)
{
    for (size_t i = 0; i < x->num.length; i++)
        if (count_means(x->num.term[i].monomial) > 1)
            return false;
    return !(poly_features(&x->den) & HAS_MEAN);
}
