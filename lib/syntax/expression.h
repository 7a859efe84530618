/* The grammar of expressions, and the rules that statements share with it. */
#ifndef VGM_SYNTAX_EXPRESSION_H
#define VGM_SYNTAX_EXPRESSION_H

#include "syntax/cursor.h"

node_t *parse_expression(cursor_t *cursor);
node_t *parse_name(cursor_t *cursor);

/* Adds the name and the list of "name in list". */
bool parse_iteration(cursor_t *cursor, children_t *children);

/* Adds the children that stand between a pair of brackets. */
typedef void contents_t(cursor_t *cursor, children_t *children);

/* Reads from the opening bracket, which is the next token, to its partner. The node starts with
 * `first`, or at the bracket if that is NULL. */
node_t *parse_bracketed(cursor_t *cursor, node_kind_t kind, node_t *first, contents_t *contents);

#endif
