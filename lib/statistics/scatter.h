/* Standard errors, from the scatter between blocks that may be correlated. See doc/verdict.md. */
#ifndef VGM_STATISTICS_SCATTER_H
#define VGM_STATISTICS_SCATTER_H

#include "statistics/means.h"

enum { LEAST_GROUPS = 8 };

/* How blocks are merged into groups, and what is made of the correlation that remains. */
typedef struct {
    size_t groups;
    bool by_tile;     /* a group is one tile of every snapshot; else it is a run of blocks */
    double inflation; /* of the variance */
    int freedom;      /* for Student's t */
    bool drifts;      /* even the longest runs are correlated */
} grouping_t;

/* Each block alone, as if they were independent. */
grouping_t scatter_plain(const means_t *means);

/* For series that are correlated alike, none of them constant. There may be none, but there are at
 * least LEAST_GROUPS blocks. */
grouping_t scatter_grouping(const means_t *means, const series_t *const *series, size_t count);

/* Whether one series is so plainly correlated that it needs a grouping of its own. */
bool scatter_trends(const means_t *means, const series_t *series);

/* Of the mean over all samples. NaN with a single group. */
long double scatter_error(const means_t *means, const series_t *series, const grouping_t *grouping);

/* Of the same mean. The series is not constant. */
double scatter_skewness(const means_t *means, const series_t *series);

#endif
