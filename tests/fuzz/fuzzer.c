/* libFuzzer's entry. VGM_FUZZ_TARGET names the target. */
#include "config.h"

#include <stdint.h>
#include <stdlib.h>

#include "target.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    const char *target = getenv("VGM_FUZZ_TARGET");
    fuzz_require(target && fuzz_run(target, (const char *)bytes, length),
                 "VGM_FUZZ_TARGET names a target");
    return 0;
}
