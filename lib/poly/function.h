/* Functions of a sample, such as a logarithm or an eigenvalue, which only data can give a value.
 *
 * To the algebra each is an atom that it cannot look into: it can be added, multiplied and printed,
 * and all else refuses it. Its arguments have no symbol, mean or random vector. An eigenvector is
 * the vector of its components, each an atom. */
#ifndef VGM_POLY_FUNCTION_H
#define VGM_POLY_FUNCTION_H

#include "poly/expr.h"

typedef enum {
    FUNCTION_ABS,
    FUNCTION_LOG,
    FUNCTION_EXP,
    FUNCTION_MIN, /* this and the next have a second argument */
    FUNCTION_MAX,
    FUNCTION_EIGENVALUE, /* this and the next are of a symmetric matrix */
    FUNCTION_EIGENVECTOR
} function_kind_t;

extern const char *const FUNCTION_NAMES[];

bool function_is_named(const char *name);

typedef struct {
    function_kind_t kind;
    int place;     /* of an eigenvalue or an eigenvector, from 0 for the largest */
    int component; /* of an eigenvector, from 0 */
} function_t;

/* What an atom of the kind ATOM_FUNCTION applies to nested->value and nested->second. */
function_t function_of(const factor_t *atom);

/* Whether x can be an argument. */
static inline bool function_accepts(const expr_t *x)
{
    return !(expr_features(x) & (HAS_SYMBOL | HAS_MEAN | HAS_RANDOM_VECTOR)) && !x->formal;
}

/* `second` is NULL where there is none. */
void function_apply(task_t *task, expr_t *out, function_t function, const expr_t *x,
                    const expr_t *second);

/* Fails if the features show a function. `who` is what cannot use it. Returns task_ok. */
bool function_refuse(task_t *task, features_t features, const char *who);

#endif
