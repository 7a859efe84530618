/* Which columns of a table hold the data. */
#ifndef VGM_READ_COLUMNS_H
#define VGM_READ_COLUMNS_H

#include "read/dialect.h"

/* A11, A12, ..., A33; or u, v, w; or u, v, w, x, y, z. */
enum { COLUMNS_GRADIENT = 9, COLUMNS_VELOCITY = 3, COLUMNS_POINT = 6 };

typedef struct {
    size_t column[COLUMNS_GRADIENT]; /* from 0, all different */
    size_t count;
} columns_t;

bool columns_choose(task_t *task, columns_t *columns, const dialect_t *dialect,
                    const input_t *input);

/* Appends the column's name, or else its number. */
void columns_add_name(text_t *out, const dialect_t *dialect, size_t column);

#endif
