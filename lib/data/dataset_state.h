/* The inside of a data set, for the files dataset*.c alone. */
#ifndef VGM_DATA_DATASET_STATE_H
#define VGM_DATA_DATASET_STATE_H

#include "data/inventory.h"
#include "data/mean_field.h"

struct dataset {
    atomic_size_t references;
    text_t name, notes; /* the latter follow the summary of the files */
    components_t components;

    load_options_t options;
    inventory_t inventory;
    team_t team;
    portion_t *portion; /* of each snapshot, for this process */

    /* The option `fluctuation` takes away one of these. */
    mean_field_t mean_field;
    double mean[BATCH_ROWS];
    bool has_mean;

    size_t random_side; /* of a random field, which has no files */
    unsigned long seed;
};

/* Finds what the option `fluctuation` takes away. */
void dataset_find_mean(task_t *task, struct dataset *dataset);

/* Makes the bytes of a failure's message safe to show. */
void dataset_clean_failure(task_t *task);

#endif
