#include "config.h"

#include "base/memory.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>
#ifdef HAVE_MALLINFO2
#include <malloc.h>
#endif

#include "base/numbers.h"

/* This ends as GMP and FLINT do when memory runs out, in a way that a program can take over. */
static void *checked(void *pointer)
{
    if (!pointer)
        flint_abort();
    return pointer;
}

/* Filling a large block a small page at a time would take longer than most work on it. */
static void *with_huge_pages(char *block, size_t bytes)
{
#ifdef MADV_HUGEPAGE
    const size_t large = 8 << 20;
    if (bytes >= large) {
        size_t before = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
        madvise(block - before, before + bytes, MADV_HUGEPAGE);
    }
#else
    (void)bytes;
#endif
    return block;
}

void *memory_array(size_t count, size_t size)
{
    return with_huge_pages(checked(calloc(count ? count : 1, size)), count * size);
}

void *memory_resize(void *pointer, size_t bytes)
{
    size_t least = bytes ? bytes : 1;
    return with_huge_pages(checked(pointer ? realloc(pointer, least) : malloc(least)), bytes);
}

char *memory_string(const char *start, size_t length)
{
    char *copy = memory_resize(NULL, length + 1);
    memcpy(copy, start, length);
    copy[length] = '\0';
    return copy;
}

void *memory_grow(void *array, size_t *capacity, size_t needed, size_t size)
{
    if (array && needed <= *capacity)
        return array;
    *capacity = needed > 2 * *capacity ? needed : 2 * *capacity;
    return memory_resize(array, *capacity * size);
}

static void (*exhaustion_handler)(void);

static FLINT_NORETURN void give_up(void)
{
    if (errno == ENOMEM)
        exhaustion_handler();
    abort();
}

static void *allocate(size_t bytes)
{
    return memory_resize(NULL, bytes);
}

static void *resize(void *block, size_t old_bytes, size_t bytes)
{
    (void)old_bytes;
    return memory_resize(block, bytes);
}

void memory_on_exhaustion(void (*handler)(void))
{
    exhaustion_handler = handler;
    flint_set_abort(give_up);
    mp_set_memory_functions(allocate, resize, NULL);
    __flint_set_memory_functions(allocate, memory_array, memory_resize, free);
}

/* The number that a file starts with, or `otherwise`. */
static double number_in_file(const char *path, double otherwise)
{
    char line[64], *end;
    FILE *file = fopen(path, "r");
    if (!file)
        return otherwise;
    if (fgets(line, sizeof line, file)) {
        double number = (double)strtoull(line, &end, 10);
        if (end != line)
            otherwise = number;
    }
    fclose(file);
    return otherwise;
}

/* A limit on any ancestor binds too. */
static double limit_along(const char *root, char *group, const char *file)
{
    double limit = INFINITY;
    for (char *slash = group + strlen(group); slash; slash = strrchr(group, '/')) {
        char path[1200];
        *slash = '\0';
        snprintf(path, sizeof path, "%s%s/%s", root, group, file);
        limit = fmin(limit, number_in_file(path, INFINITY));
    }
    return limit;
}

static double cgroup_limit(void)
{
    double limit = INFINITY;
    char line[1024];
    FILE *groups = fopen("/proc/self/cgroup", "r");
    if (!groups)
        return limit;
    while (fgets(line, sizeof line, groups)) {
        line[strcspn(line, "\n")] = '\0';
        char *version1 = strstr(line, ":memory:");
        if (version1)
            limit = fmin(limit, limit_along("/sys/fs/cgroup/memory", version1 + strlen(":memory:"),
                                            "memory.limit_in_bytes"));
        else if (strncmp(line, "0::", 3) == 0)
            limit = fmin(limit, limit_along("/sys/fs/cgroup", line + 3, "memory.max"));
    }
    fclose(groups);
    return limit;
}

static double ulimit_of(int resource)
{
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
        return INFINITY;
    return (double)limit.rlim_cur;
}

double memory_available(void)
{
    double page = (double)sysconf(_SC_PAGESIZE);
    double machine = page * (double)sysconf(_SC_PHYS_PAGES);
    double mapped = page * number_in_file("/proc/self/statm", 0);
    return fmin(fmin(machine, cgroup_limit()),
                fmin(ulimit_of(RLIMIT_AS) - mapped, ulimit_of(RLIMIT_DATA)));
}

#ifdef HAVE_MALLINFO2
/* A sanitizer has a heap of its own, which mallinfo2 does not see. Without one this is NULL.
 * NOLINTNEXTLINE(bugprone-reserved-identifier) */
size_t __sanitizer_get_current_allocated_bytes(void) __attribute__((weak));
#endif

double memory_in_use(void)
{
#ifdef HAVE_MALLINFO2
    if (__sanitizer_get_current_allocated_bytes)
        return (double)__sanitizer_get_current_allocated_bytes();
    struct mallinfo2 heap = mallinfo2();
    return (double)heap.uordblks + (double)heap.hblkhd;
#else
    return 0;
#endif
}
