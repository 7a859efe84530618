#include "config.h"

#include "field_fixture.h"

#include <complex.h>

typedef struct {
    array_t array;
    modes_t modes;
    double complex *mode;
} spectrum_t;

static bool read_modes(task_t *task, array_t *array, double *out, uint64_t first, size_t count)
{
    memcpy(out, (double *)((spectrum_t *)array)->mode + first, count * sizeof *out);
    return task_ok(task);
}

static double complex *mode_at(const spectrum_t *modes, const double turns[3])
{
    const size_t *shape = modes->modes.side;
    size_t y = (size_t)(turns[1] + (double)shape[0]) % shape[0];
    size_t z = (size_t)(turns[2] + (double)shape[1]) % shape[1];
    return modes->mode + 3 * ((y * shape[1] + z) * shape[2] + (size_t)turns[0]);
}

/* Adds the mode of one component that has `sign` times its wavevector, or its curl. */
static void add_wave(spectrum_t *modes, const waves_t *waves, int c, double sign)
{
    double turns[3], k[3];
    for (int d = 0; d < 3; d++) {
        turns[d] = sign * waves->turns[c][d];
        k[d] = 2 * M_PI * turns[d] / waves->box[d];
    }
    if (turns[0] < 0)
        return;
    double complex *mode = mode_at(modes, turns);
    double complex u = sign * waves->size[c] * cexp(I * sign * (c + 1)) / (2 * I);
    if (!modes->modes.of_vorticity) {
        mode[c] += u;
    } else {
        mode[(c + 1) % 3] += I * k[(c + 2) % 3] * u;
        mode[(c + 2) % 3] -= I * k[(c + 1) % 3] * u;
    }
}

static spectrum_t modes_of(const waves_t *waves, bool of_vorticity)
{
    const size_t *side = waves->field.side;
    spectrum_t modes = {{.read = read_modes},
                        {NULL, {side[0], side[1], side[2] / 2 + 1}, .of_vorticity = of_vorticity},
                        memory_array(side[0] * side[1] * side[2] * 3, sizeof *modes.mode)};
    for (int c = 0; c < 3; c++) {
        add_wave(&modes, waves, c, 1);
        add_wave(&modes, waves, c, -1);
    }
    return modes;
}

static const modes_t *modes_in(spectrum_t *spectrum)
{
    spectrum->modes.array = &spectrum->array;
    return &spectrum->modes;
}

static void stream_and_free(record_t *record, task_t *task, field_t *field)
{
    record_init(record);
    assert_non_null(field);
    derivative_stream(task, field, DERIVATIVE_SPECTRAL, true, 0, &record->sink);
    field->free(field);
    assert_true(task_ok(task));
}

static void test_modes_of_known_waves(void **state)
{
    static const size_t SIDE[][3] = {{12, 10, 14}, {8, 11, 9}, {9, 9, 9}};
    (void)state;
    for (size_t i = 0; i < 2 * COUNT_OF(SIDE); i++) {
        const size_t *side = SIDE[i / 2];
        waves_t waves = waves_on(side[0], side[1], side[2], "yzx");
        /* No component varies along its own direction, so the flow is solenoidal. */
        memcpy(waves.turns, (double[3][3]){{0, 4, -1}, {-3, 0, 2}, {1, -2, 0}}, sizeof waves.turns);
        spectrum_t modes = modes_of(&waves, i % 2 ? true : false);
        modes.mode[0] = 1e12;
        task_t task;
        record_t found, expected;
        task_with(&task, 1);
        stream_and_free(&found, &task, field_from_modes(&task, modes_in(&modes), waves.box));
        record_init(&expected);
        waves_record_exact(&expected, &waves, 0);
        assert_true(record_distance(&found, &expected) < 1e-13);
        record_clear(&found);
        record_clear(&expected);
        free(modes.mode);
    }
}

static void test_bad_modes(void **state)
{
    task_t task;
    waves_t waves = waves_on(8, 8, 8, "yzx");
    spectrum_t modes = modes_of(&waves, false);
    (void)state;
    mode_at(&modes, (double[]){3, 1, 2})[1] = NAN;
    assert_null(field_from_modes(task_with(&task, 2), modes_in(&modes), waves.box));
    assert_field_refused(&task, "(1, 2, 3)");
    modes.modes.side[2] = 1;
    assert_null(field_from_modes(task_with(&task, 2), modes_in(&modes), waves.box));
    assert_field_refused(&task, "shape");
    free(modes.mode);
}

static void record_random(record_t *record, size_t side, unsigned long seed, int threads,
                          double memory)
{
    task_t task;
    task_with(&task, threads)->memory = memory;
    stream_and_free(record, &task, field_random(&task, side, seed));
    assert_int_equal(record->count, side * side * side);
}

static void test_a_random_field_depends_on_its_seed_alone(void **state)
{
    record_t record[3];
    (void)state;
    record_random(record, 45, 1, 1, 1e9);
    record_random(record + 1, 45, 1, 3, 1e6);
    record_random(record + 2, 45, 2, 1, 1e9);
    assert_memory_equal(record[0].digest, record[1].digest, sizeof record->digest);
    assert_true(record_distance(record, record + 2) > 1);
    for (int i = 0; i < 3; i++)
        record_clear(record + i);
}

/* The mean of Aij Akl in solenoidal, isotropic flow where that of A11² is 1. */
static double isotropic(int a, int b)
{
    int i = a / 3, j = a % 3, k = b / 3, l = b % 3;
    return 2.0 * (i == k && j == l) - 0.5 * (i == j && k == l) - 0.5 * (i == l && j == k);
}

static void assert_isotropic(size_t side, unsigned long seeds)
{
    double product[9][9] = {0}, fourth = 0, count = (double)(seeds * side * side * side);
    for (unsigned long seed = 0; seed < seeds; seed++) {
        record_t record;
        record_random(&record, side, seed, 1, 1e9);
        for (size_t i = 0; i < record.count; i++) {
            const double *sample = record.sample[i];
            assert_true(fabs(sample[0] + sample[4] + sample[8]) < 1e-13);
            fourth += pow(sample[0], 4);
            for (int a = 0; a < 9; a++)
                for (int b = a; b < 9; b++)
                    product[a][b] += sample[a] * sample[b];
        }
        record_clear(&record);
    }
    /* The standard error of the mean square of A12 is about 6 / sqrt(count). */
    for (int a = 0; a < 9; a++)
        for (int b = a; b < 9; b++)
            assert_true(fabs(product[a][b] / count - isotropic(a, b)) < 24 / sqrt(count));
    assert_true(fabs(fourth / count - 3) < 80 / sqrt(count));
}

static void test_a_random_field_is_gaussian_isotropic_and_solenoidal(void **state)
{
    (void)state;
    assert_isotropic(16, 200);
    assert_isotropic(17, 100);
    assert_isotropic(64, 2);
}

static void test_sides_of_a_random_field(void **state)
{
    task_t task;
    (void)state;
    assert_true(field_random_allow(task_with(&task, 1), RANDOM_LEAST_SIDE));
    assert_true(field_random_allow(&task, RANDOM_MOST_SIDE));
    assert_null(field_random(&task, RANDOM_LEAST_SIDE - 1, 1));
    assert_field_refused(&task, "from 8 to 1024 points a side, not 7");
    assert_null(field_random(task_with(&task, 1), RANDOM_MOST_SIDE + 1, 1));
    assert_field_refused(&task, "not 1025");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_modes_of_known_waves), cmocka_unit_test(test_bad_modes),
        cmocka_unit_test(test_a_random_field_depends_on_its_seed_alone),
        cmocka_unit_test(test_a_random_field_is_gaussian_isotropic_and_solenoidal),
        cmocka_unit_test(test_sides_of_a_random_field)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
