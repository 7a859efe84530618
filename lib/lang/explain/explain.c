#include "config.h"

#include "lang/eval.h"

void run_explain(frame_t *frame, const node_t *node)
{
    frame_fail(frame, node, "explain is not available");
}
