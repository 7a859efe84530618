#include "config.h"

#include "read/decimal.h"

#include <float.h>
#include <math.h>

#include "base/memory.h"

enum {
    WORD_DIGITS = 19,  /* fit in 64 bits */
    KEPT_DIGITS = 64,  /* the rest change the result by an ulp at most */
    DOUBLE_POWER = 22, /* the last power of ten that a double holds exactly */
    LONG_POWER = 27,   /* and a long double of 64 bits */
    HUGE_EXPONENT = 100000000
};

static const double POWERS[DOUBLE_POWER + 1] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                                1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

static inline long double long_power(long exponent)
{
    return (long double)POWERS[exponent / 2] * POWERS[exponent - exponent / 2];
}

static inline bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* Appends a run of digits to `*value`, modulo 2^64, and returns its end. */
static inline const char *read_digits(uint64_t *value, const char *at, const char *end)
{
    for (; at < end && is_digit(*at); at++)
        *value = *value * 10 + (uint64_t)(*at - '0');
    return at;
}

/* Joins the digits in eight bytes into pairs, fours, and one number. */
static inline uint32_t join_digits(uint64_t word)
{
    word = (word * 10 + (word >> 8)) & 0x00FF00FF00FF00FF;
    word = (word * 100 + (word >> 16)) & 0x0000FFFF0000FFFF;
    return (uint32_t)(word * 10000 + (word >> 32));
}

/* As read_digits, eight bytes at once, and with no branch on the length of the last few. */
static inline const char *read_many_digits(uint64_t *value, const char *at, const char *end)
{
#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    for (uint64_t word; end - at >= 8; at += 8) {
        memcpy(&word, at, 8);
        word ^= 0x3030303030303030;
        uint64_t others = (word | (word + 0x0606060606060606)) & 0xF0F0F0F0F0F0F0F0;
        if (others) {
            int count = __builtin_ctzll(others) / 8;
            *value = *value * (uint32_t)POWERS[count] + join_digits(word << 8 << 8 * (7 - count));
            return at + count;
        }
        *value = *value * 100000000 + join_digits(word);
    }
#endif
    return read_digits(value, at, end);
}

/* Typeset text has U+2212, or an en dash, for a minus. */
static inline const char *read_sign(bool *negative, const char *at, const char *end)
{
    if (end - at >= 3 && *at == '\xE2' && (!memcmp(at, "−", 3) || !memcmp(at, "–", 3))) {
        *negative = true;
        return at + 3;
    }
    int first = at < end ? *at : 0;
    *negative = first == '-';
    return at + (*negative | (first == '+'));
}

/* Fortran drops the letter to make room for a third digit. */
static inline const char *read_exponent(long *out, const char *at, const char *end, bool fraction)
{
    if (at == end)
        return at;
    bool negative, letter = (*at | 0x20) == 'e' || (*at | 0x20) == 'd';
    const char *digits = read_sign(&negative, at + letter, end), *after = digits;
    long value = 0;
    for (; after < end && is_digit(*after); after++)
        value = FLINT_MIN(value * 10 + (*after - '0'), HUGE_EXPONENT);
    if (letter ? after == digits : !fraction || after - digits != 3)
        return at;
    *out = negative ? -value : value;
    return after;
}

/* Gives digits × 10^exponent, unless the rounding is in doubt. */
static inline bool scale_quickly(double *out, uint64_t digits, long exponent)
{
    long left = labs(exponent);
    if (digits >> DBL_MANT_DIG == 0 && left <= DOUBLE_POWER) {
        double power = POWERS[left];
        *out = exponent < 0 ? (double)digits / power : (double)digits * power;
        return true;
    }
    if (left > 3 * LONG_POWER)
        return false;
    long double power = 1;
    for (; left > LONG_POWER; left -= LONG_POWER)
        power *= long_power(LONG_POWER);
    power *= long_power(left);
    /* Three roundings, of half an epsilon each, leave the truth within the margin. */
    long double value = exponent < 0 ? digits / power : digits * power;
    long double margin = value * (2 * LDBL_EPSILON);
    *out = (double)(value - margin);
    return *out == (double)(value + margin);
}

/* strtod is given no decimal point, so the locale has no say. */
static double scale_slowly(slice_t digits, long exponent)
{
    char plain[KEPT_DIGITS + 32];
    size_t length = 0;
    for (const char *at = digits.at; at < digits.end; at++) {
        if (is_digit(*at) && length < KEPT_DIGITS)
            plain[length++] = *at;
        else
            exponent += is_digit(*at);
    }
    snprintf(plain + length, sizeof plain - length, "e%ld", exponent);
    return strtod(plain, NULL);
}

static inline __attribute__((always_inline)) const char *read_number(double *out, slice_t text,
                                                                     char mark)
{
    bool negative;
    uint64_t value = 0;
    slice_t digits = {.at = read_sign(&negative, text.at, text.end)};
    const char *point = digits.end = read_digits(&value, digits.at, text.end);
    bool fraction = point < text.end && *point == mark;
    if (fraction)
        digits.end = read_many_digits(&value, point + 1, text.end);
    size_t count = slice_length(digits) - fraction;
    if (!count)
        return NULL;
    long exponent = 0;
    const char *end = read_exponent(&exponent, digits.end, text.end, fraction);
    exponent -= digits.end - point - fraction;
    for (; count > WORD_DIGITS && (*digits.at == '0' || *digits.at == mark); digits.at++)
        count -= *digits.at == '0';
    double size;
    if (count > WORD_DIGITS || !scale_quickly(&size, value, exponent))
        size = scale_slowly(digits, exponent);
    *out = copysign(size, 0.5 - negative);
    return end;
}

const char *decimal_read(double *out, slice_t text, char mark)
{
    return read_number(out, text, mark);
}

/* Whether the text starts with the cell of the row above, and with the byte that ended it. */
static inline bool repeats(const decimal_column_t *column, const char *at)
{
    uint64_t word[2];
    memcpy(word, at, sizeof word);
    return column->length && !((word[0] ^ column->text[0]) & column->mask[0]) &&
           !((word[1] ^ column->text[1]) & column->mask[1]);
}

static inline const char *read_cell(decimal_column_t *column, slice_t text, char mark)
{
    static const unsigned char MASKS[2 * REMEMBERED] = {255, 255, 255, 255, 255, 255, 255, 255,
                                                        255, 255, 255, 255, 255, 255, 255, 255};
    if (repeats(column, text.at))
        return text.at + column->length;
    const char *end = read_number(&column->value, text, mark);
    column->length = 0;
    if (!end || !isfinite(column->value))
        return NULL;
    /* What follows a byte such as e or - could have made it part of the number. */
    if (end - text.at < REMEMBERED &&
        (*(const unsigned char *)end <= ' ' || *end == ',' || *end == ';')) {
        column->length = (size_t)(end - text.at);
        memcpy(column->text, text.at, REMEMBERED);
        memcpy(column->mask, MASKS + REMEMBERED - 1 - column->length, REMEMBERED);
    }
    return end;
}

const char *decimal_read_row(double *out, decimal_column_t *column, size_t width, slice_t text,
                             char separator, char mark)
{
    const char *at = text.at, blank = separator == ' ' ? '\t' : ' ';
    for (const decimal_column_t *last = column + width - 1;; column++) {
        while (*at == ' ' || *at == blank)
            at++;
        if (text.end - at < REMEMBERED)
            return NULL;
        if (column->slot >= 0) {
            if (!(at = read_cell(column, (slice_t){at, text.end}, mark)))
                return NULL;
            out[column->slot] = column->value;
        } else if (is_digit(at[*at == '-'])) {
            while (*(const signed char *)at > ' ' && *at != separator)
                at++;
        } else {
            return NULL;
        }
        if (column == last)
            break;
        if (*at != separator && (separator != ' ' || *at != blank))
            return NULL;
        at++;
    }
    at += *at == separator;
    at += *at == '\r';
    return *at == '\n' ? at + 1 : NULL;
}

bool decimal_parse(double *out, slice_t text, char mark)
{
    static const char *const MISSING[] = {
        "nan",  "nan(ind)", "inf",     "infinity", "∞",     "na",     "n/a",    "null",
        "#n/a", "#num!",    "#div/0!", "#value!",  "#ref!", "1.#inf", "1.#ind", "1.#qnan"};
    if (decimal_read(out, text, mark) == text.end)
        return true;
    bool negative;
    text.at = read_sign(&negative, text.at, text.end);
    *out = NAN;
    for (size_t k = 0; k < COUNT_OF(MISSING); k++)
        if (slice_is(text, MISSING[k]))
            return true;
    return false;
}
