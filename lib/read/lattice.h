/* The uniform grid that rows of u, v, w, x, y, z fill, in whatever order they come. */
#ifndef VGM_READ_LATTICE_H
#define VGM_READ_LATTICE_H

#include "read/rows.h"

/* Returns NULL after a failure. */
array_t *lattice_field(task_t *task, const rows_t *rows, const char *path);

#endif
