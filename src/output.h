/* Standard output and standard error. Results are buffered off a terminal, and flushed before any
 * message, so that the two streams stay in order when they go to one place. */
#ifndef VGM_OUTPUT_H
#define VGM_OUTPUT_H

#include "lang/session.h"
#include "progress.h"

enum { OUTPUT_BUFFER_BYTES = 1 << 16 };

typedef struct {
    bool is_terminal;
    bool is_silent; /* it drops everything */
    int unreported; /* the errno of a flush that failed, until a caller is told of it */
    progress_t progress;
    size_t length;
    char buffer[OUTPUT_BUFFER_BYTES];
} output_t;

void output_init(output_t *output, bool is_silent);
void output_clear(output_t *output);

/* Returns 0, or the errno of a write that failed. */
int output_write(output_t *output, channel_t channel, const char *bytes, size_t length);

/* Flushes the results. If some were lost, says so and returns false. */
bool output_finish(output_t *output);

/* An error that has no place in a script. The message's lines are as in a task. */
void output_error(output_t *output, const char *message);

#endif
