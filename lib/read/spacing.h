/* The grid of a field, from the arrays x, y and z or xcoor, ycoor and zcoor beside it. */
#ifndef VGM_READ_SPACING_H
#define VGM_READ_SPACING_H

#include "read/catalog.h"

/* Sets the spacing if there are coordinates, and the layout if they show it. Fails if they are
 * uneven. */
void spacing_find(task_t *task, array_t *array, catalog_t *catalog, const entry_t *field);

#endif
