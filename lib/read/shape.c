#include "config.h"

#include "read/shape.h"

uint64_t shape_count(const size_t *shape, int rank)
{
    uint64_t count = 1;
    for (int k = 0; k < rank; k++)
        if (__builtin_mul_overflow(count, shape[k], &count) || count > SHAPE_TOO_MANY)
            count = SHAPE_TOO_MANY;
    return count;
}

void shape_describe(text_t *out, const size_t *shape, int rank)
{
    text_add_char(out, '[');
    for (int k = 0; k < rank; k++)
        text_printf(out, "%s%zu", k ? "," : "", shape[k]);
    text_add_char(out, ']');
}

/* The option may split axes but not regroup them, which would mix components with points. An axis
 * of components that it leaves out stays. */
static bool split_axes(array_t *array, const load_options_t *options)
{
    size_t shape[MOST_AXES];
    int rank = 0, used = 0;
    for (int k = 0; k < array->rank; k++) {
        int end = used;
        while (end < options->rank &&
               shape_count(options->shape + used, end - used) < array->shape[k])
            end++;
        bool splits =
            end > used && shape_count(options->shape + used, end - used) == array->shape[k];
        if (rank + (splits ? end - used : 1) > MOST_AXES)
            return false;
        if (!splits)
            shape[rank++] = array->shape[k];
        while (splits && used < end)
            shape[rank++] = options->shape[used++];
    }
    /* Columns come first in column-major order, though their user lists them last. */
    bool repeats_columns = array->column_major && used == options->rank - 1 &&
                           rank == options->rank && options->shape[used] == shape[0];
    if (used < options->rank && !repeats_columns)
        return false;
    array->rank = rank;
    memcpy(array->shape, shape, (size_t)rank * sizeof *shape);
    return true;
}

bool shape_settle(task_t *task, array_t *array, const input_t *input)
{
    uint64_t count = shape_count(array->shape, array->rank);
    const char *fault = NULL;
    if (!task_ok(task))
        return false;
    if (count == 0)
        fault = "which holds no numbers";
    else if (count == SHAPE_TOO_MANY)
        fault = "which is more than any file holds";
    else if (input->options->rank && !split_axes(array, input->options))
        fault = "from slowest to fastest, and the option shape does not fit it";
    if (fault) {
        text_t shape = {0};
        shape_describe(&shape, array->shape, array->rank);
        task_fail(task, "%s has the shape %s, %s", input->path, text_string(&shape), fault);
        text_clear(&shape);
    }
    return !fault;
}
