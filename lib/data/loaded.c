#include "config.h"

#include "data/loaded.h"

#include "base/memory.h"

void loaded_forget_dead(loaded_t *loaded)
{
    size_t kept = 0;
    for (size_t k = 0; k < loaded->count; k++)
        if (loaded->holds || dataset_is_shared(loaded->dataset[k]))
            loaded->dataset[kept++] = loaded->dataset[k];
        else
            dataset_release(loaded->dataset[k]);
    loaded->count = kept;
}

void loaded_add(loaded_t *loaded, dataset_t *dataset)
{
    loaded_forget_dead(loaded);
    loaded->dataset =
        memory_grow(loaded->dataset, &loaded->capacity, loaded->count + 1, sizeof *loaded->dataset);
    loaded->dataset[loaded->count++] = dataset_share(dataset);
}

void loaded_clear(loaded_t *loaded)
{
    while (loaded->count > 0)
        dataset_release(loaded->dataset[--loaded->count]);
    free(loaded->dataset);
}

void loaded_hold(loaded_t *loaded)
{
    loaded_forget_dead(loaded);
    loaded->holds++;
}

bool loaded_release(loaded_t *loaded, const char *path)
{
    bool reads = false;
    for (size_t k = 0; k < loaded->count && !reads; k++)
        reads = dataset_reads(loaded->dataset[k], path);
    loaded->holds--;
    return reads;
}
