/* Messages that point into a source. */
#include "config.h"

#include "syntax/source.h"

#include "base/encoding.h"

/* In characters: how much of a long line is shown, and how much of that precedes the mark. */
enum { WINDOW = 70, WINDOW_BEFORE = 35 };

static const char BOLD[] = "\033[1m", RED[] = "\033[1;31m", GREEN[] = "\033[1;32m",
                  MAGENTA[] = "\033[1;35m", CYAN[] = "\033[1;36m", PLAIN[] = "\033[0m";

static size_t count_characters(const char *start, const char *end)
{
    size_t count = 0;
    for (; start < end; start++)
        count += !encoding_continues(*start);
    return count;
}

static const char *skip_characters(const char *start, const char *end, size_t count)
{
    for (; start < end && count > 0; count--)
        for (start++; start < end && encoding_continues(*start);)
            start++;
    return start;
}

static void add_style(text_t *out, const char *style, bool color)
{
    text_add(out, color ? style : "");
}

static void add_label(text_t *out, const char *label, const char *style, bool color)
{
    add_style(out, style, color);
    text_printf(out, "%s:", label);
    add_style(out, PLAIN, color);
    text_add_char(out, ' ');
}

static void add_mark(text_t *out, size_t indent, size_t width, bool color)
{
    text_printf(out, "%*s", (int)indent, "");
    add_style(out, GREEN, color);
    text_add_char(out, '^');
    for (size_t k = 1; k < width; k++)
        text_add_char(out, '~');
    add_style(out, PLAIN, color);
    text_add_char(out, '\n');
}

static void add_excerpt(text_t *out, const char *line, const char *line_end, const char *start,
                        const char *end, bool color)
{
    size_t before = count_characters(line, start), length = count_characters(line, line_end);
    size_t hidden = before > WINDOW_BEFORE && length > WINDOW ? before - WINDOW_BEFORE : 0;
    if (hidden > 0 && hidden > length - WINDOW)
        hidden = length - WINDOW;
    const char *first = skip_characters(line, line_end, hidden);
    const char *last = skip_characters(first, line_end, WINDOW);
    const char *ellipsis = hidden ? "..." : "";
    text_add(out, ellipsis);
    encoding_add_visible(out, first, last);
    text_add(out, last < line_end ? "...\n" : "\n");
    add_mark(out, strlen(ellipsis) + before - hidden,
             count_characters(start, end < last ? end : last), color);
}

/* Returns the start of the line. */
static const char *add_place(text_t *out, const source_t *source, const char *place, bool color)
{
    const char *line = text_string(&source->text);
    size_t number = 1;
    for (const char *end; (end = memchr(line, '\n', (size_t)(place - line))); number++)
        line = end + 1;
    add_style(out, BOLD, color);
    encoding_add_visible(out, source->name, source->name + strlen(source->name));
    text_printf(out, ":%zu:%zu:", number, count_characters(line, place) + 1);
    add_style(out, PLAIN, color);
    text_add_char(out, ' ');
    return line;
}

void source_describe(text_t *out, const source_t *source, span_t span, const char *severity,
                     const char *message, bool color)
{
    const char *text = text_string(&source->text), *hint = message + strcspn(message, "\n");
    size_t length = source->text.length;
    const char *start = text + (span.start < length ? span.start : length);
    const char *end = text + (span.end < length ? span.end : length);
    const char *line = add_place(out, source, start, color);
    add_label(out, severity, strcmp(severity, "error") == 0 ? RED : MAGENTA, color);
    encoding_add_visible(out, message, hint);
    text_add_char(out, '\n');
    const char *line_end = memchr(start, '\n', (size_t)(text + length - start));
    add_excerpt(out, line, line_end ? line_end : text + length, start, end, color);
    while (*hint && hint[1]) {
        const char *hint_end = hint + 1 + strcspn(hint + 1, "\n");
        if (hint[1] != ' ')
            add_label(out, "hint", CYAN, color);
        encoding_add_visible(out, hint + 1, hint_end);
        text_add_char(out, '\n');
        hint = hint_end;
    }
}
