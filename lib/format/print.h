/* Expressions as text. */
#ifndef VGM_FORMAT_PRINT_H
#define VGM_FORMAT_PRINT_H

#include "algebra/expr.h"
#include "base/text.h"

typedef enum {
    FORMAT_PLAIN,
    FORMAT_PRETTY,
    FORMAT_LATEX,
    FORMAT_JSON,
    FORMAT_PYTHON,
    FORMAT_C,
    FORMAT_FORTRAN
} format_t;

/* {0} is plain text on one line. */
typedef struct {
    format_t format;
    bool common_denominator;
    bool color;
    int width;         /* the columns at which lines wrap; 0 for one line */
    size_t most_terms; /* a longer result shows only its start and its end; 0 for no limit */
} style_t;

/* Appends x, with no newline after it. The text reads back as the same value. */
void print_expr(task_t *task, text_t *out, const expr_t *x, const style_t *style);

/* Appends a string in quotes, with escapes, so that it reads back. */
void print_quoted(text_t *out, const char *string);

#endif
