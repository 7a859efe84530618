/* Values as text. */
#ifndef VGM_LANG_SHOW_H
#define VGM_LANG_SHOW_H

#include "lang/session.h"

/* Appends the whole value on one line, as print_expr does. A data set, a report or a distribution
 * appears as its call. */
void show_value(engine_t *engine, text_t *out, const value_t *value, const style_t *style);

/* Appends the whole value broken into lines, as print_display does. In LaTeX this can be pasted
 * into a paper, or compiled between print_document_begin and print_document_end. */
void show_display(engine_t *engine, text_t *out, const char *left, const value_t *value,
                  const style_t *style);

/* The same within the style's limit on terms. Returns whether that left something out. */
bool show_shortened(engine_t *engine, text_t *out, const value_t *value, const style_t *style);

/* Shows the lines of dataset_describe as a message. */
void show_loaded(session_t *session, const char *description);

#endif
