/* The grid on which a list of points lies, in whatever order they come. That may be a plane, a
 * line, or one point at many times. */
#ifndef VGM_DATA_LATTICE_H
#define VGM_DATA_LATTICE_H

#include "read/description.h"

enum { LATTICE_TIME = 3 };

typedef struct {
    size_t count;     /* of the points */
    size_t *place;    /* in the grid, of each, with x fastest; NULL if that is its own number */
    size_t side[4];   /* along x, y, z and time */
    double *plane[4]; /* rising; NULL where there is no coordinate */
    bool reversed[3]; /* the list starts at the upper end of x, y or z */
} lattice_t;

/* `position` has x, y, z and time, or NULL; `listed` is a variable at the points, for messages. It
 * is to be cleared after a failure too. */
bool lattice_find(task_t *task, lattice_t *out, size_t count,
                  const file_variable_t *const position[4], const file_variable_t *listed);
void lattice_clear(lattice_t *lattice);

#endif
