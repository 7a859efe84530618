/* What vgm and vgm-mpi have in common: the way from a command line to an exit status. */
#ifndef VGM_COMMAND_H
#define VGM_COMMAND_H

#include "console.h"
#include "options.h"
#include "statistics/report.h"

typedef struct {
    const char *name;
    const char *report_usage; /* the lines before OPTIONS_REPORT_HELP */
    bool is_silent;           /* another process prints */

    /* Returns the exit status. NULL in a program that only makes reports. */
    int (*run_session)(console_t *console, const options_t *options);

    /* As dataset_load and report_dataset. The second may also leave the report to another process,
     * and return NULL. */
    dataset_t *(*load)(task_t *task, const char *const *name, size_t count,
                       const load_options_t *options);
    report_t *(*measure)(engine_t *engine, const dataset_t *dataset, int order);

    /* Unless NULL, called before the options set the task's limits, and after all work. */
    void (*begin)(task_t *task);
    void (*end)(task_t *task);
} command_t;

int command_run(const command_t *command, int argc, char **argv);

#endif
