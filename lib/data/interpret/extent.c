/* The part of a grid that is used, and whether it is periodic. An axis keeps at most one period.
 * Less than a period is not periodic, whatever its faces show. */
#include "config.h"

#include "data/interpret/inquiry.h"

static answer_t stated_periodic(const inquiry_t *q)
{
    const selection_t *chosen = &q->assembly->chosen;
    answer_t by_file = chosen->part[0]->description->periodic;
    return q->options->periodic ? q->options->periodic
           : by_file            ? by_file
                                : chosen->convention->periodic;
}

/* A value that is not finite is named before it can be blamed on something else. */
static bool check_finite(const inquiry_t *q)
{
    if (q->excerpt.has_invalid && !q->options->skip_invalid && q->layout->snapshots == 1 &&
        task_ok(q->task))
        window_fail_invalid(&q->window);
    return task_ok(q->task);
}

/* It takes the last snapshot that has values, for the first may be a fluid at rest. */
bool extent_survey(inquiry_t *q)
{
    const selection_t *chosen = &q->assembly->chosen;
    for (size_t t = q->layout->snapshots; t-- > 0 && !q->excerpt.has_values;) {
        q->window = (window_t){q->task, q->path, .array = q->assembly->array,
                               .view = layout_view(q->layout, t)};
        if (!excerpt_take(&q->excerpt, &q->window))
            return false;
    }
    excerpt_find_repeats(q->extra, &q->excerpt,
                         chosen->convention->repeats_planes || q->assembly->file[0]->is_table);
    for (int a = 0; a < 3 && stated_periodic(q) != ANSWER_NO; a++)
        q->extra[a] = q->extra[a] ? 1 : excerpt_count_ghosts(&q->excerpt, a);
    return q->options->ranges || check_finite(q);
}

/* The points are counted in the order of the file. */
bool extent_cut_region(inquiry_t *q)
{
    int ranges = q->options->ranges, dimension = geometry_dimension(q->side);
    if (ranges && !q->layout->stated && q->layout->of_gradients)
        return REFUSE(
            q, "region needs to know which axis is which\ngive layout, from slowest to fastest");
    if (ranges % 3 && ranges != dimension)
        return REFUSE(q, "region must have a range for each of the %d axes", dimension);
    for (int a = 0; a < 3; a++) {
        int d = q->layout->order[a] - 'x';
        int slot = ranges == 3      ? d
                   : q->side[a] > 1 ? place_among(inquiry_span(q, q->layout->order), d)
                                    : 2;
        size_t first = q->options->region[slot][0], last = q->options->region[slot][1];
        if (last > q->side[a])
            return REFUSE(q, "region asks for point %zu along %c, but there are %zu", last, 'x' + d,
                          q->side[a]);
        q->place->side[a] = first ? last - first + 1 : q->side[a];
        q->place->first[a] = !first ? 0 : q->assembly->reversed[d] ? q->side[a] - last : first - 1;
    }
    return true;
}

/* Without coordinates, nothing tells whether the box is meant with the ghost cells or without. */
static bool allow_ghosts(const inquiry_t *q)
{
    size_t first[3], last[3];
    bool doubtful = false;
    for (int a = 0; a < 3; a++) {
        first[q->layout->order[a] - 'x'] = 1 + q->extra[a] / 2;
        last[q->layout->order[a] - 'x'] = q->side[a] - (q->extra[a] + 1) / 2;
        doubtful |= q->extra[a] > 1 && (q->has_box || !inquiry_along(q, q->layout->order, a)->name);
    }
    return !doubtful || q->options->ranges ||
           REFUSE(q,
                  "its outer planes are ghost cells, which repeat those at the other end\n"
                  "give region=[%zu..%zu, %zu..%zu, %zu..%zu], and in box the lengths of the\n"
                  "whole file: its points, with the ghost cells, times their spacing",
                  first[0], last[0], first[1], last[1], first[2], last[2]);
}

bool extent_settle(inquiry_t *q)
{
    placement_t *out = q->place;
    answer_t stated = stated_periodic(q), asked = q->options->periodic;
    bool wraps[3], is_cut[3], periodic = !out->stretched;
    if (!allow_ghosts(q) || !extent_cut_region(q))
        return false;
    for (int a = 0; a < 3; a++) {
        wraps[a] =
            stated ? stated == ANSWER_YES : q->extra[a] || excerpt_is_periodic(&q->excerpt, a);
        is_cut[a] = out->side[a] < q->side[a] - q->extra[a];
        out->side[a] = FLINT_MIN(out->side[a], q->side[a] - q->extra[a]);
    }
    q->window.view = view_cut(q->window.view, out->first, out->side);
    if (is_cut[0] || is_cut[1] || is_cut[2])
        excerpt_take(&q->excerpt, &q->window);
    if (!check_finite(q) || geometry_dimension(out->side) == 0)
        return REFUSE(q, "region has only one point");
    if (asked == ANSWER_YES && out->stretched)
        return REFUSE(q, "periodic does not apply, for the grid is stretched");
    for (int a = 0; a < 3 && periodic; a++)
        if (out->side[a] > 1)
            periodic = !is_cut[a] ? wraps[a]
                                  : !stated && !wraps[a] && out->side[a] > 2 &&
                                        excerpt_is_periodic(&q->excerpt, a);
    /* Spectral derivatives would spread a NaN over all of a line. */
    if (geometry_dimension(out->side) == 1 && q->excerpt.has_invalid && !q->options->derivative &&
        !stated)
        periodic = false;
    out->periodic = asked ? asked == ANSWER_YES : periodic;
    out->periodic_is_guess = !stated && !out->stretched;
    out->is_blank = !q->excerpt.has_values;
    out->has_gaps = q->excerpt.has_gaps;
    out->seen_whole = q->layout->snapshots == 1 && q->excerpt.is_whole;
    return true;
}
