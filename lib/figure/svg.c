/* A figure as SVG, with its looks in attributes so that it needs no style sheet. */
#include "config.h"

#include <math.h>

#include "base/encoding.h"
#include "figure/ruler.h"
#include "figure/shading.h"
#include "format/markup.h"

/* In the units of the view box. A character is taken to be a little wider than most are. */
enum { WIDTH = 440, PLOT_HEIGHT = 230, FONT = 13, CHARACTER = 8, LINE = 18, BAR_ROOM = 72 };
enum { MOST_CELLS = 160, MOST_LARGE_DOTS = 30 };

typedef struct {
    text_t *out;
    const figure_t *figure;
    ruler_t x, y;
    double left, right, top, bottom;
} canvas_t;

static double across(const canvas_t *canvas, double place)
{
    return canvas->left + place * (canvas->right - canvas->left);
}

static double down(const canvas_t *canvas, double place)
{
    return canvas->bottom + place * (canvas->top - canvas->bottom);
}

static double width_of(const char *text)
{
    double width = 0;
    for (; *text; text++)
        width += encoding_continues(*text) ? 0 : CHARACTER;
    return width;
}

/* Words that would be wider than `room` are set smaller. */
static void add_words(text_t *out, double x, double y, const char *attributes, const char *words,
                      double room)
{
    text_printf(out, "<text transform=\"translate(%.1f %.1f)%s", x, y, attributes);
    if (width_of(words) > room)
        text_printf(out, " font-size=\"%.1f\"", FONT * room / width_of(words));
    text_add(out, ">");
    markup_text(out, words);
    text_add(out, "</text>\n");
}

static const char FROM_LEFT[] = "\"", CENTRED[] = "\" text-anchor=\"middle\"",
                  UPRIGHT[] = " rotate(-90)\" text-anchor=\"middle\"";

/* With a true minus, and a power of ten where the text has an exponent. */
static void add_number(text_t *out, double x, double y, const char *anchor, const char *text)
{
    text_printf(out, "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">", x, y, anchor);
    for (const char *at = text; *at; at++) {
        bool is_unit = at[0] == '1' && at[1] == 'e' && (at == text || at[-1] == '-');
        if (*at == 'e' || is_unit)
            text_printf(out, "%s10<tspan dy=\"-5\" font-size=\"10\">", is_unit ? "" : "·");
        else if (*at == '-')
            text_add(out, "−");
        else
            text_add_char(out, *at);
        at += is_unit;
    }
    text_add(out, strchr(text, 'e') ? "</tspan></text>\n" : "</text>\n");
}

static void add_axes(const canvas_t *canvas)
{
    text_t *out = canvas->out;
    for (const tick_t *tick = canvas->x.tick; tick < canvas->x.tick + canvas->x.ticks; tick++) {
        double x = across(canvas, tick->place);
        text_printf(out, "<path d=\"M%.1f %.1fV%.1f\" stroke=\"#888\" opacity=\"%s\"/>\n", x,
                    canvas->top, canvas->bottom, strcmp(tick->text, "0") ? ".2" : ".6");
        add_number(out, x, canvas->bottom + LINE, "middle", tick->text);
    }
    for (const tick_t *tick = canvas->y.tick; tick < canvas->y.tick + canvas->y.ticks; tick++) {
        double y = down(canvas, tick->place);
        text_printf(out, "<path d=\"M%.1f %.1fH%.1f\" stroke=\"#888\" opacity=\"%s\"/>\n",
                    canvas->left, y, canvas->right, strcmp(tick->text, "0") ? ".2" : ".6");
        add_number(out, canvas->left - 6, y + 4, "end", tick->text);
    }
    text_printf(out, "<path d=\"M%.1f %.1fH%.1fV%.1fH%.1fz\" fill=\"none\" stroke=\"#888\"/>\n",
                canvas->left, canvas->top, canvas->right, canvas->bottom, canvas->left);
    add_words(out, across(canvas, 0.5), canvas->bottom + 2 * LINE + 2, CENTRED,
              text_string(&canvas->figure->x.title.text), canvas->right - canvas->left + 2 * LINE);
    add_words(out, FONT + 1, down(canvas, 0.5), UPRIGHT, text_string(&canvas->figure->y.title.text),
              PLOT_HEIGHT + 2 * LINE);
}

static void add_colour_bar(const canvas_t *canvas, const shading_t *shading)
{
    double x = canvas->right + 8, height = (double)PLOT_HEIGHT / shading->shades;
    for (int shade = 0; shade <= shading->shades; shade++) {
        double exponent = shading->low + shade * shading->step, y = canvas->bottom - shade * height;
        char text[32];
        snprintf(text, sizeof text, exponent == 0 ? "1" : "1e%.0f", exponent);
        if (shade > 0)
            text_printf(canvas->out, "<path d=\"M%.1f %.1fh10v%.1fh-10z\" fill=\"#%06x\"/>\n", x, y,
                        height + 0.2, shading_colour(shading, shade));
        if (exponent == floor(exponent))
            add_number(canvas->out, x + 14, y + 4, "start", text);
    }
    add_words(canvas->out, WIDTH - 5, down(canvas, 0.5), UPRIGHT, "probability density", WIDTH);
}

/* A path for each shade, in the units of a cell. */
static void add_map(const canvas_t *canvas)
{
    text_t *out = canvas->out;
    shading_t shading = shading_of(canvas->figure, MOST_CELLS, MOST_CELLS, MOST_SHADES);
    text_printf(out,
                "<g transform=\"translate(%.1f %.1f) scale(%.5f %.5f)\" "
                "shape-rendering=\"crispEdges\">\n",
                canvas->left, canvas->bottom,
                (canvas->right - canvas->left) / (double)shading.columns,
                -PLOT_HEIGHT / (double)shading.rows);
    /* Also on a dark page, the lowest density is the one nearest in colour to none. */
    text_printf(out, "<path fill=\"#fff\" d=\"M0 0H%zuV%zuH0z\"/>\n", shading.columns,
                shading.rows);
    for (int shade = 1; shade <= shading.shades; shade++) {
        text_printf(out, "<path fill=\"#%06x\" d=\"", shading_colour(&shading, shade));
        for (size_t row = 0; row < shading.rows; row++) {
            for (size_t first = 0, end; first < shading.columns; first = end) {
                end = shading_run_end(&shading, row, first);
                if (shading.shade[row * shading.columns + first] == shade)
                    text_printf(out, "M%zu %zuH%zuv1H%zuz", first, row, end, first);
            }
        }
        text_add(out, "\"/>\n");
    }
    text_add(out, "</g>\n");
    add_colour_bar(canvas, &shading);
    free(shading.shade);
}

static void begin_curve(const canvas_t *canvas, size_t k)
{
    const curve_t *curve = canvas->figure->curve + k;
    unsigned colour = figure_colour(canvas->figure, k);
    text_printf(canvas->out,
                "<g stroke=\"#%06x\" fill=\"#%06x\" stroke-width=\"1.7\" stroke-linecap=\"round\" "
                "stroke-linejoin=\"round\"%s>\n",
                colour, colour, curve->mark == MARK_DASHES ? " stroke-dasharray=\"5 4\"" : "");
}

static void add_mark(text_t *out, const curve_t *curve, double x, double y)
{
    if (curve->mark == MARK_RINGS)
        text_printf(out, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"6.5\" fill=\"none\"/>\n", x, y);
    else if (curve_has_marks(curve))
        text_printf(out, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%s\"/>\n", x, y,
                    curve->length > MOST_LARGE_DOTS ? "1.1" : "2.6");
}

static bool is_drawn(const canvas_t *canvas, const curve_t *curve, size_t k)
{
    return k < curve->length && !isnan(ruler_place(&canvas->x, curve->datum[k].x) +
                                       ruler_place(&canvas->y, curve->datum[k].y));
}

/* A point between two gaps becomes a small ring, or it would not show. */
static void add_line(const canvas_t *canvas, const curve_t *curve)
{
    text_add(canvas->out, "<path fill=\"none\" d=\"");
    for (size_t k = 0; k < curve->length; k++) {
        bool starts = k == 0 || !is_drawn(canvas, curve, k - 1);
        if (is_drawn(canvas, curve, k))
            text_printf(canvas->out, "%c%.1f %.1f%s", starts ? 'M' : 'L',
                        across(canvas, ruler_place(&canvas->x, curve->datum[k].x)),
                        down(canvas, ruler_place(&canvas->y, curve->datum[k].y)),
                        starts && !is_drawn(canvas, curve, k + 1) ? "m-1,0a1,1,0,1,1,0,.1" : "");
    }
    text_add(canvas->out, "\"/>\n");
}

static void add_curve(const canvas_t *canvas, size_t k)
{
    const curve_t *curve = canvas->figure->curve + k;
    begin_curve(canvas, k);
    if (curve_is_joined(curve))
        add_line(canvas, curve);
    for (const datum_t *at = curve->datum; at < curve->datum + curve->length; at++) {
        double x = across(canvas, ruler_place(&canvas->x, at->x));
        double y = down(canvas, ruler_place(&canvas->y, at->y));
        double from = down(canvas, ruler_place(&canvas->y, at->y - at->error));
        double to = down(canvas, ruler_place(&canvas->y, at->y + at->error));
        if (at->error > 0 && !isnan(x + from + to))
            text_printf(canvas->out, "<path d=\"M%.1f %.1fV%.1f\"/>\n", x, from, to);
        if (!isnan(x + y))
            add_mark(canvas->out, curve, x, y);
    }
    text_add(canvas->out, "</g>\n");
}

/* Above the plot, in as many lines as it takes. Moves the top of the plot below them. */
static void add_legend(canvas_t *canvas)
{
    const figure_t *figure = canvas->figure;
    const double key = 26;
    double x = canvas->left;
    if (figure->curves + (figure->map != NULL) < 2)
        return;
    for (size_t k = 0; k < figure->curves; k++) {
        const curve_t *curve = figure->curve + k;
        const char *name = text_string(&curve->title.text);
        if (k > 0 && x + key + width_of(name) > WIDTH) {
            x = canvas->left;
            canvas->top += LINE;
        }
        begin_curve(canvas, k);
        if (curve_is_joined(curve))
            text_printf(canvas->out, "<path d=\"M%.1f %.1fh20\"/>\n", x, canvas->top);
        add_mark(canvas->out, curve, x + 10, canvas->top);
        text_add(canvas->out, "</g>\n");
        add_words(canvas->out, x + key, canvas->top + 4, FROM_LEFT, name, WIDTH - x - key);
        x += key + width_of(name) + CHARACTER;
    }
    canvas->top += LINE - 4;
}

static void add_figure(text_t *out, const figure_t *figure, bool is_alone)
{
    text_t body = {0};
    const char *caption = text_string(&figure->caption);
    canvas_t canvas = {&body, figure, ruler_of_page(figure), ruler_of_y(figure, 6), .top = 12};
    canvas.left = LINE + 12 + CHARACTER * (canvas.y.widest > 4 ? canvas.y.widest + 1 : 4);
    canvas.right = WIDTH - (figure->map ? BAR_ROOM : 6 + CHARACTER * canvas.x.widest / 2.0);
    if (is_alone) {
        text_add(&body, "<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n");
        add_words(&body, WIDTH / 2.0, LINE, CENTRED, caption, WIDTH);
        canvas.top += LINE + 2;
    }
    add_legend(&canvas);
    canvas.bottom = canvas.top + PLOT_HEIGHT;
    if (figure->map)
        add_map(&canvas);
    add_axes(&canvas);
    for (size_t k = figure->curves; k-- > 0;)
        add_curve(&canvas, k);
    double height = canvas.bottom + 2 * LINE + 10;
    text_add(out, is_alone ? "<svg xmlns=\"http://www.w3.org/2000/svg\"" : "<svg");
    text_printf(out,
                " viewBox=\"0 0 %d %.0f\" width=\"%d\" height=\"%.0f\" role=\"img\" "
                "font-family=\"sans-serif\" font-size=\"%d\" fill=\"%s\" aria-label=\"",
                WIDTH, height, WIDTH, height, FONT, is_alone ? "#222" : "currentColor");
    markup_text(out, caption);
    text_printf(out, "\">\n%s</svg>\n", text_string(&body));
    text_clear(&body);
}

void figure_svg(text_t *out, const figure_t *figure)
{
    add_figure(out, figure, true);
}

void figure_svg_element(text_t *out, const figure_t *figure)
{
    add_figure(out, figure, false);
}
