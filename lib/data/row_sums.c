#include "config.h"

#include "data/row_sums.h"

#include <string.h>

static void add(row_sums_t *sums, const row_sums_t *more)
{
    sums->count += more->count;
    for (int r = 0; r < sums->rows; r++) {
        sums->sum[r] += more->sum[r];
        sums->squares[r] += more->squares[r];
    }
}

static void take(void *data, batch_t *batch, int worker)
{
    row_sums_t *sums = data, own = {.count = batch->count};
    (void)worker;
    for (int r = 0; r < sums->rows; r++)
        for (size_t k = 0; k < batch->count; k++) {
            long double value = batch->component[r][k];
            own.sum[r] += value;
            own.squares[r] += value * value;
        }
    pthread_mutex_lock(&sums->lock);
    add(sums, &own);
    pthread_mutex_unlock(&sums->lock);
}

void row_sums_pool(task_t *task, row_sums_t *sums, const team_t *team)
{
    const size_t size = offsetof(row_sums_t, lock);
    row_sums_t all = {.rows = sums->rows}, one;
    text_t bytes = {0};
    text_add_bytes(&bytes, (const char *)sums, size);
    if (team->members > 1 && task_ok(task) && team->gather(task, &bytes)) {
        for (size_t m = 0; m < team->members; m++)
            add(&all, memcpy(&one, bytes.data + m * size, size));
        memcpy(sums, &all, size);
    }
    text_clear(&bytes);
}

sink_t row_sums_start(row_sums_t *sums, int rows)
{
    *sums = (row_sums_t){.rows = rows};
    pthread_mutex_init(&sums->lock, NULL);
    return (sink_t){take, sums};
}

void row_sums_clear(row_sums_t *sums)
{
    pthread_mutex_destroy(&sums->lock);
}
