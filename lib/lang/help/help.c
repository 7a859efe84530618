#include "config.h"

#include "lang/eval.h"

void run_help(frame_t *frame, const node_t *node)
{
    frame_fail(frame, node, "help is not available");
}
