#include "config.h"

#include "algebra/pope.h"

#include "algebra/cayley.h"
#include "algebra/identity.h"
#include "algebra/reduce.h"

/* Each tensor is a multiple of the traceless symmetric part of one word: SW - WS is twice that of
 * SW. D is the traceless part of S. */
static const char *const WORD[POPE_TENSORS] = {"D",   "DW",   "DD",   "WW",   "WDD",
                                               "WWD", "WDWW", "DWDD", "WWDD", "WDDWW"};
static const ulong MULTIPLE[POPE_TENSORS] = {1, 2, 1, 1, 2, 2, 2, 2, 2, 2};

/* The coefficients of a generator of the module. */
static const fmpq_mpoly_struct *row_of(engine_t *engine, const char *generator)
{
    poly_table_t *table = &engine_identities(engine)->pope;
    size_t row = 0;
    if (table->length == 0)
        identity_derive(engine, table,
                        &(identity_t){PART_DEVIATOR, INVARIANT_WORD[BASIS_SW], WORD, POPE_TENSORS,
                                      CAYLEY_GENERATOR[BASIS_SW], CAYLEY_RANK - 1});
    while (strcmp(CAYLEY_GENERATOR[BASIS_SW][row], generator) != 0)
        row++;
    return table->entry + row * POPE_TENSORS;
}

static bool is_scalar(const factor_t *atom, const void *data)
{
    (void)data;
    return !(atom_features(atom) & HAS_INDEX);
}

void pope_coefficients(engine_t *engine, expr_t out[POPE_TENSORS], const expr_t *matrix)
{
    task_t *task = engine->task;
    expr_t reduced = {0};
    groups_t words = {0};
    poly_t part = {0};
    reduce(engine, &reduced, matrix, BASIS_SW);
    engine_use(engine, ASSUME_INCOMPRESSIBLE);
    poly_collect(&words, &reduced.num, is_scalar, NULL);
    for (const group_t *word = words.group; word < words.group + words.length && task_ok(task);
         word++) {
        const factor_t *chain = word->key->factor;
        if (chain->kind != ATOM_CHAIN || chain->legs->end[1] != END_COLUMN) {
            task_fail(task,
                      "only a polynomial in A, A^T, S and W has coefficients in Pope's basis");
            break;
        }
        const fmpq_mpoly_struct *row = row_of(engine, chain->legs->word[0]);
        for (size_t k = 0; k < POPE_TENSORS; k++) {
            invariants_from_ring(engine, &part, row + k, BASIS_SW);
            poly_scale_si(&part, 1, MULTIPLE[k]);
            poly_mul(task, &part, &part, &word->inner);
            poly_add(&out[k].num, &out[k].num, &part);
        }
    }
    reduced.shape.rank = 0;
    for (size_t k = 0; k < POPE_TENSORS; k++) {
        poly_set(&out[k].den, &reduced.den);
        expr_inherit(out + k, &reduced);
        expr_normalise(task, out + k);
    }
    poly_clear(&part);
    groups_clear(&words);
    expr_clear(&reduced);
}
