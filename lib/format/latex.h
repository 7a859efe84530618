/* LaTeX that needs amsmath and no other package. */
#ifndef VGM_FORMAT_LATEX_H
#define VGM_FORMAT_LATEX_H

#include "base/task.h"
#include "base/text.h"

/* Any bytes, for text mode. A character that pdflatex cannot set appears as its code point. */
void latex_text(text_t *out, const char *bytes, size_t length);

/* A user's name, for math mode: nu_t is \nu_{t}, and i2 is i_{2}. */
void latex_name(text_t *out, const char *name);

/* In points, with the 10-point fonts of the standard classes, whose lines have 345. */
enum { LATEX_LINE_WIDTH = 340, LATEX_WIDEST_ITEM = 290 };

/* About the width of a formula, and rather more than less. */
double latex_width(const char *formula);

/* The same for the first item of a formula, such as a number, a fraction or all from \left to
 * \right, with its superscript and subscript. Moves past it. */
double latex_item(const char **at);

/* Moves past `text` if it stands there. A command does not match the start of a longer one. */
bool latex_accept(const char **at, const char *text);

/* "left = right" as an environment whose lines fit. `left` may be NULL. */
void latex_display(task_t *task, text_t *out, const char *left, const char *right);

#endif
