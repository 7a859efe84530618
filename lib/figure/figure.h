/* A figure: two axes, some curves, and perhaps a map of densities behind them.
 *
 * It holds numbers and words, and no sizes or places. Each writer draws any figure, on the rulers
 * of ruler.h. {0} is the empty figure. */
#ifndef VGM_FIGURE_FIGURE_H
#define VGM_FIGURE_FIGURE_H

#include "format/style.h"
#include "statistics/histogram.h"

/* Any text, and if there is one its form in LaTeX's math mode. */
typedef struct {
    text_t text, math;
} title_t;

typedef struct {
    title_t title;
    bool logarithmic; /* then what is not positive is not drawn */
    bool whole;       /* its ticks are integers */
    bool has_zero;    /* whether the data reach it or not */
    bins_t bins;      /* that it spans; without any, it spans the data */
} figure_axis_t;

typedef enum { MARK_LINE, MARK_DASHES, MARK_DOTS, MARK_RINGS, MARK_JOINED_DOTS } mark_t;

/* A y of NaN is a gap. An error above 0 is drawn as a bar to each side. */
typedef struct {
    double x, y, error;
} datum_t;

typedef struct {
    title_t title;
    mark_t mark;
    datum_t *datum;
    size_t length, capacity;
} curve_t;

typedef struct {
    text_t caption;
    figure_axis_t x, y;
    curve_t *curve; /* if there are several, a legend names them */
    size_t curves, capacity;
    double *map; /* NULL, or a density in each pair of bins, with y running fastest */
} figure_t;

void figure_clear(figure_t *figure);

/* The curve stays in its place until the next is added. */
curve_t *figure_add_curve(figure_t *figure, mark_t mark, const char *name);
void curve_add(curve_t *curve, datum_t datum);

bool curve_is_joined(const curve_t *curve);

/* Whether each point has a mark. Those of a long line would hide it. */
bool curve_has_marks(const curve_t *curve);

/* Of the k-th curve, as 0xRRGGBB. */
unsigned figure_colour(const figure_t *figure, size_t k);

/* `math` may be NULL. */
void title_add(title_t *title, const char *text, const char *math);
void title_clear(title_t *title);

/* The writers append whole lines. */

/* In characters, at the style's width: Braille dots if it is pretty, and else ASCII. */
void figure_terminal(text_t *out, const figure_t *figure, const style_t *style);

/* A file of its own; or an element of a page, which gives it its background and its caption. */
void figure_svg(text_t *out, const figure_t *figure);
void figure_svg_element(text_t *out, const figure_t *figure);

/* A row for each cell of a map, or else for each x, which all curves must share. */
void figure_csv(text_t *out, const figure_t *figure);

/* A file that compiles alone, and that a paper can also \input. */
void figure_pgfplots(text_t *out, const figure_t *figure);

#endif
