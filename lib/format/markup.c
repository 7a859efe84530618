#include "config.h"

#include "format/markup.h"

#include <float.h>

#include "base/encoding.h"

void markup_text(text_t *out, const char *string)
{
    static const char SPECIAL[] = "&<>\"'";
    static const char *const ENTITIES[] = {"&amp;", "&lt;", "&gt;", "&quot;", "&#39;"};
    while (*string) {
        const char *end = string + strcspn(string, SPECIAL);
        encoding_add_visible(out, string, end);
        if (*end)
            text_add(out, ENTITIES[strchr(SPECIAL, *end++) - SPECIAL]);
        string = end;
    }
}

/* A spreadsheet would run a cell that starts like a formula, unless an apostrophe comes first. */
void markup_cell(text_t *out, const char *string)
{
    text_t visible = {0};
    if (string)
        encoding_add_visible(&visible, string, string + strlen(string));
    const char *at = text_string(&visible), *quote = strpbrk(at, ",;\"") ? "\"" : "";
    const char *first = at + strspn(at, " ");
    text_printf(out, "%s%s", quote, *first && strchr("=+-@", *first) ? "'" : "");
    for (; *at; at++)
        text_printf(out, *at == '"' ? "\"%c" : "%c", *at);
    text_add(out, quote);
    text_clear(&visible);
}

void markup_double(text_t *out, double number)
{
    char digits[32];
    for (int count = DBL_DIG; count <= DBL_DECIMAL_DIG; count++) {
        snprintf(digits, sizeof digits, "%.*g", count, number);
        if (strtod(digits, NULL) == number)
            break;
    }
    text_add(out, digits);
}
