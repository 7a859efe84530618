#include "config.h"

#include "format/json_text.h"

#include "base/encoding.h"

void json_string(text_t *out, const char *string)
{
    text_add_char(out, '"');
    while (*string) {
        uint32_t code;
        size_t size = encoding_character(&code, string, strnlen(string, 4));
        if (size == 0)
            text_add(out, "\\ufffd");
        else if (code == '"' || code == '\\' || code == '\n')
            text_printf(out, "\\%c", code == '\n' ? 'n' : *string);
        else if (code <= UINT16_MAX && (code < ' ' || encoding_is_control(code)))
            text_printf(out, "\\u%04x", (unsigned)code);
        else
            text_add_bytes(out, string, size);
        string += size ? size : 1;
    }
    text_add_char(out, '"');
}
