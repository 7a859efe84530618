/* Tuning of the allocator, which is the program's to do: the library leaves that of its host alone.
 */
#ifndef VGM_HEAP_H
#define VGM_HEAP_H

/* It sets GMP's memory functions, so it comes after exhaustion_watch. */
void heap_tune(void);

#endif
