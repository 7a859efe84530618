/* What Tab offers: the language's words, and in a string the names of files. */
#ifndef VGM_COMPLETION_H
#define VGM_COMPLETION_H

#include "lang/session.h"

void completion_start(const session_t *session);

#endif
