/* The overlap of a product of entries with an invariant is the coefficient of that product in the
 * invariant, times the factorials of its exponents. So only the divisors of the product matter.
 *
 * The angular parts are expanded degree by degree, each as a generator times an earlier one, and
 * only at the divisors. A level has a row for each divisor of its degree, and a column for each
 * angular part. The rest of a monomial, t^j p2^d q0^a, must supply the cofactor. None of those
 * three mixes the diagonal with the other entries, so that step takes the two halves in turn. */
#include "config.h"

#include "closed_form/overlap.h"

#include <math.h>

#include <flint/nmod_vec.h>

#include "base/memory.h"
#include "closed_form/generators.h"

enum { DIAGONAL, OFF_DIAGONAL, HALVES };

static int half_of(int entry)
{
    return entry / 3 == entry % 3 ? DIAGONAL : OFF_DIAGONAL;
}

/* The exponents of a divisor, in four bits each. No generator has one above 6, so they stop at 7.
 */
typedef uint64_t packed_t;
static const packed_t HIGH_BITS = 0x888888888;

static packed_t pack(int entry, ulong exponent)
{
    return (packed_t)FLINT_MIN(exponent, 7) << 4 * entry;
}

static bool divides(packed_t a, packed_t b)
{
    return (((b | HIGH_BITS) - a) & HIGH_BITS) == HIGH_BITS;
}

typedef struct {
    packed_t packed;
    int degree;
    unsigned odd_axes; /* in an invariant each axis occurs evenly */
    size_t rank;       /* among those of its degree */
} divisor_t;

/* The divisors of one half of the product. Their numbers add when they multiply. */
typedef struct {
    divisor_t *divisor;
    size_t length, *by_degree, *first; /* `first` is where each degree starts in `by_degree` */
    int degree;
    ulong *radial; /* for each divisor, its coefficient in t^i p2^d / d!, or q0^i p2^d / d! */
    size_t powers; /* of t or q0 */
} half_t;

typedef struct {
    packed_t packed[HALVES];
    size_t number[HALVES];
    ulong coefficient;
} generator_term_t;

typedef struct {
    generator_term_t *term;
    size_t length;
} generator_t;

typedef struct {
    size_t columns, *first_row; /* of each divisor off the diagonal */
    ulong *value;
} level_t;

/* A sum of multiples of rows, which is then taken for several columns. */
typedef struct {
    const ulong **row;
    ulong *weight;
    size_t length;
} combination_t;

typedef struct {
    task_t *task;
    const monomials_t *table;
    const ulong *inverse;
    nmod_t modulus;
    generator_t generator[GENERATORS];
    struct origin {
        int generator;
        size_t column; /* of the cofactor, in its own level */
    } * origin;        /* of each angular part */
    half_t half[HALVES];
    level_t *level;
    combination_t sum;
} expansion_t;

static void combine(combination_t *sum, const ulong *row, ulong weight)
{
    sum->row[sum->length] = row;
    sum->weight[sum->length++] = weight;
}

static ulong column_of(const combination_t *sum, size_t column, nmod_t modulus)
{
    const size_t products_that_fit = 1 << (2 * (FLINT_BITS - OVERLAP_PRIME_BITS) - 1);
    ulong result = 0;
    for (size_t k = 0; k < sum->length;) {
        ulong high = 0, low = result;
        for (size_t end = FLINT_MIN(k + products_that_fit, sum->length); k < end; k++) {
            ulong above, below;
            umul_ppmm(above, below, sum->row[k][column], sum->weight[k]);
            add_ssaaaa(high, low, high, low, above, below);
        }
        if (high >= modulus.n)
            high %= modulus.n;
        NMOD_RED2(result, high, low, modulus);
    }
    return result;
}

static void list_divisors(half_t *half, int which, const ulong *exponent, size_t *stride)
{
    *half = (half_t){memory_array(1, sizeof(divisor_t)), .length = 1};
    for (int k = 0; k < ENTRIES; k++) {
        if (half_of(k) != which)
            continue;
        stride[k] = half->length;
        half->length *= exponent[k] + 1;
        half->degree += (int)exponent[k];
        half->divisor = memory_resize(half->divisor, half->length * sizeof(divisor_t));
        for (ulong power = 1; power <= exponent[k]; power++) {
            for (size_t i = 0; i < stride[k]; i++) {
                divisor_t *divisor = half->divisor + power * stride[k] + i;
                *divisor = half->divisor[i];
                divisor->packed += pack(k, power);
                divisor->degree += (int)power;
                divisor->odd_axes ^= power % 2 ? 1U << k / 3 ^ 1U << k % 3 : 0;
            }
        }
    }
    half->first = memory_array((size_t)half->degree + 2, sizeof(size_t));
    half->by_degree = memory_array(half->length, sizeof(size_t));
    for (size_t i = 0; i < half->length; i++)
        half->divisor[i].rank = half->first[half->divisor[i].degree + 1]++;
    for (int degree = 0; degree <= half->degree; degree++)
        half->first[degree + 1] += half->first[degree];
    for (size_t i = 0; i < half->length; i++)
        half->by_degree[half->first[half->divisor[i].degree] + half->divisor[i].rank] = i;
}

/* Keeps the terms that divide the product. */
static void select_terms(generator_t *out, const ulong *exponents, const nmod_mpoly_t generator,
                         const ulong *most, const size_t *stride)
{
    out->length = 0;
    for (slong i = 0; i < generator->length; i++, exponents += ENTRIES) {
        generator_term_t term = {.coefficient = generator->coeffs[i]};
        int k = 0;
        for (; k < ENTRIES && exponents[k] <= most[k]; k++) {
            term.packed[half_of(k)] += pack(k, exponents[k]);
            term.number[half_of(k)] += exponents[k] * stride[k];
        }
        if (k == ENTRIES)
            out->term[out->length++] = term;
    }
}

/* Makes the sum of a generator's terms in one half, each times the radial row of its cofactor. */
static void times_radial(expansion_t *work, int which, size_t number, const generator_t *generator)
{
    const half_t *half = work->half + which;
    work->sum.length = 0;
    for (const generator_term_t *term = generator->term; term < generator->term + generator->length;
         term++)
        if (term->packed[which] && divides(term->packed[which], half->divisor[number].packed))
            combine(&work->sum, half->radial + (number - term->number[which]) * half->powers,
                    term->coefficient);
}

static void expand_radial(expansion_t *work, int which, int generator, int most, ulong scale)
{
    half_t *half = work->half + which;
    half->powers = (size_t)(FLINT_MIN(half->degree, most) / GENERATOR_DEGREE[generator]) + 1;
    half->radial = memory_array(half->length * half->powers, sizeof(ulong));
    half->radial[0] = scale;
    for (size_t number = 1; number < half->length && task_ok(work->task); number++) {
        ulong *row = half->radial + number * half->powers;
        if (half->divisor[number].odd_axes)
            continue;
        times_radial(work, which, number, work->generator + P2);
        row[0] = nmod_mul(column_of(&work->sum, 0, work->modulus),
                          work->inverse[half->divisor[number].degree / 2], work->modulus);
        times_radial(work, which, number, work->generator + generator);
        for (size_t i = 1; i < half->powers; i++)
            row[i] = column_of(&work->sum, i - 1, work->modulus);
    }
}

/* The divisors on the diagonal that complete one off it to the degree. */
static size_t count_rows(const expansion_t *work, int degree, size_t off, const size_t **numbers)
{
    const half_t *diagonal = work->half + DIAGONAL;
    const divisor_t *divisor = work->half[OFF_DIAGONAL].divisor + off;
    int left = degree - divisor->degree;
    bool has_any = !divisor->odd_axes && left >= 0 && left <= diagonal->degree;
    *numbers = diagonal->by_degree + (has_any ? diagonal->first[left] : 0);
    return has_any ? diagonal->first[left + 1] - diagonal->first[left] : 0;
}

/* Fills the columns that are this generator times an earlier one, at one divisor off the diagonal.
 */
static void multiply(expansion_t *work, int degree, size_t off, int generator,
                     generator_term_t *fitting)
{
    const generator_t *terms = work->generator + generator;
    const divisor_t *diagonal = work->half[DIAGONAL].divisor;
    const level_t *level = work->level + degree, *source = level - GENERATOR_DEGREE[generator];
    const struct origin *origin = work->origin + work->table->first[degree];
    const size_t *number;
    size_t rows = count_rows(work, degree, off, &number), count = 0;
    for (const generator_term_t *term = terms->term; term < terms->term + terms->length; term++) {
        if (divides(term->packed[OFF_DIAGONAL], work->half[OFF_DIAGONAL].divisor[off].packed)) {
            fitting[count] = *term;
            fitting[count++].number[OFF_DIAGONAL] =
                source->first_row[off - term->number[OFF_DIAGONAL]];
        }
    }
    for (size_t row = 0; row < rows; row++) {
        ulong *out = level->value + (level->first_row[off] + row) * level->columns;
        combination_t sum = {work->sum.row, work->sum.weight, 0};
        for (const generator_term_t *term = fitting; term < fitting + count; term++) {
            if (!divides(term->packed[DIAGONAL], diagonal[number[row]].packed))
                continue;
            size_t rank = diagonal[number[row] - term->number[DIAGONAL]].rank;
            combine(&sum, source->value + (term->number[OFF_DIAGONAL] + rank) * source->columns,
                    term->coefficient);
        }
        for (size_t column = 0; column < level->columns; column++)
            if (origin[column].generator == generator)
                out[column] = column_of(&sum, origin[column].column, work->modulus);
    }
}

/* Adds what the rows at one divisor off the diagonal give to the overlaps, but for the factor d!.
 */
static void add_cofactors(expansion_t *work, ulong *out, int degree, size_t off)
{
    const monomials_t *table = work->table;
    const half_t *diagonal = work->half + DIAGONAL, *other = work->half + OFF_DIAGONAL;
    const level_t *level = work->level + degree;
    const ulong *in_q0 = other->radial + (other->length - 1 - off) * other->powers;
    const size_t *number;
    size_t rows = count_rows(work, degree, off, &number);
    int left = diagonal->degree - diagonal->divisor[*number].degree;
    int pairs = (other->degree - other->divisor[off].degree) / 2;
    if (_nmod_vec_is_zero(in_q0, (slong)other->powers))
        return;
    for (int j = left % 2; j <= left && j <= table->most_trace; j += 2) {
        work->sum.length = 0;
        for (size_t row = 0; row < rows; row++)
            combine(&work->sum, level->value + (level->first_row[off] + row) * level->columns,
                    diagonal->radial[(diagonal->length - 1 - number[row]) * diagonal->powers + j]);
        for (size_t column = 0; column < level->columns; column++) {
            angular_t m = table->angular[table->first[degree] + column];
            ulong value = column_of(&work->sum, column, work->modulus);
            if (value != 0)
                _nmod_vec_scalar_addmul_nmod(out + monomials_place(table, m, j, 0), in_q0,
                                             FLINT_MIN(pairs, monomials_most_q0(table, m)) + 1,
                                             value, work->modulus);
        }
    }
}

static void level_clear(level_t *level)
{
    free(level->first_row);
    free(level->value);
    *level = (level_t){0};
}

static void expand_level(expansion_t *work, ulong *out, int degree, generator_term_t *fitting)
{
    const size_t *first = work->table->first + degree, *number;
    size_t offs = work->half[OFF_DIAGONAL].length;
    level_t *level = work->level + degree;
    bool is_used[GENERATORS] = {false};
    level->columns = first[1] - first[0];
    level->first_row = memory_array(offs + 1, sizeof(size_t));
    for (size_t off = 0; off < offs; off++)
        level->first_row[off + 1] = level->first_row[off] + count_rows(work, degree, off, &number);
    level->value = memory_array(level->first_row[offs] * level->columns, sizeof(ulong));
    level->value[0] = degree == 0;
    for (size_t k = first[0]; k < first[1] && degree > 0; k++)
        is_used[work->origin[k].generator] = true;
    for (size_t off = 0; off < offs && task_ok(work->task); off++) {
        if (level->first_row[off + 1] == level->first_row[off])
            continue;
        for (int generator = P3; generator < GENERATORS; generator++)
            if (is_used[generator])
                multiply(work, degree, off, generator, fitting);
        add_cofactors(work, out, degree, off);
    }
}

/* Each angular part takes off the generator with the fewest terms that it has. */
static struct origin *find_origins(const monomials_t *table)
{
    size_t count = table->first[table->order + 1];
    size_t *number = memory_array(angular_cells(table->order), sizeof *number);
    struct origin *origin = memory_array(count, sizeof *origin);
    for (size_t k = 1; k < count; k++) {
        angular_t m = table->angular[k];
        int generator = m.b ? Q1 : m.e ? P3 : m.c ? Q2 : I7;
        number[angular_cell(table->order, m)] = k;
        --*(m.b ? &m.b : m.e ? &m.e : m.c ? &m.c : &m.f);
        origin[k] =
            (struct origin){generator, number[angular_cell(table->order, m)] -
                                           table->first[angular_strain(m) + angular_rotation(m)]};
    }
    free(number);
    return origin;
}

/* The rows of each level, of which there are order + 1. A quarter of the divisors are even. */
static double *estimate_rows(const monomials_t *table, const monomial_t *product)
{
    double *rows = memory_array((size_t)table->order + 1, sizeof *rows);
    rows[0] = 0.25;
    for (size_t k = 0; k < product->length; k++) {
        int span = (int)product->factor[k].exponent + 1;
        for (int degree = table->order; degree >= span; degree--)
            rows[degree] -= rows[degree - span];
        for (int degree = 1; degree <= table->order; degree++)
            rows[degree] += rows[degree - 1];
    }
    return rows;
}

static double cost_of_level(const monomials_t *table, const double *rows, int degree)
{
    const double of_a_row = 60, of_an_entry = 12;
    double columns = (double)(table->first[degree + 1] - table->first[degree]);
    return ceil(rows[degree] * (of_a_row + of_an_entry * columns));
}

double overlap_cost(const monomials_t *table, const poly_t *moment, double *bytes)
{
    double cost = 0;
    *bytes = 0;
    for (size_t i = 0; i < moment->length; i++) {
        double *rows = estimate_rows(table, moment->term[i].monomial), offs = 1, held = 0;
        ulong exponent[ENTRIES];
        generators_read_exponents(exponent, moment->term[i].monomial);
        for (int k = 0; k < ENTRIES; k++)
            offs *= half_of(k) == OFF_DIAGONAL ? (double)exponent[k] + 1 : 1;
        for (int degree = 0; degree <= table->order; degree++) {
            cost += cost_of_level(table, rows, degree);
            held = fmax(held, (GENERATOR_DEGREE[Q2] + 1) * rows[degree] *
                                  (double)(table->first[degree + 1] - table->first[degree]));
        }
        *bytes = fmax(*bytes, sizeof(ulong) * (held + offs * (12 + table->order / 2.0)));
        free(rows);
    }
    return cost;
}

static void add_product(expansion_t *work, ulong *out, const term_t *term, ulong *const *exponents,
                        const nmod_mpoly_struct *generator, generator_term_t *fitting)
{
    const monomials_t *table = work->table;
    double *rows = estimate_rows(table, term->monomial);
    ulong exponent[ENTRIES], scale = fmpz_fdiv_ui(fmpq_numref(term->coefficient), work->modulus.n);
    size_t stride[ENTRIES], longest = (size_t)generator[P2].length;
    generators_read_exponents(exponent, term->monomial);
    for (int k = 0; k < ENTRIES; k++)
        for (ulong factor = 2; factor <= exponent[k]; factor++)
            scale = nmod_mul(scale, factor, work->modulus);
    for (int which = 0; which < HALVES; which++)
        list_divisors(work->half + which, which, exponent, stride);
    for (int g = 0; g < GENERATORS; g++) {
        select_terms(work->generator + g, exponents[g], generator + g, exponent, stride);
        longest = FLINT_MAX(longest, work->generator[g].length);
    }
    longest = FLINT_MAX(longest, work->half[DIAGONAL].length);
    work->sum = (combination_t){memory_array(longest, sizeof(ulong *)),
                                memory_array(longest, sizeof(ulong)), 0};
    expand_radial(work, DIAGONAL, TRACE, table->most_trace, scale);
    expand_radial(work, OFF_DIAGONAL, Q0, table->most_rotation, 1);
    for (int degree = 0; degree <= table->order && task_ok(work->task); degree++) {
        expand_level(work, out, degree, fitting);
        /* I7' is only ever multiplied by level 0. */
        if (degree > GENERATOR_DEGREE[Q2])
            level_clear(work->level + degree - GENERATOR_DEGREE[Q2]);
        task_advance(work->task, (size_t)cost_of_level(table, rows, degree));
    }
    for (int degree = 0; degree <= table->order; degree++)
        level_clear(work->level + degree);
    for (half_t *half = work->half; half < work->half + HALVES; half++) {
        free(half->divisor);
        free(half->by_degree);
        free(half->first);
        free(half->radial);
    }
    free(work->sum.row);
    free(work->sum.weight);
    free(rows);
}

static void put_in_factorials(ulong *out, const monomials_t *table, nmod_t modulus)
{
    for (size_t k = 0; k < table->first[table->order + 1]; k++) {
        angular_t m = table->angular[k];
        int rest = monomials_rest(table, m);
        for (int j = rest % 2; j <= rest && j <= table->most_trace; j += 2) {
            ulong factorial = 1, *value = out + monomials_place(table, m, j, 0);
            for (int d = 2, a = (rest - j) / 2 - 2; a >= 0; d++, a--) {
                factorial = nmod_mul(factorial, (ulong)d, modulus);
                if (a <= monomials_most_q0(table, m))
                    value[a] = nmod_mul(value[a], factorial, modulus);
            }
        }
    }
}

void overlap_find(task_t *task, ulong *out, const monomials_t *table, const poly_t *moment,
                  const ulong *inverse, nmod_t modulus)
{
    expansion_t work = {task,
                        table,
                        inverse,
                        modulus,
                        .origin = find_origins(table),
                        .level = memory_array((size_t)table->order + 1, sizeof(level_t))};
    nmod_mpoly_ctx_t ring;
    nmod_mpoly_struct generator[GENERATORS];
    ulong *exponents[GENERATORS];
    size_t longest = 0;
    nmod_mpoly_ctx_init(ring, ENTRIES, ORD_LEX, modulus.n);
    for (int g = 0; g < GENERATORS; g++)
        nmod_mpoly_init(generator + g, ring);
    generators_expand(generator, moment, table->order, ring);
    for (int g = 0; g < GENERATORS; g++) {
        size_t length = (size_t)generator[g].length;
        longest = FLINT_MAX(longest, length);
        work.generator[g].term = memory_array(length, sizeof(generator_term_t));
        exponents[g] = memory_array(length * ENTRIES, sizeof(ulong));
        for (size_t i = 0; i < length; i++)
            nmod_mpoly_get_term_exp_ui(exponents[g] + i * ENTRIES, generator + g, (slong)i, ring);
    }
    generator_term_t *fitting = memory_array(longest, sizeof *fitting);
    for (size_t i = 0; i < moment->length && task_ok(task); i++)
        add_product(&work, out, moment->term + i, exponents, generator, fitting);
    put_in_factorials(out, table, modulus);
    for (int g = 0; g < GENERATORS; g++) {
        nmod_mpoly_clear(generator + g, ring);
        free(work.generator[g].term);
        free(exponents[g]);
    }
    nmod_mpoly_ctx_clear(ring);
    free(fitting);
    free(work.origin);
    free(work.level);
}
