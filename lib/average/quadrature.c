/* A rotation is a turn about the pole, a tilt, and another turn; about an axis, only the last. An
 * entry is a trigonometric polynomial in each turn, whose degree is its weight about the pole, so
 * as many equal steps as the moment's degree, and one more, average it exactly. What is left is a
 * polynomial in the cosine of the tilt, which any distinct nodes integrate with suitable weights.
 * Modulo a prime that has the right roots of unity, all the sines and cosines are integers.
 *
 * A canonical moment is unchanged by half turns about the axes. So half of the last turn is enough,
 * and it is even in the cosine of the tilt. */
#include "config.h"

#include "average/quadrature.h"

#include <math.h>

#include <flint/nmod_mat.h>
#include <flint/ulong_extras.h>

#include "base/memory.h"
#include "base/parallel.h"
#include "tensor/expand.h"
#include "tensor/product.h"

static entry_power_t power_of(const quadrature_t *quadrature, const factor_t *entry, split_t split)
{
    const legs_t *legs = entry->legs;
    entry_power_t power = {.row = (int)(legs->end[0] - END_AXIS_1),
                           .column = *legs->word[0] ? (int)(legs->end[1] - END_AXIS_1) : -1,
                           .exponent = entry->exponent};
    while (quadrature->variable[power.tensor] != expand_variable_of(entry))
        power.tensor++;
    if (*legs->word[0] == 'A' && split != SPLIT_NONE)
        power.series = power.row != power.column ? SERIES_ROTATION
                       : split == SPLIT_BOTH     ? SERIES_TRACE
                                                 : SERIES_NONE;
    return power;
}

static bool is_off_diagonal_of_a(const factor_t *entry, const void *data)
{
    (void)data;
    return *entry->legs->word[0] != 'A' || entry->legs->end[0] != entry->legs->end[1];
}

/* Adds the factors of a monomial to the last term, and returns their degree in x or y. */
static size_t add_factors(quadrature_t *quadrature, size_t *count, const monomial_t *monomial,
                          split_t split)
{
    integrand_t *integrand = &quadrature->integrand;
    size_t degree = 0;
    for (size_t k = 0; k < monomial_length(monomial); k++) {
        entry_power_t power = power_of(quadrature, monomial->factor + k, split);
        size_t number = 0;
        integrand->power[integrand->powers] = power;
        while (memcmp(integrand->power + number, &power, sizeof power) != 0)
            number++;
        integrand->powers = FLINT_MAX(integrand->powers, number + 1);
        integrand->longest = FLINT_MAX(integrand->longest, power.exponent + 1);
        integrand->factor[(*count)++] = number;
        degree += power.series == SERIES_NONE ? 0 : power.exponent;
    }
    return degree;
}

static void compile(quadrature_t *quadrature, const poly_t *moment, split_t split)
{
    integrand_t *integrand = &quadrature->integrand;
    groups_t groups = {0};
    size_t factors = 0, count = 0;
    for (size_t i = 0; i < moment->length; i++)
        factors += moment->term[i].monomial->length;
    integrand->power = memory_array(factors + 1, sizeof *integrand->power);
    integrand->factor = memory_array(factors, sizeof *integrand->factor);
    integrand->term = memory_array(moment->length, sizeof *integrand->term);
    poly_collect(&groups, moment, is_off_diagonal_of_a, NULL);
    for (const group_t *group = groups.group; group < groups.group + groups.length; group++) {
        for (size_t i = 0; i < group->inner.length; i++) {
            const term_t *inner = group->inner.term + i;
            integrand_term_t *term = integrand->term + integrand->terms++;
            *term = (integrand_term_t){.first = count, .closes = i + 1 == group->inner.length};
            size_t in_x = add_factors(quadrature, &count, group->key, split);
            term->with_trace = count;
            size_t in_y = add_factors(quadrature, &count, inner->monomial, split);
            term->end = count;
            integrand->rows = FLINT_MAX(integrand->rows, in_x + 1);
            integrand->width = FLINT_MAX(integrand->width, in_y + 1);
            poly_push(&quadrature->moment, inner->coefficient, NULL);
        }
    }
    groups_clear(&groups);
}

/* The degree of the moment in a turn about an axis, after the rotation. */
static ulong weight_about(const integrand_t *integrand, int axis)
{
    ulong most = 0;
    for (const integrand_term_t *term = integrand->term; term < integrand->term + integrand->terms;
         term++) {
        ulong weight = 0;
        for (size_t k = term->first; k < term->end; k++) {
            const entry_power_t *power = integrand->power + integrand->factor[k];
            weight += (ulong)power->exponent *
                      (ulong)((power->row != axis) + (power->column >= 0 && power->column != axis));
        }
        most = FLINT_MAX(most, weight);
    }
    return most;
}

static ulong least_multiple(ulong a, ulong b)
{
    return a / n_gcd(a, b) * b;
}

static void choose_grid(quadrature_t *quadrature, const degrees_t *degrees, bool may_align)
{
    /* Few primes are 1 modulo a longer period. */
    const ulong longest_period = 4096;
    const engine_t *engine = quadrature->engine;
    symmetry_t symmetry = engine->symmetry;
    ulong spin = 0, saved = 0;
    quadrature->pole = symmetry.axis ? symmetry.axis - 1 : 2;
    for (int axis = 0; axis < 2 && symmetry_is_isotropic(symmetry); axis++)
        if (weight_about(&quadrature->integrand, axis) <
            weight_about(&quadrature->integrand, quadrature->pole))
            quadrature->pole = axis;
    for (int k = 0; k < degrees->length && symmetry_is_isotropic(symmetry); k++) {
        char letter = part_letter(degrees->of[k].part);
        bool has_weight_two = letter && letter_part(letter) != PART_ANTISYMMETRIC;
        ulong degree = (ulong)degrees->of[k].degree;
        spin += has_weight_two ? 2 * degree : degree;
        if (may_align && has_weight_two && degree > saved) {
            quadrature->aligned = k;
            saved = degree;
        }
    }
    quadrature->last_turns = weight_about(&quadrature->integrand, quadrature->pole) / 2 + 1;
    quadrature->tilts = spin / 2 + 1;
    quadrature->first_turns = spin - saved + 1;
    ulong last = least_multiple(4, 2 * quadrature->last_turns);
    if (least_multiple(last, quadrature->first_turns) > longest_period)
        quadrature->first_turns +=
            quadrature->last_turns - 1 - (quadrature->first_turns - 1) % quadrature->last_turns;
    quadrature->period = least_multiple(last, quadrature->first_turns);
}

void quadrature_init(engine_t *engine, quadrature_t *quadrature, const poly_t *moment,
                     split_t split, bool may_align)
{
    degrees_t degrees = degrees_of_monomial(engine, moment->term->monomial, true);
    *quadrature = (quadrature_t){.engine = engine, .aligned = -1};
    quadrature->integrand.tensors = degrees.length;
    for (int k = 0; k < degrees.length; k++) {
        quadrature->variable[k] = part_variable(degrees.of[k].part);
        quadrature->integrand.rank[k] = engine->variables.of[quadrature->variable[k]].rank;
    }
    compile(quadrature, moment, split);
    choose_grid(quadrature, &degrees, may_align);
}

void quadrature_clear(quadrature_t *quadrature)
{
    poly_clear(&quadrature->moment);
    free(quadrature->integrand.power);
    free(quadrature->integrand.factor);
    free(quadrature->integrand.term);
}

static double count_rotations(const quadrature_t *quadrature)
{
    return (double)quadrature->first_turns * (double)quadrature->tilts *
           (double)quadrature->last_turns;
}

double quadrature_cost(const quadrature_t *quadrature)
{
    /* Vector instructions do about so many in the time of one. */
    const double at_once = 10;
    const integrand_t *integrand = &quadrature->integrand;
    double width = (double)integrand->width;
    double of_a_term = 20 + width * ((double)integrand->rows + width / 4);
    return count_rotations(quadrature) * (100 + (double)integrand->terms * of_a_term) / at_once;
}

/* Takes away the weights 2 and -2 of one matrix about the pole, as a rotation can. */
void quadrature_align(const quadrature_t *quadrature, residues_t *at)
{
    if (quadrature->aligned < 0)
        return;
    int variable = quadrature->variable[quadrature->aligned];
    int p = quadrature->pole == 0, q = 3 - p - quadrature->pole;
    bool is_traceless = engine_is_traceless(at->engine, variable);
    expr_t entry = {0}, value = {0};
    /* The last entry on the diagonal of a traceless matrix follows from the others. */
    expr_set_entry(at->engine, &entry, variable, 4 * p);
    expr_set_entry(at->engine, &value, variable,
                   4 * (is_traceless && q == 2 ? quadrature->pole : q));
    if (is_traceless && q == 2)
        poly_scale_si(&value.num, -1, 2);
    residues_define(at, expr_as_atom(&entry), &value.num);
    expr_set_entry(at->engine, &entry, variable, 3 * p + q);
    expr_set_entry(at->engine, &value, variable, 3 * q + p);
    poly_scale_si(&value.num, expr_compare(&entry, &value) == 0 ? 0 : -1, 1);
    residues_define(at, expr_as_atom(&entry), &value.num);
    expr_clear(&entry);
    expr_clear(&value);
}

typedef struct {
    ulong cosine, sine;
} angle_t;

static ulong root_of_unity(ulong order, nmod_t modulus)
{
    n_factor_t factors;
    n_factor_init(&factors);
    n_factor(&factors, order, 1);
    for (ulong base = 2;; base++) {
        ulong root = nmod_pow_ui(base, (modulus.n - 1) / order, modulus);
        int k = 0;
        while (k < factors.num && nmod_pow_ui(root, order / factors.p[k], modulus) != 1)
            k++;
        if (k == factors.num)
            return root;
    }
}

/* The angles whose exponentials are the first powers of z. */
static angle_t *list_angles(ulong count, ulong z, ulong i, nmod_t modulus)
{
    angle_t *angle = memory_array(count, sizeof *angle);
    ulong half = (modulus.n + 1) / 2, inverse = nmod_inv(z, modulus);
    for (ulong k = 0, up = half, down = half; k < count; k++) {
        angle[k] = (angle_t){nmod_add(up, down, modulus),
                             nmod_mul(nmod_sub(down, up, modulus), i, modulus)};
        up = nmod_mul(up, z, modulus);
        down = nmod_mul(down, inverse, modulus);
    }
    return angle;
}

/* The weights integrate cos^(2j) over the sphere to 1/(2j + 1), and share out the two turns. */
static bool find_weights(ulong *weight, const quadrature_t *quadrature, const angle_t *tilt,
                         nmod_t modulus)
{
    slong nodes = (slong)quadrature->tilts;
    ulong turns = quadrature->first_turns * quadrature->last_turns % modulus.n;
    ulong *integrals = memory_array((size_t)nodes, sizeof *integrals);
    nmod_mat_t powers;
    nmod_mat_init(powers, nodes, nodes, modulus.n);
    for (slong j = 0; j < nodes; j++) {
        integrals[j] = nmod_inv(nmod_mul(2 * (ulong)j + 1, turns, modulus), modulus);
        for (slong node = 0; node < nodes; node++)
            nmod_mat_entry(powers, j, node) = nmod_pow_ui(tilt[node].cosine, 2 * (ulong)j, modulus);
    }
    bool distinct = nmod_mat_solve_vec(weight, powers, integrals);
    nmod_mat_clear(powers);
    free(integrals);
    return distinct;
}

static double balanced(ulong residue, nmod_t modulus)
{
    return residue > modulus.n / 2 ? -(double)(modulus.n - residue) : (double)residue;
}

/* Turns the rows p and q of a matrix. The residues are so small that their products fit a word. */
static void turn_rows(ulong *m, int p, int q, angle_t angle, nmod_t modulus)
{
    for (int k = 0; k < 3; k++) {
        ulong x = m[3 * p + k], y = m[3 * q + k];
        NMOD_RED2(m[3 * p + k], UWORD(0), angle.cosine * x + angle.sine * (modulus.n - y), modulus);
        NMOD_RED2(m[3 * q + k], UWORD(0), angle.sine * x + angle.cosine * y, modulus);
    }
}

static void fill_rotations(grid_t *grid, const quadrature_t *quadrature, nmod_t modulus)
{
    ulong period = quadrature->period, root = root_of_unity(period, modulus);
    ulong i = nmod_pow_ui(root, period / 4, modulus);
    ulong first_step = nmod_pow_ui(root, period / quadrature->first_turns, modulus);
    ulong last_step = nmod_pow_ui(root, period / quadrature->last_turns / 2, modulus);
    angle_t *first = list_angles(quadrature->first_turns, first_step, i, modulus), *tilt = NULL;
    angle_t *last = list_angles(quadrature->last_turns, last_step, i, modulus);
    ulong *weight = memory_array(quadrature->tilts, sizeof *weight);
    for (ulong z = 2; !tilt || !find_weights(weight, quadrature, tilt, modulus); z++) {
        free(tilt);
        tilt = list_angles(quadrature->tilts, z, i, modulus);
    }
    int pole = quadrature->pole, p = (pole + 1) % 3, q = (pole + 2) % 3;
    for (size_t k = 0, count = 0; k < quadrature->tilts * quadrature->first_turns; k++) {
        ulong tilted[9] = {1, 0, 0, 0, 1, 0, 0, 0, 1}, m[9];
        turn_rows(tilted, p, q, first[k % quadrature->first_turns], modulus);
        turn_rows(tilted, pole, p, tilt[k / quadrature->first_turns], modulus);
        for (size_t turn = 0; turn < quadrature->last_turns; turn++, count++) {
            rotations_t *rotations = grid->rotations + count / INTEGRAND_LANES;
            turn_rows(memcpy(m, tilted, sizeof m), p, q, last[turn], modulus);
            for (int entry = 0; entry < 9; entry++)
                rotations->entry[entry][count % INTEGRAND_LANES] = balanced(m[entry], modulus);
            rotations->weight[count % INTEGRAND_LANES] =
                balanced(weight[k / quadrature->first_turns], modulus);
        }
    }
    free(first);
    free(tilt);
    free(last);
    free(weight);
}

static void grid_init(grid_t *grid, const quadrature_t *quadrature, nmod_t modulus)
{
    const integrand_t *integrand = &quadrature->integrand;
    size_t length = (size_t)ceil(count_rotations(quadrature) / INTEGRAND_LANES);
    *grid = (grid_t){(double)modulus.n, memory_array(length, sizeof(rotations_t)), length,
                     memory_array(integrand->terms, sizeof(double)),
                     memory_array(integrand->powers * integrand->longest, sizeof(double))};
    fill_rotations(grid, quadrature, modulus);
    for (size_t t = 0; t < integrand->terms; t++)
        grid->coefficient[t] =
            balanced(residue_of_fraction(quadrature->moment.term[t].coefficient, modulus), modulus);
    for (size_t number = 0; number < integrand->powers; number++) {
        const entry_power_t *power = integrand->power + number;
        ulong n = power->exponent;
        ulong binomial =
            nmod_pow_ui((modulus.n + 1) / 2, power->series == SERIES_ROTATION ? n : 0, modulus);
        for (ulong k = 0; k <= n && power->series != SERIES_NONE; k++) {
            grid->binomial[number * integrand->longest + k] = balanced(binomial, modulus);
            binomial = nmod_div(nmod_mul(binomial, n - k, modulus), k + 1, modulus);
        }
    }
}

typedef struct {
    const quadrature_t *quadrature;
    const residues_t *at;
    grid_t grid;
    double (*tensor)[9]; /* of each point */
    ulong *values;
} integration_t;

static void integrate_at_point(void *data, size_t point, int worker)
{
    const size_t rotations_between_polls = 256;
    const integration_t *integration = data;
    const integrand_t *integrand = &integration->quadrature->integrand;
    const grid_t *grid = &integration->grid;
    size_t size = integrand->rows * integrand->width;
    double *sums = memory_array(size, sizeof *sums);
    (void)worker;
    for (size_t first = 0; first < grid->length && task_ok(integration->at->engine->task);
         first += rotations_between_polls)
        integrand_sum(sums, integrand, grid, first,
                      FLINT_MIN(first + rotations_between_polls, grid->length),
                      (const double(*)[9])integration->tensor + point * (size_t)integrand->tensors);
    for (size_t k = 0; k < size; k++)
        integration->values[k * integration->at->points + point] =
            (ulong)(sums[k] < 0 ? sums[k] + grid->prime : sums[k]);
    free(sums);
}

static void read_tensors(integration_t *integration, residues_t *at)
{
    const quadrature_t *quadrature = integration->quadrature;
    size_t tensors = (size_t)quadrature->integrand.tensors;
    ulong *values = memory_array(at->points, sizeof *values);
    expr_t entry = {0};
    integration->tensor = memory_array(at->points * tensors, sizeof *integration->tensor);
    for (size_t t = 0; t < tensors; t++) {
        int columns = quadrature->integrand.rank[t] == 1 ? 1 : at->engine->symmetry.dimension;
        for (int k = 0; k < variable_entries(at->engine, quadrature->variable[t]); k++) {
            expr_set_entry(at->engine, &entry, quadrature->variable[t], k);
            residues_prepare(at, &entry.num);
            residues_of(values, at, &entry.num, at->points);
            for (size_t point = 0; point < at->points; point++)
                integration->tensor[point * tensors + t][3 * (k / columns) + k % columns] =
                    balanced(values[point], at->modulus);
        }
    }
    expr_clear(&entry);
    free(values);
}

void quadrature_at(const quadrature_t *quadrature, ulong *values, residues_t *at)
{
    const double cost_worth_threads = 1e5;
    task_t *task = quadrature->engine->task;
    integration_t integration = {quadrature, at, .values = values};
    if (!task_reserve(task, count_rotations(quadrature) * sizeof(rotations_t) / INTEGRAND_LANES,
                      "the grid of rotations"))
        return;
    grid_init(&integration.grid, quadrature, at->modulus);
    read_tensors(&integration, at);
    if (quadrature_cost(quadrature) * (double)at->points >= cost_worth_threads) {
        task_stage(task, task->stage, at->points);
        parallel_for(task, at->points, integrate_at_point, &integration);
    } else {
        for (size_t point = 0; point < at->points; point++)
            integrate_at_point(&integration, point, 0);
    }
    free(integration.tensor);
    free(integration.grid.rotations);
    free(integration.grid.coefficient);
    free(integration.grid.binomial);
}
