#include "config.h"

#include "data/interpret/convention.h"

#include <float.h>
#include <fnmatch.h>

#include "base/memory.h"
#include "read/names.h"

/* The first that matches is taken. */
static const convention_t CONVENTIONS[] = {
    {"TurTLE", "velocity/real/[0-9]*", NULL, "f???3", "zyxc", CONTENT_VELOCITY, ANSWER_YES,
     .merit = 6},
    {"TurTLE", "velocity/complex/[0-9]*", NULL, "c???3", NULL, CONTENT_VELOCITY_MODES, ANSWER_YES,
     .merit = 5},
    {"TurTLE", "vorticity/complex/[0-9]*", NULL, "c???3", NULL, CONTENT_VORTICITY_MODES, ANSWER_YES,
     .merit = 4},
    {"TurTLE", "*grad*/real/[0-9]*", NULL, "f???33", NULL, CONTENT_GRADIENTS, .transposed = true,
     .merit = 3},
    {"JHTDB", "velocity_[0-9][0-9][0-9][0-9]*", NULL, "f???3", "zyxc", CONTENT_VELOCITY,
     .merit = 2},
    {"JHTDB", "u[0-9][0-9][0-9][0-9][0-9]*", NULL, "f???3", "zyxc", CONTENT_VELOCITY, .merit = 2},
    {"Dedalus", "tasks/*grad*", "scales/sim_time", "f?33???", NULL, CONTENT_GRADIENTS,
     .transposed = true},
    {"ASTR", "u1", "ro", "f???", "czyx", CONTENT_VELOCITY, .repeats_planes = true, .merit = 1},
    {NULL, "u1", NULL, "f???", NULL, CONTENT_VELOCITY, .repeats_planes = true, .likely_zyx = true,
     .merit = 1}};

/* Outside a PIV program's table, a mask is as often 1 where the data are valid. */
static const flag_rule_t FLAGS[] = {
    {" chc isvalid vtkvalidpointmask ", DBL_MIN, INFINITY, "0 or less", false, NULL},
    {" flags mask ", 0, 0, "not 0", true, NULL},
    {" vectortype typevector ", 1, 1, "not 1", false, NULL},
    {" flag ", 3, 3, "not 3", true, "PIVview"}};

static bool has_form(const file_variable_t *variable, const char *form)
{
    bool fits = variable->element.kind == *form && (size_t)variable->rank == strlen(form + 1);
    for (int a = 0; a < variable->rank && fits; a++)
        fits = form[1 + a] == '?' || variable->axis[a].length == 3;
    return fits;
}

const convention_t *convention_of(const file_variable_t *first, int parts)
{
    static const convention_t NONE = {0};
    if (first->column_major || first->description->is_table)
        return &NONE;
    for (const convention_t *c = CONVENTIONS; c < CONVENTIONS + COUNT_OF(CONVENTIONS); c++)
        if (has_form(first, c->form) && parts == (strchr(c->form, '3') ? 1 : 3) &&
            fnmatch(c->pattern, first->name, FNM_CASEFOLD | FNM_PATHNAME) == 0 &&
            (!strchr(c->pattern, '[') ||
             strchr("0123456789", first->name[strlen(first->name) - 1])) &&
            (!c->witness || description_find(first->description, c->witness)))
            return c;
    return &NONE;
}

const flag_rule_t *convention_of_flag(const file_variable_t *variable)
{
    const description_t *file = variable->description;
    for (const flag_rule_t *rule = FLAGS; rule < FLAGS + COUNT_OF(FLAGS); rule++)
        if ((file->is_table || !rule->needs_table) &&
            (!rule->program || (file->program && strcmp(file->program, rule->program) == 0)) &&
            names_among(variable->leaf, rule->names))
            return rule;
    return NULL;
}

const char *convention_of_name(const file_variable_t *variable)
{
    static const char *const STARTS[][2] = {
        {"eastward_", "u"}, {"northward_", "v"},   {"upward_", "w"},     {"x_wind", "u"},
        {"y_wind", "v"},    {"sea_water_x_", "u"}, {"sea_water_y_", "v"}};
    const char *name = variable->standard_name, *end = name ? strrchr(name, '_') : NULL;
    for (size_t k = 0; end && k < COUNT_OF(STARTS); k++)
        if (strstr(name, STARTS[k][0]) == name && names_among(end, " wind velocity "))
            return STARTS[k][1];
    return variable->leaf;
}

char convention_of_axis(const file_variable_t *variable, int a)
{
    const axis_t *axis = variable->axis + a;
    const file_variable_t *c = description_find(variable->description, axis->coordinate);
    const char *const name[] = {c ? c->direction : NULL, axis->name, c ? c->axis->name : NULL,
                                c ? c->leaf : NULL, c ? c->standard_name : NULL};
    for (size_t k = 0; k < COUNT_OF(name); k++)
        if (names_axis(name[k]) != '?')
            return names_axis(name[k]);
    return c && variable_unit(c, false).quantity == QUANTITY_TIME ? 't' : '?';
}
