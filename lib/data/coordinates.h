/* Coordinates among the columns beside a field's velocity, as in rows of x, y, z, u, v, w. */
#ifndef VGM_DATA_COORDINATES_H
#define VGM_DATA_COORDINATES_H

#include "data/axes.h"

/* For each axis of the grid, from slowest to fastest. */
typedef struct {
    bool found;
    bool conflicting; /* two columns, as an index and a position, give different spacings */
    double spacing[3];
    int direction[3]; /* if the columns are in the order x, y, z */
} coordinates_t;

/* Fails if there are coordinates, and they are not evenly spaced. */
bool coordinates_find(coordinates_t *out, const window_t *window, const axes_t *axes);

#endif
