#include "config.h"

#include "api/call.h"

#include "base/memory.h"

host_call_t call_begin(void)
{
    host_call_t call = {.host_locale = uselocale(newlocale(LC_ALL_MASK, "C", 0))};
    fegetenv(&call.host_arithmetic);
    fesetenv(FE_DFL_ENV);
    return call;
}

void call_end(const host_call_t *call)
{
    locale_t own = uselocale(call->host_locale);
    /* They are the same only if newlocale failed, or the host has the C locale's one object. */
    if (own != call->host_locale)
        freelocale(own);
    fesetenv(&call->host_arithmetic);
}

const char *vgm_version(void)
{
    return PACKAGE_VERSION;
}

void vgm_on_exhaustion(void (*handler)(void))
{
    memory_on_exhaustion(handler);
}
