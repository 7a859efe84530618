#include "config.h"

#include "read/array.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "read/stored.h"

/* The first that recognises a file reads it, so those with the surest marks come first. */
static const reader_t *const READERS[] = {
    &READER_NPY,
#ifdef HDF5_SONAME
    &READER_HDF5,
#endif
#ifdef MATIO_SONAME
    &READER_MATLAB,
#endif
    &READER_FOREIGN, &READER_OPENFOAM, &READER_TABLE, &READER_FORTRAN,
};

bool input_has(const input_t *input, size_t offset, const char *mark)
{
    return offset + strlen(mark) <= input->head_length &&
           memcmp(input->head + offset, mark, strlen(mark)) == 0;
}

static bool read_head(task_t *task, input_t *input, char *head)
{
    struct stat status;
    const char *path = input->path;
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
    input->head_length = input->size < HEAD_BYTES ? input->size : HEAD_BYTES;
    return stored_read_file(task, path, input->file, head, 0, input->head_length);
}

static array_t *open_input(task_t *task, const input_t *input)
{
    for (size_t k = 0; k < COUNT_OF(READERS); k++)
        if (READERS[k]->recognise(input))
            return READERS[k]->open(task, input);
    return READER_RAW.open(task, input);
}

array_t *array_open(task_t *task, const char *path, size_t snapshot, const load_options_t *options)
{
    char head[HEAD_BYTES + 1] = {0};
    input_t input = {.path = path, .head = head, .snapshot = snapshot, .options = options};
    /* Without O_NONBLOCK, opening a pipe would wait for its writer. */
    input.file = open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    array_t *array = read_head(task, &input, head) ? open_input(task, &input) : NULL;
    if (input.file >= 0)
        close(input.file);
    if (array && snapshot > 0 && snapshot >= array->snapshots)
        task_fail(task, "%s has no snapshot %zu", path, snapshot + 1);
    return array_checked(task, array);
}

array_t *array_checked(task_t *task, array_t *array)
{
    if (task_ok(task))
        return array;
    array_close(array);
    return NULL;
}

void array_close(array_t *array)
{
    if (!array)
        return;
    if (array->clear)
        array->clear(array);
    text_clear(&array->description);
    free(array);
}
