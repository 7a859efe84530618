/* The average of any moment, by the fit. Its samples share no formula with the short cuts. */
#ifndef VGM_AVERAGE_SAMPLING_H
#define VGM_AVERAGE_SAMPLING_H

#include "invariant/fit.h"

/* In the ring in force. With `may_project`, a moment of A alone in isotropy is sampled only for the
 * check. The record may be NULL. */
void sampling_average(engine_t *engine, poly_t *out, const poly_t *moment, basis_t basis,
                      bool may_project, fit_record_t *record);

#endif
