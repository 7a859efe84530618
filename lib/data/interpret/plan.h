/* The interpreter. It makes a plan for an assembly: all that a pass must know, so that it only has
 * to read. Each fact is taken from the first of these that speaks:
 *
 *   1. an option;
 *   2. what the file states;
 *   3. the convention of the program that wrote it, if the file shows which that is;
 *   4. the numbers, and the account then says so;
 *   5. an error that names the option.
 *
 * The numbers never overrule a stated fact. Where they contradict one, that is a warning.
 *
 *   selection.h   which variables hold the data     selection, search, columns, usual, convention
 *   assembly.h    their values, as one array        assembly, values, points, axes
 *   inquiry.h     what that array means             layout, coordinates, order, spacing, extent,
 *                                                   taylor, tensors, excerpt, account
 */
#ifndef VGM_DATA_INTERPRET_PLAN_H
#define VGM_DATA_INTERPRET_PLAN_H

#include "data/geometry.h"
#include "data/interpret/assembly.h"
#include "data/view.h"

typedef enum { PLAN_GRADIENTS, PLAN_VELOCITY, PLAN_MODES } plan_kind_t;

/* What each axis of an array stands for. The axes of its view that have one point come first. */
typedef struct {
    char letters[MOST_AXES + 1]; /* as the option, less those axes; see layout_spell */
    char order[4];               /* x, y or z for each axis of the view */
    bool stated;                 /* that order, by the user or the file */
    bool two_readings;           /* so stated that it might have been meant in reverse */
    bool overruled;              /* the file names its axes otherwise than the user does */
    bool grid, is_record, of_gradients, transposed;
    double speed;                            /* that carries the flow past the probe of a record */
    unsigned entries;                        /* as in a selection */
    view_t view;                             /* of the first snapshot */
    size_t snapshots, columns;               /* the latter along c, or 0 if there is no such axis */
    uint64_t snapshot_stride, column_stride; /* the latter may be that of the faster of i and j */
} layout_t;

/* The points that are used, and where they lie. Its axes are those of the view. */
typedef struct {
    size_t first[3], side[3];
    geometry_t geometry; /* without its positions, until plan_open */
    double box[3]; /* along x, y and z: the spacing times the points of a period, or of the file */
    bool stretched, periodic, periodic_is_guess;
    bool is_blank;   /* no value was seen */
    bool has_gaps;   /* some values are missing */
    bool seen_whole; /* so that none is if none was seen */
} placement_t;

/* It holds no pointer, and so can be sent to another process. */
typedef struct {
    plan_kind_t kind;
    components_t components; /* that its samples have */
    recipe_t recipe;
    layout_t layout; /* of modes, only their sides and one snapshot */
    placement_t placement;
    derivative_t derivative;
    bool falls_back; /* from spectral derivatives to finite differences, where a value is missing */
} plan_t;

/* Appends the account: a few indented lines on what was decided. Those of gradients start with what
 * follows their number. */
bool plan_make(plan_t *out, text_t *account, assembly_t *assembly);

/* Gives a copy of a plan its positions, which last as long as the selection. Returns the array that
 * its views look at, or NULL after a failure. */
array_t *plan_open(plan_t *plan, assembly_t *assembly);

/* The points that are used in a snapshot, counted from 0. */
view_t plan_view(const plan_t *plan, size_t snapshot);

/* The finite differences that it takes by default. */
static inline derivative_t plan_usual_differences(const plan_t *plan)
{
    return geometry_dimension(plan->placement.side) == 3 ? DERIVATIVE_FD4 : DERIVATIVE_FD2;
}

/* Appends the names of the entries of A that it holds. */
void plan_list_entries(text_t *out, const plan_t *plan);

#endif
