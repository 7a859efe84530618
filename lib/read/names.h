/* The names of a table's columns, and the sets of them that have a meaning. */
#ifndef VGM_READ_NAMES_H
#define VGM_READ_NAMES_H

#include "read/lines.h"

/* {0} is no names. */
typedef struct {
    text_t *name; /* as written, in UTF-8 */
    text_t *key;  /* in lower case, without punctuation or a unit: "du/dx [1/s]" is "dudx" */
    size_t count;
} names_t;

/* Reads a header, after `unnamed` columns that it leaves out. */
void names_init(names_t *names, slice_t line, char separator, size_t unnamed);
void names_clear(names_t *names);

/* How many columns have the name, as it is written or else by its key, and the first of them. */
size_t names_find(size_t *column, const names_t *names, const char *name);

typedef enum { NAMES_GRADIENT, NAMES_VELOCITY, NAMES_POSITION, NAMES_KINDS } names_kind_t;

/* The way of naming a quantity that the most columns follow. */
typedef struct {
    size_t found, wanted;
    size_t column[MOST_COMPONENTS];
    char missing[32];    /* the key of one that was not found */
    const char *doubled; /* a column that competes with one of these */
    bool either_order;   /* the names do not tell du_i/dx_j from du_j/dx_i */
} naming_t;

naming_t names_match(const names_t *names, names_kind_t kind);

/* How many of the names have a meaning, or are among the option `components`. */
size_t names_known(const names_t *names, const load_options_t *options);

#endif
