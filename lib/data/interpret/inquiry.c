/* The steps of an inquiry, in their order, which give the functions of plan.h. */
#include "config.h"

#include "data/interpret/inquiry.h"

#include "base/memory.h"
#include "data/derived.h"

static inquiry_t inquiry_of(plan_t *plan, assembly_t *a)
{
    return (inquiry_t){a->task,
                       a->path,
                       a->options,
                       a,
                       plan,
                       &plan->layout,
                       &plan->placement,
                       plan->layout.view.side,
                       a->options->box[0] != 0,
                       .ground = ""};
}

/* An option that would change nothing is refused, for its user expects something of it. */
static bool check_options(const inquiry_t *q)
{
    static const char *const HOLDS[] = {"gradients, not a velocity field",
                                        "a velocity field, not gradients",
                                        "the Fourier modes of a periodic field"};
    const load_options_t *o = q->options;
    plan_kind_t kind = q->plan->kind;
    bool gradients = kind == PLAN_GRADIENTS, modes = kind == PLAN_MODES;
    bool record = q->layout->is_record && !gradients;
    const struct {
        bool idle;
        const char *option, *content;
    } rule[] = {
        {q->has_box && gradients, "box", HOLDS[kind]},
        {q->has_box && record, "box", "a record in time, whose step is dt"},
        {o->periodic && gradients, "periodic", HOLDS[kind]},
        {o->periodic == ANSWER_NO && modes, "periodic=false", HOLDS[kind]},
        {o->derivative && gradients, "derivative", HOLDS[kind]},
        {o->staggered && (gradients || modes), "staggered", HOLDS[kind]},
        {o->filter != 0 && gradients, "filter", HOLDS[kind]},
        {o->ranges && !q->layout->grid, "region", modes ? HOLDS[kind] : "samples on no grid"},
        {o->transpose == ANSWER_YES && !gradients, "transpose", HOLDS[kind]},
        {*o->layout && modes, "layout", HOLDS[kind]},
        {o->components && modes, "components", HOLDS[kind]},
        {o->tensors && modes, o->tensor->name, HOLDS[kind]},
        {q->assembly->rank != 4 && modes, "shape", HOLDS[kind]},
        {o->speed != 0 && !record, "speed", "no record in time"},
        {o->dt != 0 && !record, "dt", "no record in time"}};
    for (size_t k = 0; k < COUNT_OF(rule); k++)
        if (rule[k].idle)
            return REFUSE(q, "%s does not apply, for the file holds %s", rule[k].option,
                          rule[k].content);
    return !o->box_of_plane || (kind == PLAN_VELOCITY && geometry_dimension(q->side) == 2) ||
           REFUSE(q, "box must be one length or three, for the file holds no plane");
}

static bool choose_derivative(const inquiry_t *q)
{
    plan_t *plan = q->plan;
    const placement_t *place = q->place;
    derivative_t asked = q->options->derivative, usual = plan_usual_differences(plan);
    bool smooth = place->periodic && !place->has_gaps, filtered = q->options->filter != 0;
    plan->derivative = asked ? asked : smooth ? DERIVATIVE_SPECTRAL : usual;
    plan->falls_back = !asked && smooth && q->assembly->may_miss && !filtered;
    if (filtered && !smooth)
        return REFUSE(q, "the option filter needs a periodic field with no missing values%s",
                      place->periodic_is_guess && !place->periodic
                          ? "\nif this one is periodic, give periodic=true"
                          : "");
    return plan->derivative != DERIVATIVE_SPECTRAL || place->periodic ||
           REFUSE(q,
                  "spectral derivatives need a periodic field, and this one %s\nuse "
                  "derivative=\"%s\"%s",
                  q->options->periodic ? "is said not to be" : "is not",
                  DERIVATIVE_NAMES[usual - DERIVATIVE_SPECTRAL],
                  place->stretched ? "" : ", or periodic=true if it is periodic");
}

/* Their grid is that of data/field.h. */
static bool plan_modes(inquiry_t *q)
{
    const size_t *shape = q->assembly->shape;
    bool is_cube = shape[0] == shape[1] && shape[0] / 2 + 1 == shape[2];
    q->plan->kind = PLAN_MODES;
    *q->layout =
        (layout_t){.order = "yzx",
                   .entries = 7,
                   .snapshots = 1,
                   .view.side = {shape[0], shape[1], is_cube ? shape[0] : 2 * (shape[2] - 1)}};
    *q->place = (placement_t){.periodic = true, .seen_whole = true};
    return check_options(q) && spacing_settle(q) && extent_cut_region(q) && choose_derivative(q) &&
           assembly_read(q->assembly);
}

static bool plan_array(inquiry_t *q)
{
    assembly_t *a = q->assembly;
    if (!layout_find(q) || !search_check_quantity(q->task, &a->chosen, q->layout->of_gradients))
        return false;
    q->plan->kind = q->layout->of_gradients ? PLAN_GRADIENTS : PLAN_VELOCITY;
    if (q->layout->of_gradients)
        return order_rule_out_snapshots(q) && check_options(q) && extent_cut_region(q) &&
               (a->file[0]->slow || assembly_read(a));
    return check_options(q) && assembly_read(a) && extent_survey(q) &&
           (!q->layout->is_record || taylor_find_speed(q)) && coordinates_find(q) &&
           order_settle(q) && spacing_settle(q) && extent_settle(q) && choose_derivative(q);
}

static bool attempt(plan_t *out, text_t *account, assembly_t *a)
{
    *out = (plan_t){0};
    inquiry_t q = inquiry_of(out, a);
    if ((a->content >= CONTENT_VELOCITY_MODES ? plan_modes(&q) : plan_array(&q)) &&
        tensors_plan(&q))
        account_write(account, &q);
    excerpt_clear(&q.excerpt);
    text_clear(&q.notes);
    return task_ok(a->task);
}

/* Components of four axes have one of time. Where no name says which, it is the first, unless only
 * the last gives a field. */
bool plan_make(plan_t *out, text_t *account, assembly_t *a)
{
    char *first = strchr(a->letter, '?'), *last = strrchr(a->letter, '?');
    bool lacks_time = a->chosen.whole == 3 && a->rank == 5 && !*a->options->layout && first &&
                      !strchr(a->letter, 't');
    if (lacks_time)
        *first = 't';
    if (!attempt(out, account, a) && lacks_time && first != last) {
        char complaint[sizeof a->task->message];
        memcpy(complaint, a->task->message, sizeof complaint);
        *first = '?';
        *last = 't';
        if (task_recover(a->task) && !attempt(out, account, a) && task_recover(a->task))
            task_fail(a->task, "%s", complaint);
    }
    text_printf(account, "%s%s",
                lacks_time ? "  the axis t has no name, and is taken for time\n" : "",
                text_string(&a->notes));
    return task_ok(a->task);
}

/* A variable that lacks the axis of the components is repeated along it. */
array_t *plan_open(plan_t *plan, assembly_t *a)
{
    inquiry_t q = inquiry_of(plan, a);
    if (plan->placement.stretched && coordinates_find(&q))
        for (int axis = 0; axis < 3; axis++) {
            const coordinate_t *c = inquiry_along(&q, plan->layout.order, axis);
            q.place->geometry.position[axis] =
                c->stretched ? c->position + q.place->first[axis] : NULL;
        }
    text_clear(&q.notes);
    array_t *segment[1 + MOST_CHANNELS] = {array_share(a->array)};
    uint64_t length = shape_count(a->shape, a->rank);
    int others = a->array->scan ? 0 : a->others;
    for (int k = 0; k < others; k++)
        if (a->other[k])
            segment[k + 1] =
                array_repeated(values_of(a->task, a->other[k]), plan->layout.column_stride,
                               length / variable_shape(NULL, a->other[k]));
    return array_checked(a->task, array_joined(segment, 1 + others, length));
}

view_t plan_view(const plan_t *plan, size_t snapshot)
{
    return view_cut(layout_view(&plan->layout, snapshot), plan->placement.first,
                    plan->placement.side);
}
