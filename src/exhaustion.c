#include "config.h"

#include "exhaustion.h"

#include <errno.h>
#include <pthread.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/numbers.h"

static output_t *watched;

static FLINT_NORETURN void give_up(void)
{
    static const char MESSAGE[] =
        "vgm: error: out of memory\n"
        "hint: with a lower --memory, such work is refused before it is begun\n";
    /* Other threads that run out wait here for the end. */
    static pthread_mutex_t first = PTHREAD_MUTEX_INITIALIZER;
    if (errno != ENOMEM)
        abort();
    pthread_mutex_lock(&first);
    output_write(watched, CHANNEL_MESSAGES, MESSAGE, sizeof MESSAGE - 1);
    _exit(EXIT_FAILURE);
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

void exhaustion_watch(output_t *output)
{
    watched = output;
    flint_set_abort(give_up);
    mp_set_memory_functions(allocate, resize, NULL);
    __flint_set_memory_functions(allocate, memory_array, memory_resize, free);
}
