/* The parser. It reads one statement at a time, so that a script runs up to its first error. */
#ifndef VGM_SYNTAX_PARSER_H
#define VGM_SYNTAX_PARSER_H

#include "syntax/tree.h"

typedef struct {
    source_t *source;
    uint32_t offset; /* where the next statement starts */
    span_t error;    /* the place of a failure */
    bool unfinished; /* whether that failure was the text ending where more lines could follow */
} statement_reader_t;

/* The next statement, or NULL at the end of the text or after a failure. */
tree_t *parse_statement(task_t *task, statement_reader_t *reader);

/* The reserved words, ended by NULL. */
extern const char *const KEYWORDS[];

#endif
