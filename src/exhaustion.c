#include "config.h"

#include "exhaustion.h"

#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/memory.h"

static output_t *watched;

static void give_up(void)
{
    static const char MESSAGE[] =
        "vgm: error: out of memory\n"
        "hint: with a lower --memory, such work is refused before it is begun\n";
    /* Other threads that run out wait here for the end. */
    static pthread_mutex_t first = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&first);
    output_write(watched, CHANNEL_MESSAGES, MESSAGE, sizeof MESSAGE - 1);
    _exit(EXIT_FAILURE);
}

void exhaustion_watch(output_t *output)
{
    watched = output;
    memory_on_exhaustion(give_up);
}
