/* Values for other programs. */
#ifndef VGM_LANG_EXPORT_H
#define VGM_LANG_EXPORT_H

#include "lang/session.h"

/* Whether code could compute the value. Any other is shown as plain text in a format for code. */
static inline bool export_is_numeric(const value_t *value)
{
    return value->kind == VALUE_EXPR || value->kind == VALUE_LIST;
}

/* Appends the whole value, without colour and with no newline after it. Generated code calls its
 * function after `name`, which may be any text, or NULL for the default. */
void export_value(session_t *session, text_t *out, const value_t *value, format_t format,
                  const char *name);

/* The same, but a format for code refuses what code cannot compute. */
void export_strictly(session_t *session, text_t *out, const value_t *value, format_t format,
                     const char *name);

/* Appends the figure of a value, if the word is the name or the extension of a picture or a table.
 * Returns whether it is, or fails if there is no figure. */
bool export_figure(task_t *task, text_t *out, const value_t *value, const char *word);

/* Appends what export(value, word, name) gives. Returns false if it fails because of the word. */
bool export_named(session_t *session, text_t *out, const value_t *value, const char *word,
                  const char *name);

/* Appends the plain form, after the statements that a script needs to read it back. */
void export_script(session_t *session, text_t *out, const value_t *value);

#endif
