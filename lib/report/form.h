/* A report as text, in each of its forms. */
#ifndef VGM_REPORT_FORM_H
#define VGM_REPORT_FORM_H

#include "format/print.h"
#include "statistics/report.h"

/* Appends whole lines. Only the form "text" heeds the style. */
typedef void form_print_t(task_t *task, text_t *out, const report_t *report, const style_t *style);

form_print_t form_text, form_latex, form_csv, form_json, form_html;

typedef struct {
    const char *name, *extension; /* as "latex" and "tex" */
    form_print_t *print;
} form_t;

/* Text, LaTeX, CSV, JSON and HTML, up to one without a name. */
extern const form_t REPORT_FORMS[];

/* By its name or its extension, or NULL. */
const form_t *form_find(const char *word);

/* The same, or "plain" or "pretty", which are text and set the style. NULL after a failure. */
const form_t *form_choose(task_t *task, style_t *style, const char *word);

/* The form in which a report shows where expressions have that format. */
const form_t *form_of_format(format_t format);

#endif
