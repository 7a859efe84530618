/* The stream of gradients of a velocity field that a file holds, on a grid or as modes. */
#ifndef VGM_DATA_VELOCITY_H
#define VGM_DATA_VELOCITY_H

#include "data/batch.h"
#include "data/meaning.h"

/* As samples_stream. */
uint64_t velocity_stream(const window_t *window, const meaning_t *meaning, bool skip_invalid,
                         size_t snapshot, const sink_t *sink);

#endif
