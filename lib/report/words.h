/* What the forms of a report say alike. Sentences are ASCII, for each form to escape. */
#ifndef VGM_REPORT_WORDS_H
#define VGM_REPORT_WORDS_H

#include "format/print.h"
#include "report/cells.h"

enum { BETCHOV_CONSTRAINTS = 3 };

typedef struct {
    const char *name, *title, *contents;
} table_words_t;

extern const table_words_t DIRECTION_WORDS[DIRECTIONS];
extern const table_words_t EQUATION_WORDS[EQUATION_KINDS];

/* The name is its key in JSON. The others are in plain text, and the symbol in LaTeX. */
typedef struct {
    const char *name, *title, *symbol;
} scale_words_t;

extern const scale_words_t SCALE_WORDS[SCALES];

/* The mark of a row that has not converged. */
extern const char WORDS_UNCONVERGED[];

/* As "Isotropy", "isotropic" and "not isotropic". */
const char *words_subject(const report_t *report);
const char *words_adjective(const report_t *report);
cell_t words_verdict(const report_t *report);

/* As "the three diagonal components". */
const char *words_pooled(const report_t *report, direction_t direction);

bool words_any_shares(const report_t *report);

bool words_any_unconverged(const report_t *report);

/* Each appends a few sentences: on the number of samples; on what the prediction assumes; on how to
 * read the tables of moments; on the scales of the flow. */
typedef void paragraph_t(text_t *out, const report_t *report);
paragraph_t words_samples, words_constraints, words_legend, words_scales;

/* A term of a formula in A, on one line or as print_display sets it. */
void words_term(task_t *task, text_t *out, const expr_t *term, const style_t *style, bool display);

/* On one line. */
void words_equation(task_t *task, text_t *out, const report_t *report, const equation_t *equation,
                    format_t format);

#endif
