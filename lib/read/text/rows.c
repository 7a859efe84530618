#include "config.h"

#include "read/text/rows.h"

#include <math.h>

#include "base/memory.h"
#include "base/parallel.h"
#include "read/text/cells.h"
#include "read/decimal.h"
#include "read/text/totals.h"

enum { PARTS_PER_THREAD = 8, MOST_PARTS = 128, SHOWN_CHARACTERS = 40, UNUSED = -1 };
enum { PASSAGES_OF_MEMORY_PER_PART = 16 };

/* {0} is no rows. */
typedef struct {
    double *value;  /* those of the chosen columns, row after row */
    uint64_t *line; /* of each row */
    size_t count, capacity;
} rows_t;

/* A passage and what became of it. */
typedef struct {
    passage_t passage;
    rows_t rows;
    uint64_t first, skipped;
    totals_t totals;
    task_t fault; /* its own, so that the order of the file decides between faults */
} part_t;

/* The file is taken in rounds: a number of passages are read, and then parsed at once. */
typedef struct {
    const table_t *table;
    int *slot; /* for each cell, its place among the chosen columns */
    part_t *part;
    size_t parts, most_parts;
    size_t width; /* of a row of numbers */
    uint64_t rows, skipped;
    totals_t totals;
    rows_visitor_t *visit;
    void *data;
} pass_t;

/* A row is read with all its columns, before the next overwrites those that are not kept. */
static void make_room(rows_t *rows, size_t capacity, size_t columns)
{
    rows->capacity = capacity;
    rows->value =
        memory_resize(rows->value, (capacity * columns + MOST_CHOSEN) * sizeof *rows->value);
    rows->line = memory_resize(rows->line, capacity * sizeof *rows->line);
}

static void rows_clear(rows_t *rows)
{
    free(rows->value);
    free(rows->line);
    *rows = (rows_t){0};
}

static void add_name(text_t *out, const dialect_t *dialect, size_t column)
{
    if (column < dialect->names.count && *dialect->names.name[column])
        slice_show(out, slice_from(dialect->names.name[column]), SHOWN_CHARACTERS);
    else
        text_add_unsigned(out, column + 1);
}

static void refuse_cell(task_t *task, const table_t *table, uint64_t line, size_t column,
                        slice_t cell, const char *fault, const char *hint)
{
    text_t what = {0};
    text_printf(&what, "column %zu", column + 1);
    if (table->dialect.names.count) {
        text_add(&what, " (");
        add_name(&what, &table->dialect, column);
        text_add(&what, ")");
    }
    text_add(&what, slice_length(cell) ? ": '" : "");
    slice_show(&what, cell, SHOWN_CHARACTERS);
    text_add(&what, slice_length(cell) ? "'" : "");
    task_fail(task, "%s:%ju: %s %s%s%s", table->path, (uintmax_t)line, text_string(&what), fault,
              *hint ? "\n" : "", hint);
    text_clear(&what);
}

static const char *word_hint(const table_t *table, size_t column, slice_t cell)
{
    double value;
    const names_t *names = &table->dialect.names;
    if (decimal_parse(&value, cell, table->mark == '.' ? ',' : '.'))
        return table->mark == '.' ? "the other numbers have a decimal point"
                                  : "the other numbers have a decimal comma";
    if (names->count && slice_is(cell, names->name[column]))
        return "the header is repeated: load the tables as separate files, or remove this line";
    if (memchr(cell.at, ',', slice_length(cell)) && memchr(cell.at, '.', slice_length(cell)))
        return "save the numbers with no separator of thousands";
    return slice_starts(cell, "***") ? "Fortran prints stars for a number too wide for its format"
                                     : "";
}

/* It is NaN for what is no number. A flag may be a word. */
static double loose_value(slice_t cell, char mark)
{
    double value;
    if (decimal_parse(&value, cell, mark))
        return value;
    if (slice_is(cell, "true") || slice_is(cell, "yes"))
        return 1;
    return slice_is(cell, "false") || slice_is(cell, "no") ? 0 : NAN;
}

/* Judges a cell that is no plain number. Returns whether its row is still valid. */
static bool check_cell(task_t *task, const pass_t *pass, uint64_t line, size_t column, slice_t cell,
                       bool flagged)
{
    const table_t *table = pass->table;
    size_t slot = (size_t)pass->slot[column], components = table->columns.components;
    bool coordinate = slot >= components;
    double value = NAN;
    if (coordinate ? slot >= components + table->columns.positions : flagged)
        return true;
    if (slice_length(cell) && !decimal_parse(&value, cell, table->mark))
        refuse_cell(task, table, line, column, cell, "is not a number",
                    word_hint(table, column, cell));
    else if (!isfinite(value) && (coordinate || !table->skip_invalid))
        refuse_cell(task, table, line, column, cell,
                    slice_length(cell) ? "is not a finite number" : "is empty",
                    coordinate ? "every point needs its coordinates"
                               : "skip_invalid=true leaves out the samples that this spoils");
    return task_ok(task) && isfinite(value);
}

static void refuse_width(task_t *task, const table_t *table, uint64_t line, slice_t text, bool last)
{
    const dialect_t *dialect = &table->dialect;
    size_t count = 0;
    slice_t cell;
    for (cells_t cells = cells_of(text, dialect->separator); cells_next(&cell, &cells);)
        count++;
    text_t what = {0};
    if (count < dialect->width) {
        text_add(&what, ": it ends before column ");
        add_name(&what, dialect, count);
    }
    if (last && count < dialect->width)
        text_add(&what, "\nthe file seems to be cut short");
    else if (count < dialect->width / 2 || line == dialect->first_line)
        text_add(&what, line == dialect->first_line
                            ? "\nif the line is not data, start it with #, or leave out the first "
                              "lines with the option skip"
                            : "\nif the line is not data, start it with #");
    task_fail(task, "%s:%ju: the row has %zu cell%s, but the %s %zu%s", table->path,
              (uintmax_t)line, count, count == 1 ? "" : "s",
              dialect->names.count ? "header has" : "others have", dialect->width,
              text_string(&what));
    text_clear(&what);
}

static bool refuse_summary(task_t *task, const table_t *table, uint64_t line, slice_t label)
{
    text_t shown = {0};
    slice_show(&shown, label, SHOWN_CHARACTERS);
    task_fail(
        task,
        "%s:%ju: the row '%s' sums up the others, and is no sample\nremove it, or start it with #",
        table->path, (uintmax_t)line, text_string(&shown));
    text_clear(&shown);
    return false;
}

/* Returns whether the row is valid. */
static bool heed_flags(double *row, const columns_t *columns)
{
    const double *flag = row + columns->count - columns->flags;
    bool valid = true;
    for (size_t f = 0; f < columns->flags; f++)
        valid &= flag[f] >= columns->least[f] && flag[f] <= columns->most[f];
    for (size_t c = 0; c < columns->parts && !valid; c++)
        row[c] = columns->blank;
    return valid;
}

/* Returns whether the row is to be kept. `last` says that the file ends within the line. */
static bool read_row(task_t *task, double *out, const pass_t *pass, uint64_t line, slice_t text,
                     bool last)
{
    const table_t *table = pass->table;
    cells_t cells = cells_of(text, table->dialect.separator);
    slice_t cell, doubtful[MOST_CHOSEN], label = {0};
    size_t column = 0, doubts = 0, place[MOST_CHOSEN];
    for (; column < table->dialect.width; column++) {
        int slot = pass->slot[column];
        if (slot != UNUSED && cells_next_number(out + slot, &cells, table->mark))
            continue;
        if (!cells_next(&cell, &cells))
            break;
        if (slot != UNUSED) {
            doubtful[doubts] = cell;
            place[doubts++] = column;
        } else if (cells_is_summary(cell)) {
            label = cell;
        }
    }
    bool ragged = column < table->dialect.width, valid = true;
    while (!cells.ended && cells_next(&cell, &cells))
        ragged |= slice_length(cell) > 0;
    if (cells.unclosed)
        return task_fail(task, "%s:%ju: a quote is not closed\na cell cannot span lines",
                         table->path, (uintmax_t)line);
    if (label.at && !table->dialect.summaries)
        return refuse_summary(task, table, line, label);
    if (ragged) {
        refuse_width(task, table, line, text, last);
        return false;
    }
    const columns_t *columns = &table->columns;
    for (size_t k = 0; k < doubts; k++)
        out[pass->slot[place[k]]] = loose_value(doubtful[k], table->mark);
    bool flagged = !heed_flags(out, columns);
    for (size_t k = 0; k < doubts; k++)
        valid &= check_cell(task, pass, line, place[k], doubtful[k], flagged);
    return columns->streamed ? valid && !flagged : task_ok(task);
}

/* How many characters follow the decimal mark of the line's last cell. */
static size_t last_decimals(slice_t *cell, const table_t *table, slice_t line)
{
    cells_t cells = cells_of(line, table->dialect.separator);
    for (size_t k = 0; k < table->dialect.width; k++)
        cells_next(cell, &cells);
    const char *mark = memchr(cell->at, table->mark, slice_length(*cell));
    return mark ? (size_t)(cell->end - mark - 1) : 0;
}

/* A file that is cut inside its last number has no ragged row. The signs are that the line has no
 * end, and that the number is shorter than the format of those above it allows. */
static void check_last_number(part_t *part, const table_t *table, slice_t last, uint64_t last_line)
{
    enum { FEWEST_ROWS = 4, FEWEST_DECIMALS = 3, TRAILING_ZEROS = 3 };
    size_t least = SIZE_MAX, most = 0, rows = 0;
    uint64_t number = part->passage.first_line;
    slice_t line, cell = {last.at, last.at}, rest = {part->passage.text.data, last.at};
    for (; slice_take_line(&line, &rest); number++) {
        if (rows == part->rows.count || number != part->rows.line[rows])
            continue;
        size_t decimals = last_decimals(&cell, table, line);
        least = FLINT_MIN(least, decimals);
        most = FLINT_MAX(most, decimals);
        rows++;
    }
    size_t decimals = last_decimals(&cell, table, last);
    if (rows >= FEWEST_ROWS && least >= FEWEST_DECIMALS && cell.end == last.end &&
        decimals + (least == most ? 0 : TRAILING_ZEROS) < least)
        refuse_cell(&part->fault, table, last_line, table->dialect.width - 1, cell,
                    "seems to be cut short, for the file ends in it",
                    "if the number is whole, end the line");
}

/* Takes the first line off `rest`. Returns whether it is a row that is to be kept. */
static bool take_line(double *out, part_t *part, const pass_t *pass, slice_t *rest, uint64_t number)
{
    const table_t *table = pass->table;
    slice_t line;
    slice_take_line(&line, rest);
    if (number < table->dialect.first_line || cells_are_idle(line, table->dialect.separator))
        return false;
    bool last = line.end == rest->end, kept = read_row(&part->fault, out, pass, number, line, last);
    if (kept && last && pass->slot[table->dialect.width - 1] != UNUSED)
        check_last_number(part, table, line, number);
    part->skipped += !kept;
    return kept;
}

static void parse_part(void *data, size_t index, int worker)
{
    const pass_t *pass = data;
    const dialect_t *dialect = &pass->table->dialect;
    const columns_t *columns = &pass->table->columns;
    const char mark = pass->table->mark;
    part_t *part = pass->part + index;
    rows_t *rows = &part->rows;
    slice_t rest = slice_of(&part->passage.text);
    decimal_column_t *column = memory_array(dialect->width, sizeof *column);
    (void)worker;
    for (size_t k = 0; k < dialect->width; k++)
        column[k].slot = pass->slot[k];
    for (uint64_t number = part->passage.first_line; rest.at < rest.end && task_ok(&part->fault);
         number++) {
        if (rows->count == rows->capacity)
            make_room(rows, 2 * rows->count + 256, pass->width);
        double *out = rows->value + rows->count * pass->width;
        const char *next =
            number < dialect->first_line || mark == dialect->separator
                ? NULL
                : decimal_read_row(out, column, dialect->width, rest, dialect->separator, mark);
        if (next && (heed_flags(out, columns) || !columns->streamed))
            rest.at = next;
        else if (!take_line(out, part, pass, &rest, number))
            continue;
        rows->line[rows->count++] = number;
    }
    free(column);
    if (columns->streamed)
        part->totals = totals_of(rows->value, rows->line, rows->count, pass->width);
}

/* A part takes a few times its passage, in text and in numbers. A lone thread has no others to
 * wait for, and keeps one part in its cache. */
static size_t parts_at_once(const task_t *task)
{
    double fitting = task->memory / (PASSAGES_OF_MEMORY_PER_PART * PASSAGE_BYTES);
    int wanted = task->threads == 1 ? 1 : FLINT_MIN(PARTS_PER_THREAD * task->threads, MOST_PARTS);
    return (size_t)fmax(1, fmin(fitting, wanted));
}

static void pass_init(task_t *task, pass_t *pass, const table_t *table)
{
    const columns_t *columns = &table->columns;
    *pass =
        (pass_t){.table = table,
                 .width = columns->streamed ? columns->components : columns->count - columns->flags,
                 .slot = memory_array(table->dialect.width, sizeof *pass->slot),
                 .most_parts = parts_at_once(task)};
    pass->part = memory_array(pass->most_parts, sizeof *pass->part);
    for (size_t k = 0; k < table->dialect.width; k++)
        pass->slot[k] = UNUSED;
    for (size_t k = 0; k < columns->count; k++)
        pass->slot[columns->column[k]] = (int)k;
}

static void pass_clear(pass_t *pass)
{
    for (size_t k = 0; k < pass->most_parts; k++) {
        text_clear(&pass->part[k].passage.text);
        rows_clear(&pass->part[k].rows);
    }
    free(pass->part);
    free(pass->slot);
}

/* Returns false at the end of the file, and after a failure. */
static bool next_round(task_t *task, pass_t *pass)
{
    if (!task_ok(task))
        return false;
    for (pass->parts = 0; pass->parts < pass->most_parts; pass->parts++) {
        part_t *part = pass->part + pass->parts;
        part->rows.count = part->skipped = 0;
        if (!lines_read(&part->fault, pass->table->lines, &part->passage)) {
            pass->parts += !task_ok(&part->fault);
            break;
        }
    }
    parallel_for(task, pass->parts, parse_part, pass);
    lines_show_progress(task, pass->table->lines);
    for (part_t *part = pass->part; part < pass->part + pass->parts; part++) {
        if (!task_ok(&part->fault))
            return task_fail(task, "%s", part->fault.message);
        part->first = pass->rows;
        pass->rows += part->rows.count;
        pass->skipped += part->skipped;
        totals_join(&pass->totals, &part->totals);
    }
    uint64_t announced = pass->table->announced, found = pass->rows + pass->skipped;
    if (pass->parts == 0 && announced && announced != found)
        task_fail(task, "%s:%ju: the zone has %ju rows, but announces %ju", pass->table->path,
                  (uintmax_t)pass->table->dialect.first_line, (uintmax_t)found,
                  (uintmax_t)announced);
    return pass->parts > 0 && task_ok(task);
}

static void visit_part(void *data, size_t index, int worker)
{
    const pass_t *pass = data;
    const part_t *part = pass->part + index;
    const double *factor = pass->table->columns.factor;
    for (size_t c = 0; c < pass->table->columns.parts; c++)
        for (size_t k = 0; k < part->rows.count && factor[c] != 1; k++)
            part->rows.value[k * pass->width + c] *= factor[c];
    if (part->rows.count)
        pass->visit(pass->data, part->rows.value, part->first, part->rows.count, worker);
}

typedef struct {
    array_t array;
    const table_t *table;
} scanned_t;

static uint64_t scan(task_t *task, array_t *array, rows_visitor_t *visit, void *data)
{
    pass_t pass;
    pass_init(task, &pass, ((scanned_t *)array)->table);
    pass.visit = visit;
    pass.data = data;
    while (next_round(task, &pass))
        parallel_for(task, pass.parts, visit_part, &pass);
    totals_check(task, &pass.totals, pass.table->path);
    pass_clear(&pass);
    return pass.skipped;
}

static void collect(task_t *task, rows_t *rows, const table_t *table)
{
    pass_t pass;
    pass_init(task, &pass, table);
    size_t columns = pass.width, row_bytes = columns * sizeof *rows->value;
    while (next_round(task, &pass)) {
        if (pass.rows >= rows->capacity) {
            size_t capacity = pass.rows + pass.rows / 4 + 1;
            double more = (double)(capacity - rows->capacity);
            if (!task_reserve(task, more * (double)(row_bytes + sizeof *rows->line), table->path))
                break;
            make_room(rows, capacity, columns);
        }
        for (const part_t *part = pass.part; part < pass.part + pass.parts; part++) {
            if (!part->rows.count)
                continue;
            memcpy(rows->value + part->first * columns, part->rows.value,
                   part->rows.count * row_bytes);
            memcpy(rows->line + part->first, part->rows.line,
                   part->rows.count * sizeof *rows->line);
        }
        rows->count = pass.rows;
    }
    pass_clear(&pass);
}

array_t *rows_open(task_t *task, table_t *table, description_t *description,
                   const columns_t *columns)
{
    table->columns = *columns;
    /* The one mark that a column may have is NaN. */
    table->skip_invalid =
        description->options->skip_invalid || description->variable[*columns->column].packing.marks;
    table->mark = dialect_mark(task, &table->dialect, &table->start, table->path, columns->column,
                               columns->components + columns->positions);
    text_printf(&description->format, "%s, from line %ju",
                table->mark == ',' ? " and decimal commas" : "",
                (uintmax_t)table->dialect.first_line);
    if (columns->streamed) {
        scanned_t *scanned = memory_array(1, sizeof *scanned);
        *scanned = (scanned_t){{.scan = scan}, table};
        return array_checked(task, &scanned->array);
    }
    rows_t rows = {0};
    collect(task, &rows, table);
    description->line = table->line = rows.line;
    for (size_t k = 0; k < description->count && !table->announced; k++)
        description->variable[k].axis->length = rows.count;
    return array_checked(task, array_in_memory(rows.value));
}

void rows_clear_table(table_t *table)
{
    text_clear(&table->start.text);
    dialect_clear(&table->dialect);
    free(table->line);
    *table = (table_t){.path = table->path, .lines = table->lines};
}
