#include "config.h"

#include "report/origin.h"

#include "base/encoding.h"

enum { FILES_NAMED = 12 };

void origin_describe(text_t *out, const report_t *report)
{
    if (!report->dataset)
        return;
    size_t count = 0;
    dataset_describe_fully(out, report->dataset);
    while (dataset_file(report->dataset, count))
        count++;
    /* The description names a single file. */
    for (size_t k = 0; k < count && count > 1; k++) {
        const char *path = dataset_file(report->dataset, k);
        if (k + 1 < FILES_NAMED || k + 1 == count) {
            text_printf(out, "file %zu of %zu: ", k + 1, count);
            encoding_add_visible(out, path, path + strlen(path));
            text_add_char(out, '\n');
        }
    }
}

static bool uses_invariant(const report_t *report, int slot)
{
    const factor_t invariant = atom_invariant(BASIS_A, slot);
    for (int d = 0; d < DIRECTIONS; d++) {
        for (const row_t *row = report->row[d]; row < report->row[d] + report->rows[d]; row++) {
            for (size_t k = 0; k < row->shares; k++) {
                const factor_t *mean = row->share[k].term.num.term->monomial->factor;
                if (monomial_exponent(mean->monomial, &invariant) > 0)
                    return true;
            }
        }
    }
    return false;
}

void origin_define(task_t *task, text_t *out, const report_t *report, format_t format)
{
    const style_t style = {.format = format};
    expr_t x = {0};
    text_add(out, format == FORMAT_LATEX ? "A_{ij} = \\partial u_i/\\partial x_j\n\\mathbf{S} = "
                                           "(\\mathbf{A} + \\mathbf{A}^{T})/2\n"
                                         : "Aij = dui/dxj\nS = (A + A^T)/2\n");
    for (int slot = 0; slot < INVARIANTS; slot++) {
        if (!uses_invariant(report, slot))
            continue;
        expr_set_atom(&x, atom_invariant(BASIS_A, slot));
        words_term(task, out, &x, &style, false);
        text_add(out, " = ");
        /* The engine would give this trace its name again. */
        expr_set_atom(&x, atom_with_legs(ATOM_TRACE, (end_t[3]){0},
                                         (const char *[3]){INVARIANT_WORD[BASIS_A][slot], "", ""}));
        words_term(task, out, &x, &style, false);
        text_add_char(out, '\n');
    }
    expr_clear(&x);
}

char *origin_next_line(char **rest)
{
    char *line = *rest, *end = line ? strchr(line, '\n') : NULL;
    if (!end)
        return NULL;
    *end = '\0';
    *rest = end + 1;
    return line;
}
