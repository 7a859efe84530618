#include "config.h"

#include "text_fixture.h"

#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include "read/formats.h"

enum { MOST_VALUES = 1 << 20 };

int reading_setup(void **state)
{
    reading_t *r = *state = memory_array(1, sizeof *r);
    task_init(&r->task);
    r->value = memory_array(MOST_VALUES, sizeof *r->value);
    snprintf(r->path, sizeof r->path, "table-XXXXXX");
    return close(mkstemp(r->path));
}

int reading_teardown(void **state)
{
    reading_t *r = *state;
    unlink(r->path);
    assembly_close(&r->assembly);
    load_options_clear(&r->options);
    text_clear(&r->text);
    free(r->value);
    free(r);
    return 0;
}

void save_bytes(reading_t *r, const char *bytes, size_t length)
{
    FILE *file = fopen(r->path, "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(bytes, 1, length, file), length);
    assert_int_equal(fclose(file), 0);
}

void save_text(reading_t *r, const char *text)
{
    save_bytes(r, text, strlen(text));
}

void save_gzip(reading_t *r, const char *text, long cut)
{
    struct stat status;
    gzFile file = gzopen(r->path, "wb1");
    assert_int_equal(gzputs(file, text), strlen(text));
    assert_int_equal(gzclose(file), Z_OK);
    assert_int_equal(stat(r->path, &status), 0);
    assert_int_equal(truncate(r->path, status.st_size - cut), 0);
}

void set_option(reading_t *r, const char *name, const char *items)
{
    const char *item[MOST_COMPONENTS];
    char *copy = memory_string(items, strlen(items));
    size_t count = 0;
    for (char *rest = copy; rest;)
        item[count++] = strsep(&rest, " ");
    load_options_clear(&r->options);
    r->options = (load_options_t){0};
    assert_true(load_options_set(&r->task, &r->options, name, item, count));
    free(copy);
}

static void keep_rows(void *data, double *rows, uint64_t first, size_t count, int worker)
{
    reading_t *r = data;
    (void)worker;
    memcpy(r->value + 9 * first, rows, 9 * count * sizeof *rows);
    r->count += 9 * count;
}

static bool read_all(reading_t *r)
{
    task_restart(&r->task);
    assembly_t *assembly = &r->assembly;
    assembly_close(assembly);
    description_t *file = formats_describe(&r->task, r->path, &r->options);
    bool opened = assembly_open(&r->task, assembly, &file, 1) && assembly_next(assembly) &&
                  assembly_join(assembly) && assembly_read(assembly);
    array_t *array = opened ? assembly->array : NULL;
    r->count = 0;
    if (array && array->scan) {
        r->skipped = array->scan(&r->task, array, keep_rows, r);
    } else if (array) {
        r->count = shape_count(assembly->shape, assembly->rank);
        array->read(&r->task, array, r->value, 0, r->count);
    }
    return task_ok(&r->task);
}

void assert_text_counts_up(reading_t *r, size_t count)
{
    if (!read_all(r))
        fail_msg("%s", r->task.message);
    assert_int_equal(r->count, count);
    for (size_t k = 0; k < count; k++)
        if (r->value[k] != (double)k + 1.5)
            fail_msg("number %zu is %g in a %s", k, r->value[k], r->assembly.title.data);
}

void assert_text_refused(reading_t *r, const char *words)
{
    if (read_all(r))
        fail_msg("no error, but expected '%s'", words);
    if (!strstr(r->task.message, words))
        fail_msg("'%s' lacks '%s'", r->task.message, words);
    assert_memory_equal(r->task.message, r->path, strlen(r->path));
    task_restart(&r->task);
}
