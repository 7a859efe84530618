/* The report: measured moments beside those that the symmetry predicts, as in Section 4 of the
 * paper.
 *
 * A number that the data cannot give is NaN. Numbers with units are long doubles, since a mean
 * square may lie beyond the range of a double. A report is immutable. */
#ifndef VGM_STATISTICS_REPORT_H
#define VGM_STATISTICS_REPORT_H

#include "data/dataset.h"
#include "tensor/engine.h"

/* A measured value and its counterpart under the symmetry. The errors are the standard ones of
 * their difference and of the measured value. */
typedef struct {
    long double measured, predicted, error, measured_error;
} comparison_t;

typedef struct {
    expr_t term;  /* a mean of invariants, with its coefficient */
    double share; /* of the prediction, as a fraction */
} share_t;

/* Standardised, except at order 2. */
typedef struct {
    int order;
    comparison_t value;
    double delta;
    bool vanishes;    /* the measured value is within its error of 0, so Delta means nothing */
    bool unconverged; /* a few samples carry the moment */
    share_t *share;   /* those of at least 0.01%, in the paper's case alone */
    size_t shares;
} row_t;

typedef enum { LONGITUDINAL, TRANSVERSE, DIRECTIONS } direction_t;
typedef enum { VERDICT_UNDECIDED, VERDICT_CONSISTENT, VERDICT_REJECTED } verdict_t;

/* A relation `left = right` between means. An estimate has a right side alone, whose value is the
 * measured one, and says what it rests on. */
typedef struct {
    char premise[48];
    expr_t left, right;
    comparison_t value;
} equation_t;

/* The second are of the dissipation over the viscosity. */
typedef enum { RELATIONS, ESTIMATES, EQUATION_KINDS } equation_kind_t;

/* Of the bound on the departures. */
static const double BOUND_CONFIDENCE = 0.95;

/* The test that came out worst. */
typedef struct {
    char name[48]; /* as "mean(A12^2)" or "longitudinal order 4" */
    comparison_t value;
    double standard_errors;
    bool is_row;
    double size;   /* the difference, as a fraction */
    bool is_delta; /* of the measured value; else of the typical size of such a moment */
} departure_t;

/* The scales of the flow, which take a viscosity. Each has a measured value and its error. */
typedef enum {
    SCALE_DISSIPATION,
    SCALE_VELOCITY,
    SCALE_TAYLOR,
    SCALE_REYNOLDS,
    SCALE_KOLMOGOROV,
    SCALE_RESOLUTION,
    SCALES
} scale_t;

typedef struct {
    char *source;                    /* the data set's name */
    dataset_t *dataset;              /* NULL if the sums came from elsewhere */
    const struct portrait *portrait; /* borrowed; NULL unless it had to be made beforehand */
    uint64_t samples, skipped;
    size_t blocks; /* from which the errors come */

    variables_t variables;
    symmetry_t symmetry;
    assumptions_t assumed; /* of the flow: none, if all of A was measured */

    row_t *row[DIRECTIONS];
    size_t rows[DIRECTIONS];
    equation_t *equation[EQUATION_KINDS];
    size_t equations[EQUATION_KINDS];

    size_t entries;
    entry_name_t entry[BATCH_ROWS];
    comparison_t mean[BATCH_ROWS], mean_square[BATCH_ROWS];

    scheme_change_t scheme; /* without names, if no finite differences were taken */
    double divergence;      /* the rms of tr A over that of a diagonal component */
    double betchov[3];      /* the constraints of degree n = 1, 2, 3, over <tr A A^T>^(n/2) */

    comparison_t dissipation; /* over the viscosity: the first estimate, or the value itself */
    double viscosity;         /* 0 if it was not given, and then there are no scales */
    comparison_t scale[SCALES];

    bool testable; /* the symmetry sets some relation among the moments at hand */
    verdict_t verdict;
    double level, p_value; /* of all the tests together; the second is NaN if none was made */
    size_t tests;
    departure_t largest;   /* if there is a p-value */
    double bound;          /* on the departure of any second moment, as a fraction */
    double independent;    /* the samples are worth so many independent ones */
    const char *undecided; /* why there is no verdict, as a sentence */

    /* If the symmetry is rejected: the lowest order that fails, and if that is 1 or 2 in isotropy,
     * the verdict of those two orders on axisymmetry about each axis. */
    int failing_order;
    verdict_t about_axis[3];
} report_t;

void report_free(report_t *report);

#endif
