/* How a table is written, as its first lines show. */
#ifndef VGM_READ_DIALECT_H
#define VGM_READ_DIALECT_H

#include "read/names.h"

typedef struct {
    char separator; /* as in cells.h */
    size_t width;   /* the cells of a row */
    names_t names;  /* none, or one for each cell */
    uint64_t header_line;
    uint64_t first_line; /* from here on, each line that is not idle must be a row */
    bool indexed;        /* the first column only counts the rows */
} dialect_t;

/* The dialect is to be cleared after a failure too. */
bool dialect_detect(task_t *task, dialect_t *dialect, const passage_t *start, const input_t *input);
void dialect_clear(dialect_t *dialect);

/* Tells '.' from ',' by the numbers in these columns. Returns 0 after a failure. */
char dialect_mark(task_t *task, const dialect_t *dialect, const passage_t *start, const char *path,
                  const size_t *column, size_t count);

/* As "commas". */
const char *dialect_separator_name(const dialect_t *dialect);

#endif
