/* What a data set says of itself. */
#include "config.h"

#include <math.h>

#include "base/encoding.h"
#include "data/dataset.h"
#include "data/dataset_state.h"
#include "data/derivative.h"

enum { DESCRIBED_KINDS = 3 };

/* Names come from files, and may be any bytes. */
static void add_visible_lines(text_t *out, const char *lines)
{
    for (const char *end; *lines; lines = end + (*end != '\0')) {
        end = lines + strcspn(lines, "\n");
        encoding_add_visible(out, lines, end);
        text_add(out, *end ? "\n" : "");
    }
}

void dataset_clean_failure(task_t *task)
{
    text_t message = {0};
    if (task->state != TASK_FAILED)
        return;
    add_visible_lines(&message, task->message);
    if (strcmp(text_string(&message), task->message) != 0 && task_recover(task))
        task_fail(task, "%s", text_string(&message));
    text_clear(&message);
}

static void describe(text_t *out, const dataset_t *dataset, size_t kinds)
{
    text_t lines = {0};
    summary_write(&lines, &dataset->inventory.summary, kinds);
    text_add(&lines, text_string(&dataset->notes));
    add_visible_lines(out, text_string(&lines));
    text_clear(&lines);
}

void dataset_describe(text_t *out, const dataset_t *dataset)
{
    describe(out, dataset, DESCRIBED_KINDS);
}

void dataset_describe_fully(text_t *out, const dataset_t *dataset)
{
    describe(out, dataset, SIZE_MAX);
}

const char *dataset_file(const dataset_t *dataset, size_t index)
{
    const files_t *files = &dataset->inventory.files;
    return index < files->count ? files->file[index].path : NULL;
}

static dataset_grid_t grid_of(const plan_t *plan)
{
    const placement_t *place = &plan->placement;
    if (plan->kind == PLAN_GRADIENTS)
        return (dataset_grid_t){0};
    dataset_grid_t grid = {.dimension = geometry_dimension(place->side),
                           .is_record = plan->layout.is_record,
                           .stretched = place->stretched,
                           .periodic = place->periodic,
                           .derivative = DERIVATIVE_NAMES[plan->derivative - DERIVATIVE_SPECTRAL]};
    for (int a = 0; a < 3; a++)
        if (place->side[a] > 1) {
            grid.points[place->geometry.direction[a]] = place->side[a];
            grid.spacing[place->geometry.direction[a]] = fabs(place->geometry.spacing[a]);
        }
    return grid;
}

dataset_grid_t dataset_grid(const dataset_t *dataset)
{
    const inventory_t *inventory = &dataset->inventory;
    size_t n = dataset->random_side;
    if (n) {
        double h = 2 * M_PI / (double)n;
        return (dataset_grid_t){1,
                                .dimension = 3,
                                .points = {n, n, n},
                                .spacing = {h, h, h},
                                .periodic = true,
                                .derivative = *DERIVATIVE_NAMES};
    }
    dataset_grid_t grid = grid_of(&inventory->part->plan);
    grid.snapshots = inventory->snapshots;
    for (size_t k = 1; k < inventory->parts; k++) {
        dataset_grid_t other = grid_of(&inventory->part[k].plan);
        grid.varies |= other.derivative != grid.derivative || other.periodic != grid.periodic;
        for (int d = 0; d < 3; d++)
            grid.varies |= other.points[d] != grid.points[d] ||
                           fabs(other.spacing[d] - grid.spacing[d]) > 1e-6 * grid.spacing[d];
    }
    return grid;
}
