/* The walker that every notation shares: sum.c prints quotients, sums and terms, factor.c their
 * monomials, number.c their coefficients, chain.c whatever has ends, and bundle.c groupings. Only
 * the last changes a reference count, so several printers may read one sum at once. */
#ifndef VGM_FORMAT_PRINTER_H
#define VGM_FORMAT_PRINTER_H

#include "format/grouping.h"
#include "format/notation.h"
#include "tensor/engine.h"

typedef struct {
    engine_t *engine;
    task_t *task;
    text_t *out;
    const notation_t *notation;
    const shape_t *shape; /* of the whole value */
    bool common_denominator;
    size_t most_terms;
    atomic_bool *shortened;
    bool nested; /* inside an atom, where no more threads are started */
    bool below;  /* in a denominator */
} printer_t;

/* Most pieces are one character or none, and a long result has millions. */
static inline void printer_add(const printer_t *printer, const char *string)
{
    text_t *out = printer->out;
    if (!string[0])
        return;
    if (string[1] || out->length + 1 >= out->capacity) {
        text_add(out, string);
    } else {
        memcpy(out->data + out->length, string, 2);
        out->length++;
    }
}

static inline void printer_open(const printer_t *printer, bool bracketed)
{
    if (bracketed)
        printer_add(printer, printer->notation->group.open);
}

static inline void printer_close(const printer_t *printer, bool bracketed)
{
    if (bracketed)
        printer_add(printer, printer->notation->group.close);
}

static inline void printer_power(const printer_t *printer, ulong exponent)
{
    if (exponent != 1)
        printer->notation->power(printer->out, exponent, 1);
}

static inline void printer_omit(const printer_t *printer, size_t count, const char *things)
{
    notation_omit(printer->notation, printer->out, count, things);
    *printer->shortened = true;
}

/* How a built-in is spelled: with a backslash, once a user's definition has hidden its name. */
static inline void printer_escape(const printer_t *printer, const char *name)
{
    if (!printer->notation->typeset && printer->engine->hidden & engine_printed_name(name))
        printer_add(printer, "\\");
}

/* A value of the printer's shape. The grouping and the labels may be NULL. */
void printer_value(const printer_t *printer, const expr_t *x, const grouping_t *grouping,
                   const label_t *labels);

void printer_quotient(const printer_t *printer, const expr_t *x);

/* The same, so that it can be multiplied. */
void printer_as_factor(const printer_t *printer, const expr_t *x);

void printer_grouping(const printer_t *printer, const grouping_t *grouping, const label_t *labels);

/* `alone` says that nothing multiplies or divides the monomial from the left. */
void printer_monomial(const printer_t *printer, const monomial_t *monomial, bool alone);

/* The sign of multiplication that comes before a factor. */
void printer_times(const printer_t *printer, const factor_t *next);

/* A number that is not negative: exact if `digits` is 0, else rounded to so many digits. */
void printer_number(const printer_t *printer, const fmpq_t number, int digits);

/* A product of matrices, as S^2*W. */
void printer_word(const printer_t *printer, const char *word);

/* A chain or an epsilon that is a scalar or has a user's indices, with its exponent. */
void printer_legs(const printer_t *printer, const factor_t *factor, bool alone);

/* Whether the factor holds the row or the column of a vector or a matrix. */
bool printer_is_open(const factor_t *factor);

/* Whether the open factors can be written without indices, and those factors so written. */
bool printer_can_spell(const monomial_t *monomial);
void printer_open_factors(const printer_t *printer, const monomial_t *monomial);

#endif
