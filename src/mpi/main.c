/* The program vgm-mpi: one report, from the work of many processes. */
#include "config.h"

#include <mpi.h>

#include "../command.h"
#include "node.h"
#include "ranks.h"
#include "statistics/analysis.h"
#include "watch.h"

static const char USAGE[] =
    "Usage: mpirun -n N vgm-mpi report DATA... [OPTION]...\n"
    "This is 'vgm report' on N ranks. They share snapshots, ranges of binary samples\n"
    "and the planes of a field, but not one text file of gradients. --threads and\n"
    "--memory are for each rank.\n"
    "\n";

static bool gather(task_t *task, text_t *bytes)
{
    if (watch_agree(task))
        ranks_gather(task, bytes);
    watch_start(task);
    return task_ok(task);
}

static bool exchange(task_t *task, parcels_t received, parcels_t sent, size_t length)
{
    if (watch_agree(task))
        ranks_exchange(received, sent, length);
    watch_start(task);
    return task_ok(task);
}

static dataset_t *load(task_t *task, const char *const *name, size_t count,
                       const load_options_t *options)
{
    team_t team = {(size_t)ranks_own(), (size_t)ranks_count(), gather, exchange};
    watch_start(task);
    dataset_t *dataset = dataset_load_in_team(task, name, count, options, &team);
    if (watch_agree(task))
        return dataset;
    dataset_release(dataset);
    return NULL;
}

static report_t *measure(engine_t *engine, const dataset_t *dataset, int order)
{
    task_t *task = engine->task;
    watch_start(task);
    formulas_t *formulas = formulas_new(engine, dataset_components(dataset), order);
    accumulator_t *sums = formulas ? accumulator_new(formulas->program) : NULL;
    uint64_t skipped = sums ? accumulator_add_dataset(task, sums, dataset) : 0;
    if (watch_agree(task))
        ranks_merge(task, sums, &skipped);
    report_t *report = NULL;
    if (watch_agree(task) && ranks_own() == 0 && accumulator_check(task, sums))
        report = report_of_sums(task, formulas, sums, dataset, skipped);
    accumulator_free(sums);
    formulas_free(formulas);
    return report;
}

/* A rank that was interrupted before it could load meets the others here. */
static void end(task_t *task)
{
    watch_agree(task);
}

static int refuse(const command_t *command, const char *message)
{
    static output_t output;
    output_init(&output, command->is_silent);
    output_error(&output, message);
    output_clear(&output);
    return EXIT_USAGE;
}

int main(int argc, char **argv)
{
    int support, status;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_SERIALIZED, &support);
    const command_t command = {.name = "vgm-mpi",
                               .report_usage = USAGE,
                               .is_silent = ranks_own() > 0,
                               .reporter = {load, measure},
                               .begin = node_share,
                               .end = end};
    if (support < MPI_THREAD_SERIALIZED)
        status = refuse(&command, "this MPI library does not support threads");
    else if (!ranks_have_same_arguments(argc, argv))
        status = refuse(&command, "the ranks were given different arguments");
    else
        status = command_run(&command, argc, argv);
    /* The launcher may kill all ranks when one exits with an error, so rank 0 must have printed. */
    MPI_Barrier(MPI_COMM_WORLD);
    MPI_Finalize();
    return status;
}
