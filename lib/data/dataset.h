/* A data set: snapshots whose meaning is settled. It holds no samples and no open file, and reads
 * them again for each pass. It is immutable, and counts its references. */
#ifndef VGM_DATA_DATASET_H
#define VGM_DATA_DATASET_H

#include "base/text.h"
#include "data/batch.h"
#include "data/components.h"
#include "data/supplier.h"
#include "data/team.h"
#include "read/options.h"

typedef struct dataset dataset_t;

/* Each name is a path, a pattern or the folder of an OpenFOAM case. This and the next return NULL
 * after a failure. */
dataset_t *dataset_load(task_t *task, const char *const *name, size_t count,
                        const load_options_t *options);
dataset_t *dataset_random(task_t *task, size_t side, unsigned long seed);

/* As dataset_load, called by every member. Each opens only some of the files. Its data set has the
 * name and description of the whole, but streams only that member's part of the samples. */
dataset_t *dataset_load_in_team(task_t *task, const char *const *name, size_t count,
                                const load_options_t *options, const team_t *team);

/* As dataset_load, for the items of a supplier. It copies their names, which stand for paths. */
dataset_t *dataset_supplied(task_t *task, const supplier_t *supplier, const char *const *name,
                            size_t count, const load_options_t *options);

dataset_t *dataset_share(dataset_t *dataset);
void dataset_release(dataset_t *dataset);

/* Whether it has more than one reference. */
bool dataset_is_shared(const dataset_t *dataset);

/* What it was taken to be: a few lines, each with its newline, however many files it has. */
void dataset_describe(text_t *out, const dataset_t *dataset);

/* The same with nothing left out: every guess and every warning, for each kind of file. */
void dataset_describe_fully(text_t *out, const dataset_t *dataset);

/* The path of a file, counted from 0, or NULL after the last. It may hold any bytes. */
const char *dataset_file(const dataset_t *dataset, size_t index);

/* Where the samples come from. Arrays are along x, y and z, and hold 0 where there is no axis. */
typedef struct {
    size_t snapshots;
    bool varies;    /* not all the snapshots share what follows, which is then that of the first */
    int dimension;  /* of the grid: 1 to 3, or 0 for gradients that the files hold as such */
    bool is_record; /* a line that Taylor's hypothesis made of a record in time */
    size_t points[3];
    double spacing[3]; /* positive; the mean, if the grid is stretched */
    bool stretched, periodic;
    const char *derivative; /* as the option, or NULL in dimension 0 */
} dataset_grid_t;

dataset_grid_t dataset_grid(const dataset_t *dataset);

/* A few words, as "hit.dat" or "12 files". */
const char *dataset_name(const dataset_t *dataset);

/* Those who share its samples: there are several members only if it was loaded in a team. */
const team_t *dataset_team(const dataset_t *dataset);

/* What each of its samples holds. */
const components_t *dataset_components(const dataset_t *dataset);

/* Whether the path leads to one of its files, or to one that they draw on. */
bool dataset_reads(const dataset_t *dataset, const char *path);

/* Sends every sample to the sink, on the task's threads. Returns the number left out: as missing,
 * or by skip_invalid. */
uint64_t dataset_stream(task_t *task, const dataset_t *dataset, const sink_t *sink);

/* The rms of a component of the velocity about its mean over all the data, or NaN if the files hold
 * gradients. It reads them again; all members of a team do so together. */
double dataset_rms_velocity(task_t *task, const dataset_t *dataset);

typedef struct {
    const char *from, *to;
    double change;
} scheme_change_t;

/* How much the mean square of the diagonal components of A changes, as a fraction, from the finite
 * differences in use to the next scheme. It takes the same points for both, from the start of the
 * data; in a team, any member may do so alone. Returns false if no finite differences are in use,
 * or if there is nothing to compare. */
bool dataset_scheme_change(task_t *task, const dataset_t *dataset, scheme_change_t *out);

#endif
