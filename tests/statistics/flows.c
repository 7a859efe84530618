#include "config.h"

#include "flows.h"

#include <math.h>

#include "data/derivative.h"

typedef struct {
    unsigned short state[3];
    double spare;
    bool has_spare;
} normal_t;

/* Neighbouring seeds would start a congruential generator on related streams. */
static normal_t normal_seeded(uint64_t seed)
{
    for (int round = 0; round < 3; round++)
        seed = (seed ^ seed >> 29) * UINT64_C(0x9e3779b97f4a7c15) + 1;
    return (normal_t){.state = {seed >> 16 & 0xffff, seed >> 32 & 0xffff, seed >> 48 & 0xffff}};
}

static double normal_next(normal_t *normal)
{
    normal->has_spare = !normal->has_spare;
    if (!normal->has_spare)
        return normal->spare;
    double radius = sqrt(-2 * log(1 - erand48(normal->state)));
    double angle = 2 * M_PI * erand48(normal->state);
    normal->spare = radius * sin(angle);
    return radius * cos(angle);
}

static void add_series(accumulator_t *accumulator, const flow_t *flow, unsigned seed)
{
    normal_t normal = normal_seeded(seed);
    double kept = flow->memory > 0 ? exp(-1 / flow->memory) : 0, now[9] = {0}, a[9];
    batch_t batch = {.tile = NO_TILE};
    for (size_t n = 0; n < flow->samples; n++) {
        double size = flow->intermittency > 0 ? exp(flow->intermittency * normal_next(&normal)) : 1;
        for (int c = 0; c < 9; c++)
            now[c] = kept * now[c] + (n ? sqrt(1 - kept * kept) : 1) * normal_next(&normal);
        double third = flow->solenoidal ? (now[0] + now[4] + now[8]) / 3 : 0;
        for (int c = 0; c < 9; c++)
            a[c] = size * (now[c] - (c % 4 ? 0 : third));
        if (flow->alter)
            flow->alter(a, (double)n / (double)flow->samples);
        for (int c = 0; c < 9; c++)
            batch.component[c][batch.count] = a[c];
        if (++batch.count == BATCH_SAMPLES || n + 1 == flow->samples) {
            accumulator_add(accumulator, &batch);
            batch.first = n + 1;
            batch.count = 0;
            batch.tile = NO_TILE;
        }
    }
}

typedef struct {
    array_t array;
    const flow_t *flow;
    uint64_t seed;
} noise_t;

static bool draw_modes(task_t *task, array_t *array, double *out, uint64_t first, size_t count)
{
    const noise_t *noise = (noise_t *)array;
    const flow_t *flow = noise->flow;
    size_t y = first / count;
    normal_t normal = normal_seeded(noise->seed * flow->side + y);
    for (size_t z = 0; z < flow->side; z++)
        for (size_t x = 0; x <= flow->side / 2; x++) {
            double ky = (double)FLINT_MIN(y, flow->side - y),
                   kz = (double)FLINT_MIN(z, flow->side - z);
            double square = (double)(x * x) + ky * ky + kz * kz;
            double variance = (x ? 1 : 2) * square * (square + flow->axial * kz * kz) *
                              exp(-2 * square / (flow->peak * flow->peak));
            if (flow->is_power_law)
                variance = square > 0 && 4 * square < (double)(flow->side * flow->side)
                               ? (x ? 1e3 : 2e3) * pow(square, -flow->slope / 2)
                               : 0;
            for (int part = 0; part < 6; part++)
                *out++ = variance > 1e-9 ? sqrt(variance) * normal_next(&normal) : 0;
        }
    return task_ok(task);
}

static field_t *draw_field(task_t *task, const flow_t *flow, uint64_t seed)
{
    if (flow->peak == 0 && !flow->is_power_law)
        return field_random(task, flow->side, seed);
    noise_t noise = {{.read = draw_modes}, flow, seed};
    modes_t modes = {
        &noise.array, {flow->side, flow->side, flow->side / 2 + 1}, .of_vorticity = true};
    return field_from_modes(task, &modes, (double[]){2 * M_PI, 2 * M_PI, 2 * M_PI});
}

typedef struct {
    accumulator_t *accumulator;
    bool flat;
} target_t;

/* On one thread the planes come in order. */
static void take(void *data, batch_t *batch, int worker)
{
    const target_t *target = data;
    (void)worker;
    if (target->flat) {
        batch->tile = NO_TILE;
        batch->first = accumulator_samples(target->accumulator);
    }
    accumulator_add(target->accumulator, batch);
}

static void add_fields(task_t *task, accumulator_t *accumulator, const flow_t *flow, unsigned seed)
{
    sink_t sink = {take, &(target_t){accumulator, flow->flat}};
    task->threads = 1;
    for (size_t s = 0; s <= flow->snapshots; s++) {
        field_t *field =
            draw_field(task, flow, seed * (flow->snapshots + 1) + (flow->frozen ? 0 : s));
        field->geometry.spacing[0] *= 1 + flow->stretch;
        derivative_stream(task, field, DERIVATIVE_SPECTRAL, true, s, &sink);
        field->free(field);
    }
}

report_t *flow_report(task_t *task, const formulas_t *formulas, const flow_t *flow, unsigned seed)
{
    accumulator_t *accumulator = accumulator_new(formulas->program);
    if (flow->side)
        add_fields(task, accumulator, flow, seed);
    else
        add_series(accumulator, flow, seed);
    report_t *report = report_new(task, formulas, accumulator, "flow", 0);
    accumulator_free(accumulator);
    return report;
}
