/* Variables are known by their usual names, which read/names.c lists. */
#include "config.h"

#include "base/memory.h"
#include "data/interpret/selection.h"

selection_t usual_names(const file_variable_t *const *variable, size_t count, names_kind_t kind)
{
    names_t names = {0};
    for (size_t k = 0; k < count; k++)
        names_add(&names, variable_is_real(variable[k]) ? convention_of_name(variable[k]) : "");
    naming_t naming = names_match(&names, kind);
    names_clear(&names);
    selection_t out = {
        .whole = (int)naming.wanted, naming.entries, .either_order = naming.either_order};
    out.doubled = naming.doubled ? variable[naming.doubled - 1] : NULL;
    for (int k = 0; k < out.whole; k++)
        if (out.entries >> k & 1)
            out.part[out.parts++] = variable[naming.place[k]];
    return out;
}

static bool is_part(const selection_t *selection, const file_variable_t *variable)
{
    bool found = false;
    for (int k = 0; k < selection->parts; k++)
        found |= selection->part[k] == variable;
    return found;
}

bool usual_are_gradients(const selection_t *velocity, const selection_t *gradient)
{
    return gradient->parts > velocity->parts && is_part(gradient, *velocity->part);
}

/* Whether its group is the first bytes of a name, and then a subgroup. */
static bool is_in(const file_variable_t *v, const char *name, int bytes, const char *subgroup)
{
    return variable_group_length(v) == bytes + (int)strlen(subgroup) &&
           !strncmp(v->name, name, (size_t)bytes) &&
           !strncmp(v->name + bytes, subgroup, strlen(subgroup));
}

bool usual_is_beside(const selection_t *selection, const file_variable_t *variable)
{
    const file_variable_t *first = *selection->part;
    return variable_is_real(variable) && !is_part(selection, variable) &&
           is_in(variable, first->name, variable_group_length(first), "");
}

int usual_positions(task_t *task, const file_variable_t *out[3], const selection_t *selection,
                    variable_test_t *fits, const void *data)
{
    static const char *const GROUPS[] = {"", "grid/", "mesh/", "coords/", "coordinates/"};
    const file_variable_t *first = *selection->part;
    const description_t *file = first->description;
    const file_variable_t **member = memory_array(file->count, sizeof *member);
    selection_t best = {0};
    for (size_t k = 0, count = 0; k < 2 * COUNT_OF(GROUPS) && best.parts < 3; k++, count = 0) {
        FOR_VARIABLES (v, file)
            if (is_in(v, first->name, k % 2 ? 0 : variable_group_length(first), GROUPS[k / 2]) &&
                !is_part(selection, v) && fits(v, data))
                member[count++] = v;
        selection_t found = count ? usual_names(member, count, NAMES_POSITION) : best;
        best = found.parts > best.parts ? found : best;
    }
    free(member);
    /* Without names or a shape, the two or three columns before the velocity are its positions. */
    int before = (int)FLINT_MIN(3, first - file->variable);
    if (file->is_table && !*first->name && !file->options->rank && before >= 2) {
        best = (selection_t){.entries = (1U << before) - 1};
        for (const file_variable_t *v = first - before; v < first; v++)
            best.entries *= usual_is_beside(selection, best.part[best.parts++] = v);
    }
    if (best.doubled && file->is_table && !file->options->rank)
        task_fail(task, "%s:%ju: another column means the same as %s\nrename one of them",
                  file->path, (uintmax_t)file->header_line, best.part[0]->name);
    int count = 0;
    for (int d = 0; d < 3; d++)
        out[d] =
            best.entries >> d & 1 && !(best.doubled && file->is_table) ? best.part[count++] : NULL;
    return count;
}
