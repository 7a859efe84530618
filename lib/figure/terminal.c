/* A figure in characters. Curves are drawn on a grid of dots, 2 by 4 to a character, which are the
 * bits of a Braille pattern. With its titles and the prompt, it fits in 24 lines. */
#include "config.h"

#include <math.h>

#include "base/encoding.h"
#include "base/memory.h"
#include "figure/ruler.h"
#include "figure/shading.h"

enum { ROWS = 16, MOST_COLUMNS = 100, LEAST_COLUMNS = 16, USUAL_WIDTH = 80, SHADES = 5 };

typedef struct {
    const char *shade[SHADES + 1], *side, *side_tick, *corner, *base, *base_tick;
} pen_t;

static const pen_t ASCII = {{" ", ".", ":", "+", "*", "#"}, "|", "+", "+", "-", "+"};
static const pen_t UNICODE = {{" ", "·", "░", "▒", "▓", "█"}, "│", "┤", "└", "─", "┬"};

/* Without colour, only these can tell several curves apart. */
static const char SIGNS[] = "*o+x#@";
static const int ANSI_COLOURS[sizeof SIGNS - 1] = {34, 33, 32, 35, 36, 31};

typedef struct {
    text_t *out;
    const figure_t *figure;
    const pen_t *pen;
    bool has_dots, has_colour;
    int width, margin, columns;
    ruler_t x, y;
    shading_t shading;
    struct {
        unsigned char dots, sign;
    } cell[ROWS][MOST_COLUMNS]; /* from the bottom */
} screen_t;

/* Which of so many equal parts has the place. */
static int part_of(double place, int parts)
{
    return (int)fmax(0, fmin(place * parts, parts - 1));
}

static void plot(screen_t *screen, size_t curve, double x, double y)
{
    static const unsigned char BITS[4][2] = {{0x40, 0x80}, {4, 0x20}, {2, 0x10}, {1, 8}};
    int i = part_of(x, 2 * screen->columns), j = part_of(y, 4 * ROWS);
    screen->cell[j / 4][i / 2].dots |= BITS[j % 4][i % 2];
    screen->cell[j / 4][i / 2].sign = (unsigned char)(curve % (sizeof SIGNS - 1));
}

static void plot_curve(screen_t *screen, size_t k)
{
    const curve_t *curve = screen->figure->curve + k;
    double last_x = NAN, last_y = NAN;
    for (const datum_t *at = curve->datum; at < curve->datum + curve->length; at++) {
        double x = ruler_place(&screen->x, at->x), y = ruler_place(&screen->y, at->y);
        double dx = last_x - x, dy = last_y - y;
        if (!isnan(x + y))
            plot(screen, k, x, y);
        if (curve_is_joined(curve) && !isnan(dx + dy)) {
            int steps = (int)ceil(fmax(fabs(dx) * 2 * screen->columns, fabs(dy) * 4 * ROWS));
            for (int step = 1; step < steps; step++)
                plot(screen, k, x + dx * step / steps, y + dy * step / steps);
        }
        last_x = x;
        last_y = y;
    }
}

static void add_dots(const screen_t *screen, unsigned dots, size_t sign)
{
    if (screen->has_colour)
        text_printf(screen->out, "\033[%dm", ANSI_COLOURS[sign]);
    if (screen->has_dots)
        text_printf(screen->out, "\xe2%c%c", (int)(0xa0 | dots >> 6), (int)(0x80 | (dots & 63)));
    else
        text_add_char(screen->out, SIGNS[sign]);
    text_add(screen->out, screen->has_colour ? "\033[0m" : "");
}

static void end_line(text_t *out)
{
    while (out->length > 0 && out->data[out->length - 1] == ' ')
        text_truncate(out, out->length - 1);
    text_add_char(out, '\n');
}

/* Ends the line with as much of the words as fits, after an indent. */
static void add_words(const screen_t *screen, int used, const text_t *words)
{
    text_t visible = {0};
    encoding_add_visible(&visible, text_string(words), text_string(words) + words->length);
    size_t cut = 0;
    for (size_t at = 0; at < visible.length; at++) {
        used += !encoding_continues(visible.data[at]);
        cut = used <= screen->width - 3 ? at + 1 : cut;
    }
    if (used > screen->width)
        text_truncate(&visible, cut);
    text_printf(screen->out, "%s%s", text_string(&visible), used > screen->width ? "..." : "");
    end_line(screen->out);
    text_clear(&visible);
}

static void add_row(const screen_t *screen, int row)
{
    const shading_t *shading = &screen->shading;
    const char *label = "";
    for (const tick_t *tick = screen->y.tick; tick < screen->y.tick + screen->y.ticks; tick++)
        label = part_of(tick->place, ROWS) == row ? tick->text : label;
    text_printf(screen->out, "%*s %s", screen->margin - 2, label,
                *label ? screen->pen->side_tick : screen->pen->side);
    for (int column = 0; column < screen->columns; column++) {
        size_t i = (size_t)part_of((column + 0.5) / screen->columns, (int)shading->columns);
        size_t j = (size_t)part_of((row + 0.5) / ROWS, (int)shading->rows);
        if (screen->cell[row][column].dots)
            add_dots(screen, screen->cell[row][column].dots, screen->cell[row][column].sign);
        else
            text_add(
                screen->out,
                screen->pen->shade[shading->shade ? shading->shade[j * shading->columns + i] : 0]);
    }
    end_line(screen->out);
}

static void add_base(const screen_t *screen)
{
    text_t *out = screen->out, labels = {0};
    const tick_t *tick = screen->x.tick, *end = tick + screen->x.ticks;
    text_printf(out, "%*s%s", screen->margin - 1, "", screen->pen->corner);
    for (int column = 0; column < screen->columns; column++) {
        bool has_tick = tick < end && part_of(tick->place, screen->columns) <= column;
        text_add(out, has_tick ? screen->pen->base_tick : screen->pen->base);
        if (!has_tick)
            continue;
        int length = (int)strlen(tick->text);
        int gap = FLINT_MIN(screen->margin + column - length / 2, screen->width - length) -
                  (int)labels.length;
        if (gap > 0)
            text_printf(&labels, "%*s%s", gap, "", tick->text);
        tick++;
    }
    text_printf(out, "\n%s\n", text_string(&labels));
    const text_t *title = &screen->figure->x.title.text;
    int indent = FLINT_MAX(0, screen->margin + (screen->columns - (int)title->length) / 2);
    text_printf(out, "%*s", indent, "");
    add_words(screen, indent, title);
    text_clear(&labels);
}

static void add_legend(const screen_t *screen)
{
    const figure_t *figure = screen->figure;
    const shading_t *shading = &screen->shading;
    const int entry_width = sizeof "  # 0.00032" - 1;
    text_add(screen->out, figure->map ? "density up to" : "");
    for (int shade = 1, used = sizeof "density up to"; shade <= shading->shades; shade++) {
        if ((used += entry_width) > screen->width) {
            end_line(screen->out);
            used = entry_width;
        }
        text_printf(screen->out, "  %s %.2g", screen->pen->shade[shade],
                    pow(10, shading->low + shade * shading->step));
    }
    text_add(screen->out, figure->map ? "\n" : "");
    for (size_t k = 0; k < figure->curves && figure->curves > 1; k++) {
        add_dots(screen, 0x36, k % (sizeof SIGNS - 1));
        text_add(screen->out, " ");
        add_words(screen, 2, &figure->curve[k].title.text);
    }
}

void figure_terminal(text_t *out, const figure_t *figure, const style_t *style)
{
    bool is_pretty = style->format == FORMAT_PRETTY, has_colour = is_pretty && style->color;
    screen_t screen = {.out = out,
                       .figure = figure,
                       .pen = is_pretty ? &UNICODE : &ASCII,
                       .has_dots = is_pretty && (has_colour || figure->curves < 2),
                       .has_colour = has_colour && figure->curves > 1,
                       .width = (style->width > 0 ? style->width : USUAL_WIDTH) - 1,
                       .y = ruler_of_y(figure, 5)};
    screen.margin = screen.y.widest + 2;
    screen.columns =
        FLINT_MAX(LEAST_COLUMNS, FLINT_MIN(screen.width - screen.margin - 2, MOST_COLUMNS));
    screen.x = ruler_of_x(figure, FLINT_MAX(5, FLINT_MIN(screen.columns / 9, 8)));
    if (figure->map)
        screen.shading = shading_of(figure, (size_t)screen.columns, ROWS, SHADES);
    for (size_t k = figure->curves; k-- > 0;)
        plot_curve(&screen, k);
    add_words(&screen, 0, &figure->caption);
    add_words(&screen, 0, &figure->y.title.text);
    for (int row = ROWS; row-- > 0;)
        add_row(&screen, row);
    add_base(&screen);
    add_legend(&screen);
    free(screen.shading.shade);
}
