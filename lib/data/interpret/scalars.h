/* Three files that each hold one scalar array are u, v and w. */
#ifndef VGM_DATA_INTERPRET_SCALARS_H
#define VGM_DATA_INTERPRET_SCALARS_H

#include "data/interpret/selection.h"

/* Whether the file holds one such array. */
bool scalars_recognise(const description_t *file);

/* As selection_find. They come in the order of the files, unless their names give another. */
size_t scalars_select(task_t *task, selection_t **out, description_t *const file[3]);

#endif
