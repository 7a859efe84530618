#include "config.h"

#include "syntax/cursor.h"

#include "base/limits.h"

node_t *cursor_fail(cursor_t *cursor, span_t span, const char *format, ...)
{
    if (!task_ok(cursor->task))
        return NULL;
    char message[sizeof cursor->task->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    cursor->reader->error = span;
    task_fail(cursor->task, "%s", message);
    return NULL;
}

static token_t token_after(const cursor_t *cursor, token_t token)
{
    token_kind_t bracket = cursor->bracket.kind;
    bool continues =
        token_continues_line(token.kind) || (bracket != TOKEN_END && bracket != TOKEN_OPEN_CURLY);
    do
        token = lexer_token(cursor->reader->source, token.span.end);
    while (continues && token.kind == TOKEN_NEWLINE);
    return token;
}

void cursor_advance(cursor_t *cursor)
{
    if (!cursor_at(cursor, TOKEN_NEWLINE))
        cursor->previous = cursor->token;
    cursor->token = token_after(cursor, cursor->token);
}

bool cursor_accept(cursor_t *cursor, token_kind_t kind)
{
    if (!cursor_at(cursor, kind))
        return false;
    cursor_advance(cursor);
    return true;
}

token_kind_t cursor_peek(const cursor_t *cursor)
{
    return token_after(cursor, cursor->token).kind;
}

static bool reach(cursor_t *cursor, int depth)
{
    if (depth > cursor->deepest)
        cursor->deepest = depth;
    if (depth > LIMIT_NESTING)
        cursor_fail(cursor, cursor->token.span,
                    "this is nested more than %d levels deep\ngive names to the inner parts",
                    LIMIT_NESTING);
    return task_ok(cursor->task);
}

bool cursor_enter(cursor_t *cursor)
{
    return reach(cursor, ++cursor->depth);
}

node_t *cursor_leave(cursor_t *cursor, node_t *node)
{
    cursor->depth--;
    return node;
}

bool cursor_deepen(cursor_t *cursor)
{
    return reach(cursor, cursor->deepest + 1);
}

node_t *cursor_leaf(cursor_t *cursor, node_kind_t kind)
{
    node_t *node = tree_add(cursor->task, cursor->tree, kind, cursor->token.span);
    cursor_advance(cursor);
    return node;
}

children_t cursor_begin(cursor_t *cursor, node_kind_t kind)
{
    return (children_t){cursor_leaf(cursor, kind), NULL};
}

children_t cursor_wrap(cursor_t *cursor, node_kind_t kind, node_t *first)
{
    children_t children = {first ? tree_add(cursor->task, cursor->tree, kind, first->span) : NULL,
                           NULL};
    children_add(&children, first);
    return children;
}

bool children_add(children_t *children, node_t *child)
{
    if (!children->parent || !child)
        return false;
    *(children->last ? &children->last->next : &children->parent->child) = child;
    children->last = child;
    return true;
}

node_t *cursor_finish(cursor_t *cursor, const children_t *children)
{
    if (!task_ok(cursor->task))
        return NULL;
    children->parent->span.end = cursor->previous.span.end;
    return children->parent;
}
