/* The names that the language gives a value: matrices, vectors, components and invariants. */
#ifndef VGM_LANG_NAMES_H
#define VGM_LANG_NAMES_H

#include "lang/eval.h"

/* Sets `out` and returns true if the name is one of them. */
bool names_constant(task_t *task, expr_t *out, const char *name);

/* Fails if the name is one that a user's definition may not hide. */
bool names_allow_assignment(frame_t *frame, const node_t *name);

/* Reports a name that has no value, or no function if it is `called`. */
void names_fail_unknown(frame_t *frame, const node_t *name, bool called);

#endif
