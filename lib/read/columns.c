#include "config.h"

#include "read/columns.h"

enum { LISTED_NAMES = 16, LISTED_LENGTH = 24, MANY_COLUMNS = 50 };

static const char HINT[] = "choose the columns with `components`, by name or by number: nine for "
                           "A11, A12, ..., A33, or three for u, v, w";

void columns_add_name(text_t *out, const dialect_t *dialect, size_t column)
{
    if (column < dialect->names.count && dialect->names.name[column].length)
        slice_show(out, slice_of(dialect->names.name + column), LISTED_LENGTH);
    else
        text_add_unsigned(out, column + 1);
}

/* Fails with "PATH:LINE: BEFORE NAME", and the names that there are. */
static bool refuse_names(task_t *task, const dialect_t *dialect, const char *path,
                         const char *before, const char *name)
{
    text_t list = {0};
    for (size_t k = 0; k < FLINT_MIN(dialect->width, LISTED_NAMES); k++) {
        text_add(&list, k ? ", " : "");
        columns_add_name(&list, dialect, k);
    }
    task_fail(task, "%s:%ju: %s %s\nthe columns are %s%s\n%s", path,
              (uintmax_t)(dialect->names.count ? dialect->header_line : dialect->first_line),
              before, name, text_string(&list), dialect->width > LISTED_NAMES ? ", ..." : "", HINT);
    text_clear(&list);
    return false;
}

static void add_run(columns_t *columns, size_t first, size_t count)
{
    for (size_t k = 0; k < count; k++)
        columns->column[columns->count++] = first + k;
}

static bool has_column(const columns_t *columns, size_t column)
{
    for (size_t k = 0; k < columns->count; k++)
        if (columns->column[k] == column)
            return true;
    return false;
}

static bool choose_as_told(task_t *task, columns_t *columns, const dialect_t *dialect,
                           const input_t *input)
{
    for (int k = 0; k < input->options->components; k++) {
        const column_t *told = input->options->component + k;
        size_t column = told->number - 1;
        size_t found = told->name ? names_find(&column, &dialect->names, told->name) : 1;
        if (found != 1)
            return refuse_names(task, dialect, input->path,
                                found ? "several columns are named" : "no column is named",
                                told->name);
        if (column >= dialect->width)
            return task_fail(task, "%s: `components` asks for column %zu, but the rows have %zu",
                             input->path, column + 1, dialect->width);
        if (has_column(columns, column))
            return task_fail(task, "%s: `components` asks for column %zu twice", input->path,
                             column + 1);
        columns->column[columns->count++] = column;
    }
    return true;
}

static bool choose_by_name(task_t *task, columns_t *columns, const dialect_t *dialect,
                           const input_t *input)
{
    naming_t naming = names_match(&dialect->names, NAMES_GRADIENT);
    naming_t velocity = names_match(&dialect->names, NAMES_VELOCITY);
    if (2 * naming.found < naming.wanted && velocity.found > 1)
        naming = velocity;
    if (naming.found < 2)
        return refuse_names(task, dialect, input->path, "no columns have names like",
                            "A11, dudx or u, v, w");
    if (naming.found < naming.wanted)
        return refuse_names(task, dialect, input->path, "there is no column for", naming.missing);
    if (naming.doubled)
        return refuse_names(task, dialect, input->path, "another column means the same as",
                            naming.doubled);
    if (naming.either_order && input->options->transpose == ANSWER_NONE)
        return task_fail(task,
                         "%s:%ju: the names do not tell du_i/dx_j from du_j/dx_i\n"
                         "give transpose=true if OpenFOAM computed them, or else transpose=false",
                         input->path, (uintmax_t)dialect->header_line);
    memcpy(columns->column, naming.column, sizeof naming.column);
    columns->count = naming.wanted;
    return true;
}

static const char *width_hint(const dialect_t *dialect)
{
    if (dialect->separator == ',' && dialect->width == 2 * COLUMNS_GRADIENT)
        return "\nif the numbers have decimal commas, save them with semicolons";
    return dialect->width > MANY_COLUMNS ? "\nif each row is a component, save the transpose" : "";
}

static bool choose_by_place(task_t *task, columns_t *columns, const dialect_t *dialect,
                            const input_t *input)
{
    size_t first = dialect->indexed && dialect->width % 3 == 1, count = dialect->width - first;
    if (count == COLUMNS_POINT)
        add_run(columns, first + 3, 3);
    else if (count == COLUMNS_GRADIENT || count == COLUMNS_VELOCITY)
        add_run(columns, first, count);
    else
        return task_fail(task, "%s:%ju: the rows have %zu columns, with no names\n%s%s",
                         input->path, (uintmax_t)dialect->first_line, dialect->width, HINT,
                         width_hint(dialect));
    return true;
}

/* Without names or a shape, the three columns before the velocity are taken for x, y and z. The
 * check of the grid tells if they are not. */
static bool add_position(task_t *task, columns_t *columns, const dialect_t *dialect,
                         const input_t *input)
{
    naming_t position = names_match(&dialect->names, NAMES_POSITION);
    if (position.doubled && position.found == 3 && !input->options->rank)
        return task_fail(task, "%s:%ju: another column means the same as %s\nrename one of them",
                         input->path, (uintmax_t)dialect->header_line, position.doubled);
    if (!dialect->names.count && !input->options->rank && columns->column[0] >= 3) {
        for (position.found = 0; position.found < 3; position.found++)
            position.column[position.found] = columns->column[0] - 3 + position.found;
    }
    if (position.found < 3 || position.doubled)
        return true;
    for (size_t k = 0; k < 3; k++)
        if (has_column(columns, position.column[k]))
            return true;
    for (size_t k = 0; k < 3; k++)
        add_run(columns, position.column[k], 1);
    return true;
}

bool columns_choose(task_t *task, columns_t *columns, const dialect_t *dialect,
                    const input_t *input)
{
    *columns = (columns_t){0};
    bool chosen = input->options->components ? choose_as_told(task, columns, dialect, input)
                  : dialect->names.count     ? choose_by_name(task, columns, dialect, input)
                                             : choose_by_place(task, columns, dialect, input);
    return chosen &&
           (columns->count == COLUMNS_GRADIENT || add_position(task, columns, dialect, input));
}
