#include "config.h"

#include "read/input.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdarg.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_BYTES_AT_ONCE = 1 << 26 };

bool input_open(task_t *task, input_t *input, const char *path, const load_options_t *options)
{
    struct stat status;
    *input = (input_t){.path = path, .options = options};
    /* Without O_NONBLOCK, opening a pipe would wait for its writer. */
    input->file = open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    if (input->file < 0 || fstat(input->file, &status) != 0)
        return task_fail(task, "%s cannot be opened: %s", path, strerror(errno));
    if (S_ISDIR(status.st_mode))
        return task_fail(task, "%s is a folder\nname its files with a pattern, as \"%s%s*\"", path,
                         path, path[strlen(path) - 1] == '/' ? "" : "/");
    if (!S_ISREG(status.st_mode))
        return task_fail(task, "%s is a %s, but data are read more than once\nsave them in a file",
                         path, S_ISFIFO(status.st_mode) ? "pipe" : "device");
    if (status.st_size == 0)
        return task_fail(task, "%s is empty", path);
    input->size = (uint64_t)status.st_size;
    input->head_length = FLINT_MIN(input->size, HEAD_BYTES);
    return input_read(task, path, input->file, input->head, 0, input->head_length);
}

void input_close(input_t *input)
{
    if (input->file >= 0)
        close(input->file);
}

bool input_refuse(task_t *task, const char *path, const char *format, ...)
{
    char cause[sizeof task->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    return task_fail(task, "%s: %s", path, cause);
}

bool input_has(const input_t *input, size_t offset, const char *mark)
{
    return offset + strlen(mark) <= input->head_length &&
           memcmp(input->head + offset, mark, strlen(mark)) == 0;
}

bool input_mentions(const input_t *input, const char *word)
{
    return memmem(input->head, input->head_length, word, strlen(word)) != NULL;
}

bool input_read(task_t *task, const char *path, int file, void *out, uint64_t offset, size_t count)
{
    for (size_t done = 0; done < count && task_ok(task);) {
        ssize_t got = pread(file, (char *)out + done, FLINT_MIN(count - done, MOST_BYTES_AT_ONCE),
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
