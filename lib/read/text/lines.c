#include "config.h"

#include "read/text/lines.h"

#include <errno.h>
#include <iconv.h>
#include <sys/stat.h>
#include <zlib.h>

#include "base/encoding.h"
#include "base/memory.h"

struct lines {
    const char *path;
    gzFile file;
    size_t size;
    bool started, ended, wide;
    iconv_t converter; /* if wide */
    text_t units;      /* UTF-16 that awaits conversion */
    text_t rest;       /* the start of the next passage */
    uint64_t line;
    bool (*stops)(slice_t line);
};

static bool is_wide(encoding_t encoding)
{
    return encoding == ENCODING_UTF16_LE || encoding == ENCODING_UTF16_BE;
}

bool lines_recognise(const input_t *input)
{
    size_t mark, controls = 0;
    if (slice_starts((slice_t){input->head, input->head + input->head_length}, "\x1F\x8B\x08") ||
        is_wide(encoding_detect(&mark, input->head, input->head_length)))
        return true;
    for (size_t k = 0; k < input->head_length; k++) {
        unsigned char byte = (unsigned char)input->head[k];
        controls += byte < '\t' || (byte > '\r' && byte < ' ');
    }
    /* An eighth of random bytes are controls. A few are damage, which is best reported by line. */
    return controls * 64 <= input->head_length;
}

lines_t *lines_open(task_t *task, const char *path, uint64_t skip)
{
    struct stat status;
    gzFile file = stat(path, &status) == 0 ? gzopen(path, "rbe") : NULL;
    if (!file) {
        task_fail(task, "%s: %s", path, strerror(errno));
        return NULL;
    }
    lines_t *lines = memory_array(1, sizeof *lines);
    *lines = (lines_t){.path = path, .file = file, .size = (size_t)status.st_size, .line = 1};
    passage_t passage = {0};
    while (lines->line <= skip && lines_read(task, lines, &passage)) {
        slice_t line, rest = slice_of(&passage.text);
        while (passage.first_line <= skip && slice_take_line(&line, &rest))
            passage.first_line++;
        lines_put_back(lines, rest, passage.first_line);
    }
    text_clear(&passage.text);
    return lines;
}

void lines_close(lines_t *lines)
{
    if (!lines)
        return;
    if (lines->wide)
        iconv_close(lines->converter);
    gzclose(lines->file);
    text_clear(&lines->units);
    text_clear(&lines->rest);
    free(lines);
}

void lines_show_progress(task_t *task, lines_t *lines)
{
    task_stage(task, "reading", lines->size);
    task_advance(task, (size_t)gzoffset(lines->file));
}

static void drop_start(text_t *text, size_t bytes)
{
    if (!bytes)
        return;
    memmove(text->data, text->data + bytes, text->length - bytes);
    text_truncate(text, text->length - bytes);
}

static void add_bytes(task_t *task, lines_t *lines, text_t *out)
{
    int code, count = gzread(lines->file, text_room(out, PASSAGE_BYTES), PASSAGE_BYTES);
    text_truncate(out, out->length + (size_t)FLINT_MAX(count, 0));
    lines->ended = count < PASSAGE_BYTES;
    gzerror(lines->file, &code);
    if (code == Z_ERRNO)
        task_fail(task, "%s: %s", lines->path, strerror(errno));
    else if (code != Z_OK)
        task_fail(task, "%s: the gzip data are %s at byte %jd", lines->path,
                  code == Z_BUF_ERROR ? "cut short" : "damaged", (intmax_t)gzoffset(lines->file));
}

/* The first bytes tell the encoding. If it is UTF-16, they move to lines->units. */
static void settle_encoding(task_t *task, lines_t *lines, text_t *first)
{
    size_t mark;
    encoding_t encoding = encoding_detect(&mark, first->data, FLINT_MIN(first->length, HEAD_BYTES));
    lines->started = true;
    drop_start(first, mark);
    if (!is_wide(encoding))
        return;
    lines->converter = iconv_open("UTF-8", encoding_name(encoding));
    lines->wide = (intptr_t)lines->converter != -1;
    if (!lines->wide)
        task_fail(task, "%s: cannot convert from UTF-16\nsave it as UTF-8", lines->path);
    text_add_bytes(&lines->units, first->data, first->length);
    text_truncate(first, 0);
}

static void convert_units(task_t *task, lines_t *lines, text_t *out)
{
    size_t left = lines->units.length, room = 2 * left;
    char *from = lines->units.data, *to = text_room(out, room);
    if (iconv(lines->converter, &from, &left, &to, &room) == (size_t)-1 &&
        (errno != EINVAL || lines->ended))
        task_fail(task, "%s: its UTF-16 is %s", lines->path,
                  errno == EINVAL ? "cut short inside the last character" : "damaged");
    text_truncate(out, (size_t)(to - out->data));
    drop_start(&lines->units, lines->units.length - left);
}

static void add_text(task_t *task, lines_t *lines, text_t *out)
{
    add_bytes(task, lines, lines->wide ? &lines->units : out);
    if (!lines->started)
        settle_encoding(task, lines, out);
    if (lines->wide)
        convert_units(task, lines, out);
}

/* Turns each lone CR into LF. One at the very end may yet be followed by its LF. */
static void mend_returns(text_t *text, bool ended)
{
    char *end = text->data + text->length;
    for (char *at = text->data; (at = memchr(at, '\r', (size_t)(end - at))); at++)
        if (at + 1 < end ? at[1] != '\n' : ended)
            *at = '\n';
}

static size_t whole_lines(const lines_t *lines, const text_t *text)
{
    size_t whole = text->length;
    while (!lines->ended && whole && text->data[whole - 1] != '\n')
        whole--;
    return whole;
}

static size_t count_lines(const char *at, const char *end)
{
    enum { AT_ONCE = 128 };
    size_t count = at < end && end[-1] != '\n';
    /* Compilers turn a loop of fixed length into vector instructions. */
    for (; end - at >= AT_ONCE; at += AT_ONCE) {
        unsigned char some = 0;
        for (int k = 0; k < AT_ONCE; k++)
            some += at[k] == '\n';
        count += some;
    }
    for (; at < end; at++)
        count += *at == '\n';
    return count;
}

bool lines_read(task_t *task, lines_t *lines, passage_t *passage)
{
    text_t *text = &passage->text;
    text_truncate(text, 0);
    text_add_bytes(text, text_string(&lines->rest), lines->rest.length);
    text_truncate(&lines->rest, 0);
    passage->first_line = lines->line;
    while (!whole_lines(lines, text) && !lines->ended && task_ok(task)) {
        if (text->length > LONGEST_LINE)
            return task_fail(task, "%s:%ju: the line is longer than %d MiB", lines->path,
                             (uintmax_t)lines->line, LONGEST_LINE >> 20);
        add_text(task, lines, text);
        mend_returns(text, lines->ended);
    }
    const char *start = text_string(text), *end = start + whole_lines(lines, text);
    for (slice_t line, rest = {start, end}; lines->stops && slice_take_line(&line, &rest);)
        if (lines->stops(line))
            end = rest.end = rest.at = line.at;
    lines->line += count_lines(start, end);
    size_t taken = (size_t)(end - start);
    text_add_bytes(&lines->rest, end, text->length - taken);
    text_truncate(text, taken);
    return taken > 0 && task_ok(task);
}

bool lines_peek(task_t *task, lines_t *lines, passage_t *passage)
{
    bool found = lines_read(task, lines, passage);
    lines_put_back(lines, slice_of(&passage->text), passage->first_line);
    return found;
}

void lines_put_back(lines_t *lines, slice_t text, uint64_t first_line)
{
    text_t rest = {0};
    text_add_bytes(&rest, text.at, slice_length(text));
    text_add_bytes(&rest, text_string(&lines->rest), lines->rest.length);
    text_clear(&lines->rest);
    lines->rest = rest;
    lines->line = first_line;
}

void lines_stop_at(lines_t *lines, bool (*test)(slice_t line))
{
    lines->stops = test;
}
