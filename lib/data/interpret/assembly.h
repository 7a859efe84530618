/* An assembly goes through the selections of a file, and joins the variables of each into one array
 * of decoded values. With it go the facts that the file, or else its program, states about that
 * array. Loading and each later pass make the same assemblies, in the same order. */
#ifndef VGM_DATA_INTERPRET_ASSEMBLY_H
#define VGM_DATA_INTERPRET_ASSEMBLY_H

#include "data/interpret/selection.h"

typedef struct {
    task_t *task;
    const char *path;
    const load_options_t *options;
    description_t *file[3];
    size_t files; /* more than 1 if each holds a component */
    selections_t selections;
    size_t taken;

    /* The rest is of the current selection. */
    selection_t chosen;
    const file_variable_t *flag[MOST_FLAGS];
    const file_variable_t
        *other[MOST_CHANNELS]; /* of declared tensors; NULL for a numbered column */
    int flags, others;
    bool zero_is_missing, may_miss;

    /* A list of points is put on its grid, which then stands in for the file. */
    bool is_list;
    const file_variable_t *position[4]; /* x, y, z and time, or NULL */
    description_t *lattice;
    bool shuffled;    /* the list is not in the order of the grid */
    bool reversed[3]; /* it starts at the upper end of x, y or z */

    int rank;
    size_t shape[MOST_AXES];    /* from slowest to fastest; 0 for rows that are yet to be counted */
    char letter[MOST_AXES + 1]; /* of each axis, as in a layout, or '?' */
    content_t content;
    int held; /* components, or 0 if the shape is to say */
    bool column_major;
    array_t *array; /* NULL until assembly_read */
    text_t title;   /* as "HDF5 /velocity/real/0 (TurTLE), float32" */
    text_t notes;   /* indented lines on how it is decoded */
    double **kept;
    size_t keeps, capacity;
} assembly_t;

/* Takes over up to three descriptions, which may be NULL after a failure. It is to be closed after
 * a failure too. */
bool assembly_open(task_t *task, assembly_t *assembly, description_t *const *file, size_t files);
void assembly_close(assembly_t *assembly);

/* Goes to the first selection, and then to each next. False at the end, and after a failure. */
bool assembly_next(assembly_t *assembly);

/* Finds the shape and the facts of the current selection. The second then opens its numbers. */
bool assembly_join(assembly_t *assembly);
bool assembly_read(assembly_t *assembly);

/* Room for numbers, until the next selection. Returns NULL after a failure. */
double *assembly_room(assembly_t *assembly, size_t count);

/* The steps of assembly_join, each in the file of its first word. */
void values_find(assembly_t *assembly);
void values_open_columns(assembly_t *assembly);
void points_find(assembly_t *assembly);
void points_put_on_grid(assembly_t *assembly);
void axes_join(assembly_t *assembly);

/* The selection's parts, one after another; or one variable. NULL after a failure. */
array_t *values_open(const assembly_t *assembly);
array_t *values_of(task_t *task, const file_variable_t *variable);

#endif
