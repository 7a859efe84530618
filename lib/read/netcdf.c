/* NetCDF, classic and 4, through libnetcdf. The numbers of a NetCDF-4 variable are read as the HDF5
 * dataset that they are, where that is whole: all threads can then read at once. */
#include "config.h"

#include <limits.h>
#include <netcdf.h>

#include "base/memory.h"
#include "read/attributes.h"
#include "read/hdf5/file.h"
#include "read/library.h"

enum { LONGEST_TEXT = 1 << 12, MOST_AT_ONCE = 1 << 21, MOST_GROUP_DEPTH = 200 };

/* clang-format off */
#define SYMBOLS(X) X(nc_open) X(nc_close) X(nc_strerror) X(nc_inq) X(nc_inq_grps) \
    X(nc_inq_grpname) X(nc_inq_dim) X(nc_inq_var) X(nc_inq_varndims) X(nc_inq_att) \
    X(nc_inq_attname) X(nc_get_att_double) X(nc_get_att_text) X(nc_get_att_string) \
    X(nc_free_string) X(nc_get_vara_double)
/* clang-format on */

static const struct {
    char kind;
    size_t size;
    double fill; /* the default; a byte has no value to spare for it */
} TYPES[] = {[NC_BYTE] = {'i', 1, 0},
             [NC_UBYTE] = {'u', 1, 0},
             [NC_CHAR] = {0, 1, 0},
             [NC_SHORT] = {'i', 2, NC_FILL_SHORT},
             [NC_USHORT] = {'u', 2, NC_FILL_USHORT},
             [NC_INT] = {'i', 4, NC_FILL_INT},
             [NC_UINT] = {'u', 4, NC_FILL_UINT},
             [NC_INT64] = {'i', 8, (double)NC_FILL_INT64},
             [NC_UINT64] = {'u', 8, (double)NC_FILL_UINT64},
             [NC_FLOAT] = {'f', 4, NC_FILL_FLOAT},
             [NC_DOUBLE] = {'f', 8, NC_FILL_DOUBLE}};

typedef struct netcdf netcdf_t;

/* A variable as the library knows it. */
typedef struct {
    const netcdf_t *nc;
    int group, id;
} handle_t;

struct netcdf {
    SYMBOLS(LIBRARY_POINTER)
    int id;
    bool is_open, is_classic;
    handle_t *handle; /* of each variable */
    size_t capacity;
    struct hdf5_file *direct; /* the same file, for its numbers */
};

typedef struct {
    array_t array;
    handle_t handle;
    const file_variable_t *variable;
} netcdf_array_t;

static bool is_classic(const input_t *input)
{
    return input_has(input, 0, "CDF\1") || input_has(input, 0, "CDF\2") ||
           input_has(input, 0, "CDF\5");
}

static bool recognise(const input_t *input)
{
#ifdef HDF5_SONAME
    /* NetCDF-4 has the newer kind of object header, which spares most HDF5 files the question. Its
     * own attribute is often in the head, which spares it too. */
    const char *own = "_NCProperties";
    return is_classic(input) || (input_mentions(input, "OHDR") &&
                                 ((input_has(input, 0, "\x89HDF") && input_mentions(input, own)) ||
                                  hdf5_has_attribute(input, own)));
#else
    return is_classic(input) || input_has(input, 0, "\x89HDF\r\n");
#endif
}

static bool allow(task_t *task, const description_t *description, int status)
{
    const netcdf_t *nc = description->state;
    return status == NC_NOERR || task_fail(task, "%s is truncated or damaged\n  netCDF says: %s",
                                           description->path, nc->nc_strerror(status));
}

static size_t type_index(nc_type type)
{
    return type > 0 && (size_t)type < COUNT_OF(TYPES) ? (size_t)type : 0;
}

static bool read_variable(task_t *task, array_t *array, double *out, uint64_t first, size_t count)
{
    const file_variable_t *variable = ((netcdf_array_t *)array)->variable;
    handle_t h = ((netcdf_array_t *)array)->handle;
    size_t shape[MOST_AXES], start[MOST_AXES], extent[MOST_AXES];
    variable_shape(shape, variable);
    for (size_t done = 0, size; done < count && task_ok(task); done += size) {
        size = shape_box(start, extent, shape, variable->rank, first + done,
                         FLINT_MIN(count - done, MOST_AT_ONCE));
        library_lock();
        allow(task, variable->description,
              h.nc->nc_get_vara_double(h.group, h.id, start, extent, out + done));
        library_unlock();
    }
    return task_ok(task);
}

static array_t *open_variable(task_t *task, const file_variable_t *variable)
{
    netcdf_t *nc = variable->description->state;
#ifdef HDF5_SONAME
    const char *path = variable->description->path;
    array_t *direct = nc->is_classic
                          ? NULL
                          : hdf5_open_variable(task, &nc->direct, path, variable->name, variable);
    if (direct || !task_recover(task))
        return direct;
#else
    (void)task;
#endif
    netcdf_array_t *array = memory_array(1, sizeof *array);
    *array = (netcdf_array_t){{.read = read_variable}, nc->handle[variable->place], variable};
    return &array->array;
}

static numbers_t read_numbers(const void *owner, const char *name)
{
    const handle_t *h = owner;
    numbers_t numbers = {0};
    nc_type type;
    size_t count;
    if (h->nc->nc_inq_att(h->group, h->id, name, &type, &count) == NC_NOERR &&
        count <= MOST_MARKS &&
        h->nc->nc_get_att_double(h->group, h->id, name, numbers.value) == NC_NOERR) {
        numbers.count = count;
        numbers.is_real = TYPES[type_index(type)].kind == 'f';
    }
    return numbers;
}

static bool read_text(text_t *out, const void *owner, const char *name)
{
    const handle_t *h = owner;
    char text[LONGEST_TEXT + 1] = "", *string = NULL;
    nc_type type;
    size_t count;
    if (h->nc->nc_inq_att(h->group, h->id, name, &type, &count) != NC_NOERR)
        return false;
    if (type == NC_CHAR && count <= LONGEST_TEXT)
        h->nc->nc_get_att_text(h->group, h->id, name, text);
    if (type == NC_STRING && count == 1)
        h->nc->nc_get_att_string(h->group, h->id, name, &string);
    text_add(out, string ? string : text);
    if (string)
        h->nc->nc_free_string(1, &string);
    return true;
}

/* The variable that has the name of a dimension gives its positions. It is in the group of the
 * variable that uses it, or in one above. */
static void attach_coordinates(file_variable_t *variable)
{
    text_t name = {0};
    for (axis_t *axis = variable->axis; axis < variable->axis + variable->rank; axis++)
        for (int length = (int)(variable->leaf - variable->name); length >= 0 && !axis->coordinate;
             length--) {
            if (length > 0 && variable->name[length - 1] != '/')
                continue;
            text_truncate(&name, 0);
            text_printf(&name, "%.*s%s", length, variable->name, axis->name);
            const file_variable_t *found = description_find(variable->description, name.data);
            axis->coordinate = found ? found->name : NULL;
        }
    text_clear(&name);
}

static void add_variable(task_t *task, description_t *description, handle_t h, text_t *path)
{
    netcdf_t *nc = description->state;
    char name[NC_MAX_NAME + 1] = "";
    int rank = 0, dimension[MOST_AXES];
    nc_type type = NC_NAT;
    size_t group = path->length;
    allow(task, description, nc->nc_inq_varndims(h.group, h.id, &rank));
    rank = rank < MOST_AXES ? rank : 0;
    if (!allow(task, description,
               nc->nc_inq_var(h.group, h.id, name, &type, NULL, rank ? dimension : NULL, NULL)))
        return;
    size_t index = type_index(type), place = description->count;
    element_t element = {TYPES[index].size, (char)(rank ? TYPES[index].kind : 0), false};
    text_add(path, name);
    file_variable_t *variable =
        description_add(description, path->data, element, (size_t[MOST_AXES]){0}, rank);
    text_truncate(path, group);
    for (int a = 0; a < rank; a++) {
        allow(task, description,
              nc->nc_inq_dim(h.group, dimension[a], name, &variable->axis[a].length));
        variable->axis[a].name = description_keep(description, name);
    }
    nc->handle = memory_grow(nc->handle, &nc->capacity, place + 1, sizeof h);
    nc->handle[variable->place = place] = h;
    attributes_apply(variable, &(attributes_t){read_numbers, read_text, &h},
                     TYPES[index].fill != 0 ? &TYPES[index].fill : NULL);
}

static void add_group(task_t *task, description_t *description, int group, text_t *path, int depth)
{
    const netcdf_t *nc = description->state;
    int variables = 0, groups = 0;
    size_t length = path->length;
    if (depth > MOST_GROUP_DEPTH)
        task_fail(task, "%s has more than %d groups inside one another", description->path,
                  MOST_GROUP_DEPTH);
    allow(task, description, nc->nc_inq(group, NULL, &variables, NULL, NULL));
    for (int id = 0; id < variables && task_ok(task); id++)
        add_variable(task, description, (handle_t){nc, group, id}, path);
    nc->nc_inq_grps(group, &groups, NULL);
    int *inner = memory_array((size_t)groups + 1, sizeof *inner);
    nc->nc_inq_grps(group, NULL, inner);
    for (int k = 0; k < groups && task_ok(task); k++) {
        char name[NC_MAX_NAME + 1] = "";
        nc->nc_inq_grpname(inner[k], name);
        text_printf(path, "%s/", name);
        add_group(task, description, inner[k], path, depth + 1);
        text_truncate(path, length);
    }
    free(inner);
}

/* In the header of a classic file, a list of bytes has its count and is padded to a multiple of 4.
 */
static double list_bytes(size_t bytes, double count_bytes)
{
    return count_bytes + (double)(bytes + (4 - bytes % 4) % 4);
}

static double attributes_bytes(const netcdf_t *nc, int id, int count, double count_bytes)
{
    double bytes = 4 + count_bytes;
    for (int k = 0; k < count; k++) {
        char name[NC_MAX_NAME + 1] = "";
        nc_type type = NC_NAT;
        size_t length = 0;
        nc->nc_inq_attname(nc->id, id, k, name);
        nc->nc_inq_att(nc->id, id, name, &type, &length);
        bytes += list_bytes(strlen(name), count_bytes) + 4 +
                 list_bytes(length * TYPES[type_index(type)].size, count_bytes);
    }
    return bytes;
}

/* The library reads zeros past the end of a classic file, so its least size is added up. */
static void check_size(task_t *task, const description_t *description, const input_t *input)
{
    const netcdf_t *nc = description->state;
    double count = input->head[3] == 5 ? 8 : 4, offset = input->head[3] == 1 ? 4 : 8;
    int dimensions = 0, attributes = 0;
    nc->nc_inq(nc->id, &dimensions, NULL, &attributes, NULL);
    double bytes = 3 * (4 + count) + attributes_bytes(nc, NC_GLOBAL, attributes, count);
    for (int k = 0; k < dimensions; k++) {
        char name[NC_MAX_NAME + 1] = "";
        nc->nc_inq_dim(nc->id, k, name, NULL);
        bytes += list_bytes(strlen(name), count) + count;
    }
    for (size_t k = 0; k < description->count; k++) {
        const file_variable_t *variable = description->variable + k;
        nc->nc_inq_var(nc->id, (int)k, NULL, NULL, NULL, NULL, &attributes);
        bytes += list_bytes(strlen(variable->name), count) + (variable->rank + 2) * count + 4 +
                 offset + attributes_bytes(nc, (int)k, attributes, count) +
                 (double)variable_shape(NULL, variable) * (double)variable->element.size;
    }
    if (bytes > (double)input->size)
        task_fail(task, "%s is truncated: its header claims %.0f bytes, and it has %ju",
                  input->path, bytes, (uintmax_t)input->size);
}

static void clear(void *state)
{
    netcdf_t *nc = state;
#ifdef HDF5_SONAME
    hdf5_close(nc->direct);
#endif
    library_lock();
    if (nc->is_open)
        nc->nc_close(nc->id);
    library_unlock();
    free(nc->handle);
}

static bool open_file(task_t *task, description_t *description)
{
    static const char *const NAMES[] = {SYMBOLS(LIBRARY_NAME) NULL};
    netcdf_t *nc = description->state;
    /* The library would fetch a path that looks like a URL. */
    char path[PATH_MAX] = "";
    if (!realpath(description->path, path))
        return task_fail(task, "%s cannot be opened", description->path);
    if (!library_load(task, nc, NETCDF_SONAME, NAMES, description->path))
        return false;
#ifdef HDF5_SONAME
    if (!nc->is_classic)
        hdf5_silence();
#endif
    library_lock();
    nc->is_open = allow(task, description, nc->nc_open(path, NC_NOWRITE, &nc->id));
    library_unlock();
    return nc->is_open;
}

static void describe(task_t *task, description_t *description, const input_t *input)
{
    netcdf_t *nc = description->state = memory_array(1, sizeof *nc);
    nc->is_classic = is_classic(input);
    if (!open_file(task, description)) {
#ifdef HDF5_SONAME
        /* A running simulation locks its file, and only HDF5 can be told to ignore that. */
        if (!nc->is_classic && task_recover(task)) {
            free(nc);
            READER_HDF5.describe(task, description, input);
        }
#endif
        return;
    }
    description->open = open_variable;
    description->clear = clear;
    text_add(&description->format, nc->is_classic ? "NetCDF" : "NetCDF-4");
    text_t path = {0};
    library_lock();
    add_group(task, description, nc->id, &path, 0);
    if (nc->is_classic && task_ok(task))
        check_size(task, description, input);
    library_unlock();
    for (size_t k = 0; k < description->count && task_ok(task); k++)
        attach_coordinates(description->variable + k);
    text_clear(&path);
}

const reader_t READER_NETCDF = {recognise, describe};
