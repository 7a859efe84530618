/* How often each kind of flow is called anisotropic. With arguments FACTOR [NAME], it tries FACTOR
 * times as many seeds, of the flows whose names have NAME, and prints the rates. */
#include "config.h"

#include "tests/average/average_fixture.h"

#include <math.h>

#include "flows.h"

typedef struct {
    const char *name;
    flow_t flow;
    double runs; /* the slow ones have less than 1, and wait for a factor */
    int order;
    bool is_vague; /* it may have too few eddies for a verdict */
} trial_t;

#define POWER_LAW(points, exponent) .side = (points), .is_power_law = true, .slope = (exponent)

static const trial_t TRIALS[] = {
    {"Gaussian, 300", {.samples = 300}, 50, 0, false},
    {"Gaussian, 10^3", {.samples = 1000}, 100, 0, false},
    {"Gaussian, 10^4", {.samples = 10000}, 25, 0, false},
    {"Gaussian, 10^6", {.samples = 1000000}, 0.9, 0, false},
    {"solenoidal, 10^3", {.samples = 1000, .solenoidal = true}, 50, 0, false},
    {"solenoidal, 10^5", {.samples = 100000, .solenoidal = true}, 8, 0, false},
    {"order 12, 10^4", {.samples = 10000}, 20, 12, false},
    {"heavy tails, 10^3", {.samples = 1000, .intermittency = 0.5}, 50, 0, false},
    {"heavy tails, 10^4, order 12", {.samples = 10000, .intermittency = 0.5}, 20, 12, false},
    {"series, memory 20 of 10^4", {.samples = 10000, .memory = 20}, 20, 0, false},
    {"series, memory 200 of 10^4", {.samples = 10000, .memory = 200}, 20, 0, true},
    {"random_field(16)", {.side = 16}, 50, 0, false},
    {"random_field(32)", {.side = 32}, 20, 0, false},
    {"random_field(64)", {.side = 64}, 3, 0, false},
    {"random_field(32) as rows", {.side = 32, .flat = true}, 10, 0, false},
    {"smooth 32^3", {.side = 32, .peak = 4}, 10, 0, false},
    {"smooth 32^3 as rows", {.side = 32, .peak = 4, .flat = true}, 10, 0, false},
    {"k^0, 32^3", {POWER_LAW(32, 0)}, 5, 0, false},
    {"k^-1, 32^3", {POWER_LAW(32, 1)}, 5, 0, false},
    {"k^-2, 32^3", {POWER_LAW(32, 2)}, 5, 0, false},
    {"k^-3, 32^3", {POWER_LAW(32, 3)}, 10, 0, true},
    {"k^-4, 32^3", {POWER_LAW(32, 4)}, 10, 0, true},
    {"k^-5, 32^3", {POWER_LAW(32, 5)}, 10, 0, true},
    {"k^-3, 16^3", {POWER_LAW(16, 3)}, 20, 0, true},
    {"k^-5, 16^3", {POWER_LAW(16, 5)}, 20, 0, true},
    {"k^-3, 64^3", {POWER_LAW(64, 3)}, 0.9, 0, true},
    {"k^-3, 32^3 as rows", {POWER_LAW(32, 3), .flat = true}, 5, 0, true},
    {"k^-5, 32^3 as rows", {POWER_LAW(32, 5), .flat = true}, 5, 0, true},
    {"12% in k^0, 32^3", {POWER_LAW(32, 0), .stretch = 0.0583}, 10, 0, false},
    {"4 equal snapshots of 16^3", {.side = 16, .snapshots = 3, .frozen = true}, 10, 0, false},
    {"20 snapshots of 16^3", {.side = 16, .snapshots = 19}, 5, 0, false},
    {"stretched random_field(32)", {.side = 32, .stretch = 0.2}, 2, 0, false},
    {"stretched random_field(32) as rows", {.side = 32, .stretch = 0.2, .flat = true}, 2, 0, false},
    {"stretched smooth 32^3", {.side = 32, .peak = 4, .stretch = 0.2}, 2, 0, false},
    {"axisymmetric 32^3", {.side = 32, .peak = 6, .axial = 2}, 2, 0, false},
};

static double factor = 1;
static const char *chosen = "";

static bool is_isotropic(const flow_t *flow)
{
    return flow->stretch == 0 && flow->axial == 0;
}

static unsigned count_verdicts(fixture_t *f, const trial_t *trial, unsigned count[3])
{
    unsigned runs = (unsigned)(trial->runs * factor);
    unsigned first = (unsigned)gmp_urandomb_ui(f->random.state, 24);
    formulas_t *formulas = formulas_new(&f->engine, &COMPONENTS_OF_A, trial->order);
    for (unsigned run = 0; run < runs; run++) {
        report_t *report = flow_report(&f->task, formulas, &trial->flow, first + run);
        assert_ok(f);
        count[report->verdict]++;
        report_free(report);
    }
    formulas_free(formulas);
    return runs;
}

/* A count of rare events exceeds this less than once in a thousand. */
static double at_most(double expected)
{
    return expected + 3.1 * sqrt(expected) + 2;
}

static void test_rates(void **state)
{
    unsigned all_runs = 0, false_alarms = 0, faults = 0;
    for (const trial_t *trial = TRIALS; trial < TRIALS + COUNT_OF(TRIALS); trial++) {
        if (!strstr(trial->name, chosen))
            continue;
        unsigned count[3] = {0}, runs = count_verdicts(*state, trial, count);
        unsigned called = count[VERDICT_REJECTED];
        print_message("%-36s %6u runs, %5u anisotropic, %5u undecided\n", trial->name, runs, called,
                      count[VERDICT_UNDECIDED]);
        if (is_isotropic(&trial->flow)) {
            faults += called > at_most(0.02 * runs) ||
                      (!trial->is_vague && count[VERDICT_UNDECIDED] > at_most(0.1 * runs));
            all_runs += runs;
            false_alarms += called;
        } else {
            faults += called < 0.9 * runs;
        }
    }
    assert_int_equal(faults, 0);
    assert_in_range(false_alarms, all_runs / 400, at_most(0.01 * all_runs));
}

int main(int argc, char **argv)
{
    if (argc > 1)
        factor = strtod(argv[1], NULL);
    if (argc > 2)
        chosen = argv[2];
    const struct CMUnitTest tests[] = {FIXTURE_TEST(test_rates)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
