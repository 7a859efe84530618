#include "config.h"

#include "base/encoding.h"

#include <errno.h>
#include <iconv.h>

enum { LONGEST_CHARACTER = 4, SAMPLE_BYTES = 1024, CHUNK_BYTES = 1 << 16 };

size_t encoding_character(uint32_t *code, const char *bytes, size_t length)
{
    static const uint32_t LEAST[] = {0, 0, 0x80, 0x800, 0x10000};
    unsigned char lead = length ? (unsigned char)bytes[0] : 0;
    *code = lead;
    if (lead < 0x80)
        return length > 0;
    size_t size = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
    if (lead < 0xC0 || lead > 0xF4 || size > length)
        return 0;
    uint32_t value = lead & (0x7Fu >> size);
    for (size_t k = 1; k < size; k++) {
        if (!encoding_continues(bytes[k]))
            return 0;
        value = value << 6 | (bytes[k] & 0x3F);
    }
    if (value < LEAST[size] || value > 0x10FFFF || (value >= 0xD800 && value <= 0xDFFF))
        return 0;
    *code = value;
    return size;
}

bool encoding_is_control(uint32_t code)
{
    return code < 0x20 || (code >= 0x7F && code < 0xA0) || (code >= 0x200B && code <= 0x200F) ||
           (code >= 0x2028 && code <= 0x202E) || (code >= 0x2060 && code <= 0x2069) ||
           code == 0xFEFF;
}

/* How many bytes at the start are valid UTF-8. */
static size_t valid_length(const char *bytes, size_t length)
{
    size_t at = 0, size = 1;
    for (uint32_t code; at < length && size; at += size)
        size = bytes[at] & 0x80 ? encoding_character(&code, bytes + at, length - at) : 1;
    return at;
}

static bool is_cut_character(const char *bytes, size_t length)
{
    unsigned char lead = (unsigned char)bytes[0];
    if (length >= LONGEST_CHARACTER || lead < 0xC2 || lead > 0xF4)
        return false;
    for (size_t k = 1; k < length; k++)
        if (!encoding_continues(bytes[k]))
            return false;
    return true;
}

/* Most characters of our files are ASCII, whose high byte in UTF-16 is zero. */
static bool looks_like_utf16(const char *bytes, size_t length, size_t high)
{
    size_t units = (length < SAMPLE_BYTES ? length : SAMPLE_BYTES) / 2, narrow = 0, zero = 0;
    for (size_t k = 0; k < units; k++) {
        narrow += !bytes[2 * k + high];
        zero += !bytes[2 * k] && !bytes[2 * k + 1];
    }
    return zero == 0 && narrow > 0 &&
           (units > 2 ? narrow > 1 && 3 * narrow > units : narrow == units);
}

static bool starts_with(const char *bytes, size_t length, const char *mark)
{
    return length >= strlen(mark) && memcmp(bytes, mark, strlen(mark)) == 0;
}

encoding_t encoding_detect(size_t *mark, const char *bytes, size_t length)
{
    *mark = 2;
    if (starts_with(bytes, length, "\xFF\xFE"))
        return ENCODING_UTF16_LE;
    if (starts_with(bytes, length, "\xFE\xFF"))
        return ENCODING_UTF16_BE;
    *mark = starts_with(bytes, length, "\xEF\xBB\xBF") ? 3 : 0;
    if (!*mark && looks_like_utf16(bytes, length, 1))
        return ENCODING_UTF16_LE;
    if (!*mark && looks_like_utf16(bytes, length, 0))
        return ENCODING_UTF16_BE;
    size_t valid = valid_length(bytes, length);
    if (valid == length || is_cut_character(bytes + valid, length - valid))
        return ENCODING_UTF8;
    return ENCODING_CP1252;
}

const char *encoding_name(encoding_t encoding)
{
    static const char *const NAMES[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "CP1252"};
    return NAMES[encoding];
}

/* Appends what fits in one chunk. Returns false at bytes that are not in the encoding. */
static bool convert_chunk(text_t *out, iconv_t converter, char **bytes, size_t *left)
{
    size_t room = CHUNK_BYTES;
    char *end = text_room(out, room);
    bool valid = iconv(converter, bytes, left, &end, &room) != (size_t)-1 || errno == E2BIG;
    text_truncate(out, (size_t)(end - out->data));
    return valid;
}

/* CP1252 leaves five bytes undefined, and Latin-1 none. */
static void convert_latin1(text_t *out, char **bytes, size_t *left)
{
    unsigned char code = (unsigned char)*(*bytes)++;
    text_add_char(out, (char)(0xC0 | code >> 6));
    text_add_char(out, (char)(0x80 | (code & 0x3F)));
    --*left;
}

static bool convert(task_t *task, text_t *text, encoding_t encoding, size_t mark, const char *what)
{
    const char *name = encoding_name(encoding);
    if (!task_reserve(task, 3.0 * (double)text->length, what))
        return false;
    iconv_t converter = iconv_open("UTF-8", name);
    if ((intptr_t)converter == -1)
        return task_fail(task, "cannot convert %s from %s\nsave it as UTF-8", what, name);
    text_t out = {0};
    char *bytes = text->data + mark;
    for (size_t left = text->length - mark; left > 0 && task_ok(task);) {
        if (convert_chunk(&out, converter, &bytes, &left))
            continue;
        if (encoding == ENCODING_CP1252)
            convert_latin1(&out, &bytes, &left);
        else
            task_fail(task, "%s is not valid %s at byte %zu\nsave it as UTF-8", what, name,
                      text->length - left + 1);
    }
    iconv_close(converter);
    text_clear(text);
    *text = out;
    return task_ok(task);
}

/* Also drops the first `skipped` bytes. */
static void unify_line_ends(text_t *text, size_t skipped)
{
    if (!skipped && !memchr(text_string(text), '\r', text->length))
        return;
    size_t length = 0;
    for (size_t k = skipped; k < text->length; k++) {
        char c = text->data[k];
        if (c == '\r' && text->data[k + 1] == '\n')
            continue;
        text->data[length++] = (char)(c == '\r' ? '\n' : c);
    }
    text_truncate(text, length);
}

bool encoding_decode(task_t *task, text_t *text, const char *what)
{
    size_t mark;
    encoding_t encoding = encoding_detect(&mark, text_string(text), text->length);
    /* A whole file does not end inside a character. */
    if (encoding == ENCODING_UTF8 && valid_length(text->data, text->length) < text->length)
        encoding = ENCODING_CP1252;
    if (encoding != ENCODING_UTF8 && !convert(task, text, encoding, mark, what))
        return false;
    unify_line_ends(text, encoding == ENCODING_UTF8 ? mark : 0);
    return task_ok(task);
}

void encoding_add_visible(text_t *out, const char *start, const char *end)
{
    while (start < end) {
        uint32_t code = 0;
        size_t size = encoding_character(&code, start, (size_t)(end - start));
        if (size == 0 || encoding_is_control(code))
            text_add_char(out, code == '\t' || code == '\n' ? ' ' : '?');
        else
            text_add_bytes(out, start, size);
        start += size ? size : 1;
    }
}
