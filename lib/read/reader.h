/* The readers. A new format is a file that defines a reader_t, and an entry in array.c.
 *
 *   Format                        Reader      Its own parts           Shared parts
 *   NumPy                         npy.c                               stored
 *   raw numbers                   raw.c                               bare, stored
 *   Fortran records               fortran.c                           bare, stored
 *   HDF5, NetCDF-4, MATLAB 7.3    hdf5.c      hdf5_api, hdf5_dataset  catalog, library, stored
 *   MATLAB 5 to 7                 matlab.c    matlab_check            catalog, library, stored
 *   text tables                   table.c     dialect, cells, names,  lines, decimal, held
 *                                             columns, rows, lattice
 *   OpenFOAM                      openfoam.c                          lines, decimal, held
 *   known, but not read           foreign.c
 *
 * A catalog finds the data with choice, and their grid with spacing. Any reader may use array,
 * element, options and shape. */
#ifndef VGM_READ_READER_H
#define VGM_READ_READER_H

#include "read/array.h"

enum { HEAD_BYTES = 4096 };

/* A regular file that is not empty. */
typedef struct {
    const char *path;
    int file; /* open for reading until the reader's `open` returns */
    uint64_t size;
    const char *head; /* its first bytes, up to HEAD_BYTES */
    size_t head_length;
    size_t snapshot;
    const load_options_t *options;
} input_t;

typedef struct {
    bool (*recognise)(const input_t *input);

    /* Returns NULL after a failure, whose message starts with the path. */
    array_t *(*open)(task_t *task, const input_t *input);
} reader_t;

/* Whether the head has these bytes at the offset. */
bool input_has(const input_t *input, size_t offset, const char *mark);

/* Returns the array, or after a failure closes it and returns NULL. */
array_t *array_checked(task_t *task, array_t *array);

extern const reader_t READER_NPY, READER_MATLAB, READER_HDF5, READER_FOREIGN, READER_OPENFOAM,
    READER_TABLE, READER_FORTRAN, READER_RAW;

#endif
