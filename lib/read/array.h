/* An array is what every reader makes of a file: numbers with a shape, and whatever the format says
 * about their meaning. What the format leaves open stays zero, and data/ settles it from the
 * options and from the numbers themselves.
 *
 * A reader applies the options that find the numbers: dataset, type, offset, shape, and, where
 * columns have names, components. Its own state follows the array_t in a larger struct. */
#ifndef VGM_READ_ARRAY_H
#define VGM_READ_ARRAY_H

#include "base/text.h"
#include "read/options.h"

typedef enum {
    CONTENT_UNKNOWN,
    CONTENT_GRADIENTS,
    CONTENT_VELOCITY,

    /* Fourier modes of a periodic field, without 1/N³: the shape is (ky, kz, kx, 3, 2), with half
     * of kx, and the real part first. */
    CONTENT_VELOCITY_MODES,
    CONTENT_VORTICITY_MODES
} content_t;

/* Takes `count` rows of nine finite numbers, of which the first is row number `first`, from 0. It
 * is called from several threads at once, with `worker` as in base/parallel.h. Where the rows are
 * cut does not depend on the number of threads. */
typedef void rows_visitor_t(void *data, const double *rows, uint64_t first, size_t count,
                            int worker);

typedef struct array array_t;

struct array {
    int rank;
    size_t shape[MOST_AXES]; /* from slowest to fastest, as the numbers are read */
    bool column_major;       /* so its writer listed the axes in the reverse order */

    content_t content;
    char layout[MOST_AXES + 1]; /* as the option, if the format fixes it */
    bool transposed;            /* it holds du_j/dx_i */
    bool selected;              /* the option `components` has been applied */
    bool may_repeat_planes;     /* the last plane of each axis may be the first again */
    answer_t periodic;
    double spacing[3]; /* along x, y and z, from the file's coordinates */

    size_t snapshots;   /* how many the file has, of which this is one */
    text_t description; /* as "HDF5 /velocity/real/0 (TurTLE), float32" */

    /* Converts the numbers from `first` on, NaN and infinity too. Any thread may call it. */
    bool (*read)(task_t *task, array_t *array, double *out, uint64_t first, size_t count);

    /* In place of `read`, for gradients that can only be read in order. The shape is then (0, 9).
     * Returns the number of rows that skip_invalid left out. */
    uint64_t (*scan)(task_t *task, array_t *array, rows_visitor_t *visit, void *data);

    /* Frees the reader's own state, but not the struct. */
    void (*clear)(array_t *array);
};

/* Opens a snapshot of a file, counted from 0, with the reader that its content asks for. Returns
 * NULL after a failure. The options must outlive the array. */
array_t *array_open(task_t *task, const char *path, size_t snapshot, const load_options_t *options);
void array_close(array_t *array);

#endif
