/* A report as text, in each of its forms. */
#ifndef VGM_REPORT_FORM_H
#define VGM_REPORT_FORM_H

#include "format/print.h"
#include "statistics/report.h"

typedef struct {
    const char *name, *extension; /* as "latex" and "tex" */

    /* Appends whole lines. Only the form "text" heeds the style. */
    void (*print)(task_t *task, text_t *out, const report_t *report, const style_t *style);
} form_t;

/* Text, LaTeX, CSV, JSON and HTML, up to one without a name. */
extern const form_t REPORT_FORMS[];

/* By its name or its extension, or NULL. */
const form_t *form_find(const char *word);

#endif
