/* Values as text. */
#ifndef VGM_LANG_SHOW_H
#define VGM_LANG_SHOW_H

#include "lang/session.h"

/* Appends the value so that it reads back. */
void show_value(task_t *task, text_t *out, const value_t *value, const style_t *style);

/* Prints a statement's result, and records it for %. */
void show_result(session_t *session, const value_t *value);

#endif
