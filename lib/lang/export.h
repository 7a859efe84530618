/* Values for other programs. */
#ifndef VGM_LANG_EXPORT_H
#define VGM_LANG_EXPORT_H

#include "lang/session.h"

/* Appends the whole value, without colour and with no newline after it. Generated code calls its
 * function after `name`, which may be any text, or NULL for the default. */
void export_value(session_t *session, text_t *out, const value_t *value, format_t format,
                  const char *name);

#endif
