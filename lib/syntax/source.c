#include "config.h"

#include "syntax/source.h"

#include <errno.h>

#include "base/encoding.h"
#include "base/memory.h"

enum { READ_BYTES = 1 << 16 };

/* A span holds 32-bit offsets. */
static bool allow_length(task_t *task, size_t length, const char *name)
{
    return length < UINT32_MAX ||
           task_fail(task, "%s is too large: a script must be smaller than 4 GiB", name);
}

/* Takes over the bytes, also after a failure. */
static source_t *adopt(task_t *task, const char *name, text_t *bytes)
{
    if (!task_ok(task) || !encoding_decode(task, bytes, name) ||
        !allow_length(task, bytes->length, name)) {
        text_clear(bytes);
        return NULL;
    }
    /* Even an empty source has its closing NUL. */
    text_room(bytes, 1);
    text_truncate(bytes, bytes->length);
    source_t *source = memory_array(1, sizeof *source);
    *source = (source_t){1, memory_string(name, strlen(name)), false, *bytes};
    return source;
}

source_t *source_new(task_t *task, const char *name, const char *bytes, size_t length)
{
    text_t copy = {0};
    if (length > 0 && allow_length(task, length, name) && task_reserve(task, (double)length, name))
        text_add_bytes(&copy, bytes, length);
    return adopt(task, name, &copy);
}

static void fail_to_read(task_t *task, const char *name)
{
    task_fail(task, "cannot read '%s': %s", name,
              errno == EISDIR ? "it is a directory" : strerror(errno));
}

static void read_all(task_t *task, text_t *out, FILE *file, const char *name)
{
    while (!feof(file) && task_ok(task) && allow_length(task, out->length, name)) {
        bool grows = out->length + READ_BYTES >= out->capacity;
        if (grows && !task_reserve(task, (double)out->capacity + READ_BYTES, name))
            return;
        size_t count = fread(text_room(out, READ_BYTES), 1, READ_BYTES, file);
        text_truncate(out, out->length + count);
        if (ferror(file) && errno != EINTR)
            fail_to_read(task, name);
        else if (ferror(file))
            clearerr(file);
    }
}

source_t *source_read(task_t *task, const char *path)
{
    bool is_file = strcmp(path, "-") != 0;
    const char *name = is_file ? path : "<stdin>";
    FILE *file = is_file ? fopen(path, "rb") : stdin;
    if (!file) {
        fail_to_read(task, name);
        return NULL;
    }
    text_t bytes = {0};
    read_all(task, &bytes, file, name);
    if (is_file)
        fclose(file);
    else
        clearerr(file);
    source_t *source = adopt(task, name, &bytes);
    if (source)
        source->is_file = is_file;
    return source;
}

source_t *source_share(source_t *source)
{
    source->references++;
    return source;
}

void source_release(source_t *source)
{
    if (!source || --source->references > 0)
        return;
    text_clear(&source->text);
    free(source->name);
    free(source);
}
