/* The stream of gradients of a field that an assembly holds, on a grid or as modes. */
#ifndef VGM_DATA_VELOCITY_H
#define VGM_DATA_VELOCITY_H

#include "data/mean_field.h"
#include "data/pass.h"

typedef struct {
    derivative_t derivative;
    size_t rim;               /* as in a field */
    const mean_field_t *mean; /* to be subtracted, if it has values */
    bool sends_velocity;      /* in the place of its gradient */
} treatment_t;

/* As samples_stream. */
uint64_t velocity_stream(const snapshot_t *snapshot, const treatment_t *treatment,
                         const sink_t *sink);

/* Takes the snapshot into the mean. */
void velocity_add_to_mean(mean_field_t *mean, const snapshot_t *snapshot);

#endif
