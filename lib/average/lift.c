/* The derivative along Id vanishes: 3 dF/dI1 + (a sum of monomial × dF/dIk) = 0. So each layer of
 * F, the coefficient of a power of I1, follows from the two below it. */
#include "config.h"

#include "average/lift.h"

#include "base/memory.h"

/* A key packs the exponents of I2..I6, in their order. Memory runs out long before they overflow.
 */
enum { KEY_BITS = 12, LAST_SLOT = SEVENTH - 1, MOST_PARTS = 6 };

typedef struct {
    uint64_t key;
    fmpz coefficient;
} entry_t;

/* In descending order of keys. */
typedef struct {
    entry_t *entry;
    size_t length, capacity;
} layer_t;

/* multiple × (the invariant in slot `times`) × the derivative by the one in slot `by`. */
typedef struct {
    ulong multiple;
    int times, by;
} part_t;

static const part_t DERIVATION[2][MOST_PARTS] = {
    [BASIS_A] = {{2, 0, 1}, {2, 0, 2}, {3, 1, 3}, {1, 1, 4}, {2, 2, 4}, {4, 4, 5}},
    [BASIS_SW] = {{2, 0, 1}, {3, 1, 3}, {1, 2, 4}, {2, 4, 5}},
};

static uint64_t unit_key(int slot)
{
    return slot == 0 ? 0 : UINT64_C(1) << KEY_BITS * (LAST_SLOT - slot);
}

static ulong exponent_in(uint64_t key, int slot)
{
    return key >> KEY_BITS * (LAST_SLOT - slot) & ((1U << KEY_BITS) - 1);
}

static fmpz *push(layer_t *layer, uint64_t key)
{
    layer->entry = memory_grow(layer->entry, &layer->capacity, layer->length + 1, sizeof(entry_t));
    layer->entry[layer->length] = (entry_t){key, 0};
    return &layer->entry[layer->length++].coefficient;
}

/* One part applied to a layer, which keeps the order of the terms. */
typedef struct {
    const part_t *part;
    const entry_t *next, *end;
    int64_t key; /* of the image of `next`, or -1 at the end */
} stream_t;

static void settle(stream_t *stream)
{
    const part_t *part = stream->part;
    while (stream->next != stream->end && exponent_in(stream->next->key, part->by) == 0)
        stream->next++;
    stream->key = stream->next == stream->end
                      ? -1
                      : (int64_t)(stream->next->key - unit_key(part->by) + unit_key(part->times));
}

static void derive_layer(layer_t *layers, slong power, basis_t basis)
{
    stream_t streams[MOST_PARTS];
    int count = 0;
    for (const part_t *part = DERIVATION[basis]; part < DERIVATION[basis] + MOST_PARTS; part++) {
        slong source = power - (part->times == 0 ? 2 : 1);
        if (part->multiple == 0 || source < 0 || layers[source].length == 0)
            continue;
        streams[count] =
            (stream_t){part, layers[source].entry, layers[source].entry + layers[source].length, 0};
        settle(streams + count++);
    }
    for (;;) {
        int64_t key = -1;
        for (int i = 0; i < count; i++)
            key = FLINT_MAX(key, streams[i].key);
        if (key < 0)
            return;
        fmpz *sum = push(layers + power, (uint64_t)key);
        for (stream_t *stream = streams; stream < streams + count; stream++) {
            if (stream->key != key)
                continue;
            fmpz_submul_ui(sum, &stream->next->coefficient,
                           stream->part->multiple *
                               exponent_in(stream->next->key, stream->part->by));
            stream->next++;
            settle(stream);
        }
        fmpz_divexact_ui(sum, sum, 3 * (ulong)power);
    }
}

/* The traceless part of A is A - I1/3 Id, so a factor 3^degree keeps every layer in integers. */
static void take_first_layer(const engine_t *engine, layer_t *layer, fmpq_mpoly_t poly,
                             slong degree)
{
    fmpz_t scale;
    fmpz_init_set_ui(scale, 3);
    fmpz_pow_ui(scale, scale, (ulong)degree);
    for (slong i = 0; i < poly->zpoly->length; i++) {
        ulong exponents[INVARIANTS];
        uint64_t key = 0;
        fmpq_mpoly_get_term_exp_ui(exponents, poly, i, engine->ring);
        for (int slot = 1; slot <= LAST_SLOT; slot++)
            key += exponents[slot] * unit_key(slot);
        fmpz_mul(push(layer, key), poly->zpoly->coeffs + i, scale);
    }
    fmpq_div_fmpz(poly->content, poly->content, scale);
    fmpz_mpoly_zero(poly->zpoly, engine->ring->zctx);
    fmpz_clear(scale);
}

static void give_layer(const engine_t *engine, fmpz_mpoly_t out, layer_t *layer, slong power)
{
    for (entry_t *entry = layer->entry; entry < layer->entry + layer->length; entry++) {
        ulong exponents[INVARIANTS] = {(ulong)power};
        for (int slot = 1; slot <= LAST_SLOT; slot++)
            exponents[slot] = exponent_in(entry->key, slot);
        if (!fmpz_is_zero(&entry->coefficient) && task_ok(engine->task)) {
            fmpz_mpoly_push_term_ui_ui(out, 0, exponents, engine->ring->zctx);
            fmpz_swap(out->coeffs + out->length - 1, &entry->coefficient);
        }
        fmpz_clear(&entry->coefficient);
    }
    free(layer->entry);
}

void lift_to_compressible(const engine_t *engine, fmpq_mpoly_t poly, basis_t basis, slong degree)
{
    if (degree / 2 >= 1 << KEY_BITS) {
        task_fail(engine->task, "the order is too high for compressible flow");
        return;
    }
    layer_t *layers = memory_array((size_t)degree + 1, sizeof *layers);
    take_first_layer(engine, layers, poly, degree);
    task_stage(engine->task, "adding the divergence", (size_t)degree);
    for (slong power = 1; power <= degree && task_advance(engine->task, 1); power++)
        derive_layer(layers, power, basis);
    for (slong power = degree; power >= 0; power--)
        give_layer(engine, poly->zpoly, layers + power, power);
    fmpq_mpoly_reduce(poly, engine->ring);
    free(layers);
}
