/* One pass over a data set, with an accumulator for each thread. */
#include "config.h"

#include "statistics/accumulator.h"

#include "base/memory.h"

typedef struct {
    task_t *task;
    const program_t *program;
    accumulator_t **of_worker;
} pass_t;

static void take_batch(void *data, batch_t *batch, int worker)
{
    const pass_t *pass = data;
    accumulator_t **own = pass->of_worker + worker;
    if (!task_ok(pass->task))
        return;
    if (!*own)
        *own = accumulator_new(pass->program);
    accumulator_add(*own, batch);
    accumulator_check(pass->task, *own);
}

uint64_t accumulator_add_dataset(task_t *task, accumulator_t *accumulator, const dataset_t *dataset)
{
    size_t workers = (size_t)task->threads;
    pass_t pass = {task, accumulator_program(accumulator),
                   memory_array(workers, sizeof *pass.of_worker)};
    uint64_t skipped = dataset_stream(task, dataset, &(sink_t){take_batch, &pass});
    for (size_t k = 0; k < workers; k++) {
        if (pass.of_worker[k] && task_ok(task))
            accumulator_merge(accumulator, pass.of_worker[k]);
        accumulator_free(pass.of_worker[k]);
    }
    free(pass.of_worker);
    return skipped;
}
