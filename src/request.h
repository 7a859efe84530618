/* What a command line asks of a report, checked and in the terms of the library. It does no input
 * or output, so any program that makes reports can share it. */
#ifndef VGM_REQUEST_H
#define VGM_REQUEST_H

#include "lang/session.h"
#include "options.h"
#include "report/form.h"

typedef struct {
    load_options_t load;
    int order;        /* 0 for the paper's orders */
    double viscosity; /* 0 if none is given */
    const form_t *form;
    style_t style;
} request_t;

/* On wrong usage, fails the session's task. Clear the request either way. */
bool request_init(request_t *request, session_t *session, const options_t *options);
void request_clear(request_t *request);

/* Appends a message of the library, with shape=[8,8,8,3] turned into --shape 8,8,8,3. */
void request_reword(text_t *out, const char *message, const options_t *options);

#endif
