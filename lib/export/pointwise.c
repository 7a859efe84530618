#include "config.h"

#include "export/pointwise.h"

#include "algebra/bridge.h"
#include "algebra/product.h"
#include "average/ensemble.h"
#include "base/memory.h"

static bool has_mean_in_mean(const poly_t *poly)
{
    for (const term_t *term = poly->term; term < poly->term + poly->length; term++)
        for (size_t k = 0; k < monomial_length(term->monomial); k++)
            if (term->monomial->factor[k].kind == ATOM_WHOLE_MEAN &&
                (term->monomial->factor[k].nested->features & HAS_MEAN))
                return true;
    return false;
}

void pointwise_quantity(task_t *task, expr_t *out, const expr_t *x)
{
    features_t features = expr_features(x);
    if (x->formal)
        task_fail(task, "code is for a 3x3 array, and these traces are in more dimensions");
    else if (features & (HAS_E | HAS_U | HAS_V))
        task_fail(task,
                  "code is a function of A alone, and this has the random vector %s\n"
                  "average over it first, with avg(...)",
                  features & HAS_E   ? "e"
                  : features & HAS_U ? "u"
                                     : "v");
    else if (!ensemble_is_linear(x) || has_mean_in_mean(&x->num))
        task_fail(task, "a product, quotient or root of means has no value at one point\n"
                        "export the means as a list, as in [<A11^3>, <A11^2>], and combine their "
                        "averages");
    else if ((features & HAS_MEAN) && (features & HAS_VARYING))
        task_fail(task, "this mixes means with what varies, so it has no value at one point\n"
                        "put a symbol in place of each mean, with subs");
    else
        ensemble_strip(task, out, x);
}

static end_t axis(int number)
{
    return END_AXIS_1 + (end_t)(number % 3);
}

/* Adds left · first · second · right, as a sum over the axis between the two words. */
static void add_joined(poly_t *sum, end_t left, const char *first, const char *second, end_t right)
{
    for (int k = 0; k < 3; k++) {
        product_t product = {0};
        product_chain(&product, left, first, axis(k));
        product_chain(&product, axis(k), second, right);
        product_push(sum, &product, &(fmpq){1, 1});
    }
}

static void add_halves(poly_t *sum, end_t left, const char *word, end_t right)
{
    size_t half = (strlen(word) + 1) / 2;
    char *first = memory_string(word, half);
    add_joined(sum, left, first, word + half, right);
    free(first);
}

static void add_chain(poly_t *sum, fmpq coefficient, end_t left, const char *word, end_t right)
{
    product_t product = {0};
    product_chain(&product, left, word, right);
    product_push(sum, &product, &coefficient);
}

static void expand_trace(poly_t *sum, const char *word)
{
    for (int k = 0; k < 3; k++) {
        if (word[1])
            add_halves(sum, axis(k), word, axis(k));
        else
            add_chain(sum, (fmpq){1, 1}, axis(k), word, axis(k));
    }
}

static void expand_chain(poly_t *sum, end_t left, const char *word, end_t right)
{
    if (!*word && end_is_axis(left) != end_is_axis(right)) {
        int k = (int)(FLINT_MIN(left, right) - END_AXIS_1);
        add_chain(sum, (fmpq){1, 1}, axis(k + 2), "A", axis(k + 1));
        add_chain(sum, (fmpq){-1, 1}, axis(k + 1), "A", axis(k + 2));
    } else if (right == END_OMEGA) {
        add_joined(sum, left, word, "", right);
    } else if (left == END_OMEGA) {
        add_joined(sum, left, "", word, right);
    } else if (word[1]) {
        add_halves(sum, left, word, right);
    } else if (*word == 'T') {
        add_chain(sum, (fmpq){1, 1}, right, "A", left);
    } else {
        add_chain(sum, (fmpq){1, 2}, left, "A", right);
        add_chain(sum, (fmpq){*word == 'W' ? -1 : 1, 2}, right, "A", left);
    }
}

static void expand_epsilon(poly_t *sum, const legs_t *legs)
{
    for (int first = 0; first < 3; first++) {
        for (int turn = 1; turn <= 2; turn++) {
            product_t product = {0};
            for (int k = 0; k < 3; k++)
                product_chain(&product, axis(first + k * turn), legs->word[k], legs->end[k]);
            product_push(sum, &product, &(fmpq){turn == 1 ? 1 : -1, 1});
        }
    }
}

void pointwise_expand(expr_t *out, const factor_t *atom)
{
    poly_t sum = {0};
    if (atom->kind == ATOM_INVARIANT)
        expand_trace(&sum, INVARIANT_WORD[atom_basis(atom)][atom_slot(atom)]);
    else if (atom->kind == ATOM_TRACE)
        expand_trace(&sum, atom->legs->word[0]);
    else if (atom->kind == ATOM_CHAIN)
        expand_chain(&sum, atom->legs->end[0], atom->legs->word[0], atom->legs->end[1]);
    else
        expand_epsilon(&sum, atom->legs);
    poly_normalise(&sum);
    expr_take_poly(out, &sum);
}

void pointwise_symbols(poly_t *symbols, const expr_t *x)
{
    atoms_t atoms = {0};
    atoms_gather(&atoms, &x->num, HAS_SYMBOL);
    atoms_gather(&atoms, &x->den, HAS_SYMBOL);
    for (factor_t *atom = atoms.atom; atom < atoms.atom + atoms.length; atom++) {
        if (atom->kind != ATOM_SYMBOL) {
            pointwise_symbols(symbols, &atom->nested->value);
        } else {
            factor_t symbol = atom_share(atom);
            symbol.exponent = 1;
            poly_push(symbols, &(fmpq){1, 1}, monomial_new(&symbol, 1));
        }
    }
    atoms_clear(&atoms);
    poly_normalise(symbols);
}
