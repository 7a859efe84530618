/* The report as the tables of Section 4 of the paper. It needs amsmath alone. */
#include "config.h"

#include <math.h>

#include "format/latex.h"

#include "base/encoding.h"
#include "base/memory.h"
#include "report/form.h"
#include "report/grounds.h"
#include "report/origin.h"

/* A table cannot run over a page, so a long one is cut into several. */
enum { MOST_LINES = 36 };

/* After \begin{document}, LaTeX gives these two commands the same meaning. */
static const char BEGINNING[] =
    "% Compile this file alone, or \\input it in a document that uses amsmath.\n"
    "\\ifx\\documentclass\\usepackage \\def\\vgmend{}\\else\n"
    "  \\documentclass{article}\\usepackage{amsmath}\n"
    "  \\begin{document}\\def\\vgmend{\\end{document}}\n"
    "\\fi\n\n";

static const char *const MARKS[DIRECTIONS] = {
    [LONGITUDINAL] = "\\parallel", [TRANSVERSE] = "\\perp"};

static void add_prose(text_t *out, const char *prose)
{
    latex_text(out, prose, strlen(prose));
}

/* On one line, since an empty one would end a caption. */
static void add_source(text_t *out, const report_t *report)
{
    text_t name = {0};
    encoding_add_visible(&name, report->source, report->source + strlen(report->source));
    add_prose(out, text_string(&name));
    text_clear(&name);
}

static void add_paragraph(text_t *out, const report_t *report, paragraph_t *paragraph)
{
    text_t words = {0};
    paragraph(&words, report);
    add_prose(out, text_string(&words));
    text_add_char(out, '\n');
    text_clear(&words);
}

static void add_number(text_t *out, cell_t cell)
{
    int figures = (int)strcspn(cell.string, "e%");
    if (figures == 0) {
        text_add(out, "--");
        return;
    }
    text_printf(out, "$%.*s", figures, cell.string);
    if (cell.string[figures] == 'e')
        text_printf(out, "{\\times}10^{%ld}", strtol(cell.string + figures + 1, NULL, 10));
    text_add(out, strchr(cell.string, '%') ? "\\%$" : "$");
}

static void add_measured(text_t *out, const comparison_t *value)
{
    cells_t cells = cells_of(value);
    add_number(out, cells.measured);
    if (cells.measured_error.string[0]) {
        text_add(out, "${}\\pm{}$");
        add_number(out, cells.measured_error);
    }
}

static void add_comparison(text_t *out, const comparison_t *value)
{
    cells_t cells = cells_of(value);
    text_add(out, " & ");
    add_measured(out, value);
    text_add(out, " & ");
    add_number(out, cells.predicted);
    text_add(out, " & ");
    add_number(out, cells.error);
}

/* The box lets a wide table reach into both margins alike. */
static void begin_table(text_t *out, const char *columns)
{
    text_printf(out,
                "\n\\begin{table}[htbp]\n"
                "\\footnotesize\\setlength{\\tabcolsep}{4pt}\\renewcommand{\\arraystretch}{1.4}\n"
                "\\makebox[\\linewidth]{\\begin{tabular}{%s}\n",
                columns);
}

static void begin_moments(text_t *out, direction_t direction)
{
    const char *mark = MARKS[direction];
    begin_table(out, "lrrrrrl");
    text_printf(out,
                "$n$ & $M^{%s}_{\\mathrm{data}}$ & $M^{%s}_{\\mathrm{inv}}$ & Error & "
                "$\\Delta_{%s}$ & \\multicolumn{2}{c}{Contributions ($\\geq 0.01\\%%$)} \\\\\n",
                mark, mark, mark);
}

static void end_moments(text_t *out, const report_t *report, direction_t direction, bool is_first)
{
    text_printf(out, "\\hline\n\\end{tabular}}\n\\caption{%s moments of ",
                DIRECTION_WORDS[direction].title);
    add_source(out, report);
    if (is_first)
        text_printf(out,
                    ", measured over %s and predicted from %s. They are standardised, "
                    "except at $n = 2$.",
                    words_pooled(report, direction),
                    report->assumed ? "all that was measured" : "the invariants");
    else
        text_add(out, ", continued.");
    if (is_first && words_any_unconverged(report))
        text_printf(out, " ${}^{*}$%s", WORDS_UNCONVERGED);
    text_add(out, "}\n\\end{table}\n");
}

/* The first line of a row has its numbers, and each has one share. */
static void add_line(task_t *task, text_t *out, const row_t *row, size_t line)
{
    if (line == 0) {
        text_printf(out, "\\hline\n$%d%s$", row->order, row->unconverged ? "^{*}" : "");
        add_comparison(out, &row->value);
        text_add(out, " & ");
        add_number(out, cell_delta(row));
    } else {
        text_add(out, " & & & &");
    }
    if (line < row->shares) {
        text_add(out, " & ");
        add_number(out, cell_percent(row->share[line].share));
        text_add(out, " & $");
        words_term(task, out, &row->share[line].term, &(style_t){.format = FORMAT_LATEX}, false);
        text_add(out, "$");
    }
    text_add(out, " \\\\\n");
}

static void add_moments(task_t *task, text_t *out, const report_t *report, direction_t direction)
{
    size_t lines = 0;
    if (report->rows[direction] == 0)
        return;
    begin_moments(out, direction);
    for (size_t i = 0; i < report->rows[direction]; i++) {
        const row_t *row = report->row[direction] + i;
        for (size_t line = 0; line < FLINT_MAX(1, row->shares); line++, lines++) {
            if (lines > 0 && lines % MOST_LINES == 0) {
                end_moments(out, report, direction, lines == MOST_LINES);
                text_add(out, "\\clearpage\n");
                begin_moments(out, direction);
                text_add(out, line > 0 ? "\\hline\n" : "");
            }
            add_line(task, out, row, line);
        }
    }
    end_moments(out, report, direction, lines <= MOST_LINES);
}

/* Formulas may be long, so each is a paragraph, where it can break. */
static void add_equations(task_t *task, text_t *out, const report_t *report, equation_kind_t kind)
{
    if (report->equations[kind] == 0)
        return;
    text_printf(out, "\n\\medskip\\noindent\\textbf{%s.} ", EQUATION_WORDS[kind].title);
    add_prose(out, EQUATION_WORDS[kind].contents);
    text_add(out, "\n\\begin{itemize}\\raggedright\n");
    for (const equation_t *equation = report->equation[kind];
         equation < report->equation[kind] + report->equations[kind]; equation++) {
        text_printf(out, kind == RELATIONS ? "\\item %s$" : "\\item Assuming %s, $",
                    equation->premise);
        words_equation(task, out, report, equation, FORMAT_LATEX);
        text_add(out, "$: ");
        add_measured(out, &equation->value);
        if (kind == RELATIONS) {
            text_add(out, " against ");
            add_number(out, cells_of(&equation->value).predicted);
            text_add(out, ", with an error of ");
            add_number(out, cells_of(&equation->value).error);
        }
        text_add(out, ".\n");
    }
    text_add(out, "\\end{itemize}\n");
}

static void add_components(text_t *out, const report_t *report)
{
    const char *predicted =
        strcmp(words_subject(report), "Isotropy") == 0 ? "Isotropic" : "Predicted";
    begin_table(out, "lrrrrrr");
    text_printf(out, " & Mean & %s & Error & Mean square & %s & Error \\\\\n\\hline\n", predicted,
                predicted);
    for (size_t k = 0; k < report->entries; k++) {
        entry_name_t stem = report->entry[k];
        int length = stem.stem;
        stem.string[length] = '\0';
        text_add(out, length > 1 ? "${" : "$");
        latex_name(out, stem.string);
        text_printf(out, "%s_{%s}$", length > 1 ? "}" : "", report->entry[k].string + length);
        add_comparison(out, report->mean + k);
        add_comparison(out, report->mean_square + k);
        text_add(out, " \\\\\n");
    }
    text_add(out, "\\hline\n\\end{tabular}}\n\\caption{The components of ");
    add_source(out, report);
    text_printf(out, ", beside their %s values.}\n\\end{table}\n", words_adjective(report));
}

static void add_scales(text_t *out, const report_t *report)
{
    if (report->viscosity == 0)
        return;
    text_add(out, "\n\\medskip\\noindent\\textbf{Flow.} ");
    add_paragraph(out, report, words_scales);
    text_add(out, "\\begin{center}\\begin{tabular}{rl}\n");
    for (int k = 0; k < SCALES; k++) {
        if (!isfinite(report->scale[k].measured))
            continue;
        text_printf(out, "$%s$ & ", SCALE_WORDS[k].symbol);
        add_measured(out, report->scale + k);
        text_add(out, " \\\\\n");
    }
    text_add(out, "\\end{tabular}\\end{center}\n");
}

static void add_origin(task_t *task, text_t *out, const report_t *report)
{
    text_t lines = {0};
    origin_describe(&lines, report);
    if (lines.length > 0)
        text_add(out, "\n\\medskip\\noindent\\textbf{Data.}\n\n");
    for (char *rest = lines.data, *line; (line = origin_next_line(&rest));) {
        text_add(out, "{\\small\\raggedright\\noindent{}");
        add_prose(out, line);
        text_add(out, "\\par}\n");
    }
    text_clear(&lines);
    origin_define(task, &lines, report, FORMAT_LATEX);
    text_add(out, "\n\\medskip{\\raggedright\\noindent\\textbf{Definitions.}\n");
    for (char *rest = lines.data, *line; (line = origin_next_line(&rest));)
        text_printf(out, "$%s$%s\n", line, *rest ? "," : ".\\par}");
    text_clear(&lines);
}

void form_latex(task_t *task, text_t *out, const report_t *report, const style_t *style)
{
    (void)style;
    text_printf(out, "%s\\noindent\\textbf{%s of ", BEGINNING, words_subject(report));
    add_source(out, report);
    text_printf(out, ": %s.}\n", words_verdict(report).string);
    add_paragraph(out, report, words_samples);
    add_paragraph(out, report, grounds_explain);
    text_add_char(out, '\n');
    add_paragraph(out, report, words_constraints);
    text_add_char(out, '\n');
    add_paragraph(out, report, words_legend);
    add_equations(task, out, report, RELATIONS);
    add_equations(task, out, report, ESTIMATES);
    add_scales(out, report);
    add_origin(task, out, report);
    add_moments(task, out, report, LONGITUDINAL);
    add_moments(task, out, report, TRANSVERSE);
    add_components(out, report);
    text_add(out, "\n\\vgmend\n");
}
