/* The figures of a report that come from the samples themselves, for its page of HTML. */
#ifndef VGM_REPORT_GALLERY_H
#define VGM_REPORT_GALLERY_H

#include "statistics/report.h"

/* Appends their sections. Unless the report has its portrait, this reads the data again; if they
 * cannot be read any more, the page says so instead. */
void gallery_add(task_t *task, text_t *out, const report_t *report);

#endif
