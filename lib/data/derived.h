/* Arrays that are made from others as they are read. Each takes over its sources, and is the
 * source itself where it has nothing to do. After a failure the sources may be NULL. */
#ifndef VGM_DATA_DERIVED_H
#define VGM_DATA_DERIVED_H

#include "read/description.h"

/* The values that stored numbers stand for, and MISSING where the packing marks them so. */
array_t *array_unpacked(array_t *stored, const packing_t *packing);

/* The values, but MISSING where the mask is NaN. */
array_t *array_masked(array_t *values, array_t *mask);

/* Each run of so many values comes so many times. */
array_t *array_repeated(array_t *values, uint64_t run, uint64_t times);

/* Up to 1 + MOST_CHANNELS parts of one length, one after another. One that is NULL gives zeros. */
array_t *array_joined(array_t *const *part, int parts, uint64_t length);

/* Values at a list of points, and where on a grid they belong. */
typedef struct {
    size_t points, places;
    size_t *place;    /* of each point, or NULL if that is its own number */
    size_t width;     /* up to 3 values at each point */
    bool interleaved; /* those of a point come together; else each component does */
    bool zero_is_missing;
} sorting_t;

/* Unlike the others, it reads all at once. It has the values place by place, and MISSING at a place
 * that has no point. */
array_t *array_sorted(task_t *task, array_t *values, const sorting_t *sorting, const char *path);

#endif
