/* What to say when the next token is not one that the grammar allows. Each of these fails and
 * returns NULL. */
#ifndef VGM_SYNTAX_MISTAKE_H
#define VGM_SYNTAX_MISTAKE_H

#include "syntax/cursor.h"

/* `wanted` completes "expected ...". */
node_t *mistake_expected(cursor_t *cursor, const char *wanted);

/* The same after a whole expression, where an operator may be what is missing. */
node_t *mistake_after_value(cursor_t *cursor, const char *wanted);

/* The next token is a reserved word in the place of a name. */
node_t *mistake_reserved(cursor_t *cursor);

/* The name of a setting is followed by no value, or by '='. */
node_t *mistake_setting(cursor_t *cursor);

#endif
