/* A pass opens the files of a data set in turn, and shows each snapshot to a visitor. */
#ifndef VGM_DATA_PASS_H
#define VGM_DATA_PASS_H

#include "data/inventory.h"

typedef struct {
    window_t window;
    const assembly_t *assembly;
    const plan_t *plan;
    size_t number; /* in the data set, from 0 */
} snapshot_t;

typedef struct {
    const inventory_t *inventory;
    const load_options_t *options;
    size_t snapshots;         /* how many of the first are wanted */
    const portion_t *portion; /* of each; NULL for the whole */
    void (*visit)(void *data, const snapshot_t *snapshot);
    void *data;
    task_plan_t *progress; /* pass_run makes it */
} pass_t;

/* Fails if a file has changed since it was loaded. Returns task_ok. */
bool pass_run(task_t *task, const pass_t *pass);

#endif
