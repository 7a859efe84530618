#include "config.h"

#include "read/text/dialect.h"

#include <math.h>

#include "base/memory.h"
#include "read/text/cells.h"
#include "read/decimal.h"
#include "read/units.h"

enum { SAMPLE_ROWS = 100, USUAL_NUMBERS = 3, FEWEST_KNOWN_NAMES = 3, MOST_COLUMNS = 100000 };
enum { LONGEST_NAME = 200, FEW_ROWS = 10 };

/* In order of preference: blanks also occur within the cells of the others. */
static const char SEPARATORS[] = "\t;,| ";

/* What a line holds, if it is cut at a certain separator. */
typedef struct {
    size_t width; /* up to the last cell that is not empty */
    size_t numbers, words;
    size_t counting; /* how many numbers are 0, 1, 2... in plain digits */
    double first;    /* NaN unless the first cell is a number */
} census_t;

/* What the first lines with several numbers have in common. */
typedef struct {
    size_t rows;
    size_t numbers; /* in them all */
    census_t usual;
    bool indexed, labelled; /* the first cells count up by one; they are no numbers */
    char separator;
} sample_t;

static bool is_number(double *out, slice_t cell)
{
    /* "1," is a number and a separator. */
    return decimal_parse(out, cell, '.') || (cell.end[-1] != ',' && decimal_parse(out, cell, ','));
}

static census_t take_census(slice_t line, char separator)
{
    census_t census = {.first = NAN};
    if (cells_are_idle(line, separator))
        return census;
    slice_t cell;
    cells_t cells = cells_of(line, separator);
    for (size_t count = 1; cells_next(&cell, &cells); count++) {
        double value;
        if (!slice_length(cell))
            continue;
        census.width = count;
        if (!is_number(&value, cell)) {
            census.words++;
            continue;
        }
        census.counting += value == (double)census.numbers && slice_length(cell) <= 2;
        census.numbers++;
        if (count == 1)
            census.first = value;
    }
    return census;
}

static sample_t take_sample(slice_t rest, char separator, size_t fewest_numbers)
{
    census_t row[SAMPLE_ROWS];
    size_t rows = 0, most = 0;
    bool needs_separator = fewest_numbers > 1 && separator != ' ';
    if (needs_separator && !memchr(rest.at, separator, slice_length(rest)))
        rest.at = rest.end;
    for (slice_t line; rows < SAMPLE_ROWS && slice_take_line(&line, &rest);) {
        if (needs_separator && !memchr(line.at, separator, slice_length(line)))
            continue;
        row[rows] = take_census(line, separator);
        rows += row[rows].numbers >= fewest_numbers;
    }
    sample_t sample = {.rows = rows, .separator = separator};
    size_t steps = 0, labels = 0;
    for (size_t k = 0; k < rows; k++) {
        size_t votes = 0;
        for (size_t other = 0; other < rows; other++)
            votes += row[other].width == row[k].width ? row[other].numbers : 0;
        if (votes > most ||
            (row[k].width == sample.usual.width && row[k].numbers >= sample.usual.numbers)) {
            most = votes;
            sample.usual = row[k];
        }
        sample.numbers += row[k].numbers;
        steps += k > 0 && row[k].first > row[k - 1].first && row[k].first == floor(row[k].first);
        labels += isnan(row[k].first) != 0;
    }
    sample.indexed = steps > 0 && steps + 1 + (row[0].counting == row[0].numbers) >= rows;
    sample.labelled = labels == rows;
    return sample;
}

/* Excel's first line may be "sep=;". */
static char declared_separator(slice_t rest)
{
    slice_t line;
    if (!slice_take_line(&line, &rest))
        return 0;
    line.at += slice_starts(line, "\"");
    if (slice_starts(line, "sep=") && slice_length(line) > 4 && strchr(SEPARATORS, line.at[4]))
        return line.at[4];
    return 0;
}

static sample_t sample_best_separator(slice_t text, size_t fewest_numbers)
{
    sample_t sample[sizeof SEPARATORS - 1];
    size_t most = 0, chosen = 0;
    char declared = declared_separator(text);
    if (declared)
        return take_sample(text, declared, fewest_numbers);
    for (size_t k = 0; k < COUNT_OF(sample); k++) {
        sample[k] = take_sample(text, SEPARATORS[k], fewest_numbers);
        most = FLINT_MAX(most, sample[k].numbers);
    }
    while (3 * sample[chosen].numbers < 2 * most)
        chosen++;
    return sample[chosen];
}

/* Titles often have a number or two, so such lines are the rows only if few lines have more. */
static sample_t choose_sample(slice_t text)
{
    sample_t best = sample_best_separator(text, USUAL_NUMBERS);
    for (size_t fewest = USUAL_NUMBERS - 1; fewest > 0 && best.rows < FEW_ROWS; fewest--) {
        sample_t narrow = sample_best_separator(text, fewest);
        if (narrow.rows > FEW_ROWS * best.rows &&
            (!best.rows || narrow.usual.numbers > narrow.usual.words))
            best = narrow;
    }
    return best;
}

/* pandas calls nameless columns 0, 1, 2... */
static bool is_counting_header(census_t census, const sample_t *sample)
{
    return !census.words && census.counting == census.numbers &&
           census.numbers + (size_t)sample->indexed >= sample->usual.width &&
           sample->usual.counting < sample->usual.numbers &&
           (sample->numbers > census.numbers || census.numbers < census.width);
}

static bool is_surely_row(census_t census, const sample_t *sample)
{
    return 2 * census.numbers > sample->usual.numbers && 2 * census.numbers >= census.words &&
           (census.numbers > census.words || census.width == sample->usual.width);
}

/* Whether there are several decimals and no words, however they are run together. */
static bool is_all_figures(slice_t line)
{
    size_t marks = 0;
    for (const char *at = line.at; at < line.end; at++) {
        if (*at >= 'A' && !strchr("deDE|", *at))
            return false;
        marks += at > line.at && (*at == '.' || *at == ',') && at[-1] >= '0' && at[-1] <= '9';
    }
    return marks >= USUAL_NUMBERS;
}

/* A damaged first row must not pass for a title, or for units. */
static bool may_be_row(slice_t line, char separator, const sample_t *sample, bool under_names)
{
    census_t census = take_census(line, separator);
    bool fits = census.width == sample->usual.width;
    if (!census.width)
        return false;
    if (census.numbers > census.words || is_all_figures(line) ||
        (fits && memmem(line.at, slice_length(line), "*****", 5)))
        return true;
    /* Between blanks, any title with a number in it may happen to fit. */
    return census.numbers && (separator == ' ' ? fits && under_names : fits || under_names);
}

/* Takes off what introduces the names in "columns: x y z" or "VARIABLES = x, y, z". */
static slice_t without_label(slice_t text)
{
    for (const char *at = text.at;
         at < text.end && (*at == ' ' || *at >= 'A' || *at == ':' || *at == '='); at++) {
        slice_t rest = {at, text.end};
        if (slice_starts(rest, "=") || slice_starts(rest, ": "))
            return (slice_t){at + 1, text.end};
    }
    return text;
}

/* Reads a header, after `unnamed` columns that it leaves out. Between blanks, a unit stands apart
 * from its name, and is no column. */
static void names_init(names_t *names, slice_t line, char separator, size_t unnamed)
{
    text_t name = {0};
    slice_t cell, unit;
    *names = (names_t){0};
    for (cells_t cells = cells_of(line, separator); cells_next(&cell, &cells);) {
        bool is_unit = separator == ' ' && (slice_starts(cell, "[") || slice_starts(cell, "("));
        unnamed += !slice_length(cell);
        if (is_unit || !slice_length(cell))
            continue;
        for (; unnamed > 0; unnamed--)
            names_add(names, "");
        text_truncate(&name, 0);
        slice_show(&name, cell, LONGEST_NAME);
        cells_t after = cells;
        /* PIVlab does not quote its one name of two words. */
        if (separator == ' ' && slice_is(cell, "vector") && cells_next(&unit, &after) &&
            slice_is(unit, "type")) {
            text_add(&name, " type");
            cells = after;
        }
        after = cells;
        if (separator == ' ' && cells_next(&unit, &after) &&
            (slice_starts(unit, "[") || slice_starts(unit, "("))) {
            text_add_char(&name, ' ');
            slice_show(&name, unit, LONGEST_NAME);
        }
        names_add(names, name.data);
    }
    text_clear(&name);
}

typedef struct {
    slice_t text;
    uint64_t line;
    char separator;
    size_t merit;
} header_t;

/* Known names make a header, in a comment too, and numpy.savetxt lets it have a separator of its
 * own. Failing that, a line of words as wide as the rows is one. */
static void consider_header(header_t *best, slice_t text, uint64_t line, char separator,
                            const sample_t *sample, const load_options_t *options)
{
    census_t census = take_census(text, separator);
    if (!best->merit && !census.numbers && census.width == sample->usual.width)
        *best = (header_t){text, line, separator, 1};
    bool comment = cells_take_comment(&text, separator);
    if (slice_length(text) > PASSAGE_BYTES)
        return;
    text = without_label(text);
    for (const char *tried = SEPARATORS; *tried; tried++) {
        names_t names;
        names_init(&names, text, *tried, 0);
        size_t known = names_known(&names, options), width = sample->usual.width;
        bool fits = names.count == width || (names.count + 1 == width && sample->indexed);
        /* Prose may mention u, v and w. */
        bool plausible = fits || known >= FLINT_MIN(names.count, MOST_COMPONENTS) ||
                         (!comment && *tried == separator && separator != ' ');
        size_t merit = 4 * known + 2 * fits + (*tried == separator);
        bool is_narrow = width < FEWEST_KNOWN_NAMES && names.count >= width;
        size_t fewest = is_narrow ? FLINT_MIN(names.count, FEWEST_KNOWN_NAMES) : FEWEST_KNOWN_NAMES;
        if (known >= fewest && plausible && merit >= best->merit)
            *best = (header_t){text, line, *tried, merit};
        names_clear(&names);
    }
}

/* Finds the header and the first row. What is neither is a title, or a row of units. */
static header_t read_preamble(dialect_t *dialect, const passage_t *start, const sample_t *sample,
                              const load_options_t *options)
{
    header_t header = {0};
    uint64_t number = start->first_line, doubtful = 0;
    for (slice_t line, rest = slice_of(&start->text); slice_take_line(&line, &rest); number++) {
        census_t census = take_census(line, dialect->separator);
        if (!header.line && !dialect->header_line && is_counting_header(census, sample)) {
            dialect->header_line = number;
            continue;
        }
        if (is_surely_row(census, sample))
            break;
        consider_header(&header, line, number, dialect->separator, sample, options);
        if (header.line == number && header.merit > 1)
            doubtful = 0;
        else if (!doubtful && may_be_row(line, dialect->separator, sample, header.merit > 1))
            doubtful = number;
    }
    dialect->first_line = doubtful ? doubtful : number;
    return header;
}

static bool adopt_header(task_t *task, dialect_t *dialect, const header_t *header,
                         const sample_t *sample, const char *path)
{
    names_t *names = &dialect->names;
    names_init(names, header->text, header->separator, 0);
    /* R gives the column of row names no name. */
    if (names->count + 1 == dialect->width && (sample->indexed || sample->labelled)) {
        names_clear(names);
        names_init(names, header->text, header->separator, 1);
    }
    if (dialect->separator == ',' && dialect->width > names->count + names->count / 2)
        return task_fail(task,
                         "%s:%ju: %zu cells under %zu names\n"
                         "if the numbers have decimal commas, save the table with semicolons",
                         path, (uintmax_t)dialect->first_line, dialect->width, names->count);
    dialect->header_line = header->line;
    dialect->width = names->count;
    return true;
}

static bool is_row_of_units(const names_t *cells, const dialect_t *dialect)
{
    size_t units = 0;
    for (size_t k = 0; k < cells->count; k++)
        units += unit_parse(cells->name[k]).quantity != QUANTITY_UNKNOWN;
    return units >= FLINT_MIN(dialect->width, FEWEST_KNOWN_NAMES) &&
           (dialect->separator != ' ' || cells->count == dialect->width);
}

/* Looks for units between the header and the first row, and for a label in that row. */
static void read_up_to_rows(dialect_t *dialect, const passage_t *start)
{
    uint64_t number = start->first_line;
    text_t text = {0};
    for (slice_t line, cell, rest = slice_of(&start->text);
         number <= dialect->first_line && slice_take_line(&line, &rest); number++) {
        if (number <= dialect->header_line ||
            (!dialect->header_line && number < dialect->first_line))
            continue;
        names_t row = {0};
        cells_take_comment(&line, dialect->separator);
        for (cells_t cells = cells_of(line, dialect->separator); cells_next(&cell, &cells);) {
            dialect->summaries |= number == dialect->first_line && cells_is_summary(cell);
            text_truncate(&text, 0);
            slice_show(&text, cell, LONGEST_NAME);
            names_add(&row, text_string(&text));
        }
        if (!dialect->units.count && number < dialect->first_line && is_row_of_units(&row, dialect))
            dialect->units = row;
        else
            names_clear(&row);
    }
    text_clear(&text);
}

bool dialect_detect(task_t *task, dialect_t *dialect, const passage_t *start, const char *path,
                    const load_options_t *options)
{
    slice_t text = slice_of(&start->text);
    sample_t sample = choose_sample(text);
    *dialect = (dialect_t){.separator = sample.separator};
    dialect->width = sample.usual.width;
    dialect->indexed = sample.indexed;
    if (!sample.numbers && memchr(text.at, 0, slice_length(text)))
        return task_fail(task, "%s: it holds no text table\nif it is compressed, unpack it first",
                         path);
    if (!sample.numbers)
        return task_fail(task,
                         "%s: found no rows of numbers\n"
                         "a table has a row for each sample or point, with commas, semicolons, "
                         "tabs or spaces between its cells",
                         path);
    if (dialect->width > MOST_COLUMNS)
        return task_fail(task, "%s: its rows have %zu cells\nsave it with a row for each sample",
                         path, dialect->width);
    header_t header = read_preamble(dialect, start, &sample, options);
    if (!header.line || adopt_header(task, dialect, &header, &sample, path))
        read_up_to_rows(dialect, start);
    return task_ok(task);
}

void dialect_clear(dialect_t *dialect)
{
    names_clear(&dialect->names);
    names_clear(&dialect->units);
}

/* "1,234" may also be a thousand and more. */
static bool may_be_grouped(slice_t cell)
{
    cell.at += *cell.at == '-' || *cell.at == '+';
    size_t length = slice_length(cell);
    return length >= 5 && length <= 7 && cell.end[-4] == ',' && *cell.at != '0';
}

char dialect_mark(task_t *task, const dialect_t *dialect, const passage_t *start, const char *path,
                  const size_t *column, size_t count)
{
    size_t points = 0, commas = 0;
    uint64_t number = start->first_line, doubtful = 0;
    slice_t line, cell, example = {0}, rest = slice_of(&start->text);
    for (; points + commas < SAMPLE_ROWS && slice_take_line(&line, &rest); number++) {
        if (number < dialect->first_line || cells_are_idle(line, dialect->separator))
            continue;
        cells_t cells = cells_of(line, dialect->separator);
        for (size_t at = 0; cells_next(&cell, &cells); at++) {
            bool wanted = false;
            for (size_t k = 0; k < count; k++)
                wanted |= column[k] == at;
            double value;
            bool point = decimal_parse(&value, cell, '.'), comma = decimal_parse(&value, cell, ',');
            if (!wanted || point == comma)
                continue;
            points += point;
            commas += comma && !may_be_grouped(cell);
            if (comma && !doubtful) {
                doubtful = number;
                example = cell;
            }
        }
    }
    if (points || commas || !doubtful)
        return commas > points ? ',' : '.';
    /* Semicolons are used because the comma is the decimal mark. */
    if (dialect->separator == ';')
        return ',';
    task_fail(task,
              "%s:%ju: the comma in %.*s may mark decimals or thousands\n"
              "save the table with decimal points, and no separator of thousands",
              path, (uintmax_t)doubtful, (int)slice_length(example), example.at);
    return 0;
}

const char *dialect_separator_name(const dialect_t *dialect)
{
    static const char *const NAMES[] = {"tabs", "semicolons", "commas", "bars", "spaces"};
    return NAMES[strchr(SEPARATORS, dialect->separator) - SEPARATORS];
}
