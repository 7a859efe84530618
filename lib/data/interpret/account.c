/* What was decided, in words. */
#include "config.h"

#include "data/interpret/inquiry.h"

void plan_list_entries(text_t *out, const plan_t *plan)
{
    const held_t *gradient = plan->components.tensor;
    for (int entry = 0; entry < 9; entry++)
        if (gradient->entries >> entry & 1)
            text_printf(out, "%s%s", place_among(gradient->entries, entry) ? ", " : "",
                        held_entry_name(gradient, entry).string);
}

static void write_gradients(text_t *out, const inquiry_t *q)
{
    const layout_t *layout = q->layout;
    const size_t *side = q->place->side;
    bool column_major = q->assembly->column_major;
    bool i_first = (strcspn(layout->letters, "i") < strcspn(layout->letters, "j")) != column_major;
    text_printf(out,
                layout->grid ? " of the gradient on a grid of %zu x %zu x %zu\n"
                             : " of the gradient\n",
                side[0], side[1], side[2]);
    if (layout->entries == EVERY_ENTRY && layout->columns)
        text_printf(out, "  the components are taken as %s, ..., A33, with Aij = du_i/dx_j\n",
                    layout->transposed ? "A11, A21" : "A11, A12");
    else if (layout->entries == EVERY_ENTRY)
        text_printf(out, "  entry (i, j) of each matrix%s is taken as %s\n",
                    column_major ? ", as it was indexed," : "",
                    i_first != layout->transposed ? "du_i/dx_j" : "du_j/dx_i");
}

static void write_points(text_t *out, const inquiry_t *q, bool has_coordinates)
{
    static const char *const KINDS[] = {"record of",
                                        "line along x of",
                                        "line along y of",
                                        "plane along x and y of",
                                        "line along z of",
                                        "plane along x and z of",
                                        "plane along y and z of",
                                        "velocity field on"};
    const char *order = q->layout->order;
    unsigned span = geometry_span(q->place->side, q->place->geometry.direction);
    size_t extra = FLINT_MAX(q->extra[0], FLINT_MAX(q->extra[1], q->extra[2]));
    text_printf(out, "  a %s", KINDS[q->layout->is_record ? 0 : span]);
    for (int d = 0; d < 3; d++)
        if (span >> d & 1)
            text_printf(out, "%s %zu", place_among(span, d) ? " x" : "",
                        q->place->side[strchr(order, 'x' + d) - order]);
    text_printf(out, " points%s\n",
                q->options->ranges ? ", a region of the file"
                : extra > 1        ? ", less its ghost cells"
                : extra            ? ", less its repeated planes"
                                   : "");
    if (q->side[0] > 1 || !q->assembly->lattice || !has_coordinates)
        text_printf(out, "  layout \"%s\" (slowest to fastest)%s\n",
                    layout_spell(*q->layout, order).letters, q->ground);
}

static void write_box(text_t *out, const inquiry_t *q, int coordinates)
{
    unsigned span = inquiry_span(q, q->layout->order);
    bool by_default = !q->has_box && !coordinates, by_coordinates = !q->has_box && coordinates;
    text_add(out, by_default ? "  warning: box 2*pi, by default" : "  box");
    for (int d = 0; d < 3 && !by_default; d++)
        if (span >> d & 1)
            text_printf(out, "%s %.6g", place_among(span, d) ? " x" : "", q->place->box[d]);
    text_add(out, by_coordinates       ? ", from its coordinates\n"
                  : q->place->periodic ? "\n"
                                       : "; the spacing is box / points\n");
    if (by_coordinates && coordinates % __builtin_popcount(span))
        text_add(out, "  warning: an axis without a coordinate has the length 2*pi, by default\n");
    bool cubic = (q->side[0] == 1 || q->side[0] == q->side[2]) &&
                 (q->side[1] == 1 || q->side[1] == q->side[2]);
    if (by_default && !cubic && q->plan->kind != PLAN_MODES)
        text_add(out,
                 "  warning: its cells are then not cubes; if they are, give box=[Lx,Ly,Lz]\n");
}

static void write_field(text_t *out, const inquiry_t *q)
{
    const placement_t *place = q->place;
    int coordinates = !!q->along[0].name + !!q->along[1].name + !!q->along[2].name;
    if (q->plan->kind == PLAN_MODES)
        text_add(out, "  a velocity field, from Fourier modes\n");
    else
        write_points(out, q, coordinates);
    text_add(out, text_string(&q->notes));
    if (!q->layout->is_record)
        write_box(out, q, coordinates);
    text_printf(out, "  %speriodic%s; %s derivatives%s\n", place->periodic ? "" : "not ",
                place->periodic_is_guess ? ", judging by its faces" : "",
                DERIVATIVE_NAMES[q->plan->derivative - DERIVATIVE_SPECTRAL],
                place->periodic ? "" : " on the interior");
    if (place->has_gaps)
        text_add(out, "  missing values are left out, with every stencil that touches them\n");
    else if (q->plan->falls_back && !place->seen_whole)
        text_printf(out, "  a snapshot with missing values would get %s, without them\n",
                    DERIVATIVE_NAMES[plan_usual_differences(q->plan) - DERIVATIVE_SPECTRAL]);
    if (q->options->filter != 0)
        text_printf(out, "  smoothed by a Gaussian filter of width %.6g\n", q->options->filter);
}

void account_write(text_t *out, const inquiry_t *q)
{
    (q->layout->of_gradients ? write_gradients : write_field)(out, q);
    if (q->plan->components.tensor->entries != EVERY_ENTRY) {
        text_add(out, "  it holds ");
        plan_list_entries(out, q->plan);
        text_add_char(out, '\n');
    }
    for (const tensor_option_t *t = q->options->tensor;
         t < q->options->tensor + q->options->tensors; t++) {
        const char *of_field = t->is_symmetric ? "is the Hessian of" : "is the gradient of";
        text_printf(out, "  %s %s", t->name,
                    tensor_option_is_field(t) ? of_field : "has the components");
        for (const column_t *part = t->part; part < t->part + t->parts; part++) {
            text_printf(out, part->name ? " %s" : " %s %zu", part->name ? part->name : "column",
                        part->number);
            text_add_char(out, part + 1 < t->part + t->parts ? ',' : '\n');
        }
    }
}
