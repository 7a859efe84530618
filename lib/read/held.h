/* A velocity field that was read from text, and is held in memory. */
#ifndef VGM_READ_HELD_H
#define VGM_READ_HELD_H

#include "read/reader.h"

/* Takes over `velocity`, which has u, v and w for each point. */
array_t *held_field(double *velocity, const size_t side[3]);

/* The sides that the option `shape` gives to so many points. */
bool held_sides(task_t *task, size_t side[3], size_t points, const input_t *input);

#endif
