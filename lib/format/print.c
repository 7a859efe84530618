#include "config.h"

#include "format/print.h"

#include "tensor/tensor.h"
#include "format/latex.h"
#include "format/printer.h"
#include "format/wrap.h"

static bool can_spell(const expr_t *x)
{
    for (size_t i = 0; i < x->num.length; i++)
        if (!printer_can_spell(x->num.term[i].monomial))
            return false;
    return true;
}

static bool can_spell_items(const grouping_t *grouping)
{
    for (size_t k = 0; k < grouping->items; k++)
        if (!can_spell(grouping->item + k))
            return false;
    return true;
}

/* The `count` components from `first` on, with one fence for each level. */
static void print_components(const printer_t *printer, const expr_t *x, const fence_t *fence,
                             size_t first, size_t count)
{
    if (count == 1) {
        expr_t component = {0};
        tensor_component(printer->engine, &component, x, first);
        if (task_ok(printer->task))
            printer_quotient(printer, &component);
        expr_clear(&component);
        return;
    }
    size_t dimension = (size_t)printer->engine->symmetry.dimension;
    for (size_t k = 0; k < dimension; k++) {
        printer_add(printer, k == 0 ? fence->open : fence->between);
        print_components(printer, x, fence + 1, first + k * count / dimension, count / dimension);
    }
    printer_add(printer, fence->close);
}

/* A grid cannot be broken into lines, so a wide one becomes a list of rows. */
static void print_array(const printer_t *printer, const expr_t *x)
{
    static const fence_t GRID[] = {{"\\begin{pmatrix} ", " \\\\[1ex] ", " \\end{pmatrix}"},
                                   {"", " & ", ""}};
    const fence_t lists[] = {printer->notation->list, printer->notation->list};
    size_t start = printer->out->length, size = tensor_size(printer->engine, &x->shape);
    if (printer->notation->typeset) {
        print_components(printer, x, GRID, 0, size);
        if (!task_ok(printer->task) || latex_width(printer->out->data + start) < LATEX_WIDEST_ITEM)
            return;
        text_truncate(printer->out, start);
    }
    print_components(printer, x, lists, 0, size);
}

/* A zero keeps its shape as 0*e or 0*Id. */
static void print_unit(const printer_t *printer, int rank)
{
    printer_add(printer, printer->notation->times);
    if (rank == 1)
        printer->notation->vector(printer->out, "e");
    else
        printer_word(printer, "");
}

void printer_value(const printer_t *printer, const expr_t *x, const grouping_t *grouping,
                   const label_t *labels)
{
    bool is_array = x->shape.rank > 0 && !shape_is_indexed(&x->shape);
    if (is_array && !can_spell(x))
        print_array(printer, x);
    else if (grouping && grouping->above.length > 0 && can_spell_items(grouping))
        printer_grouping(printer, grouping, labels);
    else
        printer_quotient(printer, x);
    if (is_array && x->num.length == 0)
        print_unit(printer, x->shape.rank);
}

bool print_grouped(engine_t *engine, text_t *out, const expr_t *x, const grouping_t *grouping,
                   const label_t *labels, const style_t *style)
{
    const notation_t notation = notation_of(style);
    atomic_bool shortened = false;
    const printer_t printer = {.engine = engine,
                               .task = engine->task,
                               .out = out,
                               .notation = &notation,
                               .shape = &x->shape,
                               .common_denominator = style->common_denominator,
                               .most_terms = style->most_terms,
                               .shortened = &shortened};
    if (task_ok(engine->task))
        printer_value(&printer, x, grouping, labels);
    return shortened;
}

static bool repeats_deltas(const grouping_t *grouping)
{
    for (size_t i = 0; i < grouping->above.length; i++) {
        const bundle_t *bundle = grouping->above.bundle + i;
        if (bundle->weight.num.length > 1 &&
            !(expr_features(grouping->item + bundle->piece->item) & HAS_VARYING))
            return true;
    }
    return false;
}

bool print_expr(engine_t *engine, text_t *out, const expr_t *x, const style_t *style)
{
    grouping_t grouping = {0};
    if (shape_is_indexed(&x->shape) &&
        poly_reserve(engine->task, 2.0 * (double)x->num.length, poly_bits(&x->num)))
        grouping_collect(&grouping, x, NULL, NULL);
    bool shortened =
        print_grouped(engine, out, x, repeats_deltas(&grouping) ? &grouping : NULL, NULL, style);
    grouping_clear(&grouping);
    return shortened;
}

void print_lines(task_t *task, text_t *out, const char *left, const char *right,
                 const style_t *style)
{
    if (style->format == FORMAT_LATEX) {
        latex_display(task, out, left, right);
    } else if (style->width > 0) {
        wrap_equation(task, out, left, right, style->width);
    } else if (task_reserve(task, (double)strlen(right), "the text of the result")) {
        if (left)
            text_printf(out, "%s = ", left);
        text_add(out, right);
        text_add_char(out, '\n');
    }
}

void print_display(engine_t *engine, text_t *out, const char *left, const expr_t *x,
                   const style_t *style)
{
    text_t right = {0};
    print_expr(engine, &right, x, style);
    print_lines(engine->task, out, left, text_string(&right), style);
    text_clear(&right);
}

void print_text(text_t *out, const char *string, const style_t *style)
{
    if (style->format == FORMAT_LATEX)
        latex_text(out, string, strlen(string));
    else
        text_add(out, string);
}

void print_document_begin(text_t *out, const style_t *style)
{
    if (style->format == FORMAT_LATEX)
        text_add(out, "\\documentclass{article}\n"
                      "\\usepackage{amsmath}\n"
                      "\\setlength{\\parindent}{0pt}\n"
                      "\\setlength{\\parskip}{1ex plus 0.5ex}\n"
                      "\\raggedright\n"
                      "\\begin{document}\n");
}

void print_document_end(text_t *out, const style_t *style)
{
    if (style->format == FORMAT_LATEX)
        text_add(out, "\\end{document}\n");
}
