#include "config.h"

#include "read/library.h"

#include <dlfcn.h>
#include <pthread.h>
#include <string.h>

/* The libraries' state belongs to the process, and so must its lock. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

bool library_load(task_t *task, void *api, const char *soname, const char *const *name,
                  const char *path)
{
    void *library = dlopen(soname, RTLD_LAZY | RTLD_LOCAL | RTLD_NODELETE), *symbol = library;
    /* A program that links the library itself may hold the live copies of its variables. */
    bool linked = library && dlsym(RTLD_DEFAULT, name[0]) == dlsym(library, name[0]);
    for (size_t k = 0; symbol && name[k]; k++) {
        symbol = dlsym(linked ? RTLD_DEFAULT : library, name[k]);
        memcpy((char *)api + k * sizeof symbol, &symbol, sizeof symbol);
    }
    if (!symbol)
        task_fail(task, "%s needs the library %s, which cannot be loaded\n  %s", path, soname,
                  dlerror());
    if (library)
        dlclose(library);
    return symbol != NULL;
}

void library_lock(void)
{
    pthread_mutex_lock(&lock);
}

void library_unlock(void)
{
    pthread_mutex_unlock(&lock);
}
