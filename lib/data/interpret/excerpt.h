/* A bounded part of a field, from which its numbers are asked what the file does not say. It has
 * the whole of a short axis, and the start, the middle and the end of a long one. */
#ifndef VGM_DATA_INTERPRET_EXCERPT_H
#define VGM_DATA_INTERPRET_EXCERPT_H

#include "data/geometry.h"
#include "data/view.h"

/* One order of the axes is clearly right if its divergence is below this share of every other's.
 * Wrong orders give 0.85 to 1; the right one gives up to 0.3 on rough or compressible fields. */
#define CLEARLY_SMALLER 0.5

enum { EXCERPT_RUN = 16, EXCERPT_SIDE = 3 * EXCERPT_RUN };

typedef struct {
    size_t side[3], points;
    size_t index[3][EXCERPT_SIDE]; /* in the field */
    double (*value)[3];            /* scaled to at most 1, and NaN where not finite */
    bool is_whole, has_values;
    bool moves[3];              /* the component is not 0 throughout */
    bool has_gaps, has_invalid; /* values that are MISSING; others that are not finite */
} excerpt_t;

/* Replaces an excerpt, or {0}, by that of a window of up to three components. */
bool excerpt_take(excerpt_t *excerpt, const window_t *window);
void excerpt_clear(excerpt_t *excerpt);

/* Gives 1 for each axis whose last plane is the first again. `expected`: the format does this. */
void excerpt_find_repeats(size_t repeats[3], const excerpt_t *excerpt, bool expected);

/* How many planes at the end of an axis are those at its start again, if that is two or more. */
size_t excerpt_count_ghosts(const excerpt_t *excerpt, int axis);

/* Whether the field goes on across the faces of an axis as it does between other planes. */
bool excerpt_is_periodic(const excerpt_t *excerpt, int axis);

/* The sum of three terms, as its rms over what independent terms would give: 0 if they cancel, and
 * about 1 if they are unrelated or too few to tell. The terms are the derivatives of the components
 * along the axes with their directions, or with no geometry the components themselves. `components`
 * has a bit for each of u, v and w that is there. */
double excerpt_divergence(const excerpt_t *excerpt, const geometry_t *geometry,
                          unsigned components);

#endif
