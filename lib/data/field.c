#include "config.h"

#include "data/field.h"

#include "base/numbers.h"

bool field_for_planes(task_t *task, const field_t *field, const char *stage, size_t doubles,
                      workspace_job_t *job, void *data)
{
    return workspace_for_portion(task, stage, field->portion, field->side[0], doubles, job, data);
}

bool field_read_plane(task_t *task, field_t *field, double *out, size_t plane)
{
    double *channel[MOST_CHANNELS];
    for (int c = 0; c < field_recipe(field)->channels; c++)
        channel[c] = out + (size_t)c * field->side[1] * field->side[2];
    return field->read(task, field, channel, (strip_t){plane, 0, field->side[1]});
}

typedef struct {
    task_t *task;
    field_t *field;
    const sink_t *sink;
} sending_t;

static void send_plane(void *data, size_t plane, double *space, int worker)
{
    const sending_t *s = data;
    size_t points = s->field->side[1] * s->field->side[2];
    batch_t batch = {.tile = NO_TILE};
    if (!field_read_plane(s->task, s->field, space, plane))
        return;
    for (size_t first = 0; first < points; first += BATCH_SAMPLES) {
        batch.count = FLINT_MIN(points - first, BATCH_SAMPLES);
        for (int d = 0; d < 3; d++) {
            int channel = recipe_velocity(field_recipe(s->field), d);
            for (size_t k = 0; k < batch.count; k++)
                batch.component[d][k] = channel < 0 ? 0 : space[channel * points + first + k];
        }
        batch_keep_finite(&batch, 3);
        s->sink->take(s->sink->data, &batch, worker);
    }
}

void field_send_velocity(task_t *task, field_t *field, const sink_t *sink)
{
    field_for_planes(task, field, "reading the velocity",
                     (size_t)field_recipe(field)->channels * field->side[1] * field->side[2],
                     send_plane, &(sending_t){task, field, sink});
}
