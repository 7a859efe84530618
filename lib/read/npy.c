/* NumPy's .npy: a mark, a version, the length of a header, and the header, which is a Python
 * dictionary of descr, fortran_order and shape. The numbers follow. */
#include "config.h"

#include <ctype.h>
#include <inttypes.h>

#include "base/memory.h"
#include "read/shape.h"
#include "read/stored.h"

static const char MARK[] = "\x93NUMPY";

enum { VERSION_AT = 6, LENGTH_AT = 8, LONGEST_HEADER = 1 << 20, LONGEST_DTYPE = 15 };

static bool recognise(const input_t *input)
{
    return input_has(input, 0, MARK);
}

static bool take(const char **at, const char *word)
{
    *at += strspn(*at, " \t\r\n");
    if (strncmp(*at, word, strlen(word)) != 0)
        return false;
    *at += strlen(word);
    return true;
}

static bool take_string(const char **at, char out[LONGEST_DTYPE + 1])
{
    if (!take(at, "'") && !take(at, "\""))
        return false;
    char quote = (*at)[-1];
    size_t length = 0;
    while (length < LONGEST_DTYPE && **at != quote && isgraph((unsigned char)**at))
        out[length++] = *(*at)++;
    out[length] = '\0';
    return **at == quote && *(*at)++;
}

static bool take_shape(const char **at, array_t *array)
{
    if (!take(at, "("))
        return false;
    for (array->rank = 0; !take(at, ")"); array->rank++) {
        if (array->rank == MOST_AXES || !isdigit((unsigned char)**at))
            return false;
        char *end;
        uint64_t side = strtoull(*at, &end, 10);
        array->shape[array->rank] = side < SIZE_MAX ? side : SIZE_MAX;
        *at = end + (*end == 'L'); /* Python 2 marked long integers. */
        if (!take(at, ",") && **at != ')')
            return false;
    }
    return true;
}

/* Stops at a structured dtype, which it gives as "V". */
static bool take_dictionary(const char **at, array_t *array, char dtype[LONGEST_DTYPE + 1])
{
    bool has_dtype = false, has_order = false, has_shape = false;
    if (!take(at, "{"))
        return false;
    while (!take(at, "}")) {
        char key[LONGEST_DTYPE + 1];
        bool valid = false;
        if (!take_string(at, key) || !take(at, ":"))
            return false;
        if (strcmp(key, "descr") == 0 && take(at, "[")) {
            memcpy(dtype, "V", sizeof "V");
            return true;
        }
        if (strcmp(key, "descr") == 0) {
            valid = has_dtype = take_string(at, dtype);
        } else if (strcmp(key, "shape") == 0) {
            valid = has_shape = take_shape(at, array);
        } else if (strcmp(key, "fortran_order") == 0) {
            array->column_major = take(at, "True");
            valid = has_order = array->column_major || take(at, "False");
        }
        if (!valid || (!take(at, ",") && **at != '}'))
            return false;
    }
    return has_dtype && has_order && has_shape;
}

static void refuse_dtype(task_t *task, const char *path, const char *dtype)
{
    switch (dtype[strspn(dtype, "<>|=")]) {
    case 'O':
        task_fail(task, "%s holds pickled Python objects\nsave one array of floats instead", path);
        break;
    case 'c':
        task_fail(task, "%s holds complex numbers\nsave the field in real space", path);
        break;
    case 'V':
        task_fail(task,
                  "%s holds a structured array\nsave a plain one, from "
                  "numpy.lib.recfunctions.structured_to_unstructured",
                  path);
        break;
    default:
        task_fail(task, "%s has the dtype '%s'\nsave it with .astype(float)", path, dtype);
    }
}

/* Returns where the numbers start. */
static uint64_t read_header(task_t *task, stored_t *stored, const input_t *input)
{
    int version = input->head_length > VERSION_AT ? (unsigned char)input->head[VERSION_AT] : 1;
    if (version < 1 || version > 3)
        return task_fail(task, "%s is of .npy version %d, not 1, 2 or 3", input->path, version);
    size_t start = LENGTH_AT + (version == 1 ? 2 : 4), length = 0;
    if (input->head_length >= start)
        length = element_bits(input->head + LENGTH_AT, start - LENGTH_AT, false);
    if (start + length > input->size)
        return task_fail(task, "%s is truncated: it ends at byte %" PRIu64 ", inside its header",
                         input->path, input->size);
    if (length > LONGEST_HEADER)
        return task_fail(task, "%s is damaged: its header claims %zu bytes", input->path, length);
    char *header = memory_array(length + 1, 1), dtype[LONGEST_DTYPE + 1] = "";
    const char *at = header;
    stored_read_file(task, input->path, input->file, header, start, length);
    if (!take_dictionary(&at, &stored->array, dtype))
        task_fail(task, "%s: the .npy header is not understood at byte %zu", input->path,
                  start + (size_t)(at - header));
    else if (!element_parse(&stored->element, dtype))
        refuse_dtype(task, input->path, dtype);
    free(header);
    return start + length;
}

static void check_end(task_t *task, const input_t *input, uint64_t end)
{
    char next[sizeof MARK] = "";
    if (end > input->size)
        task_fail(task, "%s is truncated: its header claims %" PRIu64 " bytes, and it has %" PRIu64,
                  input->path, end, input->size);
    else if (input->size - end > strlen(MARK))
        stored_read_file(task, input->path, input->file, next, end, strlen(MARK));
    if (strcmp(next, MARK) == 0)
        task_fail(task,
                  "%s holds several arrays: another starts at byte %" PRIu64
                  "\nsave each in its own file, or join them with numpy.stack",
                  input->path, end);
    else if (end < input->size)
        task_fail(task, "%s goes on after its array, from byte %" PRIu64 " to %" PRIu64,
                  input->path, end, input->size);
}

static array_t *open_npy(task_t *task, const input_t *input)
{
    stored_t *stored = stored_new(task, input);
    array_t *array = &stored->array;
    uint64_t start = read_header(task, stored, input);
    for (int low = 0, high = array->rank - 1; array->column_major && low < high; low++, high--) {
        size_t side = array->shape[low];
        array->shape[low] = array->shape[high];
        array->shape[high] = side;
    }
    if (shape_settle(task, array, input)) {
        uint64_t bytes = shape_count(array->shape, array->rank) * stored->element.size;
        check_end(task, input, start + bytes);
        stored_add(stored, (run_t){start, bytes, bytes, 1});
        text_add(&array->description, array->column_major ? "NumPy in Fortran order, " : "NumPy, ");
        element_describe(&array->description, stored->element);
    }
    return array_checked(task, array);
}

const reader_t READER_NPY = {recognise, open_npy};
