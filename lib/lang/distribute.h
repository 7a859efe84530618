/* Values that draw themselves: densities, conditional means, and means for each snapshot. */
#ifndef VGM_LANG_DISTRIBUTE_H
#define VGM_LANG_DISTRIBUTE_H

#include "lang/builtin.h"

/* These run a call whose arguments are an unevaluated quantity and a data set, and whose options
 * are known to be among theirs. */
void distribute_pdf(value_t *out, call_t *call);
void distribute_mean(value_t *out, call_t *call);

#endif
