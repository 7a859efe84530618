/* A figure as LaTeX for pgfplots, which is left to choose the ticks where it can. */
#include "config.h"

#include <math.h>

#include "base/encoding.h"
#include "figure/ruler.h"
#include "figure/shading.h"
#include "format/latex.h"

/* TeX's memory is small and fixed. */
enum { MOST_CELLS = 100, MOST_POINTS = 10000 };

/* After \begin{document}, LaTeX gives these two commands the same meaning. */
static const char BEGINNING[] =
    "% Compile this file alone, or \\input it in a document that uses amsmath and pgfplots.\n"
    "\\ifx\\documentclass\\usepackage \\def\\vgmend{}\\else\n"
    "  \\documentclass{article}\\usepackage{amsmath,pgfplots}\\pgfplotsset{compat=1.12}\n"
    "  \\pagestyle{empty}\\begin{document}\\def\\vgmend{\\end{document}}\n"
    "\\fi\n";

static void add_title(text_t *out, const char *before, const title_t *title, const char *after)
{
    text_printf(out, "%s{", before);
    if (title->math.length > 0)
        text_printf(out, "$%s$", title->math.data);
    else
        latex_text(out, text_string(&title->text), title->text.length);
    text_printf(out, "}%s\n", after);
}

/* On one line, or the rest of a file's name would be run as LaTeX. */
static void add_comment(text_t *out, const text_t *words)
{
    text_t line = {0};
    encoding_add_visible(&line, text_string(words), text_string(words) + words->length);
    text_add(out, "% ");
    latex_text(out, text_string(&line), line.length);
    text_add(out, "\n");
    text_clear(&line);
}

/* TeX calculates with about five digits. So a short span far from 0 is drawn from its low end. */
static double origin_of(const ruler_t *ruler)
{
    bool is_short = ruler->high - ruler->low < 1e-3 * fabs(ruler->low);
    return is_short && !ruler->logarithmic ? ruler->low : 0;
}

static void add_ticks(text_t *out, char letter, const ruler_t *ruler)
{
    text_printf(out, "  scaled %c ticks=false, %ctick={", letter, letter);
    for (int k = 0; k < ruler->ticks; k++)
        text_printf(out, "%s%.12g", k ? "," : "",
                    ruler->low - origin_of(ruler) +
                        ruler->tick[k].place * (ruler->high - ruler->low));
    text_printf(out, "},\n  %cticklabels={", letter);
    for (int k = 0; k < ruler->ticks; k++)
        text_printf(out, "%s$\\mathrm{%s}$", k ? "," : "", ruler->tick[k].text);
    text_add(out, "},\n");
}

static void add_axis(text_t *out, char letter, const figure_axis_t *axis, const ruler_t *ruler)
{
    double origin = origin_of(ruler);
    text_printf(out, "  %c", letter);
    add_title(out, "label=", &axis->title, ",");
    if (ruler->logarithmic) {
        text_printf(out, "  %cmode=log, %cmin=1e%.0f, %cmax=1e%.0f,\n", letter, letter, ruler->low,
                    letter, ruler->high);
        return;
    }
    if (origin != 0)
        text_printf(out, "  %% The coordinates are %c minus %.17g.\n", letter, origin);
    text_printf(out, "  %cmin=%.15g, %cmax=%.15g,\n", letter, ruler->low - origin, letter,
                ruler->high - origin);
    if (axis->whole || origin != 0)
        add_ticks(out, letter, ruler);
    else /* It would round the numbers at the ticks to two decimals. */
        text_printf(
            out,
            "  %cticklabel style={/pgf/number format/fixed, /pgf/number format/precision=5},\n",
            letter);
}

static void add_colour_bar(text_t *out, const shading_t *shading)
{
    text_add(out, "  colormap={vgm}{");
    for (int shade = 1; shade <= FLINT_MAX(shading->shades, 2); shade++)
        text_printf(out, "color=(vgmshade%d) ", FLINT_MIN(shade, shading->shades));
    text_printf(out,
                "},\n  colorbar, point meta min=%g, point meta max=%g,\n"
                "  colorbar style={ylabel={$\\log_{10}$ of the probability density}},\n",
                shading->low, shading->low + shading->shades * shading->step);
}

/* The rectangles overlap a little, or a viewer would show seams between them. */
static void add_map(text_t *out, const shading_t *shading)
{
    for (size_t row = 0; row < shading->rows; row++) {
        for (size_t first = 0, end; first < shading->columns; first = end) {
            int shade = shading->shade[row * shading->columns + first];
            end = shading_run_end(shading, row, first);
            if (shade > 0)
                text_printf(out,
                            "\\fill[vgmshade%d] (rel axis cs:%.4f,%.4f) rectangle (rel axis "
                            "cs:%.4f,%.4f);\n",
                            shade, (double)first / (double)shading->columns,
                            (double)row / (double)shading->rows,
                            (double)end / (double)shading->columns + 1e-3,
                            (double)(row + 1) / (double)shading->rows + 1e-3);
        }
    }
}

static void add_curve(text_t *out, const figure_t *figure, size_t k, datum_t origin)
{
    static const char *const LOOKS[] = {[MARK_LINE] = "thick",
                                        [MARK_DASHES] = "thick, dashed",
                                        [MARK_DOTS] = "only marks, mark=*, mark size=1.5pt",
                                        [MARK_RINGS] = "only marks, mark=o, mark size=3pt",
                                        [MARK_JOINED_DOTS] = "thick, mark=*, mark size=1pt"};
    const curve_t *curve = figure->curve + k;
    size_t stride = 1 + (curve->length * figure->curves - 1) / MOST_POINTS;
    bool has_errors = false;
    for (size_t i = 0; i < curve->length; i++)
        has_errors |= curve->datum[i].error > 0;
    if (stride > 1)
        text_printf(out, "%% One point in %zu, for TeX has no room for all.\n", stride);
    text_printf(
        out, "\\addplot[vgmcurve%zu, %s%s] coordinates {\n", k,
        LOOKS[curve->mark == MARK_JOINED_DOTS && !curve_has_marks(curve) ? MARK_LINE : curve->mark],
        has_errors ? ", error bars/y dir=both, error bars/y explicit" : "");
    for (size_t i = 0; i < curve->length; i += stride) {
        const datum_t *at = curve->datum + i;
        double x = at->x - origin.x, y = at->y - origin.y;
        if (isnan(at->y) || (figure->y.logarithmic && at->y <= 0))
            text_printf(out, "(%.12g,nan)\n", x);
        else if (at->error > 0)
            text_printf(out, "(%.12g,%.12g) +- (0,%.4g)\n", x, y, at->error);
        else
            text_printf(out, "(%.12g,%.12g)\n", x, y);
    }
    text_add(out, "};\n");
    if (figure->curves > 1)
        add_title(out, "\\addlegendentry", &curve->title, "");
}

void figure_pgfplots(text_t *out, const figure_t *figure)
{
    ruler_t x = ruler_of_page(figure), y = ruler_of_y(figure, 6);
    shading_t shading = {0};
    if (figure->map)
        shading = shading_of(figure, MOST_CELLS, MOST_CELLS, MOST_SHADES);
    text_add(out, BEGINNING);
    add_comment(out, &figure->caption);
    text_add(out, "\\begin{tikzpicture}\n");
    for (size_t k = 0; k < figure->curves; k++)
        text_printf(out, "\\definecolor{vgmcurve%zu}{HTML}{%06X}\n", k, figure_colour(figure, k));
    for (int shade = 1; shade <= shading.shades; shade++)
        text_printf(out, "\\definecolor{vgmshade%d}{HTML}{%06X}\n", shade,
                    shading_colour(&shading, shade));
    text_add(out, "\\begin{axis}[\n");
    add_axis(out, 'x', &figure->x, &x);
    add_axis(out, 'y', &figure->y, &y);
    if (figure->map)
        add_colour_bar(out, &shading);
    text_add(out, "  axis on top, unbounded coords=jump, legend pos=outer north east]\n");
    add_map(out, &shading);
    for (size_t k = 0; k < figure->curves; k++)
        add_curve(out, figure, k, (datum_t){origin_of(&x), origin_of(&y), 0});
    text_add(out, "\\end{axis}\n\\end{tikzpicture}\n\\vgmend\n");
    free(shading.shade);
}
