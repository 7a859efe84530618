/* A plan in the making, with the evidence for it. Each step is in the file of its first word, and
 * those that can fail return task_ok. */
#ifndef VGM_DATA_INTERPRET_INQUIRY_H
#define VGM_DATA_INTERPRET_INQUIRY_H

#include "data/interpret/excerpt.h"
#include "data/interpret/plan.h"

typedef struct {
    const char *name;                /* NULL if there is none */
    const file_variable_t *variable; /* NULL for a column */
    double *position;
    size_t count;
    double step;    /* the mean; negative if it falls */
    bool stretched; /* its steps differ */
    int stagger;    /* of one component, as in geometry_t */
    int staggered;  /* which component that is */
} coordinate_t;

typedef struct {
    task_t *task;
    const char *path;
    const load_options_t *options;
    assembly_t *assembly;
    plan_t *plan;
    layout_t *layout; /* the plan's, as is the next */
    placement_t *place;
    const size_t *side; /* of the layout's view */
    bool has_box;

    window_t window; /* of one snapshot */
    excerpt_t excerpt;
    size_t extra[3]; /* planes beyond one period: 1 repeats the first, and more are ghost cells */

    coordinate_t along[3]; /* the axes; or else x, y and z */
    bool by_direction;     /* the latter */
    unsigned span;         /* a bit for each direction that their names give, or 0 */
    char meshed[4];        /* the order that coordinates at every point state, or "" */
    char suggested[4];     /* the order that the places of their columns suggest, or "" */

    const char *ground; /* for the order, if it is a guess */
    text_t notes;
} inquiry_t;

/* The coordinate of an axis, if the axes are in this order. */
static inline const coordinate_t *inquiry_along(const inquiry_t *q, const char *order, int axis)
{
    return q->along + (q->by_direction ? order[axis] - 'x' : axis);
}

/* A bit for the direction of each axis that has more than one point. */
static inline unsigned inquiry_span(const inquiry_t *q, const char *order)
{
    return geometry_span(q->side, (int[]){order[0] - 'x', order[1] - 'x', order[2] - 'x'});
}

bool layout_find(inquiry_t *q);

/* The view of a snapshot, counted from 0. */
view_t layout_view(const layout_t *layout, size_t snapshot);

/* A copy whose letters have x, y and z in this order. */
layout_t layout_spell(layout_t layout, const char *order);

/* A bit for each component of a velocity that it has, if its grid spans those directions. */
unsigned layout_components(const layout_t *layout, unsigned span);

bool taylor_find_speed(inquiry_t *q);
bool coordinates_find(inquiry_t *q);
bool order_settle(inquiry_t *q);
bool order_rule_out_snapshots(inquiry_t *q);

/* Gives each '?' one of the missing letters, from z down. */
void order_complete(char order[4]);

/* The relative divergence of the excerpt; and the geometry that the axes would have in an order. */
double order_divergence(const inquiry_t *q, geometry_t geometry);
geometry_t spacing_for(const inquiry_t *q, const char *order);
bool spacing_settle(inquiry_t *q);

/* The first takes an excerpt, and finds the extra planes. */
bool extent_survey(inquiry_t *q);
bool extent_cut_region(inquiry_t *q);
bool extent_settle(inquiry_t *q);

/* Adds the channels of the declared tensors to the view, and makes the recipe of A and of them. */
bool tensors_plan(inquiry_t *q);

void account_write(text_t *out, const inquiry_t *q);

#endif
