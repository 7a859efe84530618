/* Elements are gathered a few hundred at a time into a buffer, unless they are contiguous, and are
 * then converted as those of a file are. An array that the host reads itself is asked for boxes. */
#include "config.h"

#include "api/strided.h"

#include "base/memory.h"

enum { MOST_IN_BOX = 1 << 20, GATHERED = 512 };

typedef struct {
    array_t array;
    const vgm_array *host;
    const char *path;
    element_t element;

    /* Neighbouring axes are joined where one continues the other. */
    int rank;
    size_t shape[MOST_AXES];
    ptrdiff_t stride[MOST_AXES];
} strided_t;

bool strided_parse_type(element_t *element, const char *name)
{
    char wide[8];
    snprintf(wide, sizeof wide, "f%zu", sizeof(long double));
    *element = (element_t){sizeof(long double), 'f', *name == '>'};
    return element_parse(element, name) || (*name && strcmp(name + 1, wide) == 0);
}

static void convert(double *out, const char *bytes, size_t count, element_t element)
{
    if (element.size <= sizeof(double)) {
        element_convert(out, bytes, count, element);
        return;
    }
    bool swap = element.big_endian != element_native('f', 0).big_endian;
    for (size_t k = 0; k < count; k++, bytes += element.size) {
        union {
            char byte[sizeof(long double)];
            long double value;
        } number;
        for (size_t b = 0; b < sizeof number; b++)
            number.byte[b] = bytes[swap ? sizeof number - 1 - b : b];
        out[k] = (double)number.value;
    }
}

/* Copies the elements from `first` on into `out`. With a constant size, each is a single move. */
static inline void gather(char *out, const strided_t *strided, uint64_t first, size_t count,
                          size_t size)
{
    const size_t *shape = strided->shape;
    const ptrdiff_t *stride = strided->stride;
    int last = strided->rank - 1;
    size_t index[MOST_AXES];
    ptrdiff_t offset = 0;
    for (int a = last; a >= 0; first /= shape[a--]) {
        index[a] = first % shape[a];
        offset += (ptrdiff_t)index[a] * stride[a];
    }
    for (size_t k = 0; k < count; k++) {
        memcpy(out + k * size, (const char *)strided->host->start + offset, size);
        int a = last;
        for (; ++index[a] == shape[a] && a > 0; index[a--] = 0)
            offset -= (ptrdiff_t)(shape[a] - 1) * stride[a];
        offset += stride[a];
    }
}

static bool read_strided(task_t *task, array_t *array, double *out, uint64_t first, size_t count)
{
    const strided_t *strided = (const strided_t *)array;
    size_t size = strided->element.size;
    bool is_contiguous = strided->rank == 1 && *strided->stride == (ptrdiff_t)size;
    char buffer[GATHERED * sizeof(long double)];
    for (size_t done = 0, part; done < count && task_ok(task); done += part) {
        const char *bytes = buffer;
        part = FLINT_MIN(count - done, GATHERED);
        if (is_contiguous)
            bytes = (const char *)strided->host->start + (first + done) * size;
        else if (size == sizeof(double))
            gather(buffer, strided, first + done, part, sizeof(double));
        else if (size == sizeof(float))
            gather(buffer, strided, first + done, part, sizeof(float));
        else
            gather(buffer, strided, first + done, part, size);
        convert(out + done, bytes, part, strided->element);
    }
    return task_ok(task);
}

static bool read_by_host(task_t *task, array_t *array, double *out, uint64_t first, size_t count)
{
    const strided_t *strided = (const strided_t *)array;
    const vgm_array *host = strided->host;
    size_t corner[MOST_AXES], sides[MOST_AXES];
    for (size_t done = 0, part; done < count && task_ok(task); done += part) {
        part = shape_box(corner, sides, host->shape, host->rank, first + done,
                         FLINT_MIN(count - done, MOST_IN_BOX));
        if (host->read(host->data, corner, sides, out + done) != 0)
            task_fail(task, "%s: the array %s%scannot be read", strided->path, host->name,
                      *host->name ? " " : "");
    }
    return task_ok(task);
}

static void add_axis(strided_t *strided, size_t length, ptrdiff_t stride)
{
    int last = strided->rank - 1;
    if (strided->shape[last] != 1 && strided->stride[last] != (ptrdiff_t)length * stride)
        strided->shape[last = strided->rank++] = 1;
    strided->shape[last] *= length;
    strided->stride[last] = stride;
}

array_t *strided_open(const vgm_array *host, element_t element, const char *path)
{
    strided_t *strided = memory_array(1, sizeof *strided);
    *strided = (strided_t){
        {.read = host->start ? read_strided : read_by_host}, host, path, element, 1, .shape = {1}};
    for (int a = 0; a < host->rank && host->start; a++)
        if (host->shape[a] != 1)
            add_axis(strided, host->shape[a], host->strides[a]);
    return &strided->array;
}
