/* Any text as a string of JSON. */
#ifndef VGM_FORMAT_JSON_TEXT_H
#define VGM_FORMAT_JSON_TEXT_H

#include "base/text.h"

/* Appends a string in quotes. A byte that is not UTF-8 becomes the replacement character. */
void json_string(text_t *out, const char *string);

#endif
