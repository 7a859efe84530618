/* A notation is how one format spells each piece of an expression. The walker (printer.h) decides
 * the order of the pieces and the brackets, so a new format is one more table. */
#ifndef VGM_FORMAT_NOTATION_H
#define VGM_FORMAT_NOTATION_H

#include "algebra/end.h"
#include "base/text.h"

/* What stands before, between and after the items of a construct. */
typedef struct {
    const char *open, *between, *close;
} fence_t;

/* The hooks may run on several threads at once. */
typedef struct {
    const char *plus, *minus, *negative, *times, *over, *transpose;
    const char *pi, *identity, *delta, *epsilon;
    fence_t group, mean, trace, square_root, cross, outer, list;
    fence_t indices;   /* of A[i,j] */
    fence_t component; /* of A21 */

    void (*symbol)(text_t *out, const char *name);
    void (*end)(text_t *out, end_t end);
    void (*invariant)(text_t *out, int number); /* of the A basis, from 1 */

    /* The exponent above/below, after its base. */
    void (*power)(text_t *out, ulong above, ulong below);

    /* These two are given no negative number. The second adds "times ten to the exponent". */
    void (*rational)(text_t *out, const fmpq_t number);
    void (*scale)(text_t *out, slong exponent);
} notation_t;

extern const notation_t NOTATION_PLAIN;

#endif
