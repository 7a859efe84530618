#include "config.h"

#include "array_fixture.h"

#include <unistd.h>

#include "read/formats.h"

int sample_setup(void **state)
{
    sample_t *s = *state = memory_array(1, sizeof *s);
    task_init(&s->task);
    snprintf(s->path, sizeof s->path, "sample-XXXXXX");
    return close(mkstemp(s->path));
}

int sample_teardown(void **state)
{
    sample_t *s = *state;
    sample_close(s);
    load_options_clear(&s->options);
    text_clear(&s->bytes);
    remove(s->path);
    free(s);
    return 0;
}

bool sample_option(sample_t *s, const char *name, const char *items)
{
    char *copy = memory_string(items, strlen(items)), *rest = copy;
    const char *item[16];
    size_t count = 0;
    while (rest)
        item[count++] = strsep(&rest, ",");
    bool valid = load_options_set(&s->task, &s->options, name, item, count);
    free(copy);
    return valid;
}

void sample_add_bits(sample_t *s, uint64_t bits, size_t size, bool big_endian)
{
    for (size_t k = 0; k < size; k++)
        text_add_char(&s->bytes, (char)(bits >> 8 * (big_endian ? size - 1 - k : k)));
}

void sample_add_floats(sample_t *s, size_t first, size_t count, size_t size, bool big_endian)
{
    for (size_t k = first + 1; k <= first + count; k++) {
        union {
            float value;
            uint32_t bits;
        } narrow = {(float)k};
        union {
            double value;
            uint64_t bits;
        } wide = {(double)k};
        sample_add_bits(s, size == 4 ? narrow.bits : wide.bits, size, big_endian);
    }
}

void sample_write(sample_t *s)
{
    FILE *file = fopen(s->path, "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(text_string(&s->bytes), 1, s->bytes.length, file), s->bytes.length);
    assert_int_equal(fclose(file), 0);
    text_clear(&s->bytes);
}

void sample_close(sample_t *s)
{
    assembly_close(&s->assembly);
    s->assembly = (assembly_t){0};
}

bool sample_open(sample_t *s)
{
    sample_close(s);
    description_t *file = formats_describe(&s->task, s->path, &s->options);
    return assembly_open(&s->task, &s->assembly, &file, 1) && assembly_next(&s->assembly) &&
           assembly_join(&s->assembly) && assembly_read(&s->assembly);
}

void assert_array_counts_up(sample_t *s, const char *shape)
{
    if (!sample_open(s)) {
        fail_msg("%s", s->task.message);
        return;
    }
    array_t *array = s->assembly.array;
    text_t found = {0};
    shape_describe(&found, s->assembly.shape, s->assembly.rank);
    assert_string_equal(text_string(&found), shape);
    text_clear(&found);
    size_t total = shape_count(s->assembly.shape, s->assembly.rank), steps[] = {total, 7, 101};
    double *out = memory_array(total, sizeof *out);
    for (size_t k = 0; k < COUNT_OF(steps); k++)
        for (size_t first = 0; first < total; first += steps[k]) {
            size_t count = total - first < steps[k] ? total - first : steps[k];
            assert_true(array->read(&s->task, array, out, first, count));
            for (size_t n = 0; n < count; n++)
                assert_true(out[n] == (double)(first + n + 1));
        }
    free(out);
}

void assert_says(sample_t *s, const char *words)
{
    assert_false(task_ok(&s->task));
    if (!strstr(s->task.message, words))
        fail_msg("'%s' is not in: %s", words, s->task.message);
    task_restart(&s->task);
}

void assert_array_refused(sample_t *s, const char *words)
{
    assert_false(sample_open(s));
    assert_memory_equal(s->task.message, s->path, strlen(s->path));
    assert_says(s, words);
}
