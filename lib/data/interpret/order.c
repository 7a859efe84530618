/* Which axis of a grid is x, which y and which z. Where nothing states it, the right order is that
 * in which the divergence is clearly the smallest. Sets of orders have a bit for each. */
#include "config.h"

#include "data/interpret/inquiry.h"

/* Divergences below this may differ by the error of the differences alone. */
static const double DIVERGENCE_NOISE = 0.1;

enum { ORDER_COUNT = 6 };
static const char ORDERS[ORDER_COUNT][4] = {"zyx", "xyz", "zxy", "yxz", "yzx", "xzy"};

void order_complete(char order[4])
{
    for (char letter = 'z', *at; (at = strchr(order, '?')); letter--)
        if (!strchr(order, letter))
            *at = letter;
}

double order_divergence(const inquiry_t *q, geometry_t geometry)
{
    unsigned span = geometry_span(q->side, geometry.direction);
    return excerpt_divergence(&q->excerpt, &geometry, layout_components(q->layout, span));
}

/* The one of a set that has clearly the smallest divergence, or NULL. */
static const char *clearest(const double *divergence, unsigned set)
{
    for (int best = 0; best < ORDER_COUNT; best++) {
        bool clear = set >> best & 1;
        for (int k = 0; k < ORDER_COUNT; k++)
            clear &= k == best || !(set >> k & 1) ||
                     hypot(divergence[best], DIVERGENCE_NOISE) < CLEARLY_SMALLER * divergence[k];
        if (clear)
            return ORDERS[best];
    }
    return NULL;
}

static void refuse(const inquiry_t *q, const double *divergence, unsigned possible)
{
    text_t list = {0};
    bool may_be_frames = geometry_dimension(q->side) == 3 && q->layout->view.components < 3;
    for (int k = 0; k < ORDER_COUNT; k++)
        if (possible >> k & 1)
            text_printf(&list, "%s\"%s\" %.2f", place_among(possible, k) % 3 ? ", " : "\n  ",
                        layout_spell(*q->layout, ORDERS[k]).letters, divergence[k]);
    REFUSE(q,
           "no order of the axes has clearly the smallest divergence\n"
           "give layout, from slowest to fastest, and box if its sides differ\n%s"
           "the relative divergence of each layout is:%s",
           may_be_frames ? "frames of a plane have t in the place of z\n" : "", text_string(&list));
    text_clear(&list);
}

/* A slice of a flow has a divergence in either order. Its rows are taken to run along x, as those
 * of a picture do, unless the other order has less. */
static const char *guess(inquiry_t *q, const double *divergence, unsigned possible)
{
    int dimension = geometry_dimension(q->side), of_plane[2] = {0};
    unsigned fitting = q->by_direction ? possible : 0;
    for (int k = 0; k < ORDER_COUNT; k++) {
        for (int a = 3 - dimension; a < 3; a++)
            fitting &= ~((unsigned)(inquiry_along(q, ORDERS[k], a)->count != q->side[a]) << k);
        if (possible >> k & 1)
            of_plane[(ORDERS[k][1] > ORDERS[k][2]) == q->assembly->column_major] = k;
    }
    const char *best = clearest(divergence, fitting ? fitting : possible);
    if (best && dimension > 1)
        q->ground = __builtin_popcount(fitting) == 1 ? ", by the lengths of its coordinates"
                                                     : ", which has the smallest divergence";
    if (best)
        return best;
    if (*q->suggested) {
        q->ground = ", by the order of its coordinates";
        return q->suggested;
    }
    if (dimension == 2 && divergence[of_plane[0]] <= divergence[of_plane[1]]) {
        text_add(&q->notes, "  warning: that order is a guess; if it is wrong, give layout\n");
        return ORDERS[*of_plane];
    }
    if (dimension == 3 && q->assembly->chosen.convention->likely_zyx)
        text_add(&q->notes, "  warning: that order is ASTR's; the numbers do not show one\n");
    else
        refuse(q, divergence, possible);
    return *ORDERS;
}

/* The axes of a plane or a line keep their set of directions, and may only trade them. A stated
 * order holds against the numbers, unless it was itself open to two readings. */
bool order_settle(inquiry_t *q)
{
    layout_t *layout = q->layout;
    double divergence[ORDER_COUNT];
    unsigned span = q->span ? q->span : inquiry_span(q, layout->order), possible = 0;
    for (int k = 0; k < ORDER_COUNT; k++) {
        bool may_be =
            inquiry_span(q, ORDERS[k]) == span && (q->side[1] > 1 || ORDERS[k][0] > ORDERS[k][1]);
        possible |= (unsigned)may_be << k;
        divergence[k] = may_be ? order_divergence(q, spacing_for(q, ORDERS[k])) : 1;
    }
    if (*q->meshed && !*q->options->layout) {
        memcpy(layout->order, q->meshed, sizeof layout->order);
        layout->stated = true;
    }
    if (layout->overruled || (*q->meshed && strcmp(q->meshed, layout->order) != 0))
        text_add(&q->notes, "  warning: the file names its axes in another order\n");
    if (!layout->stated)
        memcpy(layout->order, guess(q, divergence, possible), sizeof layout->order);
    const char *best = clearest(divergence, possible);
    if (!best || strcmp(best, layout->order) == 0)
        return task_ok(q->task);
    layout_t likelier = layout_spell(*layout, best);
    text_printf(&q->notes, "  warning: layout=\"%s\" would give a much smaller divergence\n",
                likelier.letters);
    if (layout->two_readings)
        REFUSE(q,
               "the array is column-major, so that layout means \"%s\"\n"
               "from slowest to fastest, but \"%s\" has the smallest divergence;\n"
               "give one of these two as layout",
               layout->letters, likelier.letters);
    return task_ok(q->task);
}

/* Three snapshots of a field with its components first are stored like gradients on a grid. A small
 * trace shows gradients. So does the shape (..., 3, 3) that a column-major array has for its
 * writer, unless its start looks like a velocity. */
bool order_rule_out_snapshots(inquiry_t *q)
{
    const layout_t *layout = q->layout;
    assembly_t *a = q->assembly;
    if (*q->options->layout || a->content || q->options->transpose || !layout->grid ||
        layout->snapshots > 1 || !strchr("ij", *layout->letters) || *a->letter == 'c' ||
        !assembly_read(a))
        return task_ok(q->task);
    window_t three = {q->task, q->path, .array = a->array, .view = layout->view};
    three.view.components = 3;
    for (int c = 0; c < 3; c++)
        three.view.offset[c] = layout->view.offset[4 * c];
    if (!excerpt_take(&q->excerpt, &three) ||
        excerpt_divergence(&q->excerpt, NULL, 7) <= CLEARLY_SMALLER)
        return task_ok(q->task);
    for (int c = 0; c < 3; c++)
        three.view.offset[c] = (uint64_t)c * layout->column_stride;
    bool doubtful = !a->column_major || !excerpt_take(&q->excerpt, &three);
    for (int k = 0; k < ORDER_COUNT && !doubtful; k++)
        doubtful = order_divergence(q, spacing_for(q, ORDERS[k])) < CLEARLY_SMALLER;
    return !doubtful ||
           REFUSE(q,
                  "the array could be gradients, or three snapshots of a velocity field\n"
                  "say which, as layout=\"%s\" or layout=\"tczyx\"",
                  layout_spell(*layout, layout->order).letters);
}
