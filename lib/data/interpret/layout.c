/* What each axis of an array stands for, as far as the options, the file and its shape say.
 *
 * A layout has a letter for each axis, from slowest to fastest: x, y and z for a grid, n for any
 * number of axes of samples, t for snapshots, c for components, and i and j for the indices of Aij.
 * A plane has two of x, y and z, and a line has one. A record has only t, which is then its line.
 *
 * Whoever speaks gives groups of layouts: the user, the ways to read the option; the file, its own
 * names; and habit, the table below. The first group with a layout that fits the shape decides, and
 * within a group the shortest rows win. */
#include "config.h"

#include "base/memory.h"
#include "data/interpret/inquiry.h"

enum { IN_PLANE_ENTRIES = 033, GROUP = 5 };

typedef struct {
    int components; /* 3 for a velocity, 9 for gradients, or 0 for either */
    char layout[GROUP][MOST_AXES + 2];
} group_t;

static const group_t USUAL[] = {{9, {"zyxij", "ijzyx", "tzyxij", "tijzyx", "ijzyxt"}},
                                {9, {"nij", "ijn"}},
                                {3, {"zyxc", "czyx", "tzyxc", "tczyx"}},
                                {3, {"zyxct", "czyxt"}},
                                {3, {"ctzyx"}},
                                {9, {"zyxc", "czyx", "tzyxc", "tczyx"}},
                                {9, {"nc", "cn"}},
                                {3, {"yxc", "cyx", "tyxc", "tcyx"}},
                                {3, {"ctyx", "cyxt", "yxct"}},
                                {3, {"tc", "ct"}}};

typedef struct {
    const assembly_t *assembly;
    int rank;
    size_t shape[MOST_AXES];
    char named[MOST_AXES + 1]; /* what the file says each axis is, or '?' */
    int binding;            /* how many of those, from the first on, the option cannot overrule */
    int components;         /* as in a group */
    int held;               /* how many of those there are, or 0 if the shape is to say */
    const column_t *chosen; /* if they are yet to be picked from wider rows */
} puzzle_t;

/* A layout that fits, and the order that the file gives the axes of its view. */
typedef struct {
    layout_t layout;
    char named[4];
} fitting_t;

static bool refuse(const assembly_t *a, const char *problem, const char *hint)
{
    text_t shape = {0};
    for (int k = 0; k < a->rank; k++) {
        size_t length = a->shape[a->column_major ? a->rank - 1 - k : k];
        text_printf(&shape, length ? "%s%zu" : "%sN", k ? ", " : "", length);
    }
    REFUSE(a, "the %sarray of shape (%s) %s\n%s", a->column_major ? "column-major " : "",
           text_string(&shape), problem, hint);
    text_clear(&shape);
    return false;
}

static void squeeze(puzzle_t *p)
{
    int kept = 0;
    for (int a = 0; a < p->rank; a++)
        if (p->shape[a] != 1 || (p->held == 1 && p->named[a] == 'c')) {
            p->named[kept] = p->named[a];
            p->shape[kept++] = p->shape[a];
        }
    p->named[p->rank = kept] = '\0';
}

/* Samples may lie along any axes but that of the components, and the grid's order is left open. */
static bool may_be(char known, char letter)
{
    return known == '?' || known == letter || (letter == 'n' && known != 'c') ||
           (known >= 'x' && letter >= 'x') || (known == 'c' && strchr("ij", letter));
}

/* Only the array of a plane or a line is taken for two components of a velocity. */
static bool place_columns(layout_t *out, const puzzle_t *p, int components)
{
    size_t count = p->held ? (size_t)p->held : out->columns;
    bool has_more = p->chosen || (p->assembly->array && p->assembly->array->scan);
    bool is_pair = count == 2 && out->grid && geometry_dimension(out->view.side) < 3;
    out->of_gradients = components ? components == 9 : count == 9;
    bool fits = p->held             ? has_more || count == out->columns
                : out->of_gradients ? count == 9
                                    : count == 3 || is_pair;
    for (size_t c = 0; c < count && fits; c++) {
        size_t column = p->chosen ? p->chosen[c].number - 1 : c;
        fits = column < out->columns;
        out->view.offset[c] = column * out->column_stride;
    }
    out->view.components = (int)count;
    return fits;
}

/* Whether the shape can have this layout, letter for letter. */
static bool fit(fitting_t *fitting, const puzzle_t *p, int components, const char *layout)
{
    layout_t *out = &fitting->layout;
    int letters = (int)strlen(layout), axis = p->rank, grid_axis = 3;
    *fitting = (fitting_t){
        {.order = "???", .view = {{1, 1, 1}, {1, 1, 1}, .components = 9}, .snapshots = 1}, "???"};
    out->grid = !strchr(layout, 'n');
    out->is_record = !strpbrk(layout, "nxyz");
    out->of_gradients = true;
    if (!letters || letters > MOST_AXES || (out->grid ? p->rank != letters : p->rank < letters - 1))
        return false;
    uint64_t stride = 1;
    for (int l = letters - 1; l >= 0; l--) {
        char letter = layout[l];
        size_t length = 1;
        for (int taken = letter == 'n' ? p->rank - letters + 1 : 1; taken > 0; taken--) {
            length *= p->shape[--axis];
            if (axis < p->binding && !may_be(p->named[axis], letter))
                return false;
        }
        if (letter >= 'x' && length == 1)
            continue;
        memmove(out->letters + 1, out->letters, MOST_AXES - 1);
        *out->letters = letter;
        if (letter == 'c') {
            out->columns = length;
            out->column_stride = stride;
        } else if (letter == 't' && !out->is_record) {
            out->snapshots = length;
            out->snapshot_stride = stride;
        } else if (letter == 'i' || letter == 'j') {
            if (length != 3 || p->chosen || components == 3)
                return false;
            out->column_stride = out->column_stride ? out->column_stride : stride;
            for (int c = 0; c < 9; c++)
                out->view.offset[c] += (letter == 'i' ? c / 3 : c % 3) * stride;
        } else {
            out->view.side[--grid_axis] = length;
            out->view.stride[grid_axis] = stride;
            if (letter >= 'x')
                out->order[grid_axis] = letter;
            if (letter >= 'x' && p->named[axis] >= 'x')
                fitting->named[grid_axis] = p->named[axis];
        }
        stride *= length;
    }
    return strchr(layout, 'i') || (out->columns && place_columns(out, p, components));
}

/* Returns the place of the best in the group, or -1. Rows from which components are picked could
 * lie along any axis, so another is its rival unless that has much longer rows. */
static int fit_group(fitting_t *out, int *rival, const puzzle_t *p, const group_t *group)
{
    size_t columns[GROUP];
    int best = -1, components = group->components ? group->components : p->components;
    for (int k = 0; k < GROUP; k++) {
        fitting_t fitting;
        bool fits = (!p->components || p->components == components) &&
                    fit(&fitting, p, components, group->layout[k]);
        columns[k] = fits ? fitting.layout.columns : SIZE_MAX;
        if (fits && (best < 0 || columns[k] < columns[best])) {
            *out = fitting;
            best = k;
        }
    }
    *rival = -1;
    for (int k = GROUP - 1; k >= 0 && best >= 0; k--)
        *rival = k != best && columns[k] <= (k < best ? 2 : 1) * columns[best] ? k : *rival;
    return best;
}

static bool is_well_formed(const char *layout)
{
    for (const char *at = layout; *at; at++)
        if (!strchr("txyzcijn", *at) || strchr(at + 1, *at))
            return false;
    bool has_c = strchr(layout, 'c'), has_i = strchr(layout, 'i'), has_j = strchr(layout, 'j');
    return has_i == has_j && !(has_c && has_i) &&
           (strchr(layout, 'n') ? !strpbrk(layout, "xyz") && (has_c || has_i)
                                : strpbrk(layout, "txyz") != NULL);
}

/* The option may be meant as it is WRITTEN. "ij" or "ji" may stand for one axis of NINE. Either may
 * be in the order of a column-major array's indices. And the place of c is FREE if it is left out,
 * or if u, v and w are arrays of their own. That reading comes first where the options assembled a
 * column-major array, since the user cannot know where c then is. */
enum { FREE_FIRST, WRITTEN, NINE, FREE, READINGS };

static void list_readings(group_t group[READINGS], const puzzle_t *p, const char *told)
{
    const assembly_t *a = p->assembly;
    const char *pair = strpbrk(told, "ij"), *c = told + strcspn(told, "c");
    bool assembled = a->column_major && (a->options->rank || a->options->datasets > 1);
    bool reversible = a->column_major && !a->options->rank;
    size_t room = sizeof *group->layout;
    group[NINE].components = 9;
    group[FREE].components = p->components ? 0 : 3;
    snprintf(*group[WRITTEN].layout, room, "%s", told);
    if (pair && pair[1] && strchr("ij", pair[1]))
        snprintf(*group[NINE].layout, room, "%.*sc%s", (int)(pair - told), told, pair + 2);
    for (group_t *g = group + WRITTEN; g <= group + NINE && reversible; g++)
        for (size_t l = 0, letters = strlen(*g->layout); l < letters; l++)
            g->layout[1][l] = g->layout[0][letters - 1 - l];
    bool has_frames = strchr(told, 't') && strpbrk(told, "xyz");
    if (!strpbrk(told, "nij") && (!*c || assembled || (p->components == 3 && !p->chosen)) &&
        (!has_frames || (a->chosen.whole == 3 && !a->column_major))) {
        snprintf(group[FREE].layout[0], room, "%.*s%sc", (int)(c - told), told, c + (*c != 0));
        snprintf(group[FREE].layout[1], room, "c%.*s%s", (int)(c - told), told, c + (*c != 0));
    }
    if (assembled)
        group[FREE_FIRST] = group[FREE];
}

static bool follow_option(fitting_t *out, puzzle_t *p, const char *told)
{
    const assembly_t *a = p->assembly;
    if (!is_well_formed(told))
        return REFUSE(a,
                      "layout=\"%s\" is not a layout\n"
                      "it has x, y and z for a grid, or n for samples; c for the components,\n"
                      "or i and j; and t for any snapshots: as \"zyxc\", \"tcxyz\" or \"nij\"",
                      told);
    group_t group[READINGS] = {{0}};
    list_readings(group, p, told);
    for (int attempt = 0; attempt < 2; attempt++, squeeze(p))
        for (int g = 0, best, rival; g < READINGS; g++)
            if ((best = fit_group(out, &rival, p, group + g)) >= 0) {
                out->layout.two_readings = g == WRITTEN || g == NINE ? best == 1 : a->column_major;
                out->layout.transposed = g == NINE && strstr(told, "ji");
                return out->layout.stated = true;
            }
    char problem[64];
    snprintf(problem, sizeof problem, "does not fit layout=\"%s\"", told);
    return refuse(
        a, problem,
        "layout has a letter for each axis, from slowest to fastest; i and j have length "
        "3,\nand c has length 2, 3 or 9, or else holds the columns that components names");
}

static bool has_end(const puzzle_t *p, size_t length)
{
    return p->rank > 0 && p->components != 9 &&
           (p->shape[0] == length || p->shape[p->rank - 1] == length);
}

static bool refuse_shape(const puzzle_t *p)
{
    if (p->rank == 2 && (has_end(p, 3) || (p->held && p->components != 9)))
        return refuse(p->assembly, "is a list of velocities without their grid",
                      "give its sides and then the columns, as shape=[64,64,64,3]; or for a record "
                      "in time, give dt");
    if (p->chosen)
        return refuse(p->assembly, "has no rows with the columns that components names",
                      "they are counted from 1; layout says along which axis they lie");
    const char *hint =
        "components picks three or nine columns from wider rows,\nand layout names the axes";
    if (p->rank == 1)
        hint = "give its shape, as shape=[64,64,64,3] or shape=[1000,9]; or for a record in time, "
               "give dt";
    if (p->rank == 3)
        hint = "if it is one of u, v and w, name all three in dataset, or load three files";
    return refuse(p->assembly, "is neither a velocity field nor samples of the nine gradients",
                  hint);
}

static bool follow_habit(fitting_t *out, const puzzle_t *p)
{
    const assembly_t *a = p->assembly;
    bool timed = strchr(p->named, 't');
    /* Any list of velocities has the shape of a record, which is the last. */
    for (size_t g = 0; g < COUNT_OF(USUAL) - (!timed && a->options->dt == 0); g++) {
        group_t group = USUAL[g];
        /* The first index that its writer sees is i, and in a column-major array that is the
         * faster. */
        for (int k = 0; k < GROUP && a->column_major; k++)
            if (strstr(group.layout[k], "ij"))
                memcpy(strstr(group.layout[k], "ij"), (char[]){'j', 'i'}, 2);
        int rival, best = fit_group(out, &rival, p, &group);
        char hint[64];
        if (rival >= 0 && out->layout.view.side[2] > 1) {
            snprintf(hint, sizeof hint, "say which, as layout=\"%s\" or layout=\"%s\"",
                     group.layout[best], group.layout[rival]);
            return refuse(a, "could have its components along more than one axis", hint);
        }
        if (best >= 0)
            return !out->layout.columns || out->layout.grid || p->rank - timed != 3 ||
                   !has_end(p, 3) ||
                   refuse(a, "may be a plane of a field, or samples of the gradient",
                          "say which, as layout=\"yxc\", layout=\"nc\" or layout=\"cn\"");
    }
    return refuse_shape(p);
}

/* Names are enough for a volume, and for samples. Less its axes of one point, any velocity will do.
 */
static bool follow_names(fitting_t *out, puzzle_t *p)
{
    const layout_t *layout = &out->layout;
    bool has_grid = strchr(p->named, 'x') && strchr(p->named, 'y') && strchr(p->named, 'z');
    if (is_well_formed(p->named) && fit(out, p, p->components, p->named) &&
        (layout->of_gradients ? has_grid || !layout->grid
                              : geometry_dimension(layout->view.side) == 3))
        return true;
    squeeze(p);
    return is_well_formed(p->named) && fit(out, p, p->components, p->named) &&
           !layout->of_gradients;
}

static bool pick_columns(puzzle_t *p, const load_options_t *options)
{
    int whole = options->components > 3 ? 9 : 3;
    if (options->components > 4 && options->components < 9)
        return REFUSE(p->assembly,
                      "components must be up to 3 columns of a velocity, or 4 or 9 of a gradient");
    if (p->components && p->components != whole)
        return REFUSE(p->assembly, "components names %d columns, but the file holds %s",
                      options->components,
                      p->components == 9 ? "nine gradients" : "three velocities");
    for (int c = 0; c < options->components; c++)
        if (options->component[c].name)
            return REFUSE(p->assembly,
                          "its columns have no names, so none is \"%s\"\n"
                          "give components as numbers, counted from 1",
                          options->component[c].name);
    p->components = whole;
    p->held = options->components;
    p->chosen = options->component;
    return true;
}

/* The names tell the order if each axis has one, or two of three do. Failing that, a volume
 * with one point along its middle axis lies across y, which is there in either usual order. */
static void take_order(layout_t *out, char *named, const assembly_t *a)
{
    const size_t *sides = a->shape + (*out->letters == 'c');
    int axes = 0, names = 0;
    for (int k = 0; k < 3; k++) {
        axes += out->order[k] != '?';
        names += strchr(named, 'x' + k) != NULL;
    }
    for (int k = 0; k < a->rank && axes == 2 && names == 1; k++)
        if (a->shape[k] == 1 && a->letter[k] >= 'x' && !strchr(named, a->letter[k])) {
            *named = a->letter[k];
            names++;
        }
    bool tell = out->grid && (names == axes || (axes == 3 && names == 2 && strchr(named, '?')));
    order_complete(out->order);
    order_complete(named);
    out->overruled = tell && out->stated && strcmp(named, out->order) != 0;
    if (!out->stated && tell)
        memcpy(out->order, named, sizeof out->order);
    else if (!out->stated && a->rank == 4 && strlen(out->letters) == 3 && axes == 2 &&
             sides[1] == 1 && sides[0] == out->view.side[1] && sides[2] == out->view.side[2])
        memcpy(out->order, "yzx", sizeof out->order);
    out->stated |= tell;
}

bool layout_find(inquiry_t *q)
{
    const assembly_t *a = q->assembly;
    const load_options_t *options = q->options;
    /* The option overrules every name, but cannot move components that are variables of their own.
     */
    puzzle_t p = {a, a->rank, .binding = *options->layout ? a->chosen.whole == 3 : MOST_AXES,
                  .held = a->held};
    p.components = a->content == CONTENT_GRADIENTS ? 9 : a->content ? 3 : 0;
    memcpy(p.shape, a->shape, sizeof p.shape);
    memcpy(p.named, a->letter, sizeof p.named);
    fitting_t fitting;
    if ((options->components && !a->chosen.picked && !pick_columns(&p, options)) ||
        !(*options->layout ? follow_option(&fitting, &p, options->layout)
                           : follow_names(&fitting, &p) || follow_habit(&fitting, &p)))
        return false;
    layout_t *out = q->layout;
    *out = fitting.layout;
    take_order(out, fitting.named, a);
    out->entries = a->chosen.entries;
    if (out->of_gradients && !out->entries)
        out->entries = out->view.components == 4 ? IN_PLANE_ENTRIES : EVERY_ENTRY;
    bool stated = a->chosen.part[0]->transposed || a->chosen.convention->transposed;
    out->transposed ^=
        out->of_gradients && (options->transpose ? options->transpose == ANSWER_YES : stated);
    if (out->overruled && a->shuffled)
        return REFUSE(q, "layout does not apply, for the file names its own axes");
    if (!out->of_gradients && !out->grid)
        return refuse(a, "is taken as velocities without a grid",
                      "the layout of a field has x, y and z, as layout=\"zyxc\"");
    return out->of_gradients || geometry_dimension(q->side) > 0 ||
           refuse(a, "has only one point", "derivatives need more");
}

view_t layout_view(const layout_t *layout, size_t snapshot)
{
    view_t view = layout->view;
    for (int c = 0; c < view.components; c++)
        view.offset[c] += snapshot * layout->snapshot_stride;
    return view;
}

layout_t layout_spell(layout_t layout, const char *order)
{
    for (size_t l = strlen(layout.letters), a = 3; l-- > 0;)
        if (layout.letters[l] >= 'x')
            layout.letters[l] = order[--a];
    return layout;
}

/* Components that have no names are those along the plane, or else the first. */
unsigned layout_components(const layout_t *layout, unsigned span)
{
    int count = layout->view.components;
    return layout->entries                               ? layout->entries
           : count == 2 && __builtin_popcount(span) == 2 ? span
                                                         : (1U << count) - 1;
}
