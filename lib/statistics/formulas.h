/* All that a report needs, as linear forms in the means of a few quantities. */
#ifndef VGM_STATISTICS_FORMULAS_H
#define VGM_STATISTICS_FORMULAS_H

#include "statistics/accumulator.h"
#include "statistics/forms.h"
#include "statistics/report.h"

/* A moment as it is written, and what the symmetry makes of it. */
typedef struct {
    char name[sizeof((departure_t){0}).name];
    expr_t moment, prediction; /* the second has a term for each addend of `predicted` */
    linear_t measured, predicted;
    int degree, degree_in[MOST_HELD];
    bool is_tested; /* the prediction is not the moment itself */
} formula_t;

/* The formulas lie in this order. The last two are counted by direction and by kind. */
enum {
    SECTION_MEANS,
    SECTION_PRODUCTS,
    SECTION_ROWS,
    SECTION_EQUATIONS = SECTION_ROWS + DIRECTIONS,
    SECTIONS = SECTION_EQUATIONS + EQUATION_KINDS
};

typedef struct {
    variables_t variables;
    symmetry_t symmetry;
    assumptions_t assumed;
    bool is_classical; /* all of A, in isotropy: the paper's case */

    formula_t *formula;
    size_t length, capacity, first[SECTIONS + 1];

    /* Each entry at hand has a mean, in the same order. */
    entry_name_t entry[BATCH_ROWS];
    size_t square[BATCH_ROWS]; /* its formula */

    linear_t mean_square[MOST_HELD]; /* of an entry of each tensor */
    linear_t divergence,
        betchov[3]; /* (tr A)^2, and the residuals; without a length if not known */

    quantities_t quantities;
    program_t *program;
} formulas_t;

/* For the engine's symmetry. An order of 0 gives the paper's. Returns NULL after a failure. */
formulas_t *formulas_new(const engine_t *engine, const components_t *components, int order);

/* Those of the means and the products alone, under axisymmetry about an axis from 1. They are forms
 * in the quantities of `whole`, and have no program. Returns NULL after a failure. */
formulas_t *formulas_about_axis(task_t *task, const formulas_t *whole, int axis);

void formulas_free(formulas_t *formulas);

static inline size_t formulas_in(const formulas_t *formulas, int section)
{
    return formulas->first[section + 1] - formulas->first[section];
}

#endif
