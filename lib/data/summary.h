/* What any number of files were taken to be, in a few lines: files that are alike share theirs. */
#ifndef VGM_DATA_SUMMARY_H
#define VGM_DATA_SUMMARY_H

#include "data/interpret/plan.h"

typedef struct {
    const char *first_path, *last_path;
    text_t title;   /* of the first */
    text_t account; /* of all its assemblies */
    bool of_gradients;
    size_t files, snapshots;
    uint64_t samples;
    bool uncounted; /* some of the samples */
} summary_group_t;

/* {0} is empty. */
typedef struct {
    summary_group_t *group;
    size_t groups, capacity;
} summary_t;

/* Adds an assembly. Those of one file come together, with the same `path`, which is not copied. */
void summary_add(summary_t *summary, const char *path, const char *title, const char *account,
                 const plan_t *plan);

/* Writes at most so many groups, and counts the files of the others. */
void summary_write(text_t *out, const summary_t *summary, size_t most);
void summary_clear(summary_t *summary);

#endif
