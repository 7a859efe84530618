/* Groupings: their bundles, and the brackets that the pieces need. */
#include "config.h"

#include "format/printer.h"

static binding_t binding_of(const expr_t *x)
{
    if (x->num.length != 1 || !expr_is_polynomial(x) || x->digits > 0 ||
        !fmpq_is_one(x->num.term->coefficient))
        return BINDS_AS_SUM;
    const factor_t *atom = expr_as_atom(x);
    bool is_primary = atom && (atom->kind < ATOM_ROOT ||
                               (atom->kind == ATOM_CHAIN && !end_is_vector(atom->legs->end[0])));
    return is_primary ? BINDS_AS_NAME : BINDS_AS_POWER;
}

/* NULL if the item is to be printed as its value. */
static const label_t *label_of(const label_t *labels, const piece_t *piece)
{
    return labels && labels[piece->item].text.length > 0 ? labels + piece->item : NULL;
}

/* A product as a user wrote it may sum over indices, which its brackets then close. */
static void print_piece(const printer_t *printer, const label_t *label, ulong exponent,
                        bool is_alone)
{
    const char *text = text_string(&label->text);
    binding_t needed = exponent > 1 ? BINDS_AS_NAME : is_alone ? BINDS_AS_PRODUCT : BINDS_AS_POWER;
    bool bracketed =
        label->binding < needed || (*text >= '0' && *text <= '9' && printer->notation->typeset);
    printer_open(printer, bracketed);
    printer_add(printer, text);
    printer_close(printer, bracketed);
    printer_power(printer, exponent);
}

static void print_pieces(const printer_t *printer, const grouping_t *grouping,
                         const label_t *labels, const bundle_t *bundle)
{
    for (const piece_t *piece = bundle->piece; piece < bundle->piece + bundle->pieces; piece++) {
        const expr_t *item = grouping->item + piece->item;
        label_t own = {.binding = binding_of(item)};
        printer_t aside = *printer;
        aside.out = &own.text;
        const label_t *label = label_of(labels, piece);
        if (!label)
            printer_quotient(&aside, item);
        printer_add(printer, piece > bundle->piece ? printer->notation->times : "");
        print_piece(printer, label ? label : &own, piece->exponent, bundle->pieces == 1);
        text_clear(&own.text);
    }
}

static bool is_one(const expr_t *x)
{
    return expr_is_number(x) && x->digits == 0 && fmpq_is_one(expr_number(x));
}

/* A piece that is the number 1, as in relations([x, 1]), leaves its weight alone. */
static bool has_pieces(const grouping_t *grouping, const bundle_t *bundle)
{
    return bundle->pieces > 1 ||
           (bundle->pieces == 1 && !is_one(grouping->item + bundle->piece->item));
}

static void print_bundle(const printer_t *printer, const grouping_t *grouping,
                         const label_t *labels, const bundle_t *bundle, bool is_first)
{
    const notation_t *notation = printer->notation;
    expr_t weight = {0};
    expr_set(&weight, &bundle->weight);
    if (fmpq_sgn(weight.num.term->coefficient) < 0) {
        printer_add(printer, is_first ? notation->negative : notation->minus);
        poly_neg(&weight.num);
    } else if (!is_first) {
        printer_add(printer, notation->plus);
    }
    if (!has_pieces(grouping, bundle) || !is_one(&weight))
        printer_as_factor(printer, &weight);
    if (has_pieces(grouping, bundle)) {
        printer_add(printer, is_one(&weight) ? "" : notation->times);
        printer_add(printer, bundle->is_mean ? notation->tall_mean.open : "");
        print_pieces(printer, grouping, labels, bundle);
        printer_add(printer, bundle->is_mean ? notation->tall_mean.close : "");
    }
    expr_clear(&weight);
}

/* The one item that a side is, or NULL. It needs no brackets of its own. */
static const piece_t *lone_piece(const bundles_t *side)
{
    const bundle_t *bundle = side->bundle;
    return side->length == 1 && bundle->pieces == 1 && !bundle->is_mean && is_one(&bundle->weight)
               ? bundle->piece
               : NULL;
}

static void print_side(const printer_t *printer, const grouping_t *grouping, const label_t *labels,
                       const bundles_t *side, bool bracketed)
{
    size_t terms = 0, shown = print_shown_at_end(printer->most_terms);
    for (size_t i = 0; i < side->length; i++)
        terms += side->bundle[i].weight.num.length;
    bool is_long = print_is_long(terms, printer->most_terms) && side->length > 2 * shown + 1;
    printer_open(printer, bracketed);
    for (size_t i = 0; i < side->length && task_ok(printer->task); i++) {
        if (is_long && i == shown) {
            for (size_t k = 0; k < shown; k++)
                terms -= side->bundle[k].weight.num.length +
                         side->bundle[side->length - 1 - k].weight.num.length;
            printer_add(printer, printer->notation->plus);
            printer_omit(printer, terms, "terms");
            i = side->length - shown;
        }
        print_bundle(printer, grouping, labels, side->bundle + i, i == 0);
    }
    printer_close(printer, bracketed);
}

/* Whether the side may follow the sign of division as it is. */
static bool is_one_factor(const grouping_t *grouping, const label_t *labels, const bundles_t *side)
{
    const piece_t *piece = lone_piece(side);
    if (!piece)
        return side->length == 1 && !side->bundle->pieces &&
               binding_of(&side->bundle->weight) == BINDS_AS_NAME;
    const label_t *label = label_of(labels, piece);
    binding_t binding = label ? label->binding : binding_of(grouping->item + piece->item);
    return piece->exponent > 1 || binding == BINDS_AS_SUM || binding == BINDS_AS_NAME;
}

void printer_grouping(const printer_t *printer, const grouping_t *grouping, const label_t *labels)
{
    const notation_t *notation = printer->notation;
    const piece_t *piece = lone_piece(&grouping->above);
    if (grouping->below.length > 0) {
        printer_add(printer, notation->fraction.open);
        print_side(printer, grouping, labels, &grouping->above,
                   !notation->typeset && grouping->above.length > 1);
        printer_add(printer, notation->fraction.between);
        print_side(printer, grouping, labels, &grouping->below,
                   !notation->typeset && !is_one_factor(grouping, labels, &grouping->below));
        printer_add(printer, notation->fraction.close);
    } else if (!piece || piece->exponent > 1) {
        print_side(printer, grouping, labels, &grouping->above, false);
    } else if (label_of(labels, piece)) {
        printer_add(printer, label_of(labels, piece)->text.data);
    } else {
        printer_quotient(printer, grouping->item + piece->item);
    }
}
