/* The readers. A new format is a file that defines a reader_t, and an entry in array.c. */
#ifndef VGM_READ_READER_H
#define VGM_READ_READER_H

#include "read/array.h"

/* A regular file that is not empty. */
typedef struct {
    const char *path;
    int file; /* open for reading until the reader's `open` returns */
    uint64_t size;
    const char *head; /* its first bytes, up to 4096 */
    size_t head_length;
    size_t snapshot;
    const load_options_t *options;
} input_t;

typedef struct {
    bool (*recognise)(const input_t *input);

    /* Returns NULL after a failure, whose message starts with the path. */
    array_t *(*open)(task_t *task, const input_t *input);
} reader_t;

/* Whether the head has these bytes at the offset. */
bool input_has(const input_t *input, size_t offset, const char *mark);

/* Returns the array, or after a failure closes it and returns NULL. */
array_t *array_checked(task_t *task, array_t *array);

extern const reader_t READER_NPY, READER_MATLAB, READER_HDF5, READER_FOREIGN, READER_OPENFOAM,
    READER_TABLE, READER_FORTRAN, READER_RAW;

#endif
