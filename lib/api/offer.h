/* An offer is the arrays of vgm_session_offer. It describes them as a reader describes files, and
 * counts the session and the data sets that need them. */
#ifndef VGM_API_OFFER_H
#define VGM_API_OFFER_H

#include "api/call.h"
#include "data/dataset.h"

typedef struct offer offer_t;

offer_t *offer_new(const char *name, const vgm_array *arrays, size_t count,
                   void (*release)(void *data), void *data);

/* These two take NULL for none. */
void offer_release(offer_t *offer);
bool offer_has_name(const offer_t *offer, const char *name);

/* As dataset_load. */
dataset_t *offer_load(task_t *task, offer_t *offer, const load_options_t *options);

#endif
