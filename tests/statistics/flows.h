/* Seeded data whose isotropy is known, for the tests of reports. */
#ifndef VGM_TESTS_FLOWS_H
#define VGM_TESTS_FLOWS_H

#include "statistics/analysis.h"

/* Gaussian and isotropic, except as its fields say. */
typedef struct {
    /* A series of gradients. */
    size_t samples;
    bool solenoidal;
    double intermittency; /* the standard deviation of the logarithm of an amplitude */
    double memory;        /* the correlation time, in samples */
    void (*alter)(double a[9], double time); /* the time runs from 0 to 1 */

    /* Or a periodic, solenoidal field. */
    size_t side;
    double peak;       /* of the spectrum k^4 exp(-2 k^2/peak^2); with 0, it is random_field */
    bool is_power_law; /* or the spectrum is k^-slope, up to the highest whole shell */
    double slope;
    double stretch;   /* the part by which one axis is longer */
    double axial;     /* the spectrum has a factor 1 + axial (kz/k)^2 */
    bool flat;        /* it is saved as rows, so that only the order of samples is known */
    size_t snapshots; /* after the first */
    bool frozen;      /* they are all the same */
} flow_t;

report_t *flow_report(task_t *task, const formulas_t *formulas, const flow_t *flow, unsigned seed);

#endif
