/* What `contract` shares with the operators: the rule that no index appears three times. */
#ifndef VGM_LANG_OPERATORS_H
#define VGM_LANG_OPERATORS_H

#include "lang/eval.h"

/* Beyond so many summed indices in one product, a reused name starts a new sum. */
enum { MOST_SUMMED = 4 * LIMIT_RANK };

/* The indices of a product so far. {0} is that of the empty product. */
typedef struct {
    shape_t once;
    end_t twice[MOST_SUMMED];
    int summed;
} index_count_t;

/* Counts a factor's indices, and fails at a third occurrence. */
void index_count_add(task_t *task, index_count_t *count, const shape_t *indices);

/* The index that a name node stands for. */
bool operators_index_name(frame_t *frame, end_t *index, const node_t *name);

#endif
