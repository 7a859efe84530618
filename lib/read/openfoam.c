/* OpenFOAM's ASCII fields: a dictionary whose entry internalField lists a vector or a tensor for
 * each cell. The mesh is in other files, so the order of the axes is left open. */
#include "config.h"

#include <math.h>

#include "base/memory.h"
#include "read/decimal.h"
#include "read/held.h"

enum { BLOCK_CELLS = 4096, SHOWN_CHARACTERS = 40, VECTOR = 3, TENSOR = 9 };

typedef struct {
    task_t *task;
    const char *path;
    lines_t *lines;
    passage_t passage;
    slice_t rest;
    slice_t token; /* empty at the end of the file, and after a failure */
    uint64_t line;

    text_t object; /* the field's name */
    size_t width, cells, taken;
} foam_t;

typedef struct {
    array_t array;
    char *path;
    bool skip_invalid;
} tensors_t;

static bool has_more(foam_t *foam)
{
    if (foam->rest.at == foam->rest.end && task_ok(foam->task)) {
        bool more = lines_read(foam->task, foam->lines, &foam->passage);
        foam->rest = slice_of(&foam->passage.text);
        if (!more)
            foam->rest.at = foam->rest.end;
    }
    return foam->rest.at < foam->rest.end;
}

/* Passes blanks and comments. A passage holds whole lines, so no mark is cut in two. */
static void skip_space(foam_t *foam)
{
    slice_t *rest = &foam->rest;
    for (bool in_block = false, in_line = false; has_more(foam); rest->at++) {
        if (*rest->at == '\n') {
            foam->line++;
            in_line = false;
        } else if (in_block) {
            in_block = !slice_starts(*rest, "*/");
            rest->at += !in_block;
        } else if (!in_line && (unsigned char)*rest->at > ' ') {
            if (*rest->at != '/' || !(slice_starts(*rest, "/*") || slice_starts(*rest, "//")))
                return;
            in_block = *++rest->at == '*';
            in_line = !in_block;
        }
    }
}

static bool is_punctuation(char c)
{
    return c == '(' || c == ')' || c == '{' || c == '}' || c == ';';
}

static bool advance(foam_t *foam)
{
    skip_space(foam);
    slice_t *rest = &foam->rest;
    foam->token.at = rest->at;
    if (rest->at < rest->end && !is_punctuation(*rest->at++))
        while (rest->at < rest->end && (unsigned char)*rest->at > ' ' &&
               !is_punctuation(*rest->at) && !(*rest->at == '/' && slice_starts(*rest, "//")))
            rest->at++;
    foam->token.end = rest->at;
    return slice_length(foam->token) > 0 && task_ok(foam->task);
}

static bool refuse(const foam_t *foam, const char *cause)
{
    return task_fail(foam->task, "%s:%ju: %s", foam->path, (uintmax_t)foam->line, cause);
}

static bool refuse_token(const foam_t *foam, const char *expected)
{
    text_t cause = {0};
    if (slice_length(foam->token)) {
        text_printf(&cause, "expected %s, but found '", expected);
        slice_show(&cause, foam->token, SHOWN_CHARACTERS);
        text_add(&cause, "'");
    } else {
        text_printf(&cause, "the file is cut short: expected %s", expected);
    }
    if (foam->cells)
        text_printf(&cause, ", after %zu of the %zu cells that the list announces", foam->taken,
                    foam->cells);
    refuse(foam, text_string(&cause));
    text_clear(&cause);
    return false;
}

static bool expect(foam_t *foam, const char *token, const char *expected)
{
    return (advance(foam) && slice_is(foam->token, token)) || refuse_token(foam, expected);
}

static bool find_internal_field(foam_t *foam)
{
    while (advance(foam) && !slice_is(foam->token, "internalField")) {
        if (slice_is(foam->token, "format")) {
            if (advance(foam) && slice_is(foam->token, "binary"))
                return refuse(foam, "this OpenFOAM field is binary\nset 'writeFormat ascii;' in "
                                    "system/controlDict, and run foamFormatConvert");
        } else if (slice_is(foam->token, "object") && !foam->object.length) {
            while (foam->object.length < SHOWN_CHARACTERS && advance(foam) &&
                   !slice_is(foam->token, ";"))
                slice_show(&foam->object, foam->token, SHOWN_CHARACTERS);
        }
    }
    return (slice_length(foam->token) && task_ok(foam->task)) ||
           task_fail(foam->task,
                     "%s: this OpenFOAM file has no internalField\n"
                     "load U or grad(U) from the folder of a time",
                     foam->path);
}

/* internalField nonuniform List<TYPE> COUNT ( */
static bool start_list(foam_t *foam)
{
    static const char UNIFORM[] = "the field is uniform, so it has no gradients to test\n"
                                  "load it from the folder of a later time";
    if (advance(foam) && slice_is(foam->token, "uniform"))
        return refuse(foam, UNIFORM);
    if (!slice_is(foam->token, "nonuniform"))
        return refuse_token(foam, "'nonuniform'");
    advance(foam);
    foam->width = slice_is(foam->token, "List<vector>") ? VECTOR : TENSOR;
    if (foam->width == TENSOR && !slice_is(foam->token, "List<tensor>"))
        return refuse_token(foam, "List<vector>, as in U, or List<tensor>, as in grad(U)");
    double cells;
    if (!advance(foam) || !decimal_parse(&cells, foam->token, '.') || cells != floor(cells) ||
        cells < 1 || cells > 0x1p52)
        return refuse_token(foam, "the number of cells");
    if (advance(foam) && slice_is(foam->token, "{"))
        return refuse(foam, UNIFORM);
    if (!slice_is(foam->token, "("))
        return refuse_token(foam, "'('");
    foam->cells = (size_t)cells;
    return true;
}

/* Reads up to the first cell. It is to be closed after a failure too. */
static bool foam_open(task_t *task, foam_t *foam, const char *path)
{
    *foam = (foam_t){.task = task, .path = path, .lines = lines_open(task, path), .line = 1};
    return foam->lines && find_internal_field(foam) && start_list(foam);
}

static void foam_close(foam_t *foam)
{
    lines_close(foam->lines);
    text_clear(&foam->passage.text);
    text_clear(&foam->object);
}

/* Returns whether the cell was read, and is finite. */
static bool read_cell(foam_t *foam, double *out, bool skip_invalid)
{
    bool finite = true;
    if (foam->taken % BLOCK_CELLS == 0)
        lines_show_progress(foam->task, foam->lines);
    if (!expect(foam, "(", "another cell"))
        return false;
    for (size_t k = 0; k < foam->width; k++) {
        if (!advance(foam) || !decimal_parse(out + k, foam->token, '.'))
            return refuse_token(foam, "a number");
        finite &= isfinite(out[k]) != 0;
        if (!finite && !skip_invalid)
            return refuse_token(foam, "a finite number (or skip_invalid=true)");
    }
    if (!expect(foam, ")", "')'"))
        return false;
    return (++foam->taken < foam->cells || expect(foam, ")", "the end of the list")) && finite;
}

/* The checksum of a gzip file is at its end. */
static bool read_to_end(foam_t *foam)
{
    while (has_more(foam))
        foam->rest.at = foam->rest.end;
    return task_ok(foam->task);
}

static uint64_t scan_tensors(task_t *task, array_t *array, rows_visitor_t *visit, void *data)
{
    const tensors_t *tensors = (tensors_t *)array;
    double *block = memory_array(BLOCK_CELLS, TENSOR * sizeof *block);
    uint64_t kept = 0;
    foam_t foam;
    foam_open(task, &foam, tensors->path);
    while (foam.taken < foam.cells && task_ok(task)) {
        size_t count = 0;
        while (count < BLOCK_CELLS && foam.taken < foam.cells && task_ok(task))
            count += read_cell(&foam, block + count * TENSOR, tensors->skip_invalid);
        if (count && task_ok(task))
            visit(data, block, kept, count, 0);
        kept += count;
    }
    read_to_end(&foam);
    foam_close(&foam);
    free(block);
    return foam.taken - kept;
}

static void clear_tensors(array_t *array)
{
    free(((tensors_t *)array)->path);
}

static array_t *open_tensors(const input_t *input)
{
    tensors_t *tensors = memory_array(1, sizeof *tensors);
    tensors->path = memory_string(input->path, strlen(input->path));
    tensors->skip_invalid = input->options->skip_invalid;
    tensors->array = (array_t){.rank = 2,
                               .shape = {0, TENSOR},
                               .content = CONTENT_GRADIENTS,
                               .transposed = true,
                               .selected = true,
                               .snapshots = 1,
                               .scan = scan_tensors,
                               .clear = clear_tensors};
    return &tensors->array;
}

static array_t *open_vectors(foam_t *foam, const input_t *input)
{
    task_t *task = foam->task;
    double *velocity = memory_array(BLOCK_CELLS, VECTOR * sizeof *velocity);
    /* Room is made as cells come, for the list may announce more than the file holds. */
    for (size_t room = BLOCK_CELLS; foam->taken < foam->cells && task_ok(task);) {
        if (foam->taken == room) {
            size_t more = FLINT_MIN(room, foam->cells - room);
            if (!task_reserve(task, (double)more * VECTOR * sizeof *velocity, input->path))
                break;
            room += more;
            velocity = memory_resize(velocity, room * VECTOR * sizeof *velocity);
        }
        read_cell(foam, velocity + foam->taken * VECTOR, input->options->skip_invalid);
    }
    size_t root = (size_t)round(cbrt((double)foam->cells)), side[3] = {root, root, root};
    bool cube = !input->options->rank && root * root * root == foam->cells;
    if (read_to_end(foam) && (cube || held_sides(task, side, foam->cells, input)))
        return held_field(velocity, side);
    free(velocity);
    return NULL;
}

static bool has_signature(const char *bytes, size_t length)
{
    return memmem(bytes, FLINT_MIN(length, HEAD_BYTES), "FoamFile", strlen("FoamFile")) != NULL;
}

static bool recognise_openfoam(const input_t *input)
{
    bool found = has_signature(input->head, input->head_length);
    if (found || !lines_recognise(input))
        return found;
    task_t quiet = {0};
    passage_t start = {0};
    lines_t *lines = lines_open(&quiet, input->path);
    if (lines && lines_read(&quiet, lines, &start))
        found = has_signature(start.text.data, start.text.length);
    lines_close(lines);
    text_clear(&start.text);
    return found;
}

static array_t *open_openfoam(task_t *task, const input_t *input)
{
    array_t *array = NULL;
    foam_t foam;
    if (foam_open(task, &foam, input->path) && input->options->components)
        task_fail(task, "%s: an OpenFOAM field has no columns for `components` to choose",
                  input->path);
    if (task_ok(task))
        array = foam.width == TENSOR ? open_tensors(input) : open_vectors(&foam, input);
    if (array)
        text_printf(&array->description, "OpenFOAM field %s of %zu cells",
                    text_string(&foam.object), foam.cells);
    foam_close(&foam);
    return array;
}

const reader_t READER_OPENFOAM = {recognise_openfoam, open_openfoam};
