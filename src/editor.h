/* The line editor, which is Readline. There is one in a process. */
#ifndef VGM_EDITOR_H
#define VGM_EDITOR_H

#include "base/text.h"

typedef enum { INPUT_WAITING, INPUT_READ, INPUT_CANCELLED, INPUT_ENDED } editor_state_t;

/* Prompts and the echo go to the stream. */
void editor_start(FILE *stream);

/* Appends one line, or all the lines of a paste, with a newline after each. */
editor_state_t editor_read(text_t *text, const char *prompt);

#endif
