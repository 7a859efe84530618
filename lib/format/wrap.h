/* Plain and pretty text in lines. Each line but the last ends in an operator or a comma, so that
 * the parser joins them again. */
#ifndef VGM_FORMAT_WRAP_H
#define VGM_FORMAT_WRAP_H

#include "base/task.h"
#include "base/text.h"

/* Appends "left = right" and a newline. `left` may be NULL. Only a number, a name or a string can
 * make a line longer than `width` characters. */
void wrap_equation(task_t *task, text_t *out, const char *left, const char *right, int width);

#endif
