/* Allocation, and what the process may use. These allocators never return NULL: whoever needs
 * much memory asks task_reserve first. */
#ifndef VGM_BASE_MEMORY_H
#define VGM_BASE_MEMORY_H

#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Released with free. The first is zeroed. */
void *memory_array(size_t count, size_t size) __attribute__((returns_nonnull));
void *memory_resize(void *pointer, size_t bytes) __attribute__((returns_nonnull));
char *memory_string(const char *start, size_t length) __attribute__((returns_nonnull));

/* Returns `array` with room for `needed` items, doubling `*capacity` as it grows. */
void *memory_grow(void *array, size_t *capacity, size_t needed, size_t size)
    __attribute__((returns_nonnull));

/* From now on a failed allocation, also of GMP or FLINT, calls a handler that must not return. */
void memory_on_exhaustion(void (*handler)(void));

/* Bytes that this process may still take: the least of the machine, its ulimits and its cgroup. */
double memory_available(void);

/* Bytes that the heap now holds, or 0 where the system does not tell. */
double memory_in_use(void);

#endif
