/* What an array was taken to mean, in words for the user. */
#include "config.h"

#include "data/meaning.h"

#include <inttypes.h>

static void describe_gradients(text_t *out, const meaning_t *meaning, uint64_t samples)
{
    const axes_t *axes = &meaning->axes;
    const size_t *side = axes->view.side;
    text_add(out, "  ");
    if (samples)
        text_printf(out, "%" PRIu64 " ", samples);
    text_printf(out, "sample%s of the gradient", samples == 1 ? "" : "s");
    if (axes->grid)
        text_printf(out, " on a grid of %zu x %zu x %zu", side[0], side[1], side[2]);
    text_add(out, "\n  ");
    if (axes->columns) {
        text_printf(out, "the components are taken as %s, ..., A33, with Aij = du_i/dx_j\n",
                    axes->transposed ? "A11, A21" : "A11, A12");
    } else {
        bool i_slower = strchr(axes->layout, 'i') < strchr(axes->layout, 'j');
        bool i_first = i_slower != meaning->column_major;
        text_printf(out, "entry (i, j) of each matrix%s is taken as %s\n",
                    meaning->column_major ? ", as it was indexed," : "",
                    i_first != axes->transposed ? "du_i/dx_j" : "du_j/dx_i");
    }
}

static void describe_grid(text_t *out, const meaning_t *meaning)
{
    static const char *const GROUND[] = {[GROUND_STATED] = "",
                                         [GROUND_COORDINATES] = ", by the order of its coordinates",
                                         [GROUND_NUMBERS] = ", which has the smallest divergence"};
    int direction[3];
    size_t side[3];
    axes_get_directions(direction, &meaning->axes);
    for (int a = 0; a < 3; a++)
        side[direction[a]] = meaning->axes.view.side[a];
    text_printf(out, "  a velocity field on %zu x %zu x %zu points%s\n", side[0], side[1], side[2],
                meaning->planes_dropped ? ", less its repeated planes" : "");
    text_printf(out, "  layout \"%s\" (slowest to fastest)%s\n", meaning->axes.layout,
                GROUND[meaning->order_ground]);
    if (*meaning->likelier_layout)
        text_printf(out, "  warning: layout=\"%s\" would give a much smaller divergence\n",
                    meaning->likelier_layout);
}

static void describe_box(text_t *out, const meaning_t *meaning)
{
    const double *box = meaning->box;
    if (meaning->box_ground == GROUND_DEFAULT)
        text_add(out, "  box 2*pi, by default");
    else
        text_printf(out, "  box %.6g x %.6g x %.6g%s", box[0], box[1], box[2],
                    meaning->box_ground == GROUND_COORDINATES ? ", from its coordinates" : "");
    bool open = !meaning->periodic && meaning->box_ground != GROUND_COORDINATES;
    text_add(out, open ? "; the spacing is box / points\n" : "\n");
    const size_t *side = meaning->axes.view.side;
    if (meaning->box_ground == GROUND_DEFAULT && (side[0] != side[1] || side[1] != side[2]))
        text_add(out,
                 "  warning: its cells are then not cubes; if they are, give box=[Lx,Ly,Lz]\n");
}

void meaning_describe(text_t *out, const meaning_t *meaning, uint64_t samples)
{
    static const char *const DERIVATIVE[] = {[DERIVATIVE_SPECTRAL] = "spectral",
                                             [DERIVATIVE_FD2] = "fd2",
                                             [DERIVATIVE_FD4] = "fd4",
                                             [DERIVATIVE_FD6] = "fd6"};
    if (meaning->kind == MEANING_GRADIENTS) {
        describe_gradients(out, meaning, samples);
        return;
    }
    if (meaning->kind == MEANING_MODES)
        text_add(out, "  a velocity field, from Fourier modes\n");
    else
        describe_grid(out, meaning);
    describe_box(out, meaning);
    text_printf(out, "  %speriodic%s; %s derivatives%s\n", meaning->periodic ? "" : "not ",
                meaning->periodic_ground == GROUND_NUMBERS ? ", judging by its faces" : "",
                DERIVATIVE[meaning->derivative], meaning->periodic ? "" : " on the interior");
}
