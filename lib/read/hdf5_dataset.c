/* One dataset. Plain floats in one piece are read past the library, and so by all threads at once.
 */
#include "config.h"

#include <math.h>

#include "base/memory.h"
#include "read/hdf5_api.h"
#include "read/shape.h"
#include "read/stored.h"

enum { MOST_AT_ONCE = 1 << 21, CACHE_SLOTS = 65521, LAYERS_PER_THREAD = 2 };

static const double CACHE_SHARE_OF_MEMORY = 1.0 / 12;

typedef struct {
    array_t array;
    hdf5_t h5;
    char *path;
    entry_t entry;
    hid_t id, space, pair; /* the last is the type in memory of a complex number, or 0 */

    /* Stands in for the cache until that starts to fill, so that work space leaves room for it. */
    void *claim;
} hdf5_array_t;

/* Reads the largest box that starts a range of elements, and returns its size. */
static size_t read_box(task_t *task, hdf5_array_t *d, double *out, uint64_t first, size_t count)
{
    const hdf5_t *h5 = &d->h5;
    hsize_t start[MOST_AXES], extent[MOST_AXES];
    size_t size = 1;
    bool whole = true;
    for (int k = d->entry.rank - 1; k >= 0; k--) {
        size_t side = d->entry.shape[k];
        start[k] = first % side;
        first /= side;
        extent[k] = !whole ? 1 : side - start[k] < count ? side - start[k] : count;
        count /= side;
        whole = whole && extent[k] == side;
        size *= extent[k];
    }
    hdf5_enter(h5);
    free(d->claim);
    d->claim = NULL;
    /* With the same shape in memory, the library copies rows rather than single numbers. */
    hid_t memory = h5->H5Screate_simple(d->entry.rank, extent, NULL);
    if (h5->H5Sselect_hyperslab(d->space, H5S_SELECT_SET, start, NULL, extent, NULL) < 0 ||
        h5->H5Dread(d->id, d->pair ? d->pair : *h5->H5T_NATIVE_DOUBLE_g, memory, d->space,
                    H5P_DEFAULT, out) < 0)
        hdf5_fail(task, h5, d->path, d->entry.name);
    hdf5_release(h5, memory);
    library_unlock();
    return size;
}

static bool read_dataset(task_t *task, array_t *array, double *out, uint64_t first, size_t count)
{
    hdf5_array_t *d = (hdf5_array_t *)array;
    size_t width = d->pair ? 2 : 1;
    for (size_t done = 0; done < count && task_ok(task);) {
        uint64_t at = first + done;
        size_t left = count - done < MOST_AT_ONCE ? count - done : MOST_AT_ONCE;
        if (at % width || left < width) {
            double pair[2] = {0, 0};
            read_box(task, d, pair, at / width, 1);
            out[done++] = pair[at % width];
        } else {
            done += width * read_box(task, d, out + done, at / width, left / width);
        }
    }
    return task_ok(task);
}

static void clear_dataset(array_t *array)
{
    hdf5_array_t *d = (hdf5_array_t *)array;
    hdf5_enter(&d->h5);
    hdf5_release(&d->h5, d->pair);
    hdf5_release(&d->h5, d->space);
    hdf5_release(&d->h5, d->id);
    library_unlock();
    free(d->claim);
    free(d->path);
    free(d->entry.name);
}

static void check_filters(task_t *task, const hdf5_t *h5, hid_t creation, const char *path,
                          const char *name)
{
    for (int k = 0; k < h5->H5Pget_nfilters(creation); k++) {
        char filter[32] = "";
        H5Z_filter_t id = h5->H5Pget_filter2(creation, (unsigned)k, NULL, NULL, NULL, sizeof filter,
                                             filter, NULL);
        if (h5->H5Zfilter_avail(id) <= 0)
            task_fail(task,
                      "%s: %s is compressed with the filter %d (%s), which this HDF5 lacks\n"
                      "save it with gzip compression, or set HDF5_PLUGIN_PATH",
                      path, name, id, filter);
    }
}

/* The library would fill in what a run that stopped early left out. */
static bool is_written(const hdf5_t *h5, hid_t id, hid_t creation, const entry_t *entry)
{
#ifdef HDF5_IS_RECENT
    hsize_t chunk[MOST_AXES], written = 0;
    if (h5->H5Pget_chunk(creation, MOST_AXES, chunk) == entry->rank) {
        size_t along[MOST_AXES];
        for (int k = 0; k < entry->rank; k++)
            along[k] = chunk[k] ? (entry->shape[k] - 1) / chunk[k] + 1 : SIZE_MAX;
        hid_t space = h5->H5Dget_space(id);
        h5->H5Dget_num_chunks(id, space, &written);
        hdf5_release(h5, space);
        return written >= shape_count(along, entry->rank);
    }
#else
    (void)entry;
#endif
    return h5->H5Pget_layout(creation) == H5D_VIRTUAL || h5->H5Dget_storage_size(id) > 0;
}

/* Reading in order crosses a whole layer of chunks again and again, so the cache must hold it. */
static double layer_of_chunks(const hdf5_t *h5, hid_t creation, const entry_t *entry)
{
    hsize_t chunk[MOST_AXES];
    if (h5->H5Pget_chunk(creation, MOST_AXES, chunk) != entry->rank)
        return 0;
    double elements = 1;
    bool crossed = false;
    for (int k = 0; k < entry->rank; k++) {
        double side = (double)entry->shape[k], step = fmax(1, (double)chunk[k]);
        bool is_long = side > MOST_COMPONENTS;
        elements *= is_long && !crossed ? step : step * ceil(side / step);
        crossed |= is_long;
    }
    return elements;
}

static array_t *open_through_library(task_t *task, const hdf5_t *h5, hid_t file,
                                     const input_t *input, const entry_t *entry, double layer)
{
    hdf5_array_t *d = memory_array(1, sizeof *d);
    d->array = (array_t){.read = read_dataset, .clear = clear_dataset};
    d->h5 = *h5;
    d->path = memory_string(input->path, strlen(input->path));
    d->entry = *entry;
    d->entry.name = memory_string(entry->name, strlen(entry->name));
    hid_t access = h5->H5Pcreate(*h5->H5P_CLS_DATASET_ACCESS_ID_g);
    double cache = fmin(LAYERS_PER_THREAD * task->threads * layer,
                        fmax(layer, CACHE_SHARE_OF_MEMORY * task->memory));
    if (task_reserve(task, cache, input->path)) {
        h5->H5Pset_chunk_cache(access, CACHE_SLOTS, (size_t)cache, 0);
        d->claim = memory_resize(NULL, (size_t)cache);
    }
    d->id = h5->H5Dopen2(file, entry->name, access);
    d->space = h5->H5Dget_space(d->id);
    hdf5_release(h5, access);
    if (entry->kind == ENTRY_COMPLEX) {
        d->pair = h5->H5Tcreate(H5T_COMPOUND, 2 * sizeof(double));
        h5->H5Tinsert(d->pair, "r", 0, *h5->H5T_NATIVE_DOUBLE_g);
        h5->H5Tinsert(d->pair, "i", sizeof(double), *h5->H5T_NATIVE_DOUBLE_g);
    }
    return &d->array;
}

/* Returns NULL if the dataset is not such. A link may have led to another file. */
static array_t *open_plain(task_t *task, const hdf5_t *h5, hid_t id, hid_t type,
                           const input_t *input, const entry_t *entry)
{
    bool big_endian = h5->H5Tequal(type, *h5->H5T_IEEE_F32BE_g) > 0 ||
                      h5->H5Tequal(type, *h5->H5T_IEEE_F64BE_g) > 0;
    if (!big_endian && h5->H5Tequal(type, *h5->H5T_IEEE_F32LE_g) <= 0 &&
        h5->H5Tequal(type, *h5->H5T_IEEE_F64LE_g) <= 0)
        return NULL;
    char home[4096] = "";
    haddr_t offset = h5->H5Dget_offset(id);
    h5->H5Fget_name(id, home, sizeof home);
    if (offset == HADDR_UNDEF || strcmp(home, input->path) != 0)
        return NULL;
    stored_t *stored = stored_new(task, input);
    stored->element = (element_t){h5->H5Tget_size(type), 'f', big_endian};
    uint64_t bytes = shape_count(entry->shape, entry->rank) * stored->element.size;
    if (bytes > h5->H5Dget_storage_size(id) || offset > input->size || bytes > input->size - offset)
        task_fail(task, "%s is truncated or damaged: %s claims more than the file holds",
                  input->path, entry->name);
    stored_add(stored, (run_t){offset, bytes, bytes, 1});
    return &stored->array;
}

array_t *hdf5_dataset_open(task_t *task, const hdf5_t *h5, hid_t file, const input_t *input,
                           const entry_t *entry)
{
    hid_t id = h5->H5Dopen2(file, entry->name, H5P_DEFAULT);
    if (id < 0) {
        hdf5_fail(task, h5, input->path, entry->name);
        return NULL;
    }
    hid_t type = h5->H5Dget_type(id), creation = h5->H5Dget_create_plist(id);
    size_t size = h5->H5Tget_size(type);
    double layer = layer_of_chunks(h5, creation, entry) * (double)size;
    check_filters(task, h5, creation, input->path, entry->name);
    if (!is_written(h5, id, creation, entry))
        task_fail(task, "%s: some or all of the dataset %s was never written", input->path,
                  entry->name);
    array_t *array = open_plain(task, h5, id, type, input, entry);
    hdf5_release(h5, creation);
    hdf5_release(h5, type);
    /* The size of the cache counts only when a dataset is not open already. */
    hdf5_release(h5, id);
    if (!array)
        array = open_through_library(task, h5, file, input, entry, layer);
    static const char *const KINDS[] = {"", "int", "float", "complex"};
    text_printf(&array->description, "%s%zu", KINDS[entry->kind], 8 * size);
    return array;
}
