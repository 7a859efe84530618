#include "config.h"

#include "statistics/accumulator.h"

#include <inttypes.h>

#include "base/memory.h"
#include "statistics/blocks.h"
#include "statistics/program.h"

/* A sample at which some quantity has no value. */
typedef struct {
    int found, tiled;
    size_t snapshot;
    uint64_t number;
} fault_t;

struct accumulator {
    const program_t *program;
    scratch_t scratch;
    blocks_t blocks;
    fault_t fault;
};

accumulator_t *accumulator_new(const program_t *program)
{
    accumulator_t *accumulator = memory_array(1, sizeof *accumulator);
    accumulator->program = program;
    accumulator->blocks.width = program->summands;
    scratch_init(&accumulator->scratch, program);
    return accumulator;
}

void accumulator_free(accumulator_t *accumulator)
{
    if (!accumulator)
        return;
    scratch_clear(&accumulator->scratch);
    blocks_clear(&accumulator->blocks);
    free(accumulator);
}

const program_t *accumulator_program(const accumulator_t *accumulator)
{
    return accumulator->program;
}

static void keep_earlier(fault_t *fault, fault_t other)
{
    bool earlier = other.snapshot != fault->snapshot ? other.snapshot < fault->snapshot
                                                     : other.number < fault->number;
    if (other.found && (earlier || !fault->found))
        *fault = other;
}

bool accumulator_check(task_t *task, const accumulator_t *accumulator)
{
    const fault_t *fault = &accumulator->fault;
    char sample[32] = "a point";
    if (!fault->found)
        return task_ok(task);
    if (!fault->tiled)
        snprintf(sample, sizeof sample, "sample %" PRIu64, fault->number + 1);
    return task_fail(task, "the quantity has no value at %s of snapshot %zu\n" GRAPH_NO_VALUE,
                     sample, fault->snapshot + 1);
}

static void add_slice(accumulator_t *accumulator, const batch_slice_t *slice)
{
    const batch_t *batch = slice->batch;
    bool tiled = batch->tile != NO_TILE;
    sample_block_t samples = {slice->end - slice->first, batch->snapshot, tiled};
    uint64_t place = tiled ? (uint64_t)batch->tile : batch->first + slice->first;
    wide_sum_t *sum = blocks_enter(&accumulator->blocks, samples, place);
    size_t stop = program_run(accumulator->program, sum, slice, &accumulator->scratch);
    keep_earlier(&accumulator->fault, (fault_t){stop < slice->end, tiled, batch->snapshot,
                                                tiled ? 0 : batch->first + stop});
}

void accumulator_add(accumulator_t *accumulator, batch_t *batch)
{
    if (batch->count == 0)
        return;
    if (batch->tile != NO_TILE) {
        add_slice(accumulator, &(batch_slice_t){batch, 0, batch->count});
        return;
    }
    /* The batch is cut for the least level that its own numbers call for, and not for the present
     * one, so that the rounding does not depend on what came before. */
    int level = 0;
    while ((batch->first + batch->count - 1) >> level >= MOST_BLOCKS)
        level++;
    blocks_coarsen(&accumulator->blocks, level);
    uint64_t run = UINT64_C(1) << level;
    for (batch_slice_t slice = {batch, 0, 0}; slice.first < batch->count; slice.first = slice.end) {
        uint64_t room = run - (batch->first + slice.first) % run;
        slice.end = FLINT_MIN(slice.first + room, batch->count);
        add_slice(accumulator, &slice);
    }
}

void accumulator_append(accumulator_t *accumulator, const accumulator_t *other, size_t later)
{
    fault_t fault = other->fault;
    fault.snapshot += later;
    keep_earlier(&accumulator->fault, fault);
    blocks_coarsen(&accumulator->blocks, other->blocks.level);
    for (size_t k = 0; k < other->blocks.length; k++)
        blocks_absorb(&accumulator->blocks, other->blocks.block[k], later);
}

void accumulator_merge(accumulator_t *accumulator, const accumulator_t *other)
{
    accumulator_append(accumulator, other, 0);
}

/* The blocks follow it. It has no padding, which would carry stray bytes. */
typedef struct {
    size_t width, length;
    long level;
    fault_t fault;
} packet_t;

void accumulator_pack(text_t *out, const accumulator_t *accumulator)
{
    const blocks_t *blocks = &accumulator->blocks;
    packet_t packet = {blocks->width, blocks->length, blocks->level, accumulator->fault};
    text_add_bytes(out, (const char *)&packet, sizeof packet);
    for (size_t k = 0; k < blocks->length; k++)
        text_add_bytes(out, (const char *)blocks->block[k], blocks_item_size(blocks));
}

bool accumulator_merge_packed(task_t *task, accumulator_t *accumulator, const char *bytes,
                              size_t length)
{
    blocks_t *blocks = &accumulator->blocks;
    size_t size = blocks_item_size(blocks);
    packet_t packet = {0};
    if (length >= sizeof packet)
        memcpy(&packet, bytes, sizeof packet);
    if (packet.width != blocks->width || packet.length > MOST_BLOCKS ||
        length != sizeof packet + packet.length * size)
        return task_fail(task, "the sums that were received are cut short, or of other quantities");
    keep_earlier(&accumulator->fault, packet.fault);
    blocks_coarsen(blocks, (int)packet.level);
    block_sums_t *block = memory_array(1, size);
    for (size_t k = 0; k < packet.length; k++)
        blocks_absorb(blocks, memcpy(block, bytes + sizeof packet + k * size, size), 0);
    free(block);
    return task_ok(task);
}

uint64_t accumulator_samples(const accumulator_t *accumulator)
{
    uint64_t samples = 0;
    for (size_t k = 0; k < accumulator->blocks.length; k++)
        samples += accumulator->blocks.block[k]->about.samples;
    return samples;
}

void accumulator_mean(fmpq_t out, const accumulator_t *accumulator, size_t quantity)
{
    const program_t *program = accumulator->program;
    const combination_t *combination = program->quantity + quantity;
    wide_sum_t *total = memory_array(program->summands, sizeof *total);
    for (size_t i = 0; i < combination->length; i++) {
        int node = combination->weight[i].node;
        if (node == NO_NODE)
            continue;
        /* Two terms may share a summand, as tr A and tr S do. */
        int place = program->place[node];
        total[place] = (wide_sum_t){0};
        for (size_t k = 0; k < accumulator->blocks.length; k++)
            wide_sum_merge(total + place, accumulator->blocks.block[k]->sum + place);
    }
    program_mean(out, program, quantity, total, accumulator_samples(accumulator));
    free(total);
}

size_t accumulator_blocks(const accumulator_t *accumulator)
{
    return accumulator->blocks.length;
}

sample_block_t accumulator_block(const accumulator_t *accumulator, size_t block)
{
    return accumulator->blocks.block[block]->about;
}

void accumulator_block_mean(fmpq_t out, const accumulator_t *accumulator, size_t block,
                            size_t quantity)
{
    const block_sums_t *sums = accumulator->blocks.block[block];
    program_mean(out, accumulator->program, quantity, sums->sum, sums->about.samples);
}
