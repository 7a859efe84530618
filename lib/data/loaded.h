/* The data sets that a session has loaded, so that it does not write over their files. It shares
 * each; one that no one else shares is dead. {0} is none. */
#ifndef VGM_DATA_LOADED_H
#define VGM_DATA_LOADED_H

#include "data/dataset.h"

typedef struct {
    dataset_t **dataset;
    size_t count, capacity;
    int holds; /* while there are any, the dead still count */
} loaded_t;

void loaded_add(loaded_t *loaded, dataset_t *dataset);
void loaded_forget_dead(loaded_t *loaded);
void loaded_clear(loaded_t *loaded);

/* Those that are alive at the first call, or are loaded before the second, count until the second.
 * It returns whether one of them reads the path. */
void loaded_hold(loaded_t *loaded);
bool loaded_release(loaded_t *loaded, const char *path);

#endif
