/* Readline's history, kept between sessions in $XDG_STATE_HOME/vgm/history. If that cannot be read
 * or written, the history lasts for the session, and nothing is said. */
#ifndef VGM_HISTORY_H
#define VGM_HISTORY_H

#include "base/text.h"

/* {0} has no file. */
typedef struct {
    text_t folder, path;
} history_t;

/* Finds the file, loads it, and drops its oldest entries if it has grown too long. */
void history_open(history_t *history);
void history_close(history_t *history);

/* Adds an entry of one or more lines, unless it is blank or repeats the last one. */
void history_record(const history_t *history, const char *lines);

#endif
