/* Which entries of a catalog hold a snapshot: those that the option `dataset` names, or else those
 * that a known program writes, or else the only ones that could. */
#ifndef VGM_READ_CHOICE_H
#define VGM_READ_CHOICE_H

#include "read/catalog.h"

/* A file is read as the last of these that it has. */
typedef enum {
    ORIGIN_NONE,
    ORIGIN_NINE_NAMES,
    ORIGIN_UNKNOWN,
    ORIGIN_ASTR,
    ORIGIN_JHTDB,
    ORIGIN_TURTLE_GRADIENTS,
    ORIGIN_TURTLE_VORTICITY_MODES,
    ORIGIN_TURTLE_VELOCITY_MODES,
    ORIGIN_TURTLE_VELOCITY
} origin_t;

typedef struct {
    origin_t origin;
    const entry_t *part[MOST_COMPONENTS]; /* of one shape */
    int parts;                            /* 1, or one for each component */
    size_t snapshots;
} choice_t;

bool choice_make(task_t *task, choice_t *choice, const catalog_t *catalog);

#endif
