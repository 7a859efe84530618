/* A bounded part of a field, from which its numbers are asked what the file does not say. It has
 * the whole of a short axis, and the start, the middle and the end of a long one. */
#ifndef VGM_DATA_PROBE_H
#define VGM_DATA_PROBE_H

#include "data/view.h"

enum { PROBE_RUN = 16, PROBE_SIDE = 3 * PROBE_RUN };

typedef struct {
    size_t side[3];
    size_t index[3][PROBE_SIDE]; /* in the field */
    double (*value)[3];          /* scaled to at most 1, and NaN where not finite */
    bool finite;
} probe_t;

/* The window has three components. The probe is to be cleared after a failure too. */
bool probe_init(probe_t *probe, const window_t *window);
void probe_clear(probe_t *probe);

/* Finds the axes whose last plane is the first again. `expected` says that the format does this. */
void probe_find_repeats(bool repeats[3], const probe_t *probe, bool expected);

/* Whether the field goes on across the faces of an axis as it does between other planes. */
bool probe_is_periodic(const probe_t *probe, int axis);

/* The sum of three terms, as its rms over what independent terms would give: 0 if they cancel, and
 * about 1 if they are unrelated or too few to tell. The terms are the derivatives of the components
 * along the axes with their directions, or else the components themselves. */
double probe_divergence(const probe_t *probe, const int direction[3], const double spacing[3]);
double probe_trace(const probe_t *probe);

#endif
