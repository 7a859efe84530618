/* The writer of a derivation: parts, made of numbered steps, made of prose, equations and tables.
 *
 * Every equation is true as it stands, and in plain text both of its sides read back. Prose is
 * ASCII, with `backquotes` around what would be typed. */
#ifndef VGM_LANG_EXPLAIN_STEPS_H
#define VGM_LANG_EXPLAIN_STEPS_H

#include "tensor/engine.h"
#include "format/print.h"

/* A longer formula is only counted, and a longer list is cut short. */
enum { MOST_TERMS_SHOWN = 24, MOST_ITEMS_SHOWN = 12 };

typedef struct {
    task_t *task;
    engine_t *engine;
    style_t style; /* plain, pretty or LaTeX */
    bool markdown; /* for a notebook: the formulas are in LaTeX, and the prose is not */
    text_t text;
    int parts;
    int number; /* of the last step of this part */
} steps_t;

/* What is taken of the left side of an equation, or with the last two, of both sides. */
typedef enum {
    TAKE_ITSELF,
    TAKE_AVERAGE,
    TAKE_MEAN,
    TAKE_OVER_E,
    TAKE_OVER_U,
    TAKE_OVER_V,
    TAKE_AVERAGES,
    TAKE_MEANS
} take_t;

/* Two cells of text, and a formula. */
typedef struct {
    text_t cell[2];
    expr_t formula;
} table_row_t;

void steps_begin(steps_t *steps, engine_t *engine, const style_t *style, bool markdown);

/* Ends with the heading under which the caller prints the value. The text is the caller's to clear.
 */
void steps_end(steps_t *steps);

/* The heading is shown as typed. */
void steps_part(steps_t *steps, const char *heading, size_t length);

/* A step with its first paragraph, and a further paragraph. */
void steps_step(steps_t *steps, const char *title, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void steps_say(steps_t *steps, const char *format, ...) __attribute__((format(printf, 2, 3)));

void steps_break(steps_t *steps);

/* Says how many items of a list were not shown, if any. */
void steps_omit(steps_t *steps, size_t items);

void steps_formula(steps_t *steps, const expr_t *x);
void steps_equation(steps_t *steps, take_t take, const expr_t *left, const expr_t *right);

/* The same, with the common denominator of the right side in front. */
void steps_factored(steps_t *steps, take_t take, const expr_t *left, const expr_t *right);

/* Leaves the rows clear. */
void steps_table(steps_t *steps, const char *const head[3], table_row_t *rows, size_t count);

static inline const char *plural(size_t count)
{
    return count == 1 ? "" : "s";
}

#endif
