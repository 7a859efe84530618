/* What stands in for files, as arrays in memory do. Each of its items is interpreted as a file
 * would be: several are snapshots, and three scalar arrays are u, v and w. */
#ifndef VGM_DATA_SUPPLIER_H
#define VGM_DATA_SUPPLIER_H

#include "base/task.h"

struct description; /* read/description.h */

typedef struct {
    /* Fills in an empty description of an item, counted from 0, as a reader_t does. It is called at
     * load and again in each pass, from any thread, and must describe the same each time. The
     * description and its arrays are freed before that load or pass returns. */
    void (*describe)(task_t *task, struct description *description, size_t item, void *data);

    /* If set, it is called once, when the data set needs `data` no more: as its last reference is
     * released, or as loading fails. */
    void (*release)(void *data);

    void *data;
} supplier_t;

#endif
