/* JSON, on one line. doc/export.md fixes the layout. */
#ifndef VGM_EXPORT_JSON_H
#define VGM_EXPORT_JSON_H

#include "algebra/expr.h"
#include "base/text.h"

/* Appends a string in quotes. A byte that is not UTF-8 becomes the replacement character. */
void json_string(text_t *out, const char *string);

void json_expr(task_t *task, text_t *out, const expr_t *x);

#endif
