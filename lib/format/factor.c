/* Monomials and their scalar atoms. */
#include "config.h"

#include "base/memory.h"
#include "format/printer.h"
#include "poly/function.h"

/* A denominator does not start with a minus, so there the first positive term goes in front. */
static void print_positive_first(const printer_t *printer, const expr_t *x)
{
    size_t first = 0;
    while (printer->below && first < x->num.length && fmpq_sgn(x->num.term[first].coefficient) < 0)
        first++;
    if (first == 0 || first == x->num.length) {
        printer_quotient(printer, x);
        return;
    }
    expr_t turned = *x;
    turned.num.term = memory_array(x->num.length, sizeof(term_t));
    for (size_t i = 0; i < x->num.length; i++)
        turned.num.term[i] = x->num.term[i == 0 ? first : i - (i <= first)];
    printer_quotient(printer, &turned);
    free(turned.num.term);
}

static void print_nested(const printer_t *printer, const fence_t *fence, const expr_t *x)
{
    printer_t inner = *printer;
    inner.nested = true;
    inner.common_denominator = false;
    printer_add(printer, fence->open);
    print_positive_first(&inner, x);
    printer_add(printer, fence->close);
}

static void print_trace(const printer_t *printer, const char *word)
{
    printer_escape(printer, "tr");
    printer_add(printer, printer->notation->trace.open);
    printer_word(printer, word);
    printer_add(printer, printer->notation->trace.close);
}

/* Whether x can carry an exponent without brackets. */
static bool is_primary(const expr_t *x)
{
    if (x->digits > 0)
        return false;
    if (expr_is_number(x))
        return fmpq_sgn(expr_number(x)) >= 0 && fmpz_is_one(fmpq_denref(expr_number(x)));
    const factor_t *atom = expr_as_atom(x);
    return atom && atom->kind < ATOM_ROOT;
}

static bool is_square_root(const factor_t *root)
{
    return root->number == 2 && (root->exponent == 1 || root->exponent % 2 == 0);
}

void printer_times(const printer_t *printer, const factor_t *next)
{
    bool is_numeral =
        next->kind == ATOM_ROOT && !is_square_root(next) && expr_is_number(&next->nested->value);
    printer_add(printer, is_numeral ? printer->notation->dot : printer->notation->times);
}

static void print_root(const printer_t *printer, const factor_t *root)
{
    static const fence_t NO_FENCE = {"", "", ""};
    const expr_t *base = &root->nested->value;
    if (is_square_root(root)) {
        printer_escape(printer, "sqrt");
        print_nested(printer, &printer->notation->square_root, base);
        printer_power(printer, root->exponent);
    } else {
        print_nested(printer, is_primary(base) ? &NO_FENCE : &printer->notation->group, base);
        printer->notation->power(printer->out, root->exponent, root->number);
    }
}

static void print_function(const printer_t *printer, const factor_t *atom)
{
    const notation_t *notation = printer->notation;
    function_t function = function_of(atom);
    printer_t inner = *printer;
    inner.nested = true;
    inner.below = inner.common_denominator = false;
    inner.shape = &atom->nested->value.shape;
    printer_escape(printer, FUNCTION_NAMES[function.kind]);
    text_printf(printer->out, notation->typeset ? "\\mathrm{%s}%s" : "%s%s",
                FUNCTION_NAMES[function.kind], notation->group.open);
    printer_value(&inner, &atom->nested->value, NULL, NULL);
    if (function.kind >= FUNCTION_MIN)
        printer_add(printer, notation->list.between);
    if (function.kind >= FUNCTION_EIGENVALUE)
        text_printf(printer->out, "%d", function.place + 1);
    else if (function.kind >= FUNCTION_MIN)
        printer_quotient(&inner, &atom->nested->second);
    printer_add(printer, notation->group.close);
    if (function.kind == FUNCTION_EIGENVECTOR)
        text_printf(printer->out, "%s%d%s", notation->indices.open, function.component + 1,
                    notation->indices.close);
}

static void print_factor(const printer_t *printer, const factor_t *factor, bool alone)
{
    const notation_t *notation = printer->notation;
    switch ((atom_kind_t)factor->kind) {
    case ATOM_PI:
        printer_escape(printer, "pi");
        printer_add(printer, notation->pi);
        break;
    case ATOM_SYMBOL:
        notation->symbol(printer->out, factor->legs->word[0]);
        break;
    case ATOM_INVARIANT:
        if (atom_basis(factor) == BASIS_A)
            notation->invariant(printer->out, atom_slot(factor) + 1);
        else
            print_trace(printer, INVARIANT_WORD[atom_basis(factor)][atom_slot(factor)]);
        break;
    case ATOM_TRACE:
        if (strcmp(factor->legs->word[0], PLANAR_OMEGA) == 0) {
            printer_escape(printer, "omega");
            notation->name(printer->out, "omega");
        } else {
            print_trace(printer, factor->legs->word[0]);
        }
        break;
    case ATOM_MEAN:
        printer_add(printer, notation->mean.open);
        printer_monomial(printer, factor->monomial, true);
        printer_add(printer, notation->mean.close);
        break;
    case ATOM_WHOLE_MEAN:
        print_nested(printer, &notation->tall_mean, &factor->nested->value);
        break;
    case ATOM_ROOT:
        print_root(printer, factor);
        return;
    case ATOM_FUNCTION:
        print_function(printer, factor);
        break;
    case ATOM_CHAIN:
    case ATOM_EPSILON:
    case ATOM_DUAL:
        printer_legs(printer, factor, alone);
        return;
    }
    printer_power(printer, factor->exponent);
}

void printer_monomial(const printer_t *printer, const monomial_t *monomial, bool alone)
{
    size_t printed = 0;
    for (size_t k = 0; k < monomial->length; k++) {
        if (printer_is_open(monomial->factor + k))
            continue;
        if (printed++ > 0)
            printer_times(printer, monomial->factor + k);
        print_factor(printer, monomial->factor + k, alone && monomial->length == 1);
    }
    if (printed == monomial->length)
        return;
    if (printed > 0)
        printer_add(printer, printer->notation->times);
    printer_open_factors(printer, monomial);
}
