/* An assembly goes through the selections of a file, and joins the variables of each into one array
 * of decoded values. With it go the facts that the file, or else its program, states about that
 * array. Loading and each later pass make the same assemblies, in the same order. */
#ifndef VGM_DATA_INTERPRET_ASSEMBLY_H
#define VGM_DATA_INTERPRET_ASSEMBLY_H

#include "data/interpret/decoding.h"
#include "data/interpret/lattice.h"
#include "data/interpret/others.h"

typedef struct {
    task_t *task;
    const char *path;
    const load_options_t *options;

    description_t *file[3];
    size_t files; /* 3 if each holds a component */
    selection_t *selection;
    size_t selections, taken;

    /* Of the current selection, once it is assembled. */
    selection_t chosen;
    flags_t flags;
    others_t others;
    description_t *lattice; /* which stands in for a list of points */
    points_t points;
    int rank;
    size_t shape[MOST_AXES];    /* from slowest to fastest; 0 for rows that are yet to be counted */
    char letter[MOST_AXES + 1]; /* of each axis, as in a layout, or '?' */
    content_t content;
    bool column_major, may_miss;
    array_t *array; /* NULL until assembly_read */
    text_t title;   /* as "HDF5 /velocity/real/0 (TurTLE), float32" */
    text_t notes;   /* indented lines on how it is decoded */
} assembly_t;

/* Takes over one description, or three, which may be NULL after a failure. It is to be closed after
 * a failure too. */
bool assembly_open(task_t *task, assembly_t *assembly, description_t *const *file, size_t files);
void assembly_close(assembly_t *assembly);

/* Goes to the first selection, and then to each next. Returns false at the end, and after a
 * failure.
 */
bool assembly_next(assembly_t *assembly);

/* Finds the shape and the facts of the current selection. The second then opens its numbers. */
bool assembly_join(assembly_t *assembly);
bool assembly_read(assembly_t *assembly);

#endif
