/* Which variables hold a snapshot: those that the options name; or else those that a known program
 * writes; or those with the usual names; or the only ones that could. */
#ifndef VGM_DATA_INTERPRET_SELECTION_H
#define VGM_DATA_INTERPRET_SELECTION_H

#include "data/interpret/convention.h"
#include "read/input.h"
#include "read/names.h"

typedef struct {
    const file_variable_t *part[MOST_COMPONENTS]; /* of one shape */
    int parts;                                    /* 1, or one for each component */

    /* If each part is a component: 3 for those of a vector, or 9 for those of a gradient; and a bit
     * for each that is there, or 0 if only their number is known. */
    int whole;
    unsigned entries;

    const convention_t *convention;
    bool picked;                    /* the option `components` has been applied */
    bool either_order;              /* as in a naming_t */
    const file_variable_t *doubled; /* another name means the same as this one */
    int merit;                      /* a file is read as the best that it has */
} selection_t;

/* {0} is none. */
typedef struct {
    selection_t *at;
    size_t count, capacity;
} selections_t;

#define EITHER_ORDER                                                                               \
    "the names do not tell du_i/dx_j from du_j/dx_i\ngive transpose=true if OpenFOAM computed "    \
    "them, or else transpose=false"

/* selection.c: one for each snapshot, from one file or from a file for each component. */
bool selection_find(task_t *task, selections_t *out, description_t *const *file, size_t files);

/* Whether the file holds just one component, and so belongs with that many files in all. */
bool selection_is_component(const description_t *file, size_t files);

/* usual.c: those of the variables that have the usual names of a quantity. */
selection_t usual_names(const file_variable_t *const *variable, size_t count, names_kind_t kind);

/* Whether names such as ux and uy, which may be those of a velocity, are among more of gradients.
 */
bool usual_are_gradients(const selection_t *velocity, const selection_t *gradient);

/* Whether a variable has real numbers, is in the group of the selection, and is no part of it. */
bool usual_is_beside(const selection_t *selection, const file_variable_t *variable);

/* x, y and z, among the variables that pass the test: beside the selection, at the top of the file,
 * or in a group named grid or mesh. Returns how many there are, and NULL for the others. */
typedef bool variable_test_t(const file_variable_t *variable, const void *data);
int usual_positions(task_t *task, const file_variable_t *out[3], const selection_t *selection,
                    variable_test_t *fits, const void *data);

/* search.c: the best that a group has, or with "" the file. */
bool search_group(task_t *task, selections_t *out, const description_t *file, const char *group);

/* The one large array of a file that has no other, or NULL. */
const file_variable_t *search_lone(const description_t *file);

/* One variable, which is a record of one hot wire if it has a single long axis. */
selection_t search_single(const file_variable_t *variable);

/* Fails with the cause, the name, the hint or else one about `dataset`, and the file's arrays. */
bool search_refuse(task_t *task, const description_t *file, const char *cause, const char *name,
                   const char *hint);

/* Fails if its name or its unit says that it is not what it would be taken for. */
bool search_check_quantity(task_t *task, const selection_t *selection, bool of_gradients);

/* columns.c: those with the usual names, or in the usual places; and one that an option asks for,
 * or NULL after a failure. */
selection_t columns_select(task_t *task, const description_t *table);
const file_variable_t *columns_find(task_t *task, const description_t *table, const char *option,
                                    const column_t *told);

#endif
