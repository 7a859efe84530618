/* Text as editors and other programs save it, and its conversion to UTF-8. */
#ifndef VGM_BASE_ENCODING_H
#define VGM_BASE_ENCODING_H

#include "base/task.h"
#include "base/text.h"

typedef enum {
    ENCODING_UTF8,
    ENCODING_UTF16_LE,
    ENCODING_UTF16_BE,
    ENCODING_CP1252 /* which agrees with Latin-1 on every printable character */
} encoding_t;

/* The bytes may be just the start of a file, cut anywhere. `*mark` becomes the length of the byte
 * order mark, or 0. */
encoding_t encoding_detect(size_t *mark, const char *bytes, size_t length);

/* The name that iconv knows. */
const char *encoding_name(encoding_t encoding);

/* Turns the whole of a file into valid UTF-8 without a byte order mark, with \n for every line end.
 * `what` names it in messages. */
bool encoding_decode(task_t *task, text_t *text, const char *what);

/* The length of the UTF-8 character that starts the bytes, or 0 if there is no valid one. */
size_t encoding_character(uint32_t *code, const char *bytes, size_t length);

/* Whether a byte of UTF-8 is not the first of its character. */
static inline bool encoding_continues(char byte)
{
    return (byte & 0xC0) == 0x80;
}

/* Whether a terminal would act on the character, or hide it, rather than show it. */
bool encoding_is_control(uint32_t code);

/* Appends any bytes as valid UTF-8 on one line, in which nothing acts on a terminal. */
void encoding_add_visible(text_t *out, const char *start, const char *end);

#endif
