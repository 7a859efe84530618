/* JSON, on one line. doc/export.md fixes the layout. */
#ifndef VGM_EXPORT_JSON_H
#define VGM_EXPORT_JSON_H

#include "algebra/expr.h"
#include "base/text.h"

void json_expr(task_t *task, text_t *out, const expr_t *x);

#endif
