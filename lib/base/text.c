#include "config.h"

#include "base/text.h"

#include <ctype.h>
#include <math.h>
#include <strings.h>

#include <flint/longlong.h>

#include "base/memory.h"

void text_clear(text_t *text)
{
    free(text->data);
    *text = (text_t){0};
}

const char *text_string(const text_t *text)
{
    return text->data ? text->data : "";
}

void text_add_unsigned(text_t *text, unsigned long number)
{
    size_t length = 1;
    for (unsigned long rest = number; rest >= 10; rest /= 10)
        length++;
    char *digits = text_room(text, length);
    text_truncate(text, text->length + length);
    for (; length > 0; number /= 10)
        digits[--length] = (char)('0' + number % 10);
}

enum { SHORT_LIMBS = 12, CHUNK_DIGITS = 19 };

/* Writes the digits of a remainder by 10^19, and a spare 0 before them. */
static void put_chunk(char *out, uint64_t chunk)
{
    static const char PAIRS[] = "00010203040506070809101112131415161718192021222324"
                                "25262728293031323334353637383940414243444546474849"
                                "50515253545556575859606162636465666768697071727374"
                                "75767778798081828384858687888990919293949596979899";
    for (int end = CHUNK_DIGITS; end > 0; end -= 4, chunk /= 10000) {
        uint32_t four = (uint32_t)(chunk % 10000);
        memcpy(out + end - 4, PAIRS + 2 * (four / 100), 2);
        memcpy(out + end - 2, PAIRS + 2 * (four % 100), 2);
    }
}

/* GMP's conversion is made for long numbers, and takes twice as long for one of a few limbs. */
static void add_short_number(text_t *text, const mpz_t number)
{
    const ulong power = (ulong)UINT64_C(10000000000000000000);
    const ulong inverse = (ulong)UINT64_C(0xd83c94fb6d2ac34a); /* 2^128 / power - 2^64 */
    char digits[CHUNK_DIGITS * (SHORT_LIMBS + 1) + 1], *end = digits + sizeof digits, *first = end;
    ulong limb[SHORT_LIMBS];
    size_t size = mpz_size(number);
    for (const ulong *from = mpz_limbs_read(number); size > 0; from = limb) {
        ulong rest = 0;
        for (size_t k = size; k-- > 0;) {
            ulong above = rest, below = from[k];
            udiv_qrnnd_preinv(limb[k], rest, above, below, power, inverse);
        }
        size -= limb[size - 1] == 0;
        put_chunk(first -= CHUNK_DIGITS, rest);
    }
    while (first < end && *first == '0')
        first++;
    if (mpz_sgn(number) < 0)
        text_add_char(text, '-');
    text_add_bytes(text, first, (size_t)(end - first));
}

void text_add_fmpz(text_t *text, const fmpz_t number)
{
    if (FLINT_BITS == 64 && COEFF_IS_MPZ(*number) &&
        mpz_size(COEFF_TO_PTR(*number)) <= SHORT_LIMBS) {
        add_short_number(text, COEFF_TO_PTR(*number));
        return;
    }
    char *end = text_room(text, fmpz_sizeinbase(number, 10) + 1);
    text->length += strlen(fmpz_get_str(end, 10, number));
}

void text_add_fmpq(text_t *text, const fmpq_t number)
{
    text_add_fmpz(text, fmpq_numref(number));
    if (!fmpz_is_one(fmpq_denref(number))) {
        text_add_char(text, '/');
        text_add_fmpz(text, fmpq_denref(number));
    }
}

void text_printf(text_t *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    size_t length = (size_t)vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    va_start(arguments, format);
    vsnprintf(text_room(text, length), length + 1, format, arguments);
    va_end(arguments);
    text->length += length;
}

static const char PREFIXES[] = "KMGTPE";

size_t text_column(const text_t *text)
{
    size_t start = text->length;
    while (start > 0 && text->data[start - 1] != '\n')
        start--;
    return text->length - start;
}

void text_wrap(text_t *out, const char *words, size_t indent, size_t width)
{
    for (const char *gap = ""; *words; gap = " ") {
        size_t length = strcspn(words, " "), column = text_column(out);
        if (column > indent && column + strlen(gap) + length > width)
            text_printf(out, "\n%*s", (int)indent, "");
        else
            text_add(out, gap);
        text_add_bytes(out, words, length);
        words += length + strspn(words + length, " ");
    }
    text_add_char(out, '\n');
}

void text_add_size(text_t *text, double bytes)
{
    size_t power = 0;
    for (; bytes >= 1000 && power < strlen(PREFIXES); power++)
        bytes /= 1024;
    if (!(bytes < 1000))
        text_add(text, "more than any machine has");
    else if (power == 0)
        text_printf(text, "%.0f bytes", bytes);
    else
        text_printf(text, "%.3g %ciB", bytes, PREFIXES[power - 1]);
}

bool text_parse_size(double *bytes, const char *string)
{
    char *unit;
    *bytes = strtod(string, &unit);
    unit += strspn(unit, " ");
    const char *prefix = *unit ? strchr(PREFIXES, toupper((unsigned char)*unit)) : NULL;
    if (prefix) {
        *bytes *= pow(1024, (double)(prefix - PREFIXES + 1));
        unit++;
    }
    return isfinite(*bytes) && *bytes >= 1 &&
           (!*unit || strcasecmp(unit, "B") == 0 || strcasecmp(unit, "iB") == 0);
}
