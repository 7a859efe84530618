#include "config.h"

#include "poly/substitute.h"

#include "poly/bridge.h"
#include "poly/root.h"
#include "base/memory.h"

enum { MOST_POWERS_KEPT = 256 };

/* The image of an atom, and those of its powers that were needed so far. */
typedef struct {
    expr_t **power; /* from the first */
    size_t length;
} image_t;

typedef struct {
    task_t *task;
    features_t features;
    substitution_t *substitution;
    void *data;
} rule_t;

static bool find_image(const rule_t *rule, expr_t *image, const factor_t *atom)
{
    factor_t single = *atom;
    single.exponent = 1;
    if (rule->substitution(image, &single, rule->data))
        return !expr_as_atom(image) || atom_compare(expr_as_atom(image), atom) != 0;
    if (atom->kind != ATOM_ROOT || !(atom->nested->features & rule->features))
        return false;
    substitute(rule->task, image, &atom->nested->value, rule->features, rule->substitution,
               rule->data);
    root_take(rule->task, image, image, atom->number);
    return true;
}

/* Keeps only the atoms that have an image, and returns the images. */
static image_t *find_images(const rule_t *rule, atoms_t *atoms)
{
    image_t *images = memory_array(atoms->length, sizeof *images);
    expr_t image = {0};
    size_t kept = 0;
    for (size_t k = 0; k < atoms->length; k++) {
        size_t length = FLINT_MIN(atoms->atom[k].exponent, MOST_POWERS_KEPT);
        if (task_reserve(rule->task, sizeof image, "the substitution") &&
            find_image(rule, &image, atoms->atom + k)) {
            images[kept] = (image_t){memory_array(length, sizeof(expr_t *)), length};
            images[kept].power[0] = memory_array(1, sizeof image);
            expr_move(images[kept].power[0], &image);
            atoms->atom[kept++] = atoms->atom[k];
        }
    }
    expr_clear(&image);
    atoms->length = kept;
    return images;
}

static void image_clear(image_t *image)
{
    for (size_t k = 0; k < image->length; k++) {
        if (image->power[k])
            expr_clear(image->power[k]);
        free(image->power[k]);
    }
    free(image->power);
}

static void multiply_by_image(task_t *task, expr_t *term, image_t *image, uint32_t exponent)
{
    expr_t unkept = {0}, *power = &unkept;
    bool known = exponent <= image->length && image->power[exponent - 1];
    if (exponent <= image->length) {
        if (!known)
            image->power[exponent - 1] = memory_array(1, sizeof(expr_t));
        power = image->power[exponent - 1];
    }
    if (!known)
        expr_pow(task, power, image->power[0], exponent);
    if (expr_is_number(power) && power->digits == 0)
        poly_scale(&term->num, expr_number(power));
    else
        expr_mul(task, term, term, power);
    expr_clear(&unkept);
}

static void substitute_poly(expr_t *out, const poly_t *poly, void *data)
{
    const rule_t *rule = data;
    atoms_t atoms = {0};
    sum_t sum = {0};
    expr_t term = {0};
    slong *place = NULL; /* of each factor of a term among the atoms */
    size_t capacity = 0;
    atoms_gather(&atoms, poly, rule->features);
    image_t *images = find_images(rule, &atoms);
    for (size_t i = 0; i < poly->length && atoms.length > 0 && task_ok(rule->task); i++) {
        monomial_t *monomial = poly->term[i].monomial;
        size_t length = monomial_length(monomial), replaced = 0;
        place = memory_grow(place, &capacity, length, sizeof *place);
        for (size_t k = 0; k < length; k++)
            replaced += (place[k] = atoms_find(&atoms, monomial->factor + k)) >= 0;
        poly_push(&term.num, poly->term[i].coefficient,
                  replaced < length ? monomial_select(monomial, atoms_contain, &atoms, false)
                                    : NULL);
        for (size_t k = 0; k < length; k++)
            if (place[k] >= 0)
                multiply_by_image(rule->task, &term, images + place[k],
                                  monomial->factor[k].exponent);
        sum_add(rule->task, &sum, &term);
    }
    sum_finish(rule->task, out, &sum);
    if (atoms.length == 0)
        poly_set(&out->num, poly);
    for (size_t k = 0; k < atoms.length; k++)
        image_clear(images + k);
    free(images);
    free(place);
    atoms_clear(&atoms);
}

void substitute_halves(task_t *task, expr_t *out, const expr_t *x, poly_map_t *map, void *data)
{
    expr_t above = {0}, below = {0};
    map(&above, &x->num, data);
    if (expr_is_polynomial(x)) {
        expr_normalise(task, &above);
    } else {
        map(&below, &x->den, data);
        expr_div(task, &above, &above, &below);
    }
    expr_inherit(&above, x);
    expr_move(out, &above);
    expr_clear(&below);
}

void substitute(task_t *task, expr_t *out, const expr_t *x, features_t features,
                substitution_t *substitution, void *data)
{
    if (expr_features(x) & features)
        substitute_halves(task, out, x, substitute_poly,
                          &(rule_t){task, features, substitution, data});
    else
        expr_set(out, x);
}
