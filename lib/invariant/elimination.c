/* FLINT factors a panel of columns. Its pivots are then eliminated from the later columns by matrix
 * products, a strip at a time, which is nearly all of the work and is shared among threads. */
#include "config.h"

#include "invariant/elimination.h"

#include "base/memory.h"
#include "base/parallel.h"

enum { PANEL = 256, STRIP = 256 };

typedef struct {
    task_t *task;
    nmod_mat_struct *matrix;
    slong *row;                 /* of the matrix, in the order of their pivots */
    slong rank;                 /* before the panel */
    slong first;                /* the column after the panel */
    nmod_mat_t triangle, below; /* the panel's factor L, in its pivots' rows and in the others */
} elimination_t;

/* Makes a matrix of so many rows from the list, and of a range of columns. */
static void gather(nmod_mat_t out, const nmod_mat_t matrix, const slong *row, slong rows,
                   slong first, slong end)
{
    nmod_mat_init(out, rows, end - first, matrix->mod.n);
    for (slong k = 0; k < rows && first < end; k++)
        memcpy(&nmod_mat_entry(out, k, 0), &nmod_mat_entry(matrix, row[k], first),
               (size_t)(end - first) * sizeof(ulong));
}

/* Puts it back, and clears it. */
static void scatter(nmod_mat_t matrix, nmod_mat_t part, const slong *row, slong first)
{
    for (slong k = 0; k < nmod_mat_nrows(part); k++)
        memcpy(&nmod_mat_entry(matrix, row[k], first), &nmod_mat_entry(part, k, 0),
               (size_t)nmod_mat_ncols(part) * sizeof(ulong));
    nmod_mat_clear(part);
}

static void update_strips(void *data, size_t from, size_t to)
{
    const elimination_t *work = data;
    const slong *row = work->row + work->rank, pivots = nmod_mat_nrows(work->triangle);
    slong first = work->first + (slong)from, end = work->first + (slong)to;
    nmod_mat_t top, bottom;
    gather(top, work->matrix, row, pivots, first, end);
    gather(bottom, work->matrix, row + pivots, nmod_mat_nrows(work->below), first, end);
    nmod_mat_solve_tril(top, work->triangle, top, 1);
    nmod_mat_submul(bottom, bottom, work->below, top);
    scatter(work->matrix, top, row, first);
    scatter(work->matrix, bottom, row + pivots, first);
}

/* Returns the pivots that the panel has. */
static slong eliminate_panel(elimination_t *work, bool *kept, slong first, slong end, bool alone)
{
    slong *row = work->row + work->rank, rows = nmod_mat_nrows(work->matrix) - work->rank;
    slong *order = memory_array((size_t)rows, sizeof *order);
    size_t later = (size_t)(nmod_mat_ncols(work->matrix) - end);
    nmod_mat_t panel;
    gather(panel, work->matrix, row, rows, first, end);
    slong pivots = nmod_mat_lu(order, panel, 0);
    for (slong k = 0, column = 0; k < pivots; k++, column++) {
        while (nmod_mat_entry(panel, k, column) == 0)
            column++;
        kept[first + column] = true;
    }
    for (slong k = 0; k < rows; k++)
        order[k] = row[order[k]];
    memcpy(row, order, (size_t)rows * sizeof *row);
    scatter(work->matrix, panel, row, first);
    work->first = end;
    gather(work->triangle, work->matrix, row, pivots, first, first + pivots);
    gather(work->below, work->matrix, row + pivots, rows - pivots, first, first + pivots);
    if (pivots > 0 && later > 0)
        parallel_ranges(work->task, later, alone ? later : STRIP, update_strips, work);
    nmod_mat_clear(work->triangle);
    nmod_mat_clear(work->below);
    free(order);
    return pivots;
}

double elimination_cost(double rows, double columns)
{
    return rows * rows * columns / 3;
}

/* Looks for pivots in so many columns. The caller frees the list of rows. */
static void eliminate(elimination_t *work, bool *kept, slong columns, bool alone)
{
    slong rows = nmod_mat_nrows(work->matrix);
    double cost = elimination_cost((double)rows, (double)columns), left = cost;
    work->row = memory_array((size_t)rows, sizeof(slong));
    for (slong k = 0; k < rows; k++)
        work->row[k] = k;
    for (slong first = 0; first < columns && work->rank < rows && task_ok(work->task);
         first += PANEL) {
        slong end = FLINT_MIN(first + PANEL, columns);
        work->rank += eliminate_panel(work, kept, first, end, alone);
        double before = left;
        left = elimination_cost((double)(rows - work->rank), (double)(columns - end));
        task_advance(work->task, (size_t)(before - left));
    }
}

slong elimination_select(task_t *task, bool *kept, nmod_mat_t matrix)
{
    elimination_t work = {task, matrix, .rank = 0};
    eliminate(&work, kept, nmod_mat_ncols(matrix), false);
    free(work.row);
    return work.rank;
}

bool elimination_solve(task_t *task, nmod_mat_t solution, nmod_mat_t system, bool alone)
{
    slong size = nmod_mat_nrows(system);
    bool *kept = memory_array((size_t)size, sizeof *kept);
    elimination_t work = {task, system, .rank = 0};
    eliminate(&work, kept, size, alone);
    bool is_regular = work.rank == size && task_ok(task);
    if (is_regular) {
        nmod_mat_t triangle, right;
        gather(triangle, system, work.row, size, 0, size);
        gather(right, system, work.row, size, size, nmod_mat_ncols(system));
        nmod_mat_solve_triu(solution, triangle, right, 0);
        nmod_mat_clear(triangle);
        nmod_mat_clear(right);
    }
    free(work.row);
    free(kept);
    return is_regular;
}
