#include "config.h"

#include "lang/export.h"

#include "lang/show.h"

void export_value(session_t *session, text_t *out, const value_t *value, format_t format,
                  const char *name)
{
    style_t style = {.format = format, .common_denominator = session->style.common_denominator};
    (void)name;
    if (format < FORMAT_JSON)
        show_value(&session->task, out, value, &style);
    else
        task_fail(&session->task, "this format is not available");
}
