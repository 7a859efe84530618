/* All that is settled about an array when it is loaded, so that a pass only has to read it. The
 * options come first, then the format, then the numbers. */
#ifndef VGM_DATA_MEANING_H
#define VGM_DATA_MEANING_H

#include "data/axes.h"

typedef enum { MEANING_GRADIENTS, MEANING_VELOCITY, MEANING_MODES } meaning_kind_t;

/* Why something is taken to be so. */
typedef enum { GROUND_DEFAULT, GROUND_STATED, GROUND_COORDINATES, GROUND_NUMBERS } ground_t;

typedef struct {
    meaning_kind_t kind;
    axes_t axes; /* without repeated planes; of modes, only the number of snapshots */
    bool column_major;

    /* Of a field. */
    double box[3];     /* along x, y and z: the spacing times the number of points */
    double spacing[3]; /* from slowest to fastest; negative where a coordinate falls */
    char likelier_layout[MOST_AXES + 1]; /* if the divergence speaks against the stated one */
    bool planes_dropped, periodic;
    derivative_t derivative;
    ground_t order_ground, box_ground, periodic_ground;
} meaning_t;

bool meaning_settle(task_t *task, meaning_t *out, const char *path, array_t *array,
                    const load_options_t *options);

/* Of gradients, in all its snapshots; 0 if they are only counted as they are read. */
uint64_t meaning_samples(const meaning_t *meaning);

/* Adds a few indented lines. `samples` is the number to speak of, or 0 for none. */
void meaning_describe(text_t *out, const meaning_t *meaning, uint64_t samples);

#endif
