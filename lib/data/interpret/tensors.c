/* The recipe of A and of the declared tensors. Each part of one is a variable with a value at every
 * point of the velocity, or a column beside it, and becomes a channel after those of the velocity.
 * One view must reach them all, so plan_open joins the variables in segments of one length. */
#include "config.h"

#include "data/interpret/inquiry.h"

enum { UPPER_TRIANGLE = 0467 };

/* Whether its long axes are among those of the velocity, in their order. */
static bool has_axes_of(const file_variable_t *other, const file_variable_t *velocity)
{
    int own = 0;
    for (int a = 0; a <= velocity->rank; a++) {
        while (own < other->rank && other->axis[own].length == 1)
            own++;
        if (own == other->rank || a == velocity->rank)
            break;
        char letter = convention_of_axis(other, own), theirs = convention_of_axis(velocity, a);
        own += other->axis[own].length == velocity->axis[a].length &&
               (letter == theirs || letter == '?' || theirs == '?');
    }
    return own == other->rank &&
           (other->column_major == velocity->column_major || variable_long_axes(other) == 1);
}

/* Adds a channel for the k-th of all the parts, or three if it is one array of a vector. */
static void add_channels(inquiry_t *q, const tensor_option_t *t, size_t column, int k)
{
    const assembly_t *a = q->assembly;
    const file_variable_t *other = a->other[k], *first = *a->chosen.part;
    view_t *view = &q->layout->view;
    uint64_t segment = shape_count(a->shape, a->rank), start = (uint64_t)(k + 1) * segment;
    uint64_t columns = q->layout->columns, stride = q->layout->column_stride;
    bool is_vector = t->parts == 1 && (t->rank == 2 ? !t->is_symmetric : !t->is_gradient);
    if (is_vector && (!other || a->chosen.whole || a->lattice || columns != 3 ||
                      variable_compare_shapes(other, first)))
        REFUSE(q, "%s needs the components of a vector, or one array like that of the velocity",
               t->name);
    else if (a->array && a->array->scan)
        start = (uint64_t)a->chosen.parts + (uint64_t)k;
    else if (!other && (column > columns || a->chosen.whole))
        REFUSE(q, "%s asks for column %zu, which the array does not have", t->name, column);
    else if (!other)
        start = (column - 1) * stride;
    else if (!is_vector &&
             (variable_shape(NULL, other) * (columns ? columns : 9) != segment ||
              (!columns && view->offset[4] != 4 * stride) || !has_axes_of(other, first)))
        REFUSE(
            q,
            "%s must have one value at each point of the velocity, with the axes in the same order",
            other->name);
    for (uint64_t c = 0; c < (is_vector ? 3 : 1); c++)
        view->offset[view->components++] = start + c * stride;
}

/* `given` has a bit for each of its channels: the entries of the tensor, or with a `span` of
 * directions to differentiate along, the components of its field. */
static void add_rows(plan_t *plan, held_t held, unsigned given, unsigned span, bool mirrored,
                     bool transposed)
{
    recipe_t *recipe = &plan->recipe;
    held.first_row = recipe->rows;
    for (int entry = 0; entry < held_rows(&held); entry++) {
        int i = entry / 3, j = entry % 3,
            source = !span      ? (transposed ? 3 * j + i : entry)
                     : mirrored ? 0
                                : i;
        ingredient_t *row = recipe->row + recipe->rows++;
        if (span && !(span >> j & (mirrored ? span >> i : 1) & 1))
            continue;
        if (mirrored && i > j) {
            *row = (ingredient_t){ROW_COPIED, (unsigned char)(held.first_row + 3 * j + i), {0}};
        } else if (given >> source & 1) {
            *row = (ingredient_t){
                ROW_DERIVED, (unsigned char)(recipe->channels + place_among(given, source)), {0}};
            row->order[i] += span && mirrored;
            row->order[j] += span != 0;
        }
        held.entries |= (unsigned)(row->kind != ROW_ZERO) << entry;
    }
    recipe->channels += __builtin_popcount(given);
    plan->components.tensor[plan->components.count++] = held;
}

/* A plane or a line may be saved with zeros for the components that were not measured. */
static void drop_idle_components(inquiry_t *q)
{
    view_t *view = &q->layout->view;
    unsigned span = inquiry_span(q, q->layout->order), held = layout_components(q->layout, span);
    for (int d = 2; d >= 0 && q->excerpt.has_values && view->components > 1; d--) {
        int c = place_among(held, d);
        if (!((held & ~span) >> d & 1) || q->excerpt.moves[c])
            continue;
        memmove(view->offset + c, view->offset + c + 1,
                (size_t)(--view->components - c) * sizeof *view->offset);
        held &= ~(1U << d);
        text_printf(&q->notes, "  %c is 0 throughout, and is taken as not measured\n", 'u' + d);
    }
    q->layout->entries = held;
}

bool tensors_plan(inquiry_t *q)
{
    const layout_t *layout = q->layout;
    unsigned span =
        layout->of_gradients ? 0 : geometry_span(q->place->side, q->place->geometry.direction);
    unsigned plane = __builtin_popcount(span) == 2 ? span : 3;
    const unsigned given[] = {0,
                              1,
                              plane,
                              7,
                              plane * (plane == 3 ? 011 : plane == 5 ? 0101 : 0110),
                              0,
                              UPPER_TRIANGLE,
                              0,
                              0,
                              EVERY_ENTRY};
    if (q->plan->kind == PLAN_VELOCITY)
        drop_idle_components(q);
    add_rows(q->plan, (held_t){"A", .rank = 2}, layout->entries, span, false, layout->transposed);
    for (int n = 0, k = 0; n < q->options->tensors; n++) {
        const tensor_option_t *t = q->options->tensor + n;
        bool is_field = tensor_option_is_field(t);
        if (is_field && !span)
            return REFUSE(q,
                          "the field of %s cannot be differentiated, for the file holds gradients\n"
                          "give the datasets or columns of its components",
                          t->name);
        for (const column_t *part = t->part; part < t->part + t->parts; part++)
            add_channels(q, t, part->number, k++);
        held_t held = {.rank = t->rank};
        memcpy(held.name, t->name, sizeof held.name);
        add_rows(q->plan, held, given[layout->view.components - q->plan->recipe.channels],
                 is_field ? span : 0, is_field ? t->is_symmetric : t->parts == 6, false);
    }
    return task_ok(q->task);
}
