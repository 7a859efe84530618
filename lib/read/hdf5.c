/* HDF5 files, which NetCDF-4 and MATLAB 7.3 files also are. */
#include "config.h"

#include "read/hdf5_api.h"

/* H5F_ACC_RDONLY, whose macro calls the library by name. */
enum { READ_ONLY = 0, SMALLEST_USER_BLOCK = 512 };

typedef struct {
    catalog_t catalog;
    task_t *task;
    hdf5_t h5;
    hid_t file;
} hdf5_catalog_t;

static bool recognise(const input_t *input)
{
    for (size_t at = 0; at < input->head_length; at = at ? 2 * at : SMALLEST_USER_BLOCK)
        if (input_has(input, at, "\x89HDF\r\n\x1A\n"))
            return true;
    return input_has(input, 0, "MATLAB 7.3");
}

static entry_kind_t kind_of(const hdf5_t *h5, hid_t type)
{
    switch (h5->H5Tget_class(type)) {
    case H5T_INTEGER:
        return ENTRY_INTEGER;
    case H5T_FLOAT:
        return ENTRY_REAL;
    case H5T_COMPOUND:
        return h5->H5Tget_nmembers(type) == 2 && h5->H5Tget_member_index(type, "r") >= 0 &&
                       h5->H5Tget_member_index(type, "i") >= 0
                   ? ENTRY_COMPLEX
                   : ENTRY_OTHER;
    default:
        return ENTRY_OTHER;
    }
}

static entry_t describe(const hdf5_t *h5, hid_t dataset)
{
    hid_t type = h5->H5Dget_type(dataset), space = h5->H5Dget_space(dataset);
    int rank = h5->H5Sget_simple_extent_ndims(space);
    hsize_t side[MOST_AXES];
    entry_t entry = {0};
    if (rank > 0 && rank < MOST_AXES && h5->H5Sget_simple_extent_dims(space, side, NULL) == rank)
        entry = (entry_t){.kind = kind_of(h5, type), .rank = rank};
    for (int k = 0; k < entry.rank; k++)
        entry.shape[k] = side[k];
    hdf5_release(h5, space);
    hdf5_release(h5, type);
    return entry;
}

static bool is_asked_for(const load_options_t *options, const char *name)
{
    for (int k = 0; k < options->datasets; k++)
        if (strcmp(options->dataset[k] + strspn(options->dataset[k], "/"), name) == 0)
            return true;
    return false;
}

/* Soft and external links are followed only on request, and MATLAB's own groups never. */
static herr_t visit(hid_t root, const char *name, const H5L_info_t *link, void *data)
{
    hdf5_catalog_t *c = data;
    const input_t *input = c->catalog.input;
    if ((link->type != H5L_TYPE_HARD && !is_asked_for(input->options, name)) ||
        (c->catalog.column_major && *name == '#'))
        return 0;
    hid_t object = c->h5.H5Oopen(root, name, H5P_DEFAULT);
    if (object < 0)
        hdf5_fail(c->task, &c->h5, input->path, name);
    else if (c->h5.H5Iget_type(object) == H5I_DATASET)
        catalog_add(&c->catalog, name, describe(&c->h5, object));
    hdf5_release(&c->h5, object);
    return !task_ok(c->task);
}

static array_t *open_entry(task_t *task, catalog_t *catalog, const entry_t *entry)
{
    const hdf5_catalog_t *c = (const hdf5_catalog_t *)catalog;
    hdf5_enter(&c->h5);
    array_t *array = hdf5_dataset_open(task, &c->h5, c->file, catalog->input, entry);
    library_unlock();
    return array_checked(task, array);
}

static array_t *open_hdf5(task_t *task, const input_t *input)
{
    bool matlab = input_has(input, 0, "MATLAB");
    hdf5_catalog_t c = {.catalog = {.input = input,
                                    .format = matlab ? "MATLAB 7.3" : "HDF5",
                                    .column_major = matlab,
                                    .open = open_entry},
                        .task = task};
    const hdf5_t *h5 = &c.h5;
    if (!hdf5_load(task, &c.h5, input->path))
        return NULL;
    hdf5_enter(h5);
    hid_t access = h5->H5Pcreate(*h5->H5P_CLS_FILE_ACCESS_ID_g);
#ifdef HDF5_IS_RECENT
    /* Many clusters' file systems have no locks, and a running simulation holds one. */
    h5->H5Pset_file_locking(access, false, true);
#endif
    c.file = h5->H5Fopen(input->path, READ_ONLY, access);
    if (c.file < 0 || h5->H5Lvisit(c.file, H5_INDEX_NAME, H5_ITER_INC, visit, &c) < 0)
        hdf5_fail(task, h5, input->path, "");
    hdf5_release(h5, access);
    library_unlock();

    array_t *array = catalog_finish(task, &c.catalog);

    /* The file stays open for as long as one of its datasets is. */
    hdf5_enter(h5);
    hdf5_release(h5, c.file);
    library_unlock();
    return array;
}

const reader_t READER_HDF5 = {recognise, open_hdf5};
