/* Listeners, values and the host's arrays, through vgm.h. tests/python tries many more cases; these
 * are here for the sanitizers, which cannot see into Python. */
#include "config.h"

#include "vgm.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

enum { SAMPLES = 700 };

typedef struct {
    vgm_session *session;
    vgm_value *last;
    char said[4096];
    int releases;
} host_t;

static void take_text(void *data, const char *text)
{
    host_t *host = data;
    snprintf(host->said, sizeof host->said, "%s", text);
    if (strcmp(text, "stop\n") == 0)
        vgm_session_interrupt(host->session);
}

static void take_value(void *data, vgm_value *value)
{
    host_t *host = data;
    vgm_value_free(host->last);
    host->last = value;
}

static void count_release(void *host)
{
    ((host_t *)host)->releases++;
}

static int begin(void **state)
{
    host_t *host = *state = calloc(1, sizeof *host);
    if (!host)
        return 1;
    host->session = vgm_session_new();
    vgm_session_listen(host->session,
                       &(vgm_listener){take_text, take_text, take_text, take_value, host});
    return 0;
}

static int end(void **state)
{
    host_t *host = *state;
    vgm_value_free(host->last);
    vgm_session_free(host->session);
    free(host);
    return 0;
}

static const char *evaluate(host_t *host, const char *script)
{
    if (vgm_session_run(host->session, script) != 0)
        fail_msg("%s", host->said);
    return vgm_value_export(host->last, "plain", 0);
}

static void assert_fails(host_t *host, const char *script, const char *words)
{
    assert_int_equal(vgm_session_run(host->session, script), 1);
    if (!strstr(host->said, words))
        fail_msg("'%s' is not in '%s'", words, host->said);
}

static void items_have_their_types_and_outlive_the_list(void **state)
{
    static const char *const TYPES[] = {"boolean", "rational", "real",   "formula",      "string",
                                        "list",    "data",     "report", "distribution", "series"};
    host_t *host = *state;
    evaluate(host, "d = random_field(8)\n[true, 1/2, num(1), <A11^2>, \"a\", [], d, "
                   "report(d, order=2), pdf(A11, d), mean(A11, d, by=\"snapshot\")]");
    vgm_value *item[10];
    for (size_t k = 0; k < 10; k++)
        item[k] = vgm_value_item(host->last, k);
    assert_null(vgm_value_item(host->last, 10));
    evaluate(host, "clear d; 0");
    for (size_t k = 0; k < 10; k++) {
        assert_string_equal(vgm_value_type(item[k]), TYPES[k]);
        assert_non_null(vgm_value_export(item[k], "json", 0));
        assert_null(vgm_value_export(item[k], "verse", 0));
        assert_non_null(strstr(host->said, "'verse' is no format"));
        vgm_value_free(item[k]);
    }
}

static void an_interrupt_ends_one_run(void **state)
{
    host_t *host = *state;
    assert_fails(host, "x = 1; print(\"stop\"); x = 2", "interrupted");
    vgm_session_interrupt(host->session);
    assert_string_equal(evaluate(host, "x"), "1");
}

static double entry(size_t sample, size_t column)
{
    return (double)(sample * (column + 1));
}

static int read_box(void *data, const size_t *corner, const size_t *sides, double *out)
{
    for (size_t k = 0; k < sides[0]; k++)
        for (size_t c = 0; c < sides[1]; c++)
            *out++ = entry(corner[0] + k, corner[1] + c);
    return *(const int *)data;
}

static void arrays_are_read_in_place_and_released_once(void **state)
{
    static float stored[9][SAMPLES]; /* transposed, and with the samples reversed */
    host_t *host = *state;
    int fails = 0;
    for (size_t c = 0; c < 9; c++)
        for (size_t k = 0; k < SAMPLES; k++)
            stored[c][SAMPLES - 1 - k] = (float)entry(k, c);
    const char *type = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? ">f4" : "<f4";
    vgm_array strided = {0,
                         "",
                         type,
                         2,
                         (size_t[]){SAMPLES, 9},
                         .attributes = (const char *[]){"scale_factor", "2.0", NULL},
                         .start = &stored[0][SAMPLES - 1],
                         .strides = (ptrdiff_t[]){-(ptrdiff_t)sizeof(float), sizeof *stored}};
    vgm_array computed = {0, "", "<f8", 2, strided.shape, .read = read_box, .data = &fails};

    vgm_session_offer(host->session, "a", &strided, 1, count_release, host);
    assert_string_equal(evaluate(host, "d = load(\"a\"); mean([A12, A33], d)"), "[1398.0, 6291.0]");
    assert_fails(host, "load(\"a\")", "No such file");
    evaluate(host, "report(d, order=2)");
    vgm_session_offer(host->session, "a", &computed, 1, count_release, host);
    assert_int_equal(host->releases, 0);
    assert_string_equal(evaluate(host, "d = load(\"a\"); mean([A12, A33], d)"), "[699.0, 3145.5]");
    assert_int_equal(host->releases, 1);
    assert_fails(host, "%2", "was let go");
    fails = 1;
    assert_fails(host, "mean(A12, d)", "cannot be read");
    evaluate(host, "clear d; 0");
    assert_int_equal(host->releases, 2);
}

static void bad_arrays_are_refused_and_released(void **state)
{
    static const double ZEROS[9];
    const size_t shape[] = {1, 9};
    const ptrdiff_t strides[] = {0, sizeof(double)};
    const struct {
        vgm_array array;
        const char *words;
    } CASES[] = {{{0, "", "<c16", 2, shape, .start = ZEROS, strides}, "no type of real number"},
                 {{0, "", "<f8", 9, shape, .start = ZEROS, strides}, "from 1 to 8 axes"},
                 {{SIZE_MAX, "", "<f8", 2, shape, .start = ZEROS, strides}, "lacks arrays"}};
    host_t *host = *state;
    for (int k = 0; k < 3; k++) {
        vgm_session_offer(host->session, "a", &CASES[k].array, 1, count_release, host);
        assert_fails(host, "load(\"a\")", CASES[k].words);
        assert_int_equal(host->releases, k + 1);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(items_have_their_types_and_outlive_the_list, begin, end),
        cmocka_unit_test_setup_teardown(an_interrupt_ends_one_run, begin, end),
        cmocka_unit_test_setup_teardown(arrays_are_read_in_place_and_released_once, begin, end),
        cmocka_unit_test_setup_teardown(bad_arrays_are_refused_and_released, begin, end),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
