/* Any bytes as text that stays text in HTML, SVG and CSV, and numbers for such files. */
#ifndef VGM_FORMAT_MARKUP_H
#define VGM_FORMAT_MARKUP_H

#include "base/text.h"

/* For the contents of an element or of an attribute. */
void markup_text(text_t *out, const char *string);

/* A cell of CSV. The string may be NULL. */
void markup_cell(text_t *out, const char *string);

/* A finite number, with no more digits than it takes to read back the same. */
void markup_double(text_t *out, double number);

#endif
