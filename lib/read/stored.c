#include "config.h"

#include "read/stored.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <unistd.h>

#include "base/memory.h"

enum { BUFFER_BYTES = 1 << 15, MOST_BYTES_AT_ONCE = 1 << 26 };

static uint64_t least(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

bool stored_read_file(task_t *task, const char *path, int file, void *out, uint64_t offset,
                      size_t count)
{
    for (size_t done = 0; done < count && task_ok(task);) {
        ssize_t got = pread(file, (char *)out + done, least(count - done, MOST_BYTES_AT_ONCE),
                            (off_t)(offset + done));
        if (got > 0)
            done += (size_t)got;
        else if (got == 0)
            task_fail(task, "%s is truncated: it has no byte %" PRIu64, path, offset + done);
        else if (errno != EINTR)
            task_fail(task, "%s cannot be read at byte %" PRIu64 ": %s", path, offset + done,
                      strerror(errno));
    }
    return task_ok(task);
}

/* Reads some of the bytes wanted, and returns how many. Short pieces share one system call. */
static size_t read_run(task_t *task, const stored_t *stored, const run_t *run, char *out,
                       uint64_t first, size_t count)
{
    uint64_t piece = first / run->length, within = first % run->length;
    uint64_t offset = run->offset + piece * run->stride + within;
    size_t whole =
        least(least(count / run->length, run->pieces - piece), BUFFER_BYTES / run->stride);
    if (within || whole < 2) {
        count = least(count, run->length - within);
        stored_read_file(task, stored->path, stored->file, out, offset, count);
        return count;
    }
    char buffer[BUFFER_BYTES];
    if (stored_read_file(task, stored->path, stored->file, buffer, offset,
                         (whole - 1) * run->stride + run->length))
        for (size_t k = 0; k < whole; k++)
            memcpy(out + k * run->length, buffer + k * run->stride, run->length);
    return whole * run->length;
}

bool stored_read_bytes(task_t *task, const stored_t *stored, void *out, uint64_t first,
                       size_t count)
{
    for (size_t k = 0, done = 0; done < count && task_ok(task);) {
        if (k == stored->runs)
            return task_fail(task, "%s has fewer numbers than were asked for", stored->path);
        const run_t *run = &stored->run[k];
        if (first >= run->length * run->pieces) {
            first -= run->length * run->pieces;
            k++;
            continue;
        }
        size_t got = read_run(task, stored, run, (char *)out + done, first, count - done);
        done += got;
        first += got;
    }
    return task_ok(task);
}

static bool read_stored(task_t *task, array_t *array, double *out, uint64_t first, size_t count)
{
    const stored_t *stored = (const stored_t *)array;
    size_t size = stored->element.size;
    if (element_is_double(stored->element))
        return stored_read_bytes(task, stored, out, first * size, count * size);
    char buffer[BUFFER_BYTES];
    for (size_t done = 0, part; done < count; done += part) {
        part = least(count - done, BUFFER_BYTES / size);
        if (!stored_read_bytes(task, stored, buffer, (first + done) * size, part * size))
            return false;
        element_convert(out + done, buffer, part, stored->element);
    }
    return task_ok(task);
}

static void clear_stored(array_t *array)
{
    stored_t *stored = (stored_t *)array;
    if (stored->file >= 0)
        close(stored->file);
    free(stored->path);
    free(stored->run);
}

stored_t *stored_new(task_t *task, const input_t *input)
{
    stored_t *stored = memory_array(1, sizeof *stored);
    stored->array = (array_t){.snapshots = 1, .read = read_stored, .clear = clear_stored};
    stored->path = memory_string(input->path, strlen(input->path));
    stored->file = fcntl(input->file, F_DUPFD_CLOEXEC, 0);
    if (stored->file < 0)
        task_fail(task, "%s cannot be opened: %s", input->path, strerror(errno));
    return stored;
}

void stored_add(stored_t *stored, run_t run)
{
    stored->run = memory_grow(stored->run, &stored->capacity, stored->runs + 1, sizeof run);
    stored->run[stored->runs++] = run;
}
