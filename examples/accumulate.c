/* How a simulation uses libvgm. Each file of raw doubles, nine to a sample, stands in for the
 * gradients that one process computes.
 *
 *     cc accumulate.c $(pkg-config --cflags --libs vgm) -o accumulate
 *     ./accumulate text first.bin second.bin
 */
#include <stdio.h>
#include <stdlib.h>

#include <vgm.h>

enum { ORDER = 6, SAMPLES_IN_STEP = 1000 };

static void stop(const char *place, const char *cause)
{
    fprintf(stderr, "%s: %s\n", place, cause);
    exit(EXIT_FAILURE);
}

static void simulate(vgm_accumulator *own, const char *path)
{
    static double gradients[SAMPLES_IN_STEP][3][3]; /* [k][i][j] is du_i/dx_j of sample k */
    FILE *file = fopen(path, "rb");
    if (!file)
        stop(path, "cannot be opened");
    for (size_t bytes; (bytes = fread(gradients, 1, sizeof gradients, file)) > 0;) {
        if (bytes % sizeof gradients[0] != 0)
            stop(path, "ends within a sample");
        if (vgm_accumulator_add(own, (const double *)gradients, bytes / sizeof gradients[0]) != 0)
            stop(path, vgm_accumulator_error(own));
    }
    if (ferror(file))
        stop(path, "cannot be read");
    fclose(file);
}

int main(int argc, char **argv)
{
    if (argc < 3)
        stop("usage", "accumulate text|latex|csv|json|html FILE...");

    vgm_accumulator *total = vgm_accumulator_new(ORDER);
    for (int k = 2; k < argc; k++) {
        vgm_accumulator *own = vgm_accumulator_new(ORDER);
        simulate(own, argv[k]);

        /* With MPI, each rank would send these bytes to rank 0. */
        size_t size;
        const void *bytes = vgm_accumulator_pack(own, &size);
        if (vgm_accumulator_merge_packed(total, bytes, size) != 0)
            stop(argv[k], vgm_accumulator_error(total));
        vgm_accumulator_free(own);
    }

    const char *report = vgm_accumulator_report(total, argv[1]);
    if (!report)
        stop("report", vgm_accumulator_error(total));
    fputs(report, stdout);
    vgm_accumulator_free(total);
    return fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
