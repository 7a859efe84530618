/* A file of nothing but numbers, from the option `offset` to its end. */
#include "config.h"

#include <inttypes.h>

#include "read/bare.h"

static bool recognise(const input_t *input)
{
    (void)input;
    return true;
}

static array_t *open_raw(task_t *task, const input_t *input)
{
    uint64_t offset = input->options->offset, bytes = input->size - offset;
    if (offset >= input->size) {
        task_fail(task, "%s has %" PRIu64 " bytes, so nothing follows offset=%" PRIu64, input->path,
                  input->size, offset);
        return NULL;
    }
    stored_t *stored = stored_new(task, input);
    stored_add(stored, (run_t){offset, bytes, bytes, 1});
    text_add(&stored->array.description, "raw binary");
    if (offset)
        text_printf(&stored->array.description, " from byte %" PRIu64, offset);
    bare_settle(task, stored, input, false);
    return array_checked(task, &stored->array);
}

const reader_t READER_RAW = {recognise, open_raw};
