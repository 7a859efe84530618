#include "config.h"

#include "read/hdf5_api.h"

bool hdf5_load(task_t *task, hdf5_t *h5, const char *path)
{
    static const char *const NAMES[] = {HDF5_SYMBOLS(LIBRARY_NAME) NULL};
    if (!library_load(task, h5, HDF5_SONAME, NAMES, path))
        return false;
    library_lock();
    /* Nothing is written, and after a damaged file its clean-up would print. */
    h5->H5dont_atexit();
    h5->H5open();
    library_unlock();
    return true;
}

void hdf5_enter(const hdf5_t *h5)
{
    library_lock();
    h5->H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
}

void hdf5_release(const hdf5_t *h5, hid_t id)
{
    if (id > 0)
        h5->H5Idec_ref(id);
}

static herr_t keep_innermost(unsigned depth, const H5E_error2_t *error, void *reason)
{
    if (depth == 0 && error->desc)
        text_printf(reason, "\n  HDF5 says: %.*s", (int)strcspn(error->desc, "\n"), error->desc);
    return 0;
}

bool hdf5_fail(task_t *task, const hdf5_t *h5, const char *path, const char *name)
{
    text_t reason = {0};
    h5->H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_innermost, &reason);
    task_fail(task, "%s is truncated or damaged%s%s%s", path, *name ? ", in the dataset " : "",
              name, text_string(&reason));
    text_clear(&reason);
    return false;
}
