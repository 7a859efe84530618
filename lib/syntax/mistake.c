#include "config.h"

#include "syntax/mistake.h"

#include <strings.h>

#include "base/encoding.h"
#include "syntax/spelling.h"

enum { QUOTE_BYTES = 40 };

static const char COMMENT_HINT[] = "\na comment starts with #",
                  MATRIX_HINT[] = "\nitems have commas between them: [[1,2,3],[4,5,6],[7,8,10]]";

typedef struct {
    char string[QUOTE_BYTES + sizeof "..."];
} quote_t;

static const char *text_at(const cursor_t *cursor, uint32_t offset)
{
    return cursor->reader->source->text.data + offset;
}

/* The start of the span's text, short enough for a message. */
static quote_t quote(const cursor_t *cursor, span_t span)
{
    const char *start = text_at(cursor, span.start);
    size_t whole = span.end - span.start, length = 0;
    while (length < whole && length < QUOTE_BYTES && start[length] != '\n')
        length++;
    while (length > 0 && encoding_continues(start[length]))
        length--;
    quote_t out;
    snprintf(out.string, sizeof out.string, "%.*s%s", (int)length, start,
             length < whole ? "..." : "");
    return out;
}

static const char *stray_hint(uint32_t code)
{
    switch (code) {
    case 0:
        return "\nis this a binary file?";
    case '\'':
    case 0x2018:
    case 0x2019:
    case 0x201C:
    case 0x201D:
        return "\na string is written in straight double quotes, and a transpose as ^T";
    case 0x2013:
    case 0x2014:
        return "\nthis is a dash; a minus sign is written -";
    case 0x2264:
    case 0x2265:
        return "\nthe only comparisons are == and !=";
    case ':':
        return "\na range is written 2..8, a definition x = 1, and a block { ... }";
    case '?':
        return "\nfor help, type help, or help and a word: help avg";
    case '.':
        return "\nevery product is written *, a transpose ^T, and a call f(x)";
    case '!':
    case '~':
        return "\n'not equal' is written !=";
    case '@':
        return "\nmatrices are multiplied with *";
    case '\\':
        return "\na line continues by itself if it ends in an operator or inside brackets";
    default:
        return "";
    }
}

static node_t *stray(cursor_t *cursor)
{
    span_t span = cursor->token.span;
    uint32_t code;
    encoding_character(&code, text_at(cursor, span.start), span.end - span.start);
    const char *hint = stray_hint(code);
    if (code == 0)
        return cursor_fail(cursor, span, "unexpected NUL byte%s", hint);
    if (encoding_is_control(code))
        return cursor_fail(cursor, span, "unexpected invisible character U+%04X", (unsigned)code);
    if (code < 0x80)
        return cursor_fail(cursor, span, "unexpected character '%c'%s", (int)code, hint);
    return cursor_fail(cursor, span, "unexpected character '%s' (U+%04X)%s",
                       quote(cursor, span).string, (unsigned)code, hint);
}

static node_t *unclosed(cursor_t *cursor, const char *hint)
{
    span_t span = cursor->bracket.span;
    return cursor_fail(cursor, span, "this '%s' is not closed%s", quote(cursor, span).string, hint);
}

/* For a token that would be in its place in another language. */
static const char *habit_hint(const cursor_t *cursor)
{
    token_kind_t first = lexer_token(cursor->reader->source, cursor->start).kind,
                 last = cursor->previous.kind;
    bool in_block = cursor->bracket.kind == TOKEN_OPEN_CURLY;
    if (first == TOKEN_ASSUME)
        return "\nassume takes a word, as in assume incompressible; see 'help assume'";
    if (first == TOKEN_SET)
        return "\n'help settings' lists the settings";
    switch (cursor->token.kind) {
    case TOKEN_OPEN_CURLY:
        return "\nbraces hold statements only: write A11, x^(1/2), and a list as [a, b]";
    case TOKEN_COMMA:
        return in_block || cursor->bracket.kind == TOKEN_END ? "\na list is written [a, b]" : "";
    case TOKEN_SEMICOLON:
        return cursor->bracket.kind == TOKEN_OPEN_SQUARE ? MATRIX_HINT : "";
    case TOKEN_DIVIDE:
        return last == TOKEN_DIVIDE || cursor->token.span.start == cursor->start ? COMMENT_HINT
                                                                                 : "";
    case TOKEN_OPEN_ROUND:
        return last == TOKEN_QUIT ? "\nwrite quit without brackets" : "";
    case TOKEN_ASSIGN:
        return first == TOKEN_FOR ? "\na loop is written for n in 2..8 { ... }" : "";
    default:
        return "";
    }
}

static node_t *early_end(cursor_t *cursor, const char *wanted)
{
    token_t last = cursor->previous;
    bool is_open = cursor->bracket.kind != TOKEN_END;
    cursor->reader->unfinished = cursor_at(cursor, TOKEN_END) && task_ok(cursor->task) &&
                                 (is_open || token_continues_line(last.kind));
    if (cursor->reader->unfinished && is_open)
        return unclosed(cursor, "");
    return cursor_fail(cursor, last.span, "expected %s after '%s'%s", wanted,
                       quote(cursor, last.span).string, habit_hint(cursor));
}

node_t *mistake_reserved(cursor_t *cursor)
{
    span_t span = cursor->token.span;
    return cursor_fail(cursor, span, "'%s' is a reserved word\nit cannot be used as a name",
                       quote(cursor, span).string);
}

node_t *mistake_setting(cursor_t *cursor)
{
    span_t name = cursor->previous.span;
    if (cursor_at(cursor, TOKEN_ASSIGN))
        return cursor_fail(cursor, cursor->token.span,
                           "a setting takes no '='\nwrite its name and its value: set digits 30");
    return cursor_fail(cursor, name,
                       "expected a value after '%s'\nwrite, for example, set format latex or "
                       "assume incompressible; see 'help settings'",
                       quote(cursor, name).string);
}

node_t *mistake_expected(cursor_t *cursor, const char *wanted)
{
    span_t span = cursor->token.span;
    switch (cursor->token.kind) {
    case TOKEN_END:
    case TOKEN_NEWLINE:
        return early_end(cursor, wanted);
    case TOKEN_STRAY:
        return stray(cursor);
    case TOKEN_OPEN_STRING:
        return cursor_fail(cursor, span,
                           "this string is not closed\nend it with \" on the same line");
    case TOKEN_BAD_ESCAPE:
        return cursor_fail(cursor, span,
                           "unknown escape '%s'\nwrite \\\\ for a backslash; the other escapes are "
                           "\\\", \\n and \\t",
                           quote(cursor, span).string);
    case TOKEN_LONG_NAME:
        return cursor_fail(cursor, span, "this name is longer than %d bytes", NAME_BYTES - 1);
    default:
        return cursor_fail(cursor, span, "expected %s, but found '%s'%s", wanted,
                           quote(cursor, span).string, habit_hint(cursor));
    }
}

static bool opens(token_kind_t kind)
{
    return kind == TOKEN_OPEN_ROUND || kind == TOKEN_OPEN_SQUARE || kind == TOKEN_OPEN_ANGLE;
}

static bool closes(token_kind_t kind)
{
    return kind == TOKEN_CLOSE_ROUND || kind == TOKEN_CLOSE_SQUARE || kind == TOKEN_CLOSE_ANGLE;
}

static bool ends_line(token_kind_t kind)
{
    return kind == TOKEN_END || kind == TOKEN_NEWLINE || kind == TOKEN_SEMICOLON;
}

static bool extends_factor(token_t last, token_t next)
{
    return last.kind == TOKEN_POWER || next.kind == TOKEN_POWER || next.kind == TOKEN_TRANSPOSE ||
           next.kind == TOKEN_SUPERSCRIPT || next.kind == TOKEN_OPEN_SQUARE ||
           (last.kind == TOKEN_NAME && next.kind == TOKEN_OPEN_ROUND);
}

/* Guesses how far the factor at the next token goes. Returns whether its brackets are closed. */
static bool find_factor(span_t *span, const cursor_t *cursor)
{
    long depth = 0;
    token_t last = cursor->token;
    for (;;) {
        depth += opens(last.kind) - closes(last.kind);
        token_t next = lexer_token(cursor->reader->source, last.span.end);
        if (ends_line(next.kind) || (depth <= 0 && !extends_factor(last, next)))
            break;
        last = next;
    }
    *span = (span_t){cursor->token.span.start, last.span.end};
    return depth <= 0 && (!cursor_at(cursor, TOKEN_OPEN_ANGLE) || last.kind != TOKEN_CLOSE_ROUND);
}

static node_t *comparison(cursor_t *cursor)
{
    return cursor_fail(cursor, cursor->token.span,
                       "there are no comparisons with '<' or '>'\nthey are the brackets of a mean, "
                       "as in <A11^2>; the only comparisons are == and !=");
}

/* The parser knows no names, but those of functions are lower-case words. */
static bool looks_like_function(const cursor_t *cursor)
{
    span_t span = cursor->previous.span;
    char first = *text_at(cursor, span.start);
    return cursor->previous.kind == TOKEN_NAME && cursor->operand.start == span.start &&
           span.end - span.start > 1 && first >= 'a' && first <= 'z';
}

/* Fails if the statement starts with a word that looks meant as its keyword. */
static bool wrong_keyword(cursor_t *cursor)
{
    span_t span = cursor->previous.span;
    if (cursor->previous.kind != TOKEN_NAME || span.start != cursor->start)
        return false;
    quote_t word = quote(cursor, span);
    const char *translation = spelling_translate(word.string);
    spelling_t spelling = spelling_start(word.string);
    /* The first letter keeps `det A` apart from `set`. */
    for (const char *const *keyword = KEYWORDS; *keyword; keyword++)
        if (strncasecmp(*keyword, word.string, 1) == 0)
            spelling_consider(&spelling, *keyword);
    if (translation)
        cursor_fail(cursor, span, "unknown statement '%s'\n%s", word.string, translation);
    else if (spelling.best.string[0])
        cursor_fail(cursor, span, "unknown statement '%s'\ndid you mean '%s'?", word.string,
                    spelling.best.string);
    return !task_ok(cursor->task);
}

static const char *gap_hint(const cursor_t *cursor)
{
    if (cursor->previous.kind == TOKEN_HISTORY || cursor_at(cursor, TOKEN_HISTORY))
        return "\n% is the last result; a comment starts with #";
    return cursor->bracket.kind == TOKEN_OPEN_SQUARE ? MATRIX_HINT : "";
}

static node_t *missing_operator(cursor_t *cursor)
{
    span_t factor, span = cursor->token.span;
    if (wrong_keyword(cursor))
        return NULL;
    if (!find_factor(&factor, cursor) && cursor_at(cursor, TOKEN_OPEN_ANGLE))
        return comparison(cursor);
    quote_t left = quote(cursor, cursor->operand), right = quote(cursor, factor);
    if (cursor_at(cursor, TOKEN_STRING))
        return cursor_fail(cursor, span, "missing brackets after '%s'\na call is written %s(%s)",
                           left.string, left.string, right.string);
    if (looks_like_function(cursor))
        return cursor_fail(cursor, span,
                           "missing brackets or operator after '%s'\na call is written %s(%s)\n"
                           "multiplication is written with '*': %s*%s",
                           left.string, left.string, right.string, left.string, right.string);
    return cursor_fail(cursor, span,
                       "missing operator before '%s'\nmultiplication is written with '*': %s*%s%s",
                       quote(cursor, span).string, left.string, right.string, gap_hint(cursor));
}

static bool starts_operand(token_kind_t kind)
{
    return kind == TOKEN_NUMBER || kind == TOKEN_NAME || kind == TOKEN_HISTORY || opens(kind);
}

static bool starts_line(const cursor_t *cursor)
{
    uint32_t gap = cursor->previous.span.end;
    return memchr(text_at(cursor, gap), '\n', cursor->token.span.start - gap) != NULL;
}

static node_t *wrong_bracket(cursor_t *cursor, const char *wanted)
{
    if (cursor->bracket.kind != TOKEN_END && cursor->bracket.kind != TOKEN_OPEN_CURLY)
        return mistake_expected(cursor, wanted);
    span_t span = cursor->token.span;
    return cursor_fail(cursor, span, "this '%s' closes nothing", quote(cursor, span).string);
}

node_t *mistake_after_value(cursor_t *cursor, const char *wanted)
{
    token_kind_t kind = cursor->token.kind;
    bool after_operand = cursor->operand.end == cursor->previous.span.end;
    if (starts_line(cursor) && (starts_operand(kind) || token_is_keyword(kind)))
        return unclosed(cursor,
                        "\nclose it, or join the lines after it with an operator or a comma");
    if (kind == TOKEN_ASSIGN && after_operand)
        return cursor_fail(cursor, cursor->token.span,
                           "'=' defines a name or a function\nto test equality, write '=='");
    if (kind == TOKEN_CLOSE_ANGLE &&
        (starts_operand(cursor_peek(cursor)) || cursor_peek(cursor) == TOKEN_ASSIGN))
        return comparison(cursor);
    if (closes(kind) || kind == TOKEN_CLOSE_CURLY)
        return wrong_bracket(cursor, wanted);
    if (kind == TOKEN_STRING
            ? looks_like_function(cursor)
            : starts_operand(kind) && after_operand && cursor->previous.kind != TOKEN_STRING)
        return missing_operator(cursor);
    return mistake_expected(cursor, wanted);
}
