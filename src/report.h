/* The command `vgm report`. */
#ifndef VGM_REPORT_H
#define VGM_REPORT_H

#include "console.h"
#include "options.h"

/* Returns the exit status. */
int report_run(console_t *console, const options_t *options);

#endif
