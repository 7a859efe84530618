/* A text file, perhaps compressed with gzip, as passages of whole lines. UTF-16 is converted; other
 * bytes come as they are, for numbers are the same in UTF-8 and in Latin-1. */
#ifndef VGM_READ_LINES_H
#define VGM_READ_LINES_H

#include "read/reader.h"

enum { PASSAGE_BYTES = 1 << 18, LONGEST_LINE = 1 << 22 };

typedef struct {
    const char *at, *end;
} slice_t;

/* Only the last line of a file may lack its end. */
typedef struct {
    text_t text;
    uint64_t first_line; /* from 1 */
} passage_t;

typedef struct lines lines_t;

/* Whether the file starts as text or gzip does. */
bool lines_recognise(const input_t *input);

/* Returns NULL after a failure. The path must outlive the result. */
lines_t *lines_open(task_t *task, const char *path);
void lines_close(lines_t *lines);

/* Replaces the passage with the next. Returns false at the end, and after a failure. */
bool lines_read(task_t *task, lines_t *lines, passage_t *passage);

/* Makes the place in the file the task's progress. */
void lines_show_progress(task_t *task, lines_t *lines);

static inline slice_t slice_of(const text_t *text)
{
    const char *start = text_string(text);
    return (slice_t){start, start + text->length};
}

static inline size_t slice_length(slice_t slice)
{
    return (size_t)(slice.end - slice.at);
}

/* Takes the first line off `rest`, and leaves out its end. Returns false if there is none. */
bool slice_take_line(slice_t *line, slice_t *rest);

/* Both ignore case. */
bool slice_starts(slice_t slice, const char *start);
bool slice_is(slice_t slice, const char *word);

/* Appends UTF-8 that is safe to print, cut after `most` characters. */
void slice_show(text_t *out, slice_t slice, size_t most);

#endif
