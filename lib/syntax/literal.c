/* The values of a tree's leaves, whose text the lexer has already checked. */
#include "config.h"

#include "syntax/tree.h"

#include <math.h>

#include "syntax/lexer.h"

name_t tree_name(const tree_t *tree, const node_t *node)
{
    const char *at = tree->source->text.data + node->span.start;
    const char *end = tree->source->text.data + node->span.end;
    name_t name = {{0}};
    for (size_t length = 0; at < end && length < NAME_BYTES - 1; length++) {
        size_t prime = *at & 0x80 ? lexer_prime(at) : 0;
        name.string[length] = (char)(prime ? '\'' : *at);
        at += prime ? prime : 1;
    }
    return name;
}

static bool read_small_integer(fmpq_t out, const char *at, const char *end)
{
    ulong value = 0;
    for (; at < end; at++) {
        if (!lexer_is_digit(*at) || value >= UWORD_MAX / 10)
            return false;
        value = 10 * value + (ulong)(*at - '0');
    }
    fmpz_set_ui(fmpq_numref(out), value);
    fmpz_one(fmpq_denref(out));
    return true;
}

/* The number is `digits` times 10^scale. A double holds any scale that is small enough exactly. */
typedef struct {
    bool negative;
    text_t digits; /* without leading zeros */
    double scale;
} decimal_t;

static void add_digit(decimal_t *decimal, char digit)
{
    if (digit != '0' || decimal->digits.length > 0)
        text_add_char(&decimal->digits, digit);
}

static void read_superscripts(decimal_t *decimal, const char *at, const char *end)
{
    for (char plain; at < end;) {
        at += lexer_superscript(&plain, at);
        if (plain == '-')
            decimal->negative = true;
        else
            add_digit(decimal, plain);
    }
}

static double read_exponent(const char *at, const char *end)
{
    bool negative = *at != '+' && !lexer_is_digit(*at);
    double value = 0;
    for (; at < end; at++)
        if (lexer_is_digit(*at))
            value = 10 * value + (*at - '0');
    return negative ? -value : value;
}

static void read_decimal(decimal_t *decimal, const char *at, const char *end)
{
    bool in_fraction = false;
    for (; at < end && *at != 'e' && *at != 'E'; at++) {
        if (*at == '.') {
            in_fraction = true;
        } else {
            add_digit(decimal, *at);
            decimal->scale -= in_fraction;
        }
    }
    if (at < end)
        decimal->scale += read_exponent(at + 1, end);
}

static void set_decimal(task_t *task, fmpq_t out, const decimal_t *decimal)
{
    double length = (double)decimal->digits.length, scale = decimal->scale;
    double digits = scale >= 0 ? length + scale : fmax(length, 1 - scale);
    fmpq_zero(out);
    /* Half a digit keeps rounding from deciding a number that is just at the limit. */
    if (length == 0 || !task_allow_bits(task, (digits - 0.5) * log2(10)))
        return;
    fmpz *numerator = fmpq_numref(out), *power = fmpq_denref(out);
    fmpz_set_str(numerator, decimal->digits.data, 10);
    fmpz_set_ui(power, 10);
    fmpz_pow_ui(power, power, (ulong)fabs(scale));
    if (scale > 0) {
        fmpz_mul(numerator, numerator, power);
        fmpz_one(power);
    }
    if (decimal->negative)
        fmpz_neg(numerator, numerator);
    fmpq_canonicalise(out);
}

bool tree_number(task_t *task, fmpq_t out, const tree_t *tree, const node_t *node)
{
    const char *start = tree->source->text.data + node->span.start;
    const char *end = tree->source->text.data + node->span.end;
    if (read_small_integer(out, start, end))
        return task_ok(task);
    if (!task_reserve(task, 2.0 * (double)(end - start), "the number"))
        return false;
    decimal_t decimal = {0};
    if (*start & 0x80)
        read_superscripts(&decimal, start, end);
    else
        read_decimal(&decimal, start, end);
    set_decimal(task, out, &decimal);
    text_clear(&decimal.digits);
    return task_ok(task);
}

void tree_string(text_t *out, const tree_t *tree, const node_t *node)
{
    const char *text = tree->source->text.data;
    for (uint32_t k = node->span.start + 1; k + 1 < node->span.end; k++) {
        char c = text[k];
        text_add_char(out, (char)(c == '\\' ? lexer_escape(text[++k]) : c));
    }
}
