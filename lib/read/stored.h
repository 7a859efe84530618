/* An array whose numbers lie uncompressed at known places in a file. It is read with pread: a
 * mapped file that shrinks would crash the process. */
#ifndef VGM_READ_STORED_H
#define VGM_READ_STORED_H

#include "read/element.h"
#include "read/reader.h"

/* Evenly spaced pieces of a file, in bytes. A number may straddle two pieces. */
typedef struct {
    uint64_t offset, length, stride, pieces;
} run_t;

typedef struct {
    array_t array;
    char *path;
    int file;
    element_t element;
    run_t *run;
    size_t runs, capacity;
} stored_t;

/* It has no shape and no runs yet, and is freed by array_close. */
stored_t *stored_new(task_t *task, const input_t *input);
void stored_add(stored_t *stored, run_t run);

/* Reads from the runs as if they were joined. */
bool stored_read_bytes(task_t *task, const stored_t *stored, void *out, uint64_t first,
                       size_t count);

/* Reads exactly `count` bytes of an open file. */
bool stored_read_file(task_t *task, const char *path, int file, void *out, uint64_t offset,
                      size_t count);

#endif
