/* A description is what a reader makes of a file: its variables, and all that the file states about
 * them. A reader decides nothing. What the file does not state stays zero, and data/interpret
 * settles it. Of the options, a reader heeds only those that find the numbers: type, offset, skip,
 * and the shape of a file that has no header.
 *
 * A file of several zones or steps in time is described one part at a time. */
#ifndef VGM_READ_DESCRIPTION_H
#define VGM_READ_DESCRIPTION_H

#include <math.h>

#include "read/array.h"
#include "read/element.h"
#include "read/options.h"
#include "read/units.h"

enum { MOST_MARKS = 8, MOST_FLAGS = 4, MOST_CHOSEN = MOST_CHANNELS + 8 };

/* A stored number x stands for scale x + offset, unless it is a mark or out of range. */
typedef struct {
    double scale, offset;
    double least, most;
    double mark[MOST_MARKS];
    int marks;
    double modulus; /* added to negative integers that are meant to have no sign */
} packing_t;

static inline bool packing_scales(const packing_t *packing)
{
    return packing->scale != 1 || packing->offset != 0;
}

static inline bool packing_marks(const packing_t *packing)
{
    return packing->marks > 0 || isfinite(packing->least) || isfinite(packing->most);
}

typedef struct {
    size_t length;
    const char *name;
    const char *coordinate; /* the variable that gives its positions, or the faces between them */
} axis_t;

typedef struct description description_t;

/* Its strings belong to the description, and are NULL where the file is silent. */
typedef struct {
    description_t *description;
    const char *name; /* with its groups, and no leading slash; "" if the file has no names */
    const char *leaf; /* the end of the name, without the groups */
    element_t element;
    int rank;
    axis_t axis[MOST_AXES]; /* from slowest to fastest; a table's length is 0 until it is read */
    bool column_major;      /* so its writer listed the axes in the reverse order */

    const char *unit;
    const char *standard_name; /* of the CF conventions */
    const char *direction;     /* of a coordinate: "X", "Y", "Z" or "T" */
    bool downward;             /* a vertical coordinate that grows with depth */
    bool transposed;           /* a tensor whose first index is that of the derivative */
    bool secondary;            /* it repeats or serves another variable, as a link does */
    packing_t packing;

    array_t *array; /* if the numbers are at hand */
    size_t place;   /* for the reader to find them by */
} file_variable_t;

/* The columns to read from a table. The components come first, then any positions, which must be
 * finite, and then columns that may hold anything, and are NaN where that is no number. The last of
 * those are flags, which are heeded and not kept. */
typedef struct {
    size_t column[MOST_CHOSEN];
    size_t parts, components, positions, flags, count; /* the first components are the parts */
    double factor[MOST_COMPONENTS];                    /* for each part that is scanned */

    /* A row is invalid unless each flag lies in its range. Its components may then be anything, and
     * its parts become `blank`. */
    double least[MOST_FLAGS], most[MOST_FLAGS], blank;

    /* The array then scans the components of the valid rows. Otherwise it holds all but the
     * flags, row after row, and the columns get their length. */
    bool streamed;
} columns_t;

struct description {
    char *path;
    const load_options_t *options;
    text_t format;       /* as "NetCDF" */
    const char *program; /* that wrote the file */
    answer_t periodic;
    bool is_one_field;   /* the first variable, so that there is nothing to choose */
    bool slow;           /* to open its numbers is to unpack them all */
    bool steps_unsorted; /* its writers disagree on whether the step of x or of z comes first */

    file_variable_t *variable;
    size_t count, capacity;

    /* Of a table, whose variables are its columns. */
    bool is_table;
    bool indexed; /* the first column only counts the rows */
    uint64_t header_line;
    const uint64_t *line; /* of each row, once they are held */

    text_t companions; /* other files that it draws on: their paths, each ended by a NUL */
    char **string;
    size_t strings, string_capacity;

    /* The reader's part. Those that give an array return NULL after a failure. */
    void *state;
    array_t *(*open)(task_t *task, const file_variable_t *variable);
    array_t *(*open_columns)(task_t *task, description_t *description, const columns_t *columns);
    bool (*next)(task_t *task, description_t *description);
    void (*clear)(void *state);
};

/* The options must outlive it. */
description_t *description_new(const char *path, const load_options_t *options);
void description_free(description_t *description);

/* Replaces the variables by those of the next part. Returns false at the end, and after a failure.
 */
bool description_next(task_t *task, description_t *description);

/* A copy that lasts as long as the variables do. It is NULL for NULL. */
const char *description_keep(description_t *description, const char *string);

/* Slashes in the name separate groups. The result is valid until the next variable is added. */
file_variable_t *description_add(description_t *description, const char *name, element_t element,
                                 const size_t *shape, int rank);
void description_add_companion(description_t *description, const char *path);

#define FOR_VARIABLES(v, description)                                                              \
    for (const file_variable_t *(v) = (description)->variable;                                     \
         (v) < (description)->variable + (description)->count; (v)++)

/* The variable of exactly this name, or NULL. */
const file_variable_t *description_find(const description_t *description, const char *name);

/* The numbers as they are stored. Returns NULL after a failure. */
array_t *variable_open(task_t *task, const file_variable_t *variable);

/* Its unit, as the file states it or as its name ends in it; or NULL. */
const char *variable_unit_text(const file_variable_t *variable);

/* For a velocity, "ms-1" is metres per second, and not one over a millisecond. */
unit_t variable_unit(const file_variable_t *variable, bool is_velocity);

bool variable_is_real(const file_variable_t *variable);

/* Appends its name, or the number of a column that has none. */
void variable_add_name(text_t *out, const file_variable_t *variable);

/* The bytes of its name before the leaf. */
int variable_group_length(const file_variable_t *variable);

/* An order in which those of one shape are equal. */
int variable_compare_shapes(const file_variable_t *a, const file_variable_t *b);

/* How many of its axes do not have the length 1. */
int variable_long_axes(const file_variable_t *variable);

/* Returns the number of its elements. `shape` may be NULL. */
uint64_t variable_shape(size_t *shape, const file_variable_t *variable);

#endif
