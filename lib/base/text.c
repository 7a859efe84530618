#include "config.h"

#include "base/text.h"

#include <ctype.h>
#include <math.h>
#include <strings.h>

#include "base/memory.h"

void text_clear(text_t *text)
{
    free(text->data);
    *text = (text_t){0};
}

void text_truncate(text_t *text, size_t length)
{
    text->length = length;
    if (text->data)
        text->data[length] = '\0';
}

const char *text_string(const text_t *text)
{
    return text->data ? text->data : "";
}

char *text_room(text_t *text, size_t bytes)
{
    if (!text->data || text->length + bytes >= text->capacity)
        text->data = memory_grow(text->data, &text->capacity, text->length + bytes + 1, 1);
    return text->data + text->length;
}

void text_add_bytes(text_t *text, const char *bytes, size_t length)
{
    memcpy(text_room(text, length), bytes, length);
    text_truncate(text, text->length + length);
}

void text_add(text_t *text, const char *string)
{
    text_add_bytes(text, string, strlen(string));
}

void text_add_char(text_t *text, char c)
{
    text_add_bytes(text, &c, 1);
}

void text_add_unsigned(text_t *text, unsigned long number)
{
    char digits[24], *first = digits + sizeof digits;
    do
        *--first = (char)('0' + number % 10);
    while ((number /= 10) > 0);
    text_add_bytes(text, first, (size_t)(digits + sizeof digits - first));
}

void text_add_fmpz(text_t *text, const fmpz_t number)
{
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
