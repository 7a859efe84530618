#include "config.h"

#include "data/store.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <unistd.h>

#include "base/file.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "base/text.h"
#include "data/workspace.h"

/* A store stays in memory only if this many more rows fit, for the work on it. */
enum { SPARE_ROWS = 4 };

/* A block from memory should fit in the cache, but one from a file should take few calls. */
enum { MOST_FILE_COLUMNS = 64 * STORE_BLOCK_COLUMNS };

/* What a member of a team takes in one round, for each of its threads: few enough to stay in the
 * cache, and enough to be worth the wait for the others. */
enum { ROUND_DOUBLES = 1 << 18 };

struct store {
    const team_t *team; /* or NULL */
    size_t rows, columns;
    size_t first, held; /* the rows of this process */
    double *memory;     /* or NULL */
    size_t pitch;       /* between its rows */
    int file;
};

static double bytes_of(const store_t *store)
{
    return (double)store->held * (double)store->columns * sizeof(double);
}

static bool fail_scratch(task_t *task, const store_t *store, int error)
{
    text_t size = {0};
    text_add_size(&size, bytes_of(store));
    task_fail(task,
              "the field does not fit in memory, and a scratch file of %s in '%s' failed: %s\n"
              "TMPDIR chooses the folder, and 'set memory SIZE' changes the limit",
              text_string(&size), file_scratch_folder(), strerror(error));
    text_clear(&size);
    return false;
}

store_t *store_new(task_t *task, portion_t portion, size_t rows, size_t columns)
{
    store_t *store = memory_array(1, sizeof *store);
    size_t first = portion_first(portion, rows), held = portion_end(portion, rows) - first;
    *store = (store_t){portion.team, rows, columns, first, held, .pitch = workspace_pitch(columns),
                       .file = -1};
    double row_bytes = (double)store->pitch * sizeof(double);
    if (held == 0 || (double)(held + SPARE_ROWS) * row_bytes <= workspace_room(task)) {
        store->memory = workspace_new(task, held * store->pitch + 1);
    } else if (task_reserve(task, row_bytes, "a plane of the field")) {
        int error = file_open_scratch(&store->file, bytes_of(store));
        if (error)
            fail_scratch(task, store, error);
    }
    if (task_ok(task))
        return store;
    store_free(store);
    return NULL;
}

void store_free(store_t *store)
{
    if (!store)
        return;
    if (store->file >= 0)
        close(store->file);
    free(store->memory);
    free(store);
}

/* A run of numbers in one row. */
typedef struct {
    size_t row, first, count;
} row_run_t;

/* Reads the run from the file into `out`, or if that is NULL writes it from `in`. */
static bool transfer(task_t *task, const store_t *store, row_run_t run, double *out,
                     const double *in)
{
    size_t bytes = run.count * sizeof(double);
    off_t start = ((off_t)(run.row - store->first) * (off_t)store->columns + (off_t)run.first) *
                  (off_t)sizeof *in;
    for (size_t done = 0; done < bytes && task_ok(task);) {
        off_t at = start + (off_t)done;
        ssize_t moved = out ? pread(store->file, (char *)out + done, bytes - done, at)
                            : pwrite(store->file, (const char *)in + done, bytes - done, at);
        if (moved > 0)
            done += (size_t)moved;
        else if (moved == 0 || errno != EINTR)
            fail_scratch(task, store, moved == 0 ? EIO : errno);
    }
    return task_ok(task);
}

static bool move(task_t *task, double *to, const double *from, size_t count)
{
    if (to != from)
        memcpy(to, from, count * sizeof *to);
    return task_ok(task);
}

static bool put_run(task_t *task, store_t *store, row_run_t run, const double *in)
{
    if (!store->memory)
        return transfer(task, store, run, NULL, in);
    return move(task, store_place(store, run.row, NULL) + run.first, in, run.count);
}

double *store_place(const store_t *store, size_t row, double *spare)
{
    return store->memory ? store->memory + (row - store->first) * store->pitch : spare;
}

bool store_put(task_t *task, store_t *store, size_t row, const double *values)
{
    return put_run(task, store, (row_run_t){row, 0, store->columns}, values);
}

bool store_copy(task_t *task, const store_t *store, double *out, size_t row, size_t first,
                size_t count)
{
    if (!store->memory)
        return transfer(task, store, (row_run_t){row, first, count}, out, NULL);
    return move(task, out, store_place(store, row, NULL) + first, count);
}

double *store_get(task_t *task, const store_t *store, size_t row, double *spare)
{
    double *place = store_place(store, row, spare);
    return store_copy(task, store, place, row, 0, store->columns) ? place : NULL;
}

typedef struct {
    task_t *task;
    store_t *store;
    size_t width, pitch; /* of a block */
    store_job_t *job;
    const void *data;
} change_t;

static void change_block(void *data, size_t index, double *space, int worker)
{
    const change_t *change = data;
    store_t *store = change->store;
    row_run_t run = {.first = index * change->width};
    run.count = FLINT_MIN(change->width, store->columns - run.first);
    (void)worker;
    for (run.row = 0; run.row < store->rows; run.row++)
        if (!store_copy(change->task, store, space + run.row * change->pitch, run.row, run.first,
                        run.count))
            return;
    change->job(change->data, space, run.count, change->pitch, space + store->rows * change->pitch);
    for (run.row = 0; run.row < store->rows; run.row++)
        put_run(change->task, store, run, space + run.row * change->pitch);
}

/* A team changes the columns in rounds. In each, every member collects `width` whole columns from
 * the rows of all, changes them, and sends them back. So it never holds much beside its own rows.
 */
typedef struct {
    change_t change;
    size_t start;    /* the first column of the round */
    parcels_t own;   /* for each member, its columns of our rows */
    parcels_t whole; /* our columns of all rows */
    double *space;   /* for the job, on each thread */
    size_t doubles;
    bool returns; /* from `own` to the store */
} round_t;

static row_run_t columns_of(const round_t *round, size_t member)
{
    size_t all = round->change.store->columns, width = round->change.width;
    size_t first = FLINT_MIN(round->start + member * width, all);
    return (row_run_t){.first = first, .count = FLINT_MIN(width, all - first)};
}

static void move_row(void *data, size_t index, int worker)
{
    const round_t *round = data;
    store_t *store = round->change.store;
    (void)worker;
    for (size_t m = 0; m < store->team->members; m++) {
        double *line = round->own.values + (m * store->held + index) * round->change.pitch;
        row_run_t run = columns_of(round, m);
        run.row = store->first + index;
        if (round->returns)
            put_run(round->change.task, store, run, line);
        else
            store_copy(round->change.task, store, line, run.row, run.first, run.count);
    }
}

static void change_collected(void *data, size_t index, int worker)
{
    const round_t *round = data;
    const change_t *change = &round->change;
    size_t first = index * STORE_BLOCK_COLUMNS;
    size_t count = columns_of(round, change->store->team->member).count;
    if (first < count)
        change->job(change->data, round->whole.values + first,
                    FLINT_MIN(STORE_BLOCK_COLUMNS, count - first), change->pitch,
                    round->space + (size_t)worker * round->doubles);
}

static void run_rounds(round_t *round, const char *stage)
{
    task_t *task = round->change.task;
    const store_t *store = round->change.store;
    size_t step = store->team->members * round->change.width, pitch = round->change.pitch;
    size_t blocks = round->change.width / STORE_BLOCK_COLUMNS;
    task_stage(task, stage, (store->columns + step - 1) / step * (2 * store->held + blocks));
    for (; round->start < store->columns && task_ok(task); round->start += step) {
        round->returns = false;
        parallel_for(task, store->held, move_row, round);
        if (task_ok(task) && store->team->exchange(task, round->whole, round->own, pitch))
            parallel_for(task, blocks, change_collected, round);
        round->returns = true;
        if (task_ok(task) && store->team->exchange(task, round->own, round->whole, pitch))
            parallel_for(task, store->held, move_row, round);
    }
}

static size_t agree_on_width(task_t *task, const store_t *store, size_t lines)
{
    size_t threads = (size_t)task->threads, members = store->team->members;
    double wanted = fmax((double)(threads * ROUND_DOUBLES) / (double)store->rows,
                         (double)threads * STORE_BLOCK_COLUMNS);
    wanted = fmin(wanted, (double)store->columns / (double)members);
    wanted = fmin(wanted, workspace_room(task) / 2 / sizeof(double) / (double)lines);
    return STORE_BLOCK_COLUMNS *
           team_least(task, store->team, (size_t)fmax(1, wanted / STORE_BLOCK_COLUMNS));
}

static bool change_in_team(change_t change, const char *stage, size_t doubles)
{
    task_t *task = change.task;
    const store_t *store = change.store;
    size_t members = store->team->members, lines = members * store->held + store->rows;
    change.width = agree_on_width(task, store, lines);
    change.pitch = workspace_pitch(change.width);
    doubles = workspace_pitch(doubles);
    double *values = workspace_new(task, lines * change.pitch + (size_t)task->threads * doubles);
    int *count = memory_array(2 * members, sizeof *count);
    for (size_t m = 0; m < members; m++) {
        portion_t portion = {m, m + 1, members, store->team};
        count[m] = (int)(portion_end(portion, store->rows) - portion_first(portion, store->rows));
        count[members + m] = (int)store->held;
    }
    if (values) {
        memset(values, 0, lines * change.pitch * sizeof *values);
        run_rounds(&(round_t){change, 0, .whole = {values, count},
                              .own = {values + store->rows * change.pitch, count + members},
                              .space = values + lines * change.pitch, .doubles = doubles},
                   stage);
    }
    free(count);
    free(values);
    return task_ok(task);
}

bool store_change_columns(task_t *task, store_t *store, const char *stage, size_t doubles,
                          store_job_t *job, const void *data)
{
    if (store->team)
        return change_in_team((change_t){task, store, .job = job, .data = data}, stage, doubles);
    size_t width = store->memory ? STORE_BLOCK_COLUMNS : MOST_FILE_COLUMNS;
    double fitting = workspace_room(task) / sizeof(double) / task->threads - (double)doubles;
    while (width > STORE_BLOCK_COLUMNS && (double)(store->rows * workspace_pitch(width)) > fitting)
        width /= 2;
    change_t change = {task, store, width, workspace_pitch(width), job, data};
    return workspace_for(task, stage, (store->columns + width - 1) / width,
                         store->rows * change.pitch + doubles, change_block, &change);
}
