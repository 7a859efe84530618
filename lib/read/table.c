/* Text tables, of gradients or of a velocity field. */
#include "config.h"

#include "base/memory.h"
#include "read/held.h"
#include "read/lattice.h"

typedef struct {
    array_t array;
    table_t table;
} gradients_t;

static void table_clear(table_t *table)
{
    free(table->path);
    dialect_clear(&table->dialect);
}

static bool table_init(task_t *task, table_t *table, const input_t *input)
{
    *table = (table_t){.path = memory_string(input->path, strlen(input->path)),
                       .skip_invalid = input->options->skip_invalid};
    passage_t start = {0};
    lines_t *lines = lines_open(task, input->path);
    if (lines)
        lines_read(task, lines, &start);
    if (task_ok(task) && dialect_detect(task, &table->dialect, &start, input) &&
        columns_choose(task, &table->columns, &table->dialect, input))
        table->mark = dialect_mark(task, &table->dialect, &start, input->path,
                                   table->columns.column, table->columns.count);
    lines_close(lines);
    text_clear(&start.text);
    return task_ok(task);
}

static void describe(text_t *out, const table_t *table)
{
    const columns_t *columns = &table->columns;
    text_printf(out, "text table with %s%s, from line %ju, columns",
                dialect_separator_name(&table->dialect),
                table->mark == ',' ? " and decimal commas" : "",
                (uintmax_t)table->dialect.first_line);
    for (size_t k = 0; k < columns->count; k++) {
        text_add(out, columns->count == COLUMNS_POINT && k == COLUMNS_VELOCITY ? " at " : " ");
        columns_add_name(out, &table->dialect, columns->column[k]);
    }
}

static uint64_t scan_gradients(task_t *task, array_t *array, rows_visitor_t *visit, void *data)
{
    return rows_scan(task, &((gradients_t *)array)->table, visit, data);
}

static void clear_gradients(array_t *array)
{
    table_clear(&((gradients_t *)array)->table);
}

/* Takes over the table. */
static array_t *open_gradients(const table_t *table)
{
    gradients_t *gradients = memory_array(1, sizeof *gradients);
    gradients->table = *table;
    gradients->array = (array_t){.rank = 2,
                                 .shape = {0, COLUMNS_GRADIENT},
                                 .content = CONTENT_GRADIENTS,
                                 .selected = true,
                                 .snapshots = 1,
                                 .scan = scan_gradients,
                                 .clear = clear_gradients};
    return &gradients->array;
}

static array_t *open_field(task_t *task, const table_t *table, const input_t *input)
{
    array_t *array = NULL;
    rows_t rows = {0};
    size_t side[3];
    if (rows_collect(task, &rows, table)) {
        if (table->columns.count == COLUMNS_POINT) {
            array = lattice_field(task, &rows, input->path);
        } else if (held_sides(task, side, rows.count, input)) {
            array = held_field(rows.value, side);
            rows.value = NULL;
        }
    }
    rows_clear(&rows);
    return array;
}

static bool recognise_table(const input_t *input)
{
    return !input->options->type && !input->options->offset && lines_recognise(input);
}

static array_t *open_table(task_t *task, const input_t *input)
{
    table_t table;
    array_t *array = NULL;
    if (table_init(task, &table, input))
        array = table.columns.count == COLUMNS_GRADIENT ? open_gradients(&table)
                                                        : open_field(task, &table, input);
    if (array)
        describe(&array->description, &table);
    if (!array || !array->scan)
        table_clear(&table);
    return array;
}

const reader_t READER_TABLE = {recognise_table, open_table};
