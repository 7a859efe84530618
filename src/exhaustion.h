/* The last resort when memory runs out although the estimates allowed the work, as it may if
 * `memory` is set above what the process can have. GMP and FLINT cannot go on from there. */
#ifndef VGM_EXHAUSTION_H
#define VGM_EXHAUSTION_H

#include "output.h"

/* From now on the program then delivers its results so far, and ends with an error and status 1. */
void exhaustion_watch(output_t *output);

#endif
