#include "config.h"

#include "algebra/cayley.h"

#include <math.h>

#include "algebra/basis.h"
#include "algebra/identity.h"
#include "algebra/multiply.h"
#include "base/parallel.h"

const char *const CAYLEY_GENERATOR[2][CAYLEY_RANK] = {
    [BASIS_A] = {"", "A", "T", "AA", "AT", "TA", "TT", "AAT", "TAA", "ATT", "TTA", "AATT", "TTAA",
                 "ATAA", "TATT", "ATTAA", "TAATT", "7"},
    [BASIS_SW] = {"", "S", "W", "SS", "SW", "WS", "WW", "SSW", "WSS", "SWW", "WWS", "SSWW", "WWSS",
                  "SWSS", "WSWW", "SWWSS", "WSSWW", "7"},
};

static const char LETTERS[] = "ATSW";
enum { PRODUCTS = CAYLEY_RANK * (sizeof LETTERS - 1) };

/* Entry [i][j] is the coefficient of generator j in generator i times the letter. */
static const fmpq_mpoly_struct *times_letter(engine_t *engine, basis_t basis, char letter)
{
    poly_table_t *table = engine_identities(engine)->times_letter + basis;
    if (table->length == 0) {
        char words[PRODUCTS][8];
        const char *targets[PRODUCTS];
        for (size_t k = 0; k < PRODUCTS; k++) {
            snprintf(words[k], sizeof words[k], "%s%c", CAYLEY_GENERATOR[basis][k % CAYLEY_RANK],
                     LETTERS[k / CAYLEY_RANK]);
            targets[k] = words[k];
        }
        identity_derive(engine, table,
                        &(identity_t){PART_WHOLE, INVARIANT_WORD[basis], CAYLEY_GENERATOR[basis],
                                      CAYLEY_RANK, targets, PRODUCTS});
    }
    return table->entry + (strchr(LETTERS, letter) - LETTERS) * CAYLEY_RANK * CAYLEY_RANK;
}

static const fmpq_mpoly_struct *traces_of_generators(engine_t *engine, basis_t basis)
{
    poly_table_t *table = engine_identities(engine)->trace + basis;
    if (table->length == 0)
        identity_derive(engine, table,
                        &(identity_t){PART_TRACE, INVARIANT_WORD[basis], (const char *[]){""}, 1,
                                      CAYLEY_GENERATOR[basis], CAYLEY_RANK});
    return table->entry;
}

/* A row of coefficients times a matrix with `columns` columns. */
typedef struct {
    const engine_t *engine;
    const fmpq_mpoly_struct *row, *matrix;
    size_t columns;
    fmpq_mpoly_struct *out;
} row_product_t;

static void multiply_column(void *data, size_t column, int worker)
{
    const row_product_t *product = data;
    const fmpq_mpoly_ctx_struct *ring = product->engine->ring;
    fmpq_mpoly_struct *out = product->out + column;
    fmpq_mpoly_t term;
    (void)worker;
    fmpq_mpoly_init(term, ring);
    fmpq_mpoly_zero(out, ring);
    for (size_t i = 0; i < CAYLEY_RANK; i++) {
        const fmpq_mpoly_struct *entry = product->matrix + i * product->columns + column;
        if (fmpq_mpoly_is_zero(entry, ring))
            continue;
        multiply_flint(product->engine->task, term, product->row + i, entry, ring);
        fmpq_mpoly_add(out, out, term, ring);
    }
    fmpq_mpoly_clear(term, ring);
}

static void multiply_by_letter(engine_t *engine, poly_table_t *coefficients, basis_t basis,
                               char letter)
{
    const slong terms_worth_threads = 500;
    slong terms = 0;
    poly_table_t next;
    table_init(engine, &next, CAYLEY_RANK);
    row_product_t product = {engine, coefficients->entry, times_letter(engine, basis, letter),
                             CAYLEY_RANK, next.entry};
    for (size_t i = 0; i < CAYLEY_RANK; i++)
        terms += fmpq_mpoly_length(coefficients->entry + i, engine->ring);
    if (terms >= terms_worth_threads)
        parallel_for(engine->task, CAYLEY_RANK, multiply_column, &product);
    else
        for (size_t column = 0; column < CAYLEY_RANK; column++)
            multiply_column(&product, column, 0);
    table_clear(engine, coefficients);
    *coefficients = next;
}

static bool reserve_for_word(engine_t *engine, const char *word, basis_t basis)
{
    double length = (double)strlen(word);
    unsigned with = invariants_of_flow(engine) & WITH_DIVERGENCE;
    double terms = CAYLEY_RANK * invariants_count(length, with);
    /* The powers of one letter have only that letter's three invariants. */
    if (word_is_in(word, basis == BASIS_A ? "A" : "S"))
        terms = with ? length * length / 4 : length / 2;
    else if (word_is_in(word, basis == BASIS_A ? "T" : "W"))
        terms = basis == BASIS_A ? length * length / 4 : 1;
    return poly_reserve(engine->task, terms, 2 * length);
}

void cayley_word(engine_t *engine, poly_table_t *coefficients, const char *word, basis_t basis)
{
    table_init(engine, coefficients, CAYLEY_RANK);
    for (size_t i = 0; i < CAYLEY_RANK; i++) {
        if (strcmp(word, CAYLEY_GENERATOR[basis][i]) == 0) {
            fmpq_mpoly_one(coefficients->entry + i, engine->ring);
            return;
        }
    }
    bool seventh = *word == LETTER_SEVENTH;
    fmpq_mpoly_one(coefficients->entry + (seventh ? CAYLEY_RANK - 1 : 0), engine->ring);
    word += seventh;
    if (seventh || strlen(word) >= 3)
        engine_use(engine, ASSUME_INCOMPRESSIBLE);
    reserve_for_word(engine, word, basis);
    task_stage(engine->task, "reducing a product of matrices", 0);
    for (; *word && task_ok(engine->task); word++)
        multiply_by_letter(engine, coefficients, basis, *word);
}

void cayley_trace(engine_t *engine, fmpq_mpoly_t out, const char *word, basis_t basis)
{
    /* A word is cheapest in its own alphabet. */
    basis_t own = word_is_in(word, "AT") ? BASIS_A : word_is_in(word, "SW") ? BASIS_SW : basis;
    poly_table_t coefficients;
    cayley_word(engine, &coefficients, word, own);
    multiply_column(
        &(row_product_t){engine, coefficients.entry, traces_of_generators(engine, own), 1, out}, 0,
        0);
    table_clear(engine, &coefficients);
    basis_change(engine, out, own, basis);
}

/* Horner's rule in the seventh invariant x, on pairs even + odd·x, with x^2 = low + high·x. */
void cayley_syzygy(engine_t *engine, fmpq_mpoly_t poly, basis_t basis)
{
    const fmpq_mpoly_ctx_struct *ring = engine->ring;
    const slong slot = SEVENTH, highest = fmpq_mpoly_degree_si(poly, slot, ring);
    if (highest < 2 || !invariants_reserve(engine, (double)highest * INVARIANT_DEGREE[SEVENTH],
                                           invariants_of_flow(engine)))
        return;
    enum { LOW, HIGH, EVEN, ODD, NEXT, PARTS };
    char word[8];
    poly_table_t parts;
    table_init(engine, &parts, PARTS);
    fmpq_mpoly_struct *part = parts.entry;
    snprintf(word, sizeof word, "%c%s", LETTER_SEVENTH, INVARIANT_WORD[basis][SEVENTH]);
    cayley_trace(engine, part + NEXT, word, basis);
    for (ulong power = 0; power < 2; power++)
        fmpq_mpoly_get_coeff_vars_ui(part + LOW + power, part + NEXT, &slot, &power, 1, ring);
    for (ulong power = (ulong)highest + 1; power-- > 0 && task_ok(engine->task);) {
        multiply_flint(engine->task, part + NEXT, part + ODD, part + LOW, ring);
        multiply_flint(engine->task, part + ODD, part + ODD, part + HIGH, ring);
        fmpq_mpoly_add(part + ODD, part + ODD, part + EVEN, ring);
        fmpq_mpoly_get_coeff_vars_ui(part + EVEN, poly, &slot, &power, 1, ring);
        fmpq_mpoly_add(part + EVEN, part + EVEN, part + NEXT, ring);
    }
    fmpq_mpoly_gen(poly, slot, ring);
    fmpq_mpoly_mul(poly, poly, part + ODD, ring);
    fmpq_mpoly_add(poly, poly, part + EVEN, ring);
    table_clear(engine, &parts);
}
