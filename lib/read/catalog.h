/* The named arrays of an HDF5 or MATLAB file. Its reader lists them and can open each; which of
 * them hold the data, and what they mean, is decided here. */
#ifndef VGM_READ_CATALOG_H
#define VGM_READ_CATALOG_H

#include "read/reader.h"

typedef enum { ENTRY_OTHER, ENTRY_INTEGER, ENTRY_REAL, ENTRY_COMPLEX } entry_kind_t;

typedef struct {
    char *name; /* with its groups, and no leading slash */
    entry_kind_t kind;
    int rank;                /* below MOST_AXES, to leave room for components */
    size_t shape[MOST_AXES]; /* from slowest to fastest */
} entry_t;

typedef struct catalog catalog_t;

struct catalog {
    const input_t *input;
    const char *format;
    bool column_major;
    entry_t *entry;
    size_t count, capacity;

    /* The array needs no shape; its description is its type. A complex number reads as two. */
    array_t *(*open)(task_t *task, catalog_t *catalog, const entry_t *entry);
};

/* Copies the name. */
void catalog_add(catalog_t *catalog, const char *name, entry_t entry);

/* Opens the input's snapshot, and frees the entries. Returns NULL after a failure. */
array_t *catalog_finish(task_t *task, catalog_t *catalog);

/* The entry's name without its groups. */
const char *catalog_leaf(const entry_t *entry);

/* The entry of this name, in either case, in the group of another; or NULL. */
const entry_t *catalog_sibling(const catalog_t *catalog, const entry_t *entry, const char *leaf);

#endif
