/* Numbers as programs print them, read whatever the locale. */
#ifndef VGM_READ_DECIMAL_H
#define VGM_READ_DECIMAL_H

#include "read/slice.h"

/* Reads the number that starts the text, as -1.5e-2, 1.5D-02 or 3.14-114, with `mark` for the
 * point. It is correctly rounded if it has at most 64 digits, and infinite if it is too large.
 * Returns its end, or NULL if there is none. */
const char *decimal_read(double *out, slice_t text, char mark);

enum { REMEMBERED = 16 };

/* A column of a table. Coordinates and flags repeat, so it remembers its last cell. */
typedef struct {
    int slot; /* for its number in the output, or below 0 if that is not wanted */
    size_t length;
    uint64_t text[REMEMBERED / 8], mask[REMEMBERED / 8];
    double value;
} decimal_column_t;

/* A short cut for the first line of a text that ends in a NUL, if that is `width` finite numbers
 * and nothing else. The separator ' ' stands for any run of blanks. Returns the next line, or NULL
 * if this one needs a closer look. */
const char *decimal_read_row(double *out, decimal_column_t *column, size_t width, slice_t text,
                             char separator, char mark);

/* Whether the whole text is a number, or a word for a missing one, as NaN or Inf: that gives NaN.
 */
bool decimal_parse(double *out, slice_t text, char mark);

#endif
