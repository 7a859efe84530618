/* How much of a field a few large eddies carry. See doc/verdict.md. */
#ifndef VGM_STATISTICS_EDDIES_H
#define VGM_STATISTICS_EDDIES_H

#include "statistics/means.h"

/* One over the number of equal eddies that would leave a mean square as uncertain. The series are
 * the means of a tensor's entries, and `square` is the sum of their mean squares. */
double eddies_concentration(const means_t *means, const series_t *const *entry, size_t count,
                            long double square);

#endif
