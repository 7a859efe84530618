/* What loading finds out about the files of a data set: a part for each assembly, with its plan. */
#ifndef VGM_DATA_INVENTORY_H
#define VGM_DATA_INVENTORY_H

#include "data/files.h"
#include "data/summary.h"
#include "data/supplier.h"
#include "data/team.h"

/* It has several snapshots if its array has an axis for them. */
typedef struct {
    size_t file;           /* the first, if there is one for each component */
    size_t first_snapshot; /* in the data set */
    plan_t plan;
    workload_t workload; /* of each snapshot */

    bool is_frame; /* one plane, in text */

    /* To examine a frame is to read it all. So in a long series, those after the first few
     * are presumed to be like them, and are examined only as they are used. */
    bool presumed;
} part_t;

/* {0} is empty. The parts of a file come together, in the order of its assemblies. */
typedef struct {
    supplier_t supplier; /* if it is set, the files are only the names of its items */
    files_t files;
    files_t companions;   /* that those draw on */
    size_t files_at_once; /* more than 1 if each holds a component */
    part_t *part;
    size_t parts, capacity, snapshots;
    size_t model;        /* a part whose components are those of all */
    bool faces_disagree; /* some planes or lines look periodic, and others do not */
    summary_t summary;
} inventory_t;

/* Every member of the team calls it, opens some of the files, and learns of them all. `out` is
 * empty, but for any supplier. */
bool inventory_take(task_t *task, inventory_t *out, const char *const *name, size_t count,
                    const load_options_t *options, const team_t *team);

/* It keeps its supplier. */
void inventory_clear(inventory_t *inventory);

/* As assembly_open, for the file of a part. */
bool inventory_open(task_t *task, assembly_t *assembly, const inventory_t *inventory, size_t file,
                    const load_options_t *options);

/* Fails if the files of a part have changed since they were found. */
bool inventory_check_unchanged(task_t *task, const inventory_t *inventory, size_t file);

/* Replaces a presumed plan by the file's own, and fails if they are unlike. */
bool inventory_confirm(plan_t *plan, assembly_t *assembly);
bool inventory_refuse_unlike(const assembly_t *assembly);

#endif
