/* The layout of help: for a terminal of PAGE_WIDTH columns, and as Markdown. */
#ifndef VGM_LANG_HELP_PAGE_H
#define VGM_LANG_HELP_PAGE_H

#include "lang/help/entry.h"

enum { PAGE_WIDTH = 79 };

/* As text_wrap. */
void page_wrap(text_t *out, const char *words, size_t indent);

/* The signature, the summary and the example. */
void page_entry(text_t *out, const topic_t *topic);

/* A row of a list: the label, and the first sentence of the summary. */
void page_row(text_t *out, const char *label, const char *summary);

/* The whole of doc/reference.md. */
void page_reference(text_t *out, const help_entry_t *entries);

#endif
