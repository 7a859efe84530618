/* What each axis of an array stands for, as far as its shape, its format and the options say.
 *
 * A layout has a letter for each axis, from slowest to fastest: x, y and z for a grid, n for any
 * number of axes of samples, t for snapshots, c for components, and i and j for the indices of Aij.
 * An axis of nine holds A11, A12, ..., A33 in any file, and may also be written "ij"; as "ji" it
 * holds A11, A21, ..., A33. The layout of a column-major array may be given in the order of its
 * writer's indices too: where the components are shows which order is meant. */
#ifndef VGM_DATA_AXES_H
#define VGM_DATA_AXES_H

#include "data/view.h"

typedef struct {
    char layout[MOST_AXES + 1]; /* in the order of storage */
    bool stated;                /* by the user or the format; if not, "zyx" is any order */
    bool two_readings;          /* so stated that x, y and z might have been meant in reverse */
    bool grid;
    bool transposed;
    view_t view; /* of the first snapshot */

    size_t snapshots;
    uint64_t snapshot_stride;
    size_t columns; /* along c, or 0 if there is no such axis */
    uint64_t column_stride;
} axes_t;

bool axes_find(task_t *task, axes_t *out, const char *path, const array_t *array,
               const load_options_t *options);

/* The view of a snapshot, counted from 0. */
view_t axes_view(const axes_t *axes, size_t snapshot);

/* Between the letters of a grid and the direction of each of its axes, 0 for x to 2 for z. */
void axes_get_directions(int direction[3], const axes_t *axes);
void axes_set_directions(axes_t *axes, const int direction[3]);

#endif
