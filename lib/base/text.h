/* A growing string. {0} is the empty text. */
#ifndef VGM_BASE_TEXT_H
#define VGM_BASE_TEXT_H

#include <stdbool.h>
#include <stddef.h>

#include "base/memory.h"
#include "base/numbers.h"

typedef struct {
    char *data; /* NULL, or ended by a NUL */
    size_t length, capacity;
} text_t;

void text_clear(text_t *text);
const char *text_string(const text_t *text) __attribute__((returns_nonnull));

/* These are inline because a long result has tens of millions of short pieces. */
static inline void text_truncate(text_t *text, size_t length)
{
    text->length = length;
    if (text->data)
        text->data[length] = '\0';
}

/* Returns room for `bytes` and a NUL at the end; text_truncate then sets the new length. */
static inline char *text_room(text_t *text, size_t bytes)
{
    if (!text->data || text->length + bytes >= text->capacity)
        text->data = memory_grow(text->data, &text->capacity, text->length + bytes + 1, 1);
    return text->data + text->length;
}

static inline void text_add_bytes(text_t *text, const char *bytes, size_t length)
{
    memcpy(text_room(text, length), bytes, length);
    text_truncate(text, text->length + length);
}

static inline void text_add(text_t *text, const char *string)
{
    text_add_bytes(text, string, strlen(string));
}

static inline void text_add_char(text_t *text, char c)
{
    text_add_bytes(text, &c, 1);
}

void text_add_unsigned(text_t *text, unsigned long number);
void text_add_fmpz(text_t *text, const fmpz_t number);
void text_add_fmpq(text_t *text, const fmpq_t number);
void text_printf(text_t *text, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* The bytes of the last line. */
size_t text_column(const text_t *text);

/* Continues the last line with the words, indents further lines, and ends the last. */
void text_wrap(text_t *out, const char *words, size_t indent, size_t width);

/* As "1.5 GiB". */
void text_add_size(text_t *text, double bytes);

/* Reads "512M", "2GiB", "1.5 GB" or a number of bytes. Every prefix is a power of 1024. */
bool text_parse_size(double *bytes, const char *string);

#endif
