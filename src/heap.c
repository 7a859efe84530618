/* A long formula is millions of small blocks, and most of their cost is the system's, which hands
 * out fresh memory a page at a time. So the heap grows in long steps, and once there are many
 * numbers it asks for huge pages. */
#include "config.h"

#include "heap.h"

#include <stdatomic.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include "base/memory.h"
#include "base/numbers.h"

#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
#include <malloc.h>

/* A step is the whole heap of a thread. A region is advised once, when a number is first in it. */
enum { STEP = 64 << 20, REGION = 4 << 20, REGIONS_REMEMBERED = 1024, MANY_NUMBERS = 1 << 15 };

static void *advise_around(char *block)
{
    static atomic_size_t numbers;
    static atomic_uintptr_t advised[REGIONS_REMEMBERED];
    uintptr_t region = (uintptr_t)block / REGION;
    if (numbers < MANY_NUMBERS) {
        numbers++;
    } else if (advised[region % REGIONS_REMEMBERED] != region) {
        advised[region % REGIONS_REMEMBERED] = region;
        madvise(block - (uintptr_t)block % REGION, STEP, MADV_HUGEPAGE);
    }
    return block;
}

/* FLINT starts each number with two limbs, and most that outgrow those stay within five. */
static void *allocate(size_t bytes)
{
    return advise_around(memory_resize(NULL, FLINT_MAX(bytes, 5 * sizeof(mp_limb_t))));
}

static void *resize(void *block, size_t old_bytes, size_t bytes)
{
    bool fits = bytes > old_bytes && bytes <= malloc_usable_size(block);
    return fits ? block : memory_resize(block, bytes);
}

static bool is_unlimited(int resource)
{
    struct rlimit limit;
    return getrlimit(resource, &limit) == 0 && limit.rlim_cur == RLIM_INFINITY;
}

void heap_tune(void)
{
    /* A limit would count the address space that is mapped ahead. */
    if (is_unlimited(RLIMIT_AS) && is_unlimited(RLIMIT_DATA))
        mallopt(M_TOP_PAD, STEP);
    mp_set_memory_functions(allocate, resize, NULL);
}
#else
void heap_tune(void)
{
}
#endif
