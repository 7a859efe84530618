/* LaTeX that needs amsmath and no other package. */
#ifndef VGM_FORMAT_LATEX_H
#define VGM_FORMAT_LATEX_H

#include "base/task.h"
#include "base/text.h"

/* Any bytes, for text mode. A character that pdflatex cannot set appears as its code point. */
void latex_text(text_t *out, const char *bytes, size_t length);

/* A user's name, for math mode: nu_t is \nu_{t}, and i2 is i_{2}. */
void latex_name(text_t *out, const char *name);

#endif
