/* What the sessions of vgm.h share with their values. */
#ifndef VGM_API_SESSION_H
#define VGM_API_SESSION_H

#include "api/offer.h"
#include "lang/session.h"

struct vgm_session {
    session_t *inner;
    vgm_listener listener;
    offer_t *offer; /* for the next run, or NULL */
    text_t output, messages, exported;
    double held; /* bytes that the runs have left on the heap */
    bool is_running;
};

struct vgm_value {
    vgm_session *session;
    value_t inner;

    /* What the engine had when the value was shown, and prints it by. */
    symmetry_t symmetry;
    assumptions_t assumed;
};

/* Readies the task for a call. What the host has allocated since the last does not count against
 * the limit; but it takes a measurement of the heap to tell, which small work can do without. */
void session_prepare(vgm_session *session, bool is_large);

/* Gives the host the failure of the task, which has no place in a script. */
void session_tell_failure(vgm_session *session);

#endif
