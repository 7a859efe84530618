/* The names that people give to velocities, gradients, positions and axes. A table's reader knows
 * its header by them, and the interpreter finds the data by them. */
#ifndef VGM_READ_NAMES_H
#define VGM_READ_NAMES_H

#include "read/options.h"

/* {0} is no names. */
typedef struct {
    char **name;
    char **key; /* in lower case, without punctuation or a unit: "du/dx [1/s]" is "dudx" */
    size_t count, capacity;
} names_t;

void names_add(names_t *names, const char *name);
void names_clear(names_t *names);

/* Where the unit starts in a name such as "u [m/s]", "x(m)" or "X mm", or NULL. */
const char *names_unit(const char *name);

/* Whether the key of the name is among the words, each of which stands between blanks. */
bool names_among(const char *name, const char *words);

/* How many have the name, as it is written or else by its key, and the first of them. */
size_t names_find(size_t *place, const names_t *names, const char *name);

typedef enum { NAMES_GRADIENT, NAMES_VELOCITY, NAMES_POSITION, NAMES_KINDS } names_kind_t;

/* The way of naming a quantity that the most names follow. */
typedef struct {
    size_t found, wanted;
    size_t place[MOST_COMPONENTS];
    unsigned entries;  /* a bit for each that was found */
    size_t doubled;    /* the place, from 1, of a name that competes with one of these */
    bool either_order; /* the names do not tell du_i/dx_j from du_j/dx_i */
} naming_t;

naming_t names_match(const names_t *names, names_kind_t kind);

/* How many of the names have a meaning, or are asked for by an option. */
size_t names_known(const names_t *names, const load_options_t *options);

/* What an axis of this name is: 'x', 'y', 'z', 't' for time, 'c' for components, or else '?'. */
char names_axis(const char *name);

#endif
