/* The distributions that illustrate a report. They take a pass of their own over the data, so only
 * a form that shows them pays for them. What the data do not allow is left empty. */
#ifndef VGM_STATISTICS_PORTRAIT_H
#define VGM_STATISTICS_PORTRAIT_H

#include "statistics/histogram.h"
#include "statistics/report.h"

enum { NO_ENTRY = -1, POWERS = 3 }; /* the second, third and fourth */

/* Each of the first two is counted by direction, and the alignments by eigenvalue. */
enum {
    PORTRAIT_MEASURED,
    PORTRAIT_PREDICTED = PORTRAIT_MEASURED + DIRECTIONS,
    PORTRAIT_PLANE = PORTRAIT_PREDICTED + DIRECTIONS, /* R and Q of the traceless part of A */
    PORTRAIT_ALIGNMENT,                               /* |cos| of the vorticity with an axis of S */
    PORTRAIT_SNAPSHOTS = PORTRAIT_ALIGNMENT + 3,      /* sums the POWERS of each direction */
    PORTRAIT_HISTOGRAMS
};

/* The turns of the symmetry from which a prediction comes: the most that the data allow. */
typedef struct {
    enum { TURNS_NONE, TURNS_ALL, TURNS_ABOUT_AXIS, TURNS_HALF } kind;
    int axis; /* from 0 */
    bool mirrors;
} turns_t;

typedef struct {
    int entry;   /* of A, row by row from 0; or NO_ENTRY */
    double unit; /* of its histograms and sums */
    turns_t turns;
} shown_entry_t;

typedef struct portrait {
    shown_entry_t shown[DIRECTIONS];
    double norm; /* the rms of |A|, which is the unit of Q and R; 0 without all of A in space */
    uint64_t samples;
    histogram_t histogram[PORTRAIT_HISTOGRAMS];
} portrait_t;

/* In a team every member calls it, and all but one without the report. The portrait is to be
 * cleared even after a failure. */
void portrait_init(task_t *task, portrait_t *portrait, const report_t *report,
                   const dataset_t *dataset);
void portrait_clear(portrait_t *portrait);

#endif
