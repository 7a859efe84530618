/* Terms, sums and quotients. */
#include "config.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "format/printer.h"

/* A long sum is printed in batches of pieces, so that little text is held twice. */
enum { TERMS_PER_PIECE = 512, PIECES_PER_BATCH = 128, PIECES_PER_COPY = 32 };

/* For the estimate of a text's length. */
enum { BYTES_PER_FACTOR = 12, TERMS_IN_SAMPLE = 16384 };

typedef struct {
    const poly_t *poly;
    int digits;
    const fmpz *multiplier; /* of every coefficient, or NULL */
} terms_t;

/* Leaves out a 1 that multiplies something. Returns whether it printed anything. */
static bool print_magnitude(const printer_t *printer, const fmpq_t magnitude, int digits,
                            bool multiplies)
{
    if (digits == 0 && multiplies && fmpq_is_one(magnitude))
        return false;
    printer_number(printer, magnitude, digits);
    return true;
}

static void print_term(const printer_t *printer, const terms_t *terms, size_t index, fmpq_t scratch)
{
    const notation_t *notation = printer->notation;
    const term_t *term = terms->poly->term + index;
    if (fmpq_sgn(term->coefficient) < 0)
        printer_add(printer, index > 0 ? notation->minus : notation->negative);
    else if (index > 0)
        printer_add(printer, notation->plus);
    fmpq_abs(scratch, term->coefficient);
    if (terms->multiplier)
        fmpq_mul_fmpz(scratch, scratch, terms->multiplier);
    bool has_number = print_magnitude(printer, scratch, terms->digits, term->monomial != NULL);
    if (!term->monomial)
        return;
    if (has_number)
        printer_times(printer, term->monomial->factor);
    printer_monomial(printer, term->monomial, !has_number);
}

static void print_range(const printer_t *printer, const terms_t *terms, size_t first, size_t end)
{
    fmpq_t scratch;
    fmpq_init(scratch);
    for (size_t i = first; i < end && task_ok(printer->task); i++)
        print_term(printer, terms, i, scratch);
    fmpq_clear(scratch);
}

typedef struct {
    const printer_t *printer;
    const terms_t *terms;
    size_t first;
    text_t piece[PIECES_PER_BATCH];
    size_t place[PIECES_PER_BATCH + 1]; /* of each piece in the whole text, and of the end */
} piece_batch_t;

static void print_piece(void *data, size_t index, int worker)
{
    piece_batch_t *batch = data;
    size_t first = batch->first + index * TERMS_PER_PIECE;
    /* Neighbouring pieces share a cache line, so the thread works on a copy. */
    text_t piece = batch->piece[index];
    printer_t printer = *batch->printer;
    (void)worker;
    printer.out = &piece;
    text_truncate(&piece, 0);
    print_range(&printer, batch->terms, first,
                FLINT_MIN(first + TERMS_PER_PIECE, batch->terms->poly->length));
    batch->piece[index] = piece;
}

/* Threads share this too, since most of it is the system's clearing of fresh pages. */
static void copy_pieces(void *data, size_t first, size_t end)
{
    const piece_batch_t *batch = data;
    for (size_t k = first; k < end; k++)
        memcpy(batch->printer->out->data + batch->place[k], batch->piece[k].data,
               batch->piece[k].length);
}

/* A nested expression is left out, since it reserves its own text when its turn comes. */
static size_t estimate_monomial(const monomial_t *monomial)
{
    size_t bytes = 0;
    for (size_t k = 0; monomial && k < monomial->length; k++) {
        const factor_t *factor = monomial->factor + k;
        if (factor->kind == ATOM_MEAN)
            bytes += BYTES_PER_FACTOR * factor->monomial->length;
        else
            bytes += BYTES_PER_FACTOR;
        if (factor->kind == ATOM_TRACE || factor->kind == ATOM_CHAIN || factor->kind == ATOM_SYMBOL)
            bytes += 2 * strlen(factor->legs->word[0]);
    }
    return bytes;
}

static double estimate_terms(const terms_t *terms)
{
    const double digits_per_bit = 0.302;
    double bytes = 0, scaling = terms->multiplier ? (double)fmpz_bits(terms->multiplier) : 0;
    /* A sample of the terms tells enough. */
    size_t step = terms->poly->length / TERMS_IN_SAMPLE + 1;
    for (size_t i = 0; i < terms->poly->length; i += step) {
        const term_t *term = terms->poly->term + i;
        double above = (double)fmpz_bits(fmpq_numref(term->coefficient));
        double below = (double)fmpz_bits(fmpq_denref(term->coefficient));
        double bits = terms->multiplier ? above + scaling - below : above + below;
        bytes += terms->digits > 0 ? terms->digits : digits_per_bit * bits;
        bytes += (double)(BYTES_PER_FACTOR + estimate_monomial(term->monomial));
    }
    return bytes * (double)step;
}

static void print_on_threads(const printer_t *printer, const terms_t *terms)
{
    piece_batch_t batch = {.printer = printer, .terms = terms};
    size_t left = (terms->poly->length + TERMS_PER_PIECE - 1) / TERMS_PER_PIECE;
    task_stage(printer->task, "printing", left + left / PIECES_PER_COPY);
    text_room(printer->out, (size_t)estimate_terms(terms));
    while (left > 0 && task_ok(printer->task)) {
        size_t count = FLINT_MIN(left, PIECES_PER_BATCH);
        parallel_for(printer->task, count, print_piece, &batch);
        batch.place[0] = printer->out->length;
        for (size_t k = 0; k < count; k++)
            batch.place[k + 1] = batch.place[k] + batch.piece[k].length;
        text_room(printer->out, batch.place[count] - batch.place[0]);
        parallel_ranges(printer->task, count, PIECES_PER_COPY, copy_pieces, &batch);
        text_truncate(printer->out, batch.place[task_ok(printer->task) ? count : 0]);
        batch.first += count * TERMS_PER_PIECE;
        left -= count;
    }
    for (size_t k = 0; k < COUNT_OF(batch.piece); k++)
        text_clear(batch.piece + k);
}

static void print_ends_of_sum(const printer_t *printer, const terms_t *terms)
{
    size_t length = terms->poly->length, shown = print_shown_at_end(printer->most_terms);
    print_range(printer, terms, 0, shown);
    printer_add(printer, printer->notation->plus);
    printer_omit(printer, length - 2 * shown, "terms");
    print_range(printer, terms, length - shown, length);
}

static void print_terms(const printer_t *printer, const terms_t *terms, bool bracketed)
{
    bool is_long = print_is_long(terms->poly->length, printer->most_terms);
    if (!is_long && !task_reserve(printer->task, estimate_terms(terms), "the text of the result"))
        return;
    printer_open(printer, bracketed);
    if (is_long)
        print_ends_of_sum(printer, terms);
    /* The matrix in a function may be taken apart, which changes reference counts. */
    else if (terms->poly->length > TERMS_PER_PIECE && !printer->nested &&
             !(poly_features(terms->poly) & HAS_FUNCTION))
        print_on_threads(printer, terms);
    else
        print_range(printer, terms, 0, terms->poly->length);
    printer_close(printer, bracketed);
}

static void find_common_denominator(task_t *task, fmpz_t common, const poly_t *poly)
{
    for (size_t i = 0; i < poly->length && task_ok(task); i++) {
        const fmpz *below = fmpq_denref(poly->term[i].coefficient);
        if (!fmpz_divisible(common, below) && task_allow_bits(task, (double)fmpz_bits(common)))
            fmpz_lcm(common, common, below);
    }
}

static void print_numerator(const printer_t *printer, const expr_t *x, bool is_factor)
{
    terms_t terms = {&x->num, x->digits, NULL};
    bool is_sum = x->num.length > 1;
    fmpq_t share;
    fmpq_init(share);
    fmpq_one(share);
    if (printer->common_denominator && is_sum && x->digits == 0)
        find_common_denominator(printer->task, fmpq_denref(share), &x->num);
    if (print_magnitude(printer, share, 0, true)) {
        printer_add(printer, printer->notation->times);
        terms.multiplier = fmpq_denref(share);
    }
    print_terms(printer, &terms, terms.multiplier || (is_sum && is_factor));
    fmpq_clear(share);
}

/* A denominator of one term has the coefficient 1. */
static void print_denominator(const printer_t *printer, const expr_t *x)
{
    if (x->den.length > 1) {
        print_terms(printer, &(terms_t){&x->den, x->digits, NULL}, true);
        return;
    }
    const monomial_t *monomial = x->den.term->monomial;
    printer_open(printer, monomial->length > 1);
    printer_monomial(printer, monomial, false);
    printer_close(printer, monomial->length > 1);
}

static bool is_fraction_over_monomial(const expr_t *x)
{
    return x->digits == 0 && x->den.length == 1 && poly_is_number(&x->num) &&
           !fmpz_is_one(fmpq_denref(x->num.term->coefficient));
}

/* As 3/(2*I1), which reads better than 3/2/I1. */
static void print_fraction_over_monomial(const printer_t *printer, const printer_t *lower,
                                         const expr_t *x)
{
    const fmpq *fraction = x->num.term->coefficient;
    term_t above = {{{*fmpq_numref(fraction), 1}}, NULL};
    term_t below = {{{*fmpq_denref(fraction), 1}}, x->den.term->monomial};
    print_terms(printer, &(terms_t){.poly = &(poly_t){&above, 1, 1}}, false);
    printer_add(printer, printer->notation->over);
    print_terms(lower, &(terms_t){.poly = &(poly_t){&below, 1, 1}}, true);
}

/* One fraction bar, with the denominators of the coefficients below it. */
static void print_stacked(const printer_t *printer, const printer_t *lower, const expr_t *x)
{
    const notation_t *notation = printer->notation;
    bool is_negative = x->num.length == 1 && fmpq_sgn(x->num.term->coefficient) < 0;
    term_t first = *x->num.term;
    fmpq_init(first.coefficient);
    fmpq_abs(first.coefficient, x->num.term->coefficient);
    fmpz_t common;
    fmpz_init_set_ui(common, 1);
    if (x->digits == 0)
        find_common_denominator(printer->task, common, &x->num);

    printer_add(printer, is_negative ? notation->negative : "");
    printer_add(printer, notation->fraction.open);
    print_terms(printer,
                &(terms_t){is_negative ? &(poly_t){&first, 1, 1} : &x->num, x->digits, common},
                false);
    printer_add(printer, notation->fraction.between);
    print_terms(lower, &(terms_t){&x->den, x->den.length > 1 ? x->digits : 0, common}, false);
    printer_add(printer, notation->fraction.close);
    fmpz_clear(common);
    fmpq_clear(first.coefficient);
}

static void print_quotient(const printer_t *printer, const expr_t *x)
{
    printer_t lower = *printer;
    lower.below = true;
    if (printer->notation->typeset) {
        print_stacked(printer, &lower, x);
    } else if (is_fraction_over_monomial(x)) {
        print_fraction_over_monomial(printer, &lower, x);
    } else {
        print_numerator(printer, x, true);
        printer_add(printer, printer->notation->over);
        print_denominator(&lower, x);
    }
}

/* The m of c sqrt(m), where it divides the denominator of c; or NULL. */
static const fmpz *radicand_below(const expr_t *x)
{
    const monomial_t *monomial =
        x->num.length == 1 && x->digits == 0 ? x->num.term->monomial : NULL;
    const factor_t *root = monomial_length(monomial) == 1 ? monomial->factor : NULL;
    if (!root || root->kind != ATOM_ROOT || root->number != 2 || root->exponent != 1 ||
        !expr_is_number(&root->nested->value))
        return NULL;
    const fmpz *radicand = fmpq_numref(expr_number(&root->nested->value));
    return fmpz_divisible(fmpq_denref(x->num.term->coefficient), radicand) ? radicand : NULL;
}

/* As 1/sqrt(2), which has smaller numbers than 1/2*sqrt(2). */
static void print_over_root(const printer_t *printer, const term_t *term, const fmpz_t radicand)
{
    term_t above = {{{0, 1}}, NULL}, below = {{{1, 1}}, term->monomial};
    fmpq_mul_fmpz(above.coefficient, term->coefficient, radicand);
    print_quotient(printer, &(expr_t){.num = {&above, 1, 1}, .den = {&below, 1, 1}});
    fmpq_clear(above.coefficient);
}

void printer_quotient(const printer_t *printer, const expr_t *x)
{
    if (x->num.length == 0)
        print_magnitude(printer, &(fmpq){0, 1}, x->digits, false);
    else if (!expr_is_polynomial(x))
        print_quotient(printer, x);
    else if (radicand_below(x))
        print_over_root(printer, x->num.term, radicand_below(x));
    else
        print_numerator(printer, x, false);
}

void printer_as_factor(const printer_t *printer, const expr_t *x)
{
    if (expr_is_polynomial(x))
        print_numerator(printer, x, true);
    else
        print_quotient(printer, x);
}
