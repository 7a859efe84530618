/* A call from the host program into the library. The host may have a locale with decimal commas,
 * or trap the NaN that stands for a missing number, so the calling thread gets the defaults of C
 * until the call ends. */
#ifndef VGM_API_CALL_H
#define VGM_API_CALL_H

#include <fenv.h>
#include <locale.h>
#ifdef HAVE_XLOCALE_H
#include <xlocale.h>
#endif

/* Every other symbol of the library is hidden. */
#pragma GCC visibility push(default)
#include "vgm.h"
#pragma GCC visibility pop

typedef struct {
    locale_t host_locale;
    fenv_t host_arithmetic;
} host_call_t;

host_call_t call_begin(void);
void call_end(const host_call_t *call);

#endif
