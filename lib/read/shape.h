/* The sides of arrays, and the option `shape`. */
#ifndef VGM_READ_SHAPE_H
#define VGM_READ_SHAPE_H

#include "read/reader.h"

/* Counts stop here, so that their bytes still fit in a file offset. */
#define SHAPE_TOO_MANY (UINT64_C(1) << 59)

uint64_t shape_count(const size_t *shape, int rank);

/* As "[32,32,32,3]". */
void shape_describe(text_t *out, const size_t *shape, int rank);

/* For a file that states its shape: refuses an empty or absurd one, and applies the option. */
bool shape_settle(task_t *task, array_t *array, const input_t *input);

#endif
