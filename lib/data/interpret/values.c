/* What the stored numbers stand for. They are unpacked; a velocity is in the unit of its first part
 * and a gradient in 1/s; and a value is MISSING where the file marks or flags it so. */
#include "config.h"

#include "data/derived.h"
#include "data/interpret/assembly.h"
#include "data/missing.h"

/* A flag has the shape of the part, less perhaps some axes at either end. Returns how many
 * neighbouring numbers share one of its values, or 0 if it does not fit. */
static uint64_t repeat_of(const file_variable_t *flag, const file_variable_t *part)
{
    size_t own[MOST_AXES], shape[MOST_AXES];
    variable_shape(own, flag);
    variable_shape(shape, part);
    for (int end = flag->rank; end <= part->rank && flag->rank > 0; end++)
        if (memcmp(own, shape + end - flag->rank, (size_t)flag->rank * sizeof *own) == 0)
            return shape_count(shape + end, part->rank - end);
    return 0;
}

static double conversion(const selection_t *selection, int k)
{
    unit_t unit = variable_unit(selection->part[k], selection->whole != 9);
    unit_t first = variable_unit(selection->part[0], selection->whole != 9);
    if (unit.quantity == QUANTITY_SPEED && first.quantity == QUANTITY_SPEED)
        return unit.size / first.size;
    return unit.quantity == QUANTITY_RATE && selection->whole != 3 ? unit.size : 1;
}

void values_find(assembly_t *a)
{
    const selection_t *chosen = &a->chosen;
    const description_t *file = chosen->part[0]->description;
    const char *unheeded = NULL;
    bool packed = false, converted = false;
    for (int k = 0; k < chosen->parts; k++) {
        packed |= packing_scales(&chosen->part[k]->packing);
        converted |= conversion(chosen, k) != 1;
        a->may_miss |= packing_marks(&chosen->part[k]->packing);
    }
    for (int k = 0; k < a->others; k++)
        a->may_miss |= a->other[k] && packing_marks(&a->other[k]->packing);
    text_add(&a->notes, packed ? "  unpacked with its scale_factor and add_offset\n" : "");
    text_add(&a->notes, converted ? "  the components are converted from their units\n" : "");
    if ((a->zero_is_missing =
             chosen->whole == 3 && file->program && !strcmp(file->program, "DaVis")))
        text_add(&a->notes, "  vectors that are exactly 0 are left out, as DaVis means it\n");
    FOR_VARIABLES (v, file) {
        if (!usual_is_beside(chosen, v) || !repeat_of(v, *chosen->part))
            continue;
        const flag_rule_t *rule = convention_of_flag(v);
        if (rule && a->flags < MOST_FLAGS) {
            a->flag[a->flags++] = v;
            text_printf(&a->notes, "  points are left out where %s is %s\n", v->leaf,
                        rule->invalid);
        } else if (!unheeded && names_among(v->leaf, " flag flags mask valid ")) {
            unheeded = v->leaf;
        }
    }
    if (unheeded && !a->flags)
        text_printf(&a->notes,
                    "  warning: %s is not heeded; name it isValid if it is 0 at bad points\n",
                    unheeded);
    a->may_miss |= a->flags || a->zero_is_missing;
}

static array_t *open_part(task_t *task, const selection_t *selection, int k)
{
    const file_variable_t *part = selection->part[k];
    packing_t packing = part->packing;
    packing.scale *= conversion(selection, k);
    packing.offset *= conversion(selection, k);
    /* With skip_invalid, a NaN is left out whatever the derivative. */
    for (int m = packing.marks; m-- > 0;)
        if (isnan(packing.mark[m]) && part->description->options->skip_invalid)
            packing.mark[m] = packing.mark[--packing.marks];
    return array_checked(task, array_unpacked(variable_open(task, part), &packing));
}

array_t *values_of(task_t *task, const file_variable_t *variable)
{
    return open_part(task, &(selection_t){{variable}, .parts = 1}, 0);
}

array_t *values_open(const assembly_t *a)
{
    const file_variable_t *first = *a->chosen.part;
    array_t *part[MOST_COMPONENTS];
    for (int k = 0; k < a->chosen.parts; k++)
        part[k] = open_part(a->task, &a->chosen, k);
    array_t *values = array_joined(part, a->chosen.parts, variable_shape(NULL, first));
    for (int f = 0; f < a->flags && !first->description->open_columns; f++) {
        const flag_rule_t *rule = convention_of_flag(a->flag[f]);
        packing_t valid = {.scale = 1, .least = rule->least, .most = rule->most};
        uint64_t repeat = repeat_of(a->flag[f], first);
        array_t *mask =
            array_repeated(array_unpacked(variable_open(a->task, a->flag[f]), &valid), 1, repeat);
        values =
            array_masked(values, array_repeated(mask, repeat * variable_shape(NULL, a->flag[f]),
                                                SHAPE_TOO_MANY));
    }
    return array_checked(a->task, values);
}

/* A column is read once, though it may be asked for again. Returns whether it is new. */
static bool add_column(columns_t *columns, const file_variable_t *variable)
{
    size_t column = (size_t)(variable - variable->description->variable);
    for (size_t k = 0; k < columns->count; k++)
        if (columns->column[k] == column)
            return false;
    columns->column[columns->count++] = column;
    return true;
}

/* Gradients are left to be scanned. The columns of a field are held, and become plain variables. */
void values_open_columns(assembly_t *a)
{
    description_t *table = *a->file;
    columns_t columns = {
        .flags = (size_t)a->flags, .blank = missing_value(), .streamed = a->chosen.whole == 9};
    bool distinct = true;
    for (int k = 0; k < a->chosen.parts; k++) {
        add_column(&columns, a->chosen.part[k]);
        columns.factor[k] = conversion(&a->chosen, k);
    }
    columns.parts = columns.count;
    for (int k = 0; k < a->others; k++)
        distinct &= add_column(&columns, a->other[k]) || !columns.streamed;
    columns.components = columns.count;
    for (int d = 0; d < 4; d++)
        if (a->position[d] && add_column(&columns, a->position[d]))
            columns.positions += d < 3 || !columns.positions;
    size_t width = columns.count;
    for (int f = 0; f < a->flags; f++) {
        distinct &= add_column(&columns, a->flag[f]);
        columns.least[f] = convention_of_flag(a->flag[f])->least;
        columns.most[f] = convention_of_flag(a->flag[f])->most;
    }
    array_t *rows = distinct || REFUSE(a, "one column is asked for twice")
                        ? table->open_columns(a->task, table, &columns)
                        : NULL;
    for (size_t k = 0; k < width && !columns.streamed; k++)
        table->variable[columns.column[k]].array = array_column(array_share(rows), k, width);
    a->array = columns.streamed ? array_share(rows) : NULL;
    array_close(rows);
}
