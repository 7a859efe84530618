/* What the programs of this field are known to write, and what they mean by it. */
#ifndef VGM_DATA_INTERPRET_CONVENTION_H
#define VGM_DATA_INTERPRET_CONVENTION_H

#include "read/description.h"

typedef enum {
    CONTENT_UNKNOWN,
    CONTENT_GRADIENTS,
    CONTENT_VELOCITY,

    /* Fourier modes of a periodic field, as data/field.h takes them. */
    CONTENT_VELOCITY_MODES,
    CONTENT_VORTICITY_MODES
} content_t;

typedef struct {
    const char *program; /* NULL unless the file shows it */
    const char *pattern; /* of the first variable's name */
    const char *witness; /* another variable that such a file has, or NULL */
    const char *form;    /* the kind of number, and for each axis 3, or ? for any length */
    const char *layout;  /* as the option */
    content_t content;
    answer_t periodic;
    bool transposed;
    bool repeats_planes; /* the last plane of each axis may be the first again */
    bool likely_zyx;     /* this order is taken if the numbers show none */
    int merit;           /* above 0 if it tells which variable is wanted */
} convention_t;

/* It says nothing if the variables follow none. */
const convention_t *convention_of(const file_variable_t *first, int parts);

/* What an axis is, as names_axis says it: by the attributes of its coordinate, by its own name, or
 * by the coordinate's. */
char convention_of_axis(const file_variable_t *variable, int a);

/* Its name for names_match: the leaf, or u, v or w if the CF conventions say that it is one. */
const char *convention_of_name(const file_variable_t *variable);

/* A variable that marks the points which are not to be used. */
typedef struct {
    const char *names;   /* their keys, between blanks */
    double least, most;  /* of the values at valid points */
    const char *invalid; /* the others, in words */
    bool needs_table;
    const char *program; /* that the file must show, or NULL */
} flag_rule_t;

/* NULL if the variable is no flag. */
const flag_rule_t *convention_of_flag(const file_variable_t *variable);

#endif
