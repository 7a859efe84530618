/* Which columns of a table hold the data. */
#include "config.h"

#include "base/memory.h"
#include "data/interpret/selection.h"

enum { LISTED_NAMES = 16, LONGEST_LIST = 500, MANY_COLUMNS = 50 };

#define HINT                                                                                       \
    "\nchoose the columns with `components`, by name or by number: nine for A11, A12, ..., A33, "  \
    "or up to three for u, v, w"

static void refuse(task_t *task, const description_t *table, const char *cause, const char *name,
                   const char *hint)
{
    text_t list = {0};
    size_t k = 0;
    for (; k < FLINT_MIN(table->count, LISTED_NAMES) && list.length < LONGEST_LIST; k++) {
        text_add(&list, k ? ", " : "");
        variable_add_name(&list, table->variable + k);
    }
    task_fail(task, "%s:%ju: %s %s\nthe columns are %s%s%s", table->path,
              (uintmax_t)table->header_line, cause, name, text_string(&list),
              k < table->count ? ", ..." : "", hint);
    text_clear(&list);
}

const file_variable_t *columns_find(task_t *task, const description_t *table, const char *option,
                                    const column_t *told)
{
    names_t names = {0};
    FOR_VARIABLES (v, table)
        names_add(&names, v->name);
    size_t place = told->number - 1,
           found = told->name ? names_find(&place, &names, told->name) : 1;
    names_clear(&names);
    if (found != 1)
        refuse(task, table, found ? "several columns are named" : "no column is named", told->name,
               strcmp(option, "components") == 0 ? HINT : "");
    else if (place >= table->count)
        input_refuse(task, table->path, "`%s` asks for column %zu, but the rows have %zu", option,
                     place + 1, table->count);
    return task_ok(task) ? table->variable + place : NULL;
}

/* A velocity on a grid comes before some of its gradients, which a program may have added. A lone
 * column V is more likely a voltage. */
static selection_t choose_by_name(const description_t *table)
{
    const file_variable_t **all = memory_array(table->count, sizeof *all);
    for (size_t k = 0; k < table->count; k++)
        all[k] = table->variable + k;
    selection_t gradient = usual_names(all, table->count, NAMES_GRADIENT);
    selection_t velocity = usual_names(all, table->count, NAMES_VELOCITY);
    bool on_grid = table->options->rank || usual_names(all, table->count, NAMES_POSITION).parts > 1;
    free(all);
    bool possible = gradient.parts < 9 && !usual_are_gradients(&velocity, &gradient) &&
                    (velocity.parts > 1 || velocity.entries == 1);
    bool better = !gradient.parts || *gradient.part == *velocity.part ||
                  (on_grid && velocity.parts > 1) || (velocity.parts == 3 && gradient.parts == 1);
    return possible && better ? velocity : gradient;
}

/* The rows are u; t u; u v w; x y u v; x y z u v w; or the nine gradients. */
static selection_t choose_by_place(task_t *task, const description_t *table)
{
    static const int PARTS[] = {0, 1, 1, 3, 2, 0, 3, 0, 0, 9};
    size_t count = table->count - (table->indexed && table->count % 3 == 1 && table->count > 1);
    selection_t out = {.parts = count < COUNT_OF(PARTS) ? PARTS[count] : 0};
    const char *hint = count == 18
                           ? "\nif the numbers have decimal commas, save them with semicolons"
                       : count > MANY_COLUMNS ? "\nif each row is a component, save the transpose"
                                              : "";
    if (!out.parts)
        task_fail(task, "%s:%ju: the rows have %zu columns, with no names" HINT "%s", table->path,
                  (uintmax_t)table->header_line, table->count, hint);
    for (int k = 0; k < out.parts; k++)
        out.part[k] = table->variable + table->count - out.parts + k;
    out.whole = out.parts == 9 ? 9 : 3;
    return out;
}

selection_t columns_select(task_t *task, const description_t *table)
{
    if (!*table->variable[table->count - 1].name)
        return choose_by_place(task, table);
    selection_t out = choose_by_name(table);
    if (!out.parts)
        refuse(task, table, "no columns have names like", "A11, dudx or u, v, w", HINT);
    else if (out.doubled)
        refuse(task, table, "another column means the same as", out.doubled->name, HINT);
    else if (out.either_order && !table->options->transpose)
        task_fail(task, "%s:%ju: " EITHER_ORDER, table->path, (uintmax_t)table->header_line);
    return out;
}
