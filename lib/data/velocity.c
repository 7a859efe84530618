#include "config.h"

#include "data/velocity.h"

#include "data/field.h"

typedef struct {
    field_t field;
    const window_t *window;
    bool tolerant; /* of values that are not finite */
    atomic_bool invalid;
} stored_field_t;

static bool read_strip(task_t *task, field_t *field, double *const velocity[3], strip_t strip)
{
    stored_field_t *stored = (stored_field_t *)field;
    if (window_read_rows(stored->window, velocity, strip.plane, strip.first, strip.rows) ||
        stored->tolerant || !task_ok(task))
        return task_ok(task);
    stored->invalid = true;
    return task_fail(task, "%s: a value is not finite", stored->window->path);
}

static uint64_t stream_grid(const window_t *window, const meaning_t *meaning, bool skip_invalid,
                            size_t snapshot, const sink_t *sink)
{
    stored_field_t stored = {.field = {.read = read_strip, .portion = window->portion},
                             .window = window,
                             .tolerant = skip_invalid};
    field_t *field = &stored.field;
    memcpy(field->side, window->view.side, sizeof field->side);
    memcpy(field->spacing, meaning->spacing, sizeof field->spacing);
    axes_get_directions(field->direction, &meaning->axes);
    uint64_t skipped =
        field_stream(window->task, field, meaning->derivative, meaning->periodic, snapshot, sink);
    if (stored.invalid)
        window_fail_invalid(window);
    return skipped;
}

static uint64_t stream_modes(const window_t *window, const meaning_t *meaning, size_t snapshot,
                             const sink_t *sink)
{
    field_t *field = field_from_modes(window->task, window->array, meaning->box);
    if (!field)
        return 0;
    uint64_t skipped = field_stream(window->task, field, meaning->derivative, true, snapshot, sink);
    field->free(field);
    return skipped;
}

uint64_t velocity_stream(const window_t *window, const meaning_t *meaning, bool skip_invalid,
                         size_t snapshot, const sink_t *sink)
{
    uint64_t skipped = meaning->kind == MEANING_MODES
                           ? stream_modes(window, meaning, snapshot, sink)
                           : stream_grid(window, meaning, skip_invalid, snapshot, sink);
    if (skipped && !skip_invalid)
        task_fail(window->task, "%s: some gradients of the field are not finite", window->path);
    return skipped;
}
