#include "config.h"

#include "tests/average/average_fixture.h"

#include "tensor/point.h"
#include "tensor/product.h"
#include "poly/real.h"
#include "poly/root.h"
#include "statistics/accumulator.h"
#include "statistics/program.h"

static const char *const POLYNOMIALS[] = {"A12",
                                          "3 + A11*A23 - A32^5/7",
                                          "{1S2}*{2W3}",
                                          "{3o}^2",
                                          "{oSo}",
                                          "{1SW2}*{3AT1}",
                                          "I1*I2 + I3",
                                          "I4*I5 - I6",
                                          "I7",
                                          "tr(SSWWSW)",
                                          "tr(AASWTAT)",
                                          "tr(WW)^3*tr(S)",
                                          "avg(A21^6)",
                                          "(A11 + A22 + A33)^3*A33",
                                          "tr(SS)*A21^13",
                                          "A11^150",
                                          "5",
                                          "0"};

static batch_t *new_batch(size_t count, size_t snapshot, int tile, uint64_t first)
{
    batch_t *batch = memory_array(1, sizeof *batch);
    batch->count = count;
    batch->snapshot = snapshot;
    batch->tile = tile;
    batch->first = first;
    return batch;
}

static batch_t *draw(fixture_t *f, batch_t *batch, double unit)
{
    for (int k = 0; k < 9; k++)
        for (size_t n = 0; n < batch->count; n++)
            batch->component[k][n] = (double)random_small(&f->random, 1000000000) / 1e9 * unit;
    return batch;
}

static double to_double(const fmpq_t x)
{
    wide_t wide = wide_from_fmpq(x);
    return ldexp(wide.value, (int)wide.exponent);
}

static void assert_close(const fmpq *found, const fmpq *expected, double tolerance)
{
    fmpq_t error;
    fmpq_init(error);
    fmpq_sub(error, found, expected);
    if (fmpq_is_zero(expected))
        assert_true(fmpq_is_zero(found));
    else
        fmpq_div(error, error, expected);
    double size = fabs(to_double(error));
    fmpq_clear(error);
    if (size > tolerance)
        fail_msg("the relative error is %g", size);
}

static void set_exactly(expr_t *out, double number)
{
    mpq_t binary;
    fmpq_t exact;
    mpq_init(binary);
    fmpq_init(exact);
    mpq_set_d(binary, number);
    fmpq_set_mpq(exact, binary);
    expr_set_fmpq(out, exact);
    fmpq_clear(exact);
    mpq_clear(binary);
}

static void add_exact_value(fixture_t *f, const expr_t *x, const batch_t *batch, size_t n)
{
    expr_t a[9] = {0}, value = {0};
    for (int k = 0; k < 9; k++)
        set_exactly(a + k, batch->component[k][n]);
    point_t *point = point_new(&f->engine);
    point_set_variable(point, 0, a);
    point_evaluate(point, &value, x);
    real_approximate(&f->task, &value, &value, 30);
    assert_ok(f);
    fmpq_add(f->expected, f->expected, expr_number(&value));
    point_free(point);
    expr_clear(&value);
    for (int k = 0; k < 9; k++)
        expr_clear(a + k);
}

static void assert_exact_mean(fixture_t *f, const expr_t *x, batch_t *const *batch, size_t batches)
{
    program_t *program = program_new(&f->engine, &COMPONENTS_OF_A, x, 1);
    assert_ok(f);
    accumulator_t *accumulator = accumulator_new(program);
    fmpq_t mean;
    fmpq_init(mean);
    fmpq_zero(f->expected);
    for (size_t k = 0; k < batches; k++) {
        for (size_t n = 0; n < batch[k]->count; n++)
            add_exact_value(f, x, batch[k], n);
        accumulator_add(accumulator, batch[k]);
    }
    assert_true(accumulator_check(&f->task, accumulator));
    accumulator_mean(mean, accumulator, 0);
    fmpq_mul_ui(mean, mean, accumulator_samples(accumulator));
    assert_close(mean, f->expected, 1e-12);
    fmpq_clear(mean);
    accumulator_free(accumulator);
    program_free(program);
}

static void means_are_exact_in_any_units(void **state)
{
    fixture_t *f = *state;
    static const double UNITS[][2] = {{1, 3},        {1e200, 0},  {0, 1e-200},
                                      {1e-30, 1e30}, {1e-310, 0}, {1e308, 1}};
    for (size_t u = 0; u < COUNT_OF(UNITS); u++) {
        batch_t *batch[] = {draw(f, new_batch(u ? 3 : 37, 0, 0, 0), UNITS[u][0]),
                            draw(f, new_batch(2, 1, NO_TILE, 0), UNITS[u][1])};
        for (size_t k = 0; k < COUNT_OF(POLYNOMIALS); k++)
            assert_exact_mean(f, fixture_read(f, POLYNOMIALS[k]), batch, 2);
        free(batch[0]);
        free(batch[1]);
    }
}

static void quotients_and_roots_are_taken_at_each_sample(void **state)
{
    fixture_t *f = *state;
    static const char *const TEXTS[] = {"tr(SSS)/sqrt(tr(SS))^3", "A11/(1 + A12^2)",
                                        "sqrt(2)*A11 + sqrt(I3)", "sqrt(1 + sqrt(I3))"};
    for (int power = -200; power <= 200; power += 200) {
        batch_t *batch = draw(f, new_batch(5, 0, 0, 0), pow(10, power));
        for (size_t k = 0; k < COUNT_OF(TEXTS); k++)
            assert_exact_mean(f, fixture_read(f, TEXTS[k]), &batch, 1);
        expr_t *x = fixture_read(f, "A12");
        root_take(&f->task, x, x, 3);
        assert_exact_mean(f, x, &batch, 1);
        expr_set_epsilon(x, END_AXIS_1, END_AXIS_3, END_OMEGA);
        assert_exact_mean(f, x, &batch, 1);
        free(batch);
    }
}

static void small_parts_keep_their_digits(void **state)
{
    fixture_t *f = *state;
    static const char *const TEXTS[] = {"(A11 + A22 + A33)^2",
                                        "({1S1} + {2S2} + {3S3})^4",
                                        "tr(S)^2",
                                        "I1^40",
                                        "{1W2}^2",
                                        "(A12 - A21)^2 + (A13 - A31)^2",
                                        "{oo}",
                                        "I3 - I2",
                                        "sqrt((A11 + A22 + A33)^2)",
                                        "(A23 - A32)^2/I3"};
    batch_t *batch = draw(f, new_batch(9, 0, 0, 0), 1);
    for (size_t n = 0; n < batch->count; n++) {
        double(*a)[BATCH_SAMPLES] = batch->component;
        a[8][n] = 1e-9 * a[8][n] - a[0][n] / 3 - a[4][n];
        a[0][n] /= 3;
        a[3][n] = 1e-9 * a[3][n] + a[1][n];
        a[6][n] = 1e-9 * a[6][n] + a[2][n];
        a[7][n] = 1e-9 * a[7][n] + a[5][n];
    }
    for (size_t k = 0; k < COUNT_OF(TEXTS); k++) {
        const expr_t *x = fixture_read(f, TEXTS[k]);
        f->engine.assumed = ASSUME_INCOMPRESSIBLE;
        assert_exact_mean(f, x, &batch, 1);
        f->engine.assumed = 0;
    }
    free(batch);
}

static program_t *polynomial_program(fixture_t *f)
{
    expr_t x[COUNT_OF(POLYNOMIALS)];
    for (size_t k = 0; k < COUNT_OF(x); k++)
        x[k] = *fixture_read(f, POLYNOMIALS[k]);
    return program_new(&f->engine, &COMPONENTS_OF_A, x, COUNT_OF(x));
}

static void check_paths(const program_t *program, const batch_slice_t *slice)
{
    kernel_t kernel = program->kernel;
    scratch_t scratch;
    scratch_init(&scratch, program);
    double *expected = memory_array(2 * kernel.results, sizeof *expected);
    double *size = expected + kernel.results;
    for (size_t n = slice->first; n < slice->end; n++) {
        graph_evaluate(scratch.value, &program->to_all, slice->batch, n);
        for (size_t k = 0; k < kernel.results; k++) {
            wide_t value = scratch.value[program->summand[k]];
            expected[k] += ldexp(value.value, (int)value.exponent);
            size[k] += fabs(ldexp(value.value, (int)value.exponent));
        }
    }
    for (kernel.path = 0; kernel.path <= program->kernel.path; kernel.path++) {
        int exponent;
        assert_true(kernel_sum(&kernel, scratch.sum, &exponent, slice, scratch.space));
        for (size_t k = 0; k < kernel.results; k++)
            assert_true(fabs(ldexp(scratch.sum[k], exponent * program->degree[k]) - expected[k]) <=
                        1e-13 * size[k]);
    }
    free(expected);
    scratch_clear(&scratch);
}

/* Quantities share their rows, so each subset of them has instructions of its own. */
static void every_path_agrees_with_one_sample_at_a_time(void **state)
{
    fixture_t *f = *state;
    batch_t *batch = draw(f, new_batch(BATCH_SAMPLES, 0, 0, 0), 5);
    expr_t all[COUNT_OF(POLYNOMIALS)], some[COUNT_OF(POLYNOMIALS)];
    for (size_t k = 0; k < COUNT_OF(all); k++)
        all[k] = *fixture_read(f, POLYNOMIALS[k]);
    for (size_t count = 1; count <= COUNT_OF(some); count++) {
        for (size_t k = 0; k < count; k++)
            some[k] = all[labs(random_small(&f->random, COUNT_OF(all) - 1))];
        program_t *program = program_new(&f->engine, &COMPONENTS_OF_A, some, count);
        check_paths(program, &(batch_slice_t){batch, count, 28 * count});
        program_free(program);
    }
    free(batch);
}

static void assert_same_sums(const accumulator_t *a, const accumulator_t *b, size_t quantities)
{
    fmpq_t x, y;
    fmpq_init(x);
    fmpq_init(y);
    assert_int_equal(accumulator_blocks(a), accumulator_blocks(b));
    for (size_t k = 0; k < accumulator_blocks(a); k++) {
        assert_int_equal(accumulator_block(a, k).samples, accumulator_block(b, k).samples);
        assert_int_equal(accumulator_block(a, k).snapshot, accumulator_block(b, k).snapshot);
        assert_int_equal(accumulator_block(a, k).tiled, accumulator_block(b, k).tiled);
        accumulator_block_mean(x, a, k, 0);
        accumulator_block_mean(y, b, k, 0);
        assert_close(x, y, 1e-20);
    }
    for (size_t k = 0; k < quantities; k++) {
        accumulator_mean(x, a, k);
        accumulator_mean(y, b, k);
        assert_close(x, y, 1e-13);
    }
    fmpq_clear(x);
    fmpq_clear(y);
}

typedef struct {
    size_t snapshots, batches, samples; /* each of the one before */
    bool tiled;
    size_t blocks;
} plan_t;

/* One accumulator takes the batches in order; three share them at random, backwards. */
static void check_plan(fixture_t *f, const program_t *program, plan_t plan)
{
    size_t count = plan.snapshots * plan.batches;
    batch_t **batch = memory_array(count, sizeof *batch);
    accumulator_t *whole = accumulator_new(program), *part[3];
    for (size_t k = 0; k < COUNT_OF(part); k++)
        part[k] = accumulator_new(program);
    for (size_t k = 0; k < count; k++) {
        size_t place = k % plan.batches;
        batch[k] = new_batch(plan.samples, k / plan.batches, plan.tiled ? (int)place : NO_TILE,
                             place * plan.samples);
        accumulator_add(whole, draw(f, batch[k], 1));
    }
    for (size_t k = count; k-- > 0;) {
        accumulator_add(part[1 + random_small(&f->random, 1)], batch[k]);
        free(batch[k]);
    }
    text_t packed = {0};
    accumulator_pack(&packed, part[2]);
    assert_false(accumulator_merge_packed(&f->task, part[0], packed.data, packed.length - 1));
    assert_fails(f, "cut short");
    assert_true(accumulator_merge_packed(&f->task, part[0], packed.data, packed.length));
    accumulator_merge(part[0], part[1]);
    assert_int_equal(accumulator_samples(whole), count * plan.samples);
    assert_int_equal(accumulator_blocks(whole), plan.blocks);
    assert_same_sums(whole, part[0], COUNT_OF(POLYNOMIALS));
    text_clear(&packed);
    for (size_t k = 0; k < COUNT_OF(part); k++)
        accumulator_free(part[k]);
    accumulator_free(whole);
    free(batch);
}

static void blocks_do_not_depend_on_the_order(void **state)
{
    fixture_t *f = *state;
    static const plan_t PLANS[] = {{1, 1, 1, false, 1},     {1, 1, 128, false, 128},
                                   {1, 1, 129, false, 65},  {1, 1, 300, false, 75},
                                   {1, 70, 500, false, 69}, {3, 4, 100, false, 75},
                                   {2, 64, 3, true, 128},   {3, 64, 3, true, 96},
                                   {128, 2, 3, true, 128},  {300, 2, 3, false, 75}};
    program_t *program = polynomial_program(f);
    for (size_t k = 0; k < COUNT_OF(PLANS); k++)
        check_plan(f, program, PLANS[k]);
    program_free(program);
}

static void threads_agree_on_means_that_vanish(void **state)
{
    fixture_t *f = *state;
    const expr_t x[] = {*fixture_read(f, "A12"), *fixture_read(f, "I2"), *fixture_read(f, "I4")};
    program_t *program = program_new(&f->engine, &COMPONENTS_OF_A, x, COUNT_OF(x));
    dataset_t *dataset = dataset_random(&f->task, 24, 1);
    accumulator_t *accumulator[2];
    for (int k = 0; k < 2; k++) {
        f->task.threads = 1 + 4 * k;
        accumulator[k] = accumulator_new(program);
        accumulator_add_dataset(&f->task, accumulator[k], dataset);
    }
    assert_ok(f);
    assert_int_equal(accumulator_samples(accumulator[0]), 24 * 24 * 24);
    assert_same_sums(accumulator[0], accumulator[1], COUNT_OF(x));
    accumulator_free(accumulator[0]);
    accumulator_free(accumulator[1]);
    dataset_release(dataset);
    program_free(program);
}

static void long_sums_do_not_drift(void **state)
{
    fixture_t *f = *state;
    enum { TERMS = 3000000 };
    wide_sum_t sum = {0}, one = {0};
    fmpq_t total;
    fmpq_init(total);
    wide_sum_add(&one, wide_make(0.1, 5000));
    for (int k = 0; k < TERMS; k++)
        wide_sum_merge(&sum, &one);
    wide_sum_to_fmpq(total, &sum);
    wide_sum_to_fmpq(f->expected, &one);
    fmpq_mul_ui(f->expected, f->expected, TERMS);
    assert_true(fmpq_equal(total, f->expected));
    fmpq_clear(total);
}

static void what_has_no_value_is_refused(void **state)
{
    fixture_t *f = *state;
    static const char *const REFUSED[][2] = {{"{iAj}", "a scalar"},
                                             {"A11*<I2>", "ensemble mean"},
                                             {"sqrt(x*A11)", "symbol"},
                                             {"{eSe}", "random vectors"}};
    for (size_t k = 0; k < COUNT_OF(REFUSED); k++) {
        assert_null(program_new(&f->engine, &COMPONENTS_OF_A, fixture_read(f, REFUSED[k][0]), 1));
        assert_fails(f, REFUSED[k][1]);
    }
    static const char *const UNDEFINED[] = {"1/A11", "sqrt(A12)", "1/(1 + sqrt(1/A11^2))"};
    batch_t *batch = draw(f, new_batch(9, 1, NO_TILE, 1000), 1);
    for (size_t n = 0; n < batch->count; n++)
        batch->component[1][n] = 5.5 - (double)n;
    batch->component[0][6] = 0;
    for (size_t k = 0; k < COUNT_OF(UNDEFINED); k++) {
        program_t *program =
            program_new(&f->engine, &COMPONENTS_OF_A, fixture_read(f, UNDEFINED[k]), 1);
        accumulator_t *accumulator = accumulator_new(program);
        accumulator_add(accumulator, batch);
        assert_false(accumulator_check(&f->task, accumulator));
        assert_fails(f, "sample 1007 of snapshot 2");
        accumulator_free(accumulator);
        program_free(program);
    }
    free(batch);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FIXTURE_TEST(means_are_exact_in_any_units),
        FIXTURE_TEST(quotients_and_roots_are_taken_at_each_sample),
        FIXTURE_TEST(small_parts_keep_their_digits),
        FIXTURE_TEST(every_path_agrees_with_one_sample_at_a_time),
        FIXTURE_TEST(blocks_do_not_depend_on_the_order),
        FIXTURE_TEST(threads_agree_on_means_that_vanish),
        FIXTURE_TEST(long_sums_do_not_drift),
        FIXTURE_TEST(what_has_no_value_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
