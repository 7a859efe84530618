/* HDF5 files, which MATLAB 7.3 files also are. Each dataset is a variable. */
#include "config.h"

#include "read/hdf5/file.h"

#include "base/file.h"
#include "base/memory.h"
#include "read/hdf5/dataset.h"
#include "read/hdf5/metadata.h"
#include "read/names.h"

enum { SMALLEST_USER_BLOCK = 512 };

typedef struct hdf5_file {
    hdf5_t h5;
    hid_t id;
} file_t;

typedef struct {
    task_t *task;
    description_t *description;
    const hdf5_t *h5;
    bool matlab;
    scales_t scales;
    const char *link; /* to the group that is being listed, or NULL */
} listing_t;

static bool recognise(const input_t *input)
{
    for (size_t at = 0; at < input->head_length; at = at ? 2 * at : SMALLEST_USER_BLOCK)
        if (input_has(input, at, "\x89HDF\r\n\x1A\n"))
            return true;
    return input_has(input, 0, "MATLAB 7.3");
}

static bool open_file(task_t *task, file_t *file, const char *path)
{
    *file = (file_t){0};
    if (!hdf5_load(task, &file->h5, path))
        return false;
    hdf5_enter(&file->h5);
    file->id = hdf5_open_file(task, &file->h5, path);
    library_unlock();
    return task_ok(task);
}

/* The file stays open for as long as one of its datasets is. */
static void close_file(void *state)
{
    const file_t *file = state;
    if (file->id <= 0)
        return;
    hdf5_enter(&file->h5);
    hdf5_release(&file->h5, file->id);
    library_unlock();
}

static array_t *open_dataset(task_t *task, const file_t *file, const char *path, const char *name,
                             const file_variable_t *variable)
{
    hdf5_enter(&file->h5);
    array_t *array = hdf5_dataset_open(task, &file->h5, file->id, path, name, variable);
    library_unlock();
    return array_checked(task, array);
}

static array_t *open_variable(task_t *task, const file_variable_t *variable)
{
    const description_t *description = variable->description;
    return open_dataset(task, description->state, description->path, variable->name, variable);
}

static bool is_asked_for(const load_options_t *options, const char *name)
{
    for (int k = 0; k < options->datasets; k++)
        if (strcmp(options->dataset[k] + strspn(options->dataset[k], "/"), name) == 0)
            return true;
    return false;
}

static void add_dataset(listing_t *listing, hid_t dataset, const char *name, bool linked)
{
    extent_t extent = hdf5_extent(listing->h5, dataset);
    file_variable_t *variable =
        description_add(listing->description, name, extent.element, extent.shape, extent.rank);
    variable->column_major = listing->matlab;
    variable->secondary = linked;
    if (extent.element.kind && extent.element.kind != 'c')
        hdf5_read_metadata(variable, &listing->scales, listing->h5, dataset);
}

/* A link to a group is followed one step, so that no circle is. A link to another file is followed
 * only on request or to a coordinate, for there may be thousands. MATLAB's own groups are left out.
 */
static herr_t visit(hid_t group, const char *path, const H5L_info_t *link, void *data)
{
    listing_t *listing = data;
    const hdf5_t *h5 = listing->h5;
    text_t name = {0};
    text_printf(&name, "%s%s%s", listing->link ? listing->link : "", listing->link ? "/" : "",
                path);
    bool hard = link->type == H5L_TYPE_HARD;
    bool asked = is_asked_for(listing->description->options, name.data);
    if ((hard || asked || link->type == H5L_TYPE_SOFT || names_axis(file_leaf(path)) != '?' ||
         names_among(file_leaf(path), " grid mesh ")) &&
        !(listing->matlab && *path == '#')) {
        hid_t object = h5->H5Oopen(group, path, H5P_DEFAULT);
        H5I_type_t type = object < 0 ? H5I_BADID : h5->H5Iget_type(object);
        if (object < 0 && (hard || asked))
            hdf5_fail(listing->task, h5, listing->description->path, name.data);
        if (type == H5I_DATASET)
            add_dataset(listing, object, name.data, !hard || listing->link);
        if (type == H5I_GROUP && !hard && !listing->link) {
            listing->link = name.data;
            h5->H5Literate(object, H5_INDEX_NAME, H5_ITER_INC, NULL, visit, listing);
            listing->link = NULL;
        }
        hdf5_release(h5, object);
    }
    text_clear(&name);
    return !task_ok(listing->task);
}

static void describe(task_t *task, description_t *description, const input_t *input)
{
    file_t *file = description->state = memory_array(1, sizeof *file);
    listing_t listing = {task, description, &file->h5, .matlab = input_has(input, 0, "MATLAB")};
    description->open = open_variable;
    description->clear = close_file;
    text_add(&description->format, listing.matlab ? "MATLAB 7.3" : "HDF5");
    if (!open_file(task, file, input->path))
        return;
    hdf5_enter(&file->h5);
    if (file->h5.H5Lvisit(file->id, H5_INDEX_NAME, H5_ITER_INC, visit, &listing) < 0)
        hdf5_fail(task, &file->h5, input->path, "");
    library_unlock();
    free(listing.scales.known);
}

const reader_t READER_HDF5 = {recognise, describe};

void hdf5_silence(void)
{
    task_t quiet = {0};
    hdf5_t h5;
    if (!hdf5_load(&quiet, &h5, ""))
        return;
    hdf5_enter(&h5);
    library_unlock();
}

bool hdf5_has_attribute(const input_t *input, const char *name)
{
    task_t quiet = {0};
    file_t file;
    if (!recognise(input) || !open_file(&quiet, &file, input->path))
        return false;
    hdf5_enter(&file.h5);
    bool found = file.h5.H5Aexists(file.id, name) > 0;
    library_unlock();
    close_file(&file);
    return found;
}

array_t *hdf5_open_variable(task_t *task, hdf5_file_t **file, const char *path, const char *name,
                            const file_variable_t *variable)
{
    if (!*file) {
        input_t input;
        if (input_open(task, &input, path, NULL) && !recognise(&input))
            task_fail(task, "%s is no HDF5 file, as %s says it is", path,
                      variable->description->path);
        input_close(&input);
        file_t opened;
        if (!task_ok(task) || !open_file(task, &opened, path))
            return NULL;
        *file = memory_array(1, sizeof opened);
        **file = opened;
    }
    return open_dataset(task, *file, path, name, variable);
}

void hdf5_close(hdf5_file_t *file)
{
    if (file)
        close_file(file);
    free(file);
}
