/* A regular file that is not empty, as the readers meet it. */
#ifndef VGM_READ_INPUT_H
#define VGM_READ_INPUT_H

#include "read/options.h"

enum { HEAD_BYTES = 4096 };

typedef struct {
    const char *path;
    const load_options_t *options;
    int file;
    uint64_t size;
    char head[HEAD_BYTES + 1]; /* its first bytes, and a NUL */
    size_t head_length;
} input_t;

/* The path and the options must outlive it. It is to be closed after a failure too. */
bool input_open(task_t *task, input_t *input, const char *path, const load_options_t *options);
void input_close(input_t *input);

/* Fails with "PATH: " and the message. The macro is for any struct with a task and a path. */
bool input_refuse(task_t *task, const char *path, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
#define REFUSE(about, ...) input_refuse((about)->task, (about)->path, __VA_ARGS__)

/* Whether the head has these bytes: at the offset; anywhere. */
bool input_has(const input_t *input, size_t offset, const char *mark);
bool input_mentions(const input_t *input, const char *word);

/* Reads exactly `count` bytes of an open file. Any thread may call it. */
bool input_read(task_t *task, const char *path, int file, void *out, uint64_t offset, size_t count);

#endif
