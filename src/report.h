/* The command `vgm report`. */
#ifndef VGM_REPORT_H
#define VGM_REPORT_H

#include "command.h"

/* Returns the exit status. */
int report_run(const command_t *command, console_t *console, const options_t *options);

#endif
