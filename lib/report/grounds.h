/* Why a report gives its verdict. */
#ifndef VGM_REPORT_GROUNDS_H
#define VGM_REPORT_GROUNDS_H

#include "report/words.h"

paragraph_t grounds_explain;

/* Whether a slightly different sample or level could have given the other verdict. */
bool grounds_are_marginal(const report_t *report);

#endif
