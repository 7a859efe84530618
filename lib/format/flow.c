#include "config.h"

#include "format/flow.h"

#include "base/memory.h"

void flow_clear(flow_t *flow)
{
    text_clear(&flow->text);
    free(flow->gap);
}

void flow_add(flow_t *flow, const char *start, const char *end, double width)
{
    text_add_bytes(&flow->text, start, (size_t)(end - start));
    flow->width += width;
}

void flow_gap(flow_t *flow, gap_kind_t kind)
{
    double growth = (double)(flow->capacity * sizeof *flow->gap + 2 * flow->text.length);
    if (flow->count == flow->capacity &&
        !task_reserve(flow->task, growth, "the text of the result"))
        return;
    flow->gap = memory_grow(flow->gap, &flow->capacity, flow->count + 1, sizeof *flow->gap);
    flow->gap[flow->count++] = (gap_t){flow->text.length, flow->width, kind, flow->depth};
}

static bool is_worse(const gap_t *a, const gap_t *b)
{
    return a->kind != b->kind ? a->kind > b->kind : a->depth > b->depth;
}

const gap_t *flow_break(const flow_t *flow, const gap_t *from, double room)
{
    const gap_t *best = from + 1, *end = flow->gap + flow->count;
    for (const gap_t *gap = best; gap < end && gap->position - from->position <= room; gap++) {
        /* An item that took several lines shares none with the next. */
        if (gap->kind == GAP_COMMA && is_worse(from, gap))
            return gap;
        if (!is_worse(gap, best))
            best = gap;
    }
    return best;
}
