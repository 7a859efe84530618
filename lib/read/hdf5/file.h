/* HDF5 files, for the formats that are built on them. */
#ifndef VGM_READ_HDF5_FILE_H
#define VGM_READ_HDF5_FILE_H

#include "read/reader.h"

/* Whether it is an HDF5 file with this attribute at its top. */
bool hdf5_has_attribute(const input_t *input, const char *name);

/* Keeps HDF5 from printing errors on this thread. netCDF does that only on the first that uses it.
 */
void hdf5_silence(void);

typedef struct hdf5_file hdf5_file_t;

/* The dataset that holds the numbers of a variable, or NULL after a failure. It opens `*file` if
 * that is NULL, and leaves it for the next; it may be closed before the arrays are. */
array_t *hdf5_open_variable(task_t *task, hdf5_file_t **file, const char *path, const char *name,
                            const file_variable_t *variable);
void hdf5_close(hdf5_file_t *file);

#endif
