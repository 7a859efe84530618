#include "config.h"

#include "lang/explain/steps.h"

#include "base/memory.h"

enum { DEFAULT_WIDTH = 80, LEAST_WIDTH = 40, PROSE_INDENT = 3, FORMULA_INDENT = 5 };

/* No statement knows whether another `explain` follows, so LaTeX decides: it reads only the first
 * preamble, and ends the document when the file ends. Font files end inside a group. */
static const char HANDOUT_FIRST[] = "\\ifdefined\\finishhandout\\bigskip\\else\n",
                  HANDOUT_END[] =
                      "% The document ends with the file, so more derivations may follow.\n"
                      "\\everyeof{\\ifnum\\currentgrouplevel=0 \\expandafter\\finishhandout\\fi}\n"
                      "\\def\\finishhandout{\\everyeof{}";

static bool is_latex(const steps_t *steps)
{
    return steps->style.format == FORMAT_LATEX;
}

static void add(steps_t *steps, const char *text, const char *latex, const char *markdown)
{
    text_add(&steps->text, steps->markdown ? markdown : is_latex(steps) ? latex : text);
}

/* A character that is given by its number means nothing to Markdown. */
static void add_prose(steps_t *steps, const char *string)
{
    if (!steps->markdown)
        print_text(&steps->text, string, &steps->style);
    for (; steps->markdown && *string; string++)
        text_printf(&steps->text, strchr("\\`*_[]<>&|~#+", *string) ? "&#%d;" : "%c", *string);
}

void steps_begin(steps_t *steps, engine_t *engine, const style_t *style, bool markdown)
{
    *steps = (steps_t){engine->task, engine, *style, .markdown = markdown};
    if (style->format > FORMAT_LATEX)
        steps->style = (style_t){0};
    if (markdown)
        steps->style.format = FORMAT_LATEX;
    steps->style.width = style->width ? FLINT_MAX(style->width, LEAST_WIDTH) : DEFAULT_WIDTH;
    steps->style.most_terms = 0;
    if (is_latex(steps) && !markdown) {
        text_add(&steps->text, HANDOUT_FIRST);
        print_document_begin(&steps->text, style);
        text_add(&steps->text, HANDOUT_END);
        print_document_end(&steps->text, style);
        text_add(&steps->text, "}\\fi\n");
    }
}

static void add_bold(steps_t *steps, const char *string)
{
    add(steps, steps->style.color ? "\033[1m" : "", "\\textbf{", "<b>");
    add_prose(steps, string);
    add(steps, steps->style.color ? "\033[0m" : "", "}", "</b>");
}

static void add_typed(steps_t *steps, const char *string)
{
    add(steps, "", "\\texttt{", "<code>");
    add_prose(steps, string);
    add(steps, "", "}", "</code>");
}

void steps_end(steps_t *steps)
{
    text_add_char(&steps->text, '\n');
    add_bold(steps, "The value");
    add(steps, "\n", "\\nopagebreak\n", "\n");
}

void steps_part(steps_t *steps, const char *heading, size_t length)
{
    text_t line = {0};
    for (size_t i = 0; i < length; i++) {
        bool space = (unsigned char)heading[i] <= ' ';
        if (!space || (line.length > 0 && line.data[line.length - 1] != ' '))
            text_add_bytes(&line, space ? " " : heading + i, 1);
    }
    add(steps, steps->parts++ ? "\n" : "", "\n\\subsection*{", "\n### ");
    add_bold(steps, "Derivation of ");
    add_typed(steps, text_string(&line));
    add(steps, "\n", "}\n", "\n");
    steps->number = 0;
    text_clear(&line);
}

/* Prose breaks at spaces, but not inside backquotes. */
static void add_paragraph(steps_t *steps, char *prose)
{
    size_t column = 0;
    for (char *word = prose, *end; *word; word = end + (*end == ' ')) {
        bool typed = false;
        size_t columns = 0;
        for (end = word; *end && (typed || *end != ' '); end++) {
            typed ^= *end == '`';
            columns += *end != '`';
        }
        if (column > 0 && column + 1 + columns > (size_t)steps->style.width) {
            add(steps, "\n", "\n", "");
            column = 0;
        }
        int spaces = column > 0 ? 1 : PROSE_INDENT;
        text_printf(&steps->text, "%*s", spaces, "");
        column += (size_t)spaces + columns;
        for (char *piece = word; piece < end; typed = !typed) {
            size_t length = strcspn(piece, typed ? "`" : "` ");
            char *copy = memory_string(piece, length);
            if (typed)
                add_typed(steps, copy);
            else
                add_prose(steps, copy);
            free(copy);
            piece += length + 1;
        }
    }
    text_add_char(&steps->text, '\n');
}

__attribute__((format(printf, 2, 0))) static void say(steps_t *steps, const char *format,
                                                      va_list arguments)
{
    char prose[1024];
    vsnprintf(prose, sizeof prose, format, arguments);
    add_paragraph(steps, prose);
}

void steps_step(steps_t *steps, const char *title, const char *format, ...)
{
    va_list arguments;
    text_t heading = {0};
    text_printf(&heading, "%d. %s", ++steps->number, title);
    text_add_char(&steps->text, '\n');
    add_bold(steps, heading.data);
    add(steps, "\n", "\\\\*\n", "<br>\n");
    va_start(arguments, format);
    say(steps, format, arguments);
    va_end(arguments);
    text_clear(&heading);
}

void steps_say(steps_t *steps, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say(steps, format, arguments);
    va_end(arguments);
}

void steps_break(steps_t *steps)
{
    text_add_char(&steps->text, '\n');
}

void steps_omit(steps_t *steps, size_t items)
{
    if (items > MOST_ITEMS_SHOWN)
        steps_say(steps, "And so on, for %zu more.", items - MOST_ITEMS_SHOWN);
}

static size_t count_terms(const expr_t *x)
{
    return x->num.length + x->den.length;
}

static bool is_too_long(const expr_t *x)
{
    const double most_bits = 700; /* of all the coefficients, or about three lines of digits */
    size_t terms = count_terms(x);
    return terms > MOST_TERMS_SHOWN ||
           (terms > 1 && (double)terms * poly_bits(&x->num) > most_bits);
}

static void print_side(const steps_t *steps, text_t *out, take_t take, const expr_t *x)
{
    static const char *const FENCE[][3][2] = {
        [TAKE_ITSELF] = {{"", ""}, {"", ""}, {"", ""}},
        [TAKE_AVERAGE] = {{"avg(", ")"}, {"avg(", ")"}, {"\\operatorname{avg}(", ")"}},
        [TAKE_MEAN] = {{"<", ">"}, {"⟨", "⟩"}, {"\\langle ", "\\rangle"}},
        [TAKE_OVER_E] = {{"avg(", ", e)"}, {"avg(", ", e)"}, {"\\operatorname{avg}_{e}(", ")"}},
        [TAKE_OVER_U] = {{"avg(", ", u)"}, {"avg(", ", u)"}, {"\\operatorname{avg}_{u}(", ")"}},
        [TAKE_OVER_V] = {{"avg(", ", v)"}, {"avg(", ", v)"}, {"\\operatorname{avg}_{v}(", ")"}},
    };
    text_add(out, FENCE[take][steps->style.format][0]);
    print_expr(steps->engine, out, x, &steps->style);
    text_add(out, FENCE[take][steps->style.format][1]);
}

static void add_display(steps_t *steps, const char *left, const char *right)
{
    text_t lines = {0};
    style_t style = steps->style;
    style.width -= FORMULA_INDENT;
    print_lines(steps->task, &lines, left, right, &style);
    add(steps, "", "", "\n");
    for (const char *line = text_string(&lines); *line;) {
        size_t length = strcspn(line, "\n");
        text_printf(&steps->text, "%*s%.*s\n", is_latex(steps) ? 0 : FORMULA_INDENT, "",
                    (int)length, line);
        line += length + (line[length] == '\n');
    }
    add(steps, "", "", "\n");
    text_clear(&lines);
}

void steps_equation(steps_t *steps, take_t take, const expr_t *left, const expr_t *right)
{
    if (is_too_long(right)) {
        steps_say(steps, "(A formula of %zu terms, too long to show here.)", count_terms(right));
        return;
    }
    text_t sides[2] = {0};
    take_t both = take == TAKE_AVERAGES ? TAKE_AVERAGE
                  : take == TAKE_MEANS  ? TAKE_MEAN
                                        : TAKE_ITSELF;
    if (left && !is_too_long(left))
        print_side(steps, sides, both == TAKE_ITSELF ? take : both, left);
    print_side(steps, sides + 1, both, right);
    add_display(steps, sides->data, text_string(sides + 1));
    text_clear(sides);
    text_clear(sides + 1);
}

void steps_formula(steps_t *steps, const expr_t *x)
{
    steps_equation(steps, TAKE_ITSELF, NULL, x);
}

void steps_factored(steps_t *steps, take_t take, const expr_t *left, const expr_t *right)
{
    bool setting = steps->style.common_denominator;
    steps->style.common_denominator = true;
    steps_equation(steps, take, left, right);
    steps->style.common_denominator = setting;
}

static void add_cells(steps_t *steps, const char *first, const char *second, const int width[2])
{
    if (is_latex(steps)) {
        add(steps, "", "", "| ");
        add_prose(steps, first);
        add(steps, "", " & ", " | ");
        add_prose(steps, second);
        add(steps, "", " & ", " | ");
    } else {
        text_printf(&steps->text, "%*s| %*s  %-*s", PROSE_INDENT, "", width[0], first,
                    width[1] ? width[1] + 2 : 0, second);
    }
}

void steps_table(steps_t *steps, const char *const head[3], table_row_t *rows, size_t count)
{
    int width[2];
    for (int c = 0; c < 2; c++) {
        width[c] = (int)strlen(head[c]);
        for (size_t r = 0; r < count; r++)
            width[c] = FLINT_MAX(width[c], (int)rows[r].cell[c].length);
    }
    add(steps, "", "\\begin{center}\\def\\arraystretch{1.3}\\begin{tabular}{rll}\n", "\n");
    add_cells(steps, head[0], head[1], width);
    add_prose(steps, head[2]);
    add(steps, "\n", " \\\\ \\hline\n", " |\n|--:|:--|:--|\n");
    for (table_row_t *row = rows; row < rows + count; row++) {
        add_cells(steps, text_string(row->cell), text_string(row->cell + 1), width);
        add(steps, "", "$", "$");
        print_expr(steps->engine, &steps->text, &row->formula, &steps->style);
        add(steps, "\n", "$ \\\\\n", "$ |\n");
        text_clear(row->cell);
        text_clear(row->cell + 1);
        expr_clear(&row->formula);
    }
    add(steps, "", "\\end{tabular}\\end{center}\n", "\n");
}
