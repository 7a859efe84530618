#include "config.h"

#include "tensor/canonical.h"

#include <flint/ulong_extras.h>

#include "tensor/product.h"

/* Spelling a trace, a chain or an epsilon again must change nothing. */
static bool is_spelt_canonically(engine_t *engine, const factor_t *atom)
{
    product_t product = {0};
    expr_t again = {0};
    if (atom_has_ends(atom))
        product_with_ends(&product, atom, atom->legs->end, 1);
    else
        product_trace(engine, &product, atom->legs->word[0]);
    product_push(&again.num, &product, &(fmpq){1, 1});
    bool same = expr_as_atom(&again) && atom_compare(expr_as_atom(&again), atom) == 0;
    expr_clear(&again);
    return same;
}

static const char *monomial_flaw(engine_t *engine, const monomial_t *monomial, shape_t *indices);

static const char *atom_flaw(engine_t *engine, const factor_t *atom, shape_t *indices)
{
    if (atom->exponent == 0)
        return "a factor has the exponent 0";
    if (atom->kind == ATOM_MEAN)
        return monomial_flaw(engine, atom->monomial, indices);
    if (atom->kind == ATOM_ROOT && n_gcd(atom->exponent, atom->number) > 1)
        return "the exponent of a root is not in lowest terms";
    if (atom_is_nested(atom))
        return canonical_flaw(engine, &atom->nested->value);
    for (int k = 0; k < 3 && atom_has_ends(atom); k++) {
        end_t end = atom->legs->end[k];
        if (end_is_index(end) && (atom->exponent > 1 || shape_has(indices, end)))
            return "an index has not been summed";
        if (end_is_index(end))
            shape_toggle(indices, end);
    }
    if ((atom_has_ends(atom) || atom->kind == ATOM_TRACE) && !is_spelt_canonically(engine, atom))
        return "a word is not spelt in the canonical way";
    return NULL;
}

static const char *monomial_flaw(engine_t *engine, const monomial_t *monomial, shape_t *indices)
{
    const char *flaw = NULL;
    features_t features = 0;
    for (size_t k = 0; k < monomial_length(monomial) && !flaw; k++) {
        const factor_t *atom = monomial->factor + k;
        features |= atom_features(atom);
        flaw = k > 0 && atom_compare(atom - 1, atom) >= 0 ? "factors are out of order"
                                                          : atom_flaw(engine, atom, indices);
    }
    if (!flaw && features != monomial_features(monomial))
        return "a monomial has the wrong features";
    return flaw;
}

static const char *poly_flaw(engine_t *engine, const poly_t *poly, const shape_t *shape)
{
    const char *flaw = NULL;
    for (size_t i = 0; i < poly->length && !flaw; i++) {
        const term_t *term = poly->term + i;
        shape_t indices = {0};
        if (fmpq_is_zero(term->coefficient) || !fmpq_is_canonical(term->coefficient))
            return "a coefficient is 0, or is not in lowest terms";
        if (i > 0 && monomial_compare(term[-1].monomial, term->monomial) >= 0)
            return "terms are out of order";
        flaw = monomial_flaw(engine, term->monomial, &indices);
        if (!flaw && !shape_equal(&indices, shape))
            return "a term has other free indices than the whole";
    }
    return flaw;
}

const char *canonical_flaw(engine_t *engine, const expr_t *x)
{
    const char *flaw = poly_flaw(engine, &x->num, &x->shape);
    if (flaw || expr_is_polynomial(x))
        return flaw;
    fmpq_t content;
    fmpq_init(content);
    poly_content(content, &x->den);
    bool primitive = fmpq_is_one(content) && !poly_is_number(&x->den) && x->num.length > 0;
    fmpq_clear(content);
    return primitive ? poly_flaw(engine, &x->den, &(shape_t){0}) : "a denominator is not primitive";
}
