#include "config.h"

#include "export/json.h"

#include "poly/bridge.h"
#include "tensor/product.h"
#include "tensor/tensor.h"
#include "format/json_text.h"
#include "format/print.h"

/* Appends x in the plain format as a string, and clears it. */
static void add_plain(engine_t *engine, text_t *out, expr_t *x)
{
    text_t plain = {0};
    print_expr(engine, &plain, x, &(style_t){0});
    json_string(out, text_string(&plain));
    text_clear(&plain);
    expr_clear(x);
}

static void add_variable(engine_t *engine, text_t *out, const factor_t *atom)
{
    static const char *const KINDS[] = {[ATOM_PI] = "pi",
                                        [ATOM_SYMBOL] = "symbol",
                                        [ATOM_INVARIANT] = "invariant",
                                        [ATOM_TRACE] = "trace",
                                        [ATOM_WHOLE_MEAN] = "mean",
                                        [ATOM_ROOT] = "root",
                                        [ATOM_CHAIN] = "component",
                                        [ATOM_EPSILON] = "component",
                                        [ATOM_DUAL] = "component",
                                        [ATOM_FUNCTION] = "function"};
    expr_t x = {0};
    expr_set_factor(&x, atom);
    text_add(out, "{\"name\": ");
    add_plain(engine, out, &x);
    text_printf(out, ", \"kind\": \"%s\"", KINDS[atom->kind]);
    if (atom->kind == ATOM_ROOT)
        text_printf(out, ", \"order\": %u", (unsigned)atom->number);
    if (atom->kind == ATOM_ROOT || atom->kind == ATOM_WHOLE_MEAN) {
        text_add(out, ", \"of\": ");
        json_expr(engine, out, &atom->nested->value);
    }
    text_add(out, "}");
}

static bool is_mean(const factor_t *atom, const void *data)
{
    (void)data;
    return atom->kind == ATOM_MEAN;
}

/* Pushes each term without its means, and the inside of each mean. */
static void push_parts(poly_t *parts, const poly_t *poly)
{
    for (const term_t *term = poly->term; term < poly->term + poly->length; term++) {
        poly_push(parts, &(fmpq){1, 1}, monomial_select(term->monomial, is_mean, NULL, false));
        for (size_t k = 0; k < monomial_length(term->monomial); k++)
            if (is_mean(term->monomial->factor + k, NULL))
                poly_push(parts, &(fmpq){1, 1}, monomial_share(term->monomial->factor[k].monomial));
    }
}

static void add_exponents(text_t *out, const monomial_t *monomial, const atoms_t *variables)
{
    text_add(out, "\"exponents\": [");
    for (size_t k = 0; k < variables->length; k++) {
        text_add(out, k > 0 ? ", " : "");
        text_add_unsigned(out, monomial_exponent(monomial, variables->atom + k));
    }
    text_add(out, "]");
}

static void add_term(engine_t *engine, text_t *out, const term_t *term, const atoms_t *variables,
                     int digits)
{
    expr_t coefficient = {0};
    expr_set_fmpq(&coefficient, term->coefficient);
    coefficient.digits = digits;
    text_add(out, "{\"coefficient\": ");
    add_plain(engine, out, &coefficient);
    text_add(out, ", ");
    add_exponents(out, term->monomial, variables);
    text_add(out, ", \"means\": [");
    for (size_t k = 0, means = 0; k < monomial_length(term->monomial); k++) {
        const factor_t *factor = term->monomial->factor + k;
        if (is_mean(factor, NULL)) {
            text_add(out, means++ > 0 ? ", {" : "{");
            add_exponents(out, factor->monomial, variables);
            text_printf(out, ", \"power\": %u}", (unsigned)factor->exponent);
        }
    }
    text_add(out, "]}");
}

static void add_terms(engine_t *engine, text_t *out, const char *key, const poly_t *poly,
                      const atoms_t *variables, int digits)
{
    text_printf(out, ", \"%s\": [", key);
    for (size_t i = 0; i < poly->length && task_ok(engine->task); i++) {
        size_t before = out->length;
        text_add(out, i > 0 ? ", " : "");
        add_term(engine, out, poly->term + i, variables, digits);
        task_reserve(engine->task, 2.0 * (double)(out->length - before), "the text");
    }
    text_add(out, "]");
}

static void add_quotient(engine_t *engine, text_t *out, const expr_t *x)
{
    poly_t parts = {0}, one = {0};
    atoms_t variables = {0};
    push_parts(&parts, &x->num);
    push_parts(&parts, &x->den);
    atoms_gather(&variables, &parts, ANY_ATOM);
    poly_set_si(&one, 1, 1);
    if (x->digits > 0)
        text_printf(out, ", \"digits\": %d", x->digits);
    text_add(out, ", \"variables\": [");
    for (size_t k = 0; k < variables.length && task_ok(engine->task); k++) {
        text_add(out, k > 0 ? ", " : "");
        add_variable(engine, out, variables.atom + k);
    }
    text_add(out, "]");
    add_terms(engine, out, "numerator", &x->num, &variables, x->digits);
    add_terms(engine, out, "denominator", expr_is_polynomial(x) ? &one : &x->den, &variables, 0);
    atoms_clear(&variables);
    poly_clear(&parts);
    poly_clear(&one);
}

static void add_components(engine_t *engine, text_t *out, const expr_t *x)
{
    bool is_matrix = x->shape.rank == 2;
    expr_t component = {0};
    text_add(out, is_matrix ? "\"matrix\", \"components\": [[" : "\"vector\", \"components\": [");
    for (size_t k = 0; k < tensor_size(engine, &x->shape) && task_ok(engine->task); k++) {
        text_add(out, k == 0 ? "" : k % (size_t)engine->symmetry.dimension == 0 ? "], [" : ", ");
        tensor_component(engine, &component, x, k);
        json_expr(engine, out, &component);
    }
    text_add(out, is_matrix ? "]]" : "]");
    expr_clear(&component);
}

void json_tensors(text_t *out, const variables_t *variables, variable_set_t used)
{
    text_add(out, "[");
    for (int k = 0, count = 0; k < variables->count; k++) {
        if (!(used >> k & 1))
            continue;
        text_add(out, count++ ? ", {\"name\": " : "{\"name\": ");
        json_string(out, variables->of[k].name);
        text_printf(out, ", \"rank\": %d, \"traits\": [", variables->of[k].rank);
        for (int trait = 0, traits = 0; TRAIT_NAMES[trait]; trait++)
            if (variables->of[k].traits >> trait & 1)
                text_printf(out, "%s\"%s\"", traits++ ? ", " : "", TRAIT_NAMES[trait]);
        text_add(out, "]}");
    }
    text_add(out, "]");
}

void json_expr(engine_t *engine, text_t *out, const expr_t *x)
{
    if (!task_ok(engine->task))
        return;
    text_add(out, "{\"type\": ");
    if (x->shape.rank == 0) {
        text_add(out, "\"scalar\"");
        add_quotient(engine, out, x);
    } else if (shape_is_indexed(&x->shape)) {
        text_add(out, "\"tensor\", \"indices\": [");
        for (int k = 0; k < x->shape.rank; k++) {
            text_add(out, k > 0 ? ", " : "");
            json_string(out, end_name(x->shape.index[k]).string);
        }
        text_add(out, "]");
        add_quotient(engine, out, x);
    } else {
        add_components(engine, out, x);
    }
    text_add(out, "}");
}
