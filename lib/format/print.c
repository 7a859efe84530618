#include "config.h"

#include "format/print.h"

#include "algebra/tensor.h"
#include "format/latex.h"
#include "format/printer.h"

static bool can_spell(const expr_t *x)
{
    for (size_t i = 0; i < x->num.length; i++)
        if (!printer_can_spell(x->num.term[i].monomial))
            return false;
    return true;
}

/* The `count` components from `first` on, as nested lists of three. */
static void print_components(const printer_t *printer, const expr_t *x, size_t first, size_t count)
{
    if (count == 1) {
        expr_t component = {0};
        tensor_component(printer->task, &component, x, first);
        if (task_ok(printer->task))
            printer_quotient(printer, &component);
        expr_clear(&component);
        return;
    }
    const fence_t *list = &printer->notation->list;
    for (size_t k = 0; k < 3; k++) {
        printer_add(printer, k == 0 ? list->open : list->between);
        print_components(printer, x, first + k * count / 3, count / 3);
    }
    printer_add(printer, list->close);
}

/* A zero keeps its shape as 0*e or 0*Id. */
static void print_unit(const printer_t *printer, int rank)
{
    printer_add(printer, printer->notation->times);
    if (rank == 1)
        printer->notation->end(printer->out, END_E);
    else
        printer_word(printer, "");
}

bool print_expr(task_t *task, text_t *out, const expr_t *x, const style_t *style)
{
    const printer_t printer = {.task = task,
                               .out = out,
                               .notation = &NOTATION_PLAIN,
                               .shape = &x->shape,
                               .common_denominator = style->common_denominator};
    bool is_array = x->shape.rank > 0 && !shape_is_indexed(&x->shape);
    if (!task_ok(task))
        return false;
    if (is_array && !can_spell(x))
        print_components(&printer, x, 0, tensor_size(&x->shape));
    else
        printer_quotient(&printer, x);
    if (is_array && x->num.length == 0)
        print_unit(&printer, x->shape.rank);
    return false;
}

void print_quoted(text_t *out, const char *string)
{
    static const char SPECIAL[] = "\"\\\n\t", ESCAPE[] = "\"\\nt";
    text_add_char(out, '"');
    for (; *string; string++) {
        const char *special = strchr(SPECIAL, *string);
        if (special)
            text_add_bytes(out, (char[]){'\\', ESCAPE[special - SPECIAL]}, 2);
        else
            text_add_char(out, *string);
    }
    text_add_char(out, '"');
}

void print_lines(task_t *task, text_t *out, const char *left, const char *right,
                 const style_t *style)
{
    (void)task;
    text_printf(out, style->format == FORMAT_LATEX ? "\\[%s%s%s\\]\n" : "%s%s%s\n",
                left ? left : "", left ? " = " : "", right);
}

void print_display(task_t *task, text_t *out, const char *left, const expr_t *x,
                   const style_t *style)
{
    text_t right = {0};
    print_expr(task, &right, x, style);
    print_lines(task, out, left, text_string(&right), style);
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
