/* The basis of a block is chosen greedily: of all monomials in traces, chains and epsilons, in a
 * fixed order, it has those that are independent of the earlier ones. The order survives
 * multiplication, so a member has only members for factors. The candidates are therefore few: each
 * generator times the basis of the remaining degrees, and the block's own single atoms.
 *
 * They span the block, and characters tell its size. If they are no more than that, they are the
 * basis; else their values at random points decide. Reaching the size proves the basis whole.
 *
 * All this is done for traceless matrices. A basis for those, times the powers of the traces, is
 * one for any matrices, since setting the traces to 0 leaves a triangular system. */
#include "config.h"

#include "invariant/ring.h"

#include "base/memory.h"
#include "invariant/candidates.h"
#include "invariant/character.h"
#include "invariant/elimination.h"
#include "invariant/fit.h"
#include "tensor/product.h"

/* Each degree is a level of recursion. */
enum { MOST_DEGREE = 1000 };

/* Up to this size a block need not show its progress. */
enum { QUICK_BLOCK = 500 };

typedef struct {
    int group;
    degrees_t degrees;
    poly_t basis;
    poly_t generators; /* the single atoms in this basis and in those of lower degrees */
} block_t;

static int compare_blocks(const void *left, const void *right)
{
    const block_t *a = left, *b = right;
    return a->group != b->group ? a->group - b->group : degrees_compare(&a->degrees, &b->degrees);
}

static void release_block(void *item)
{
    block_t *block = item;
    poly_clear(&block->basis);
    poly_clear(&block->generators);
    free(block);
}

static void forget_blocks(void *blocks)
{
    set_clear(blocks, compare_blocks, release_block);
}

static size_t allowed_size(engine_t *engine, const degrees_t *degrees, bool with_traces)
{
    if (degrees_total(degrees) > MOST_DEGREE) {
        task_fail(engine->task, "this is too large to compute: its degree is above %d",
                  MOST_DEGREE);
        return 0;
    }
    double size = character_size(engine, degrees, with_traces, LIMIT_BLOCK);
    if (!(size <= LIMIT_BLOCK))
        task_fail(engine->task,
                  "this is too large to compute: one block has more than %d invariants\n"
                  "a lower order, fewer tensors or more traits make it smaller",
                  LIMIT_BLOCK);
    return task_ok(engine->task) ? (size_t)size : 0;
}

size_t ring_size(engine_t *engine, const degrees_t *degrees)
{
    return allowed_size(engine, degrees, true);
}

double ring_cost(size_t size)
{
    /* Listing and evaluating a candidate is worth so many steps of the elimination. */
    const double extra = 150;
    return 2 * elimination_cost((double)size + extra, (double)size + 1);
}

/* After a failure it is empty. */
static const block_t *find_block(engine_t *engine, const degrees_t *degrees);

static const block_t *block_without(engine_t *engine, degrees_t degrees, const factor_t *atom)
{
    degrees_add_atom(engine, &degrees, atom, -1, degrees_in(&degrees, part_of_letter('A')) > 0);
    return find_block(engine, &degrees);
}

static bool has_epsilon(const monomial_t *monomial)
{
    for (size_t k = 0; k < monomial_length(monomial); k++)
        if (candidate_has_epsilon(monomial->factor + k))
            return true;
    return false;
}

/* Each product comes once, from its first atom. Two epsilons are never needed. */
static void push_products(engine_t *engine, poly_t *out, const block_t *block)
{
    for (size_t g = 0; g < block->generators.length; g++) {
        monomial_t *generator = block->generators.term[g].monomial;
        const poly_t *rest = &block_without(engine, block->degrees, generator->factor)->basis;
        bool is_epsilon = has_epsilon(generator);
        for (size_t i = 0; i < rest->length; i++) {
            monomial_t *member = rest->term[i].monomial;
            if (atom_compare(generator->factor, member->factor) <= 0 &&
                !(is_epsilon && has_epsilon(member)))
                poly_push(out, &(fmpq){1, 1}, monomial_mul(generator, member));
        }
    }
}

static bool has_only_members_for_factors(engine_t *engine, const block_t *block,
                                         const monomial_t *product)
{
    bool found = true;
    for (size_t k = 1; k < product->length && found; k++) {
        factor_t atom = atom_share(product->factor + k);
        atom.exponent = 1;
        monomial_t *single = monomial_new(&atom, 1), *rest = monomial_div(product, single);
        found = poly_find(&block_without(engine, block->degrees, &atom)->basis, rest);
        monomial_release(single);
        monomial_release(rest);
    }
    return found;
}

/* The earlier monomial has less of the least wanted atom in which the two differ. */
static int compare_candidates(const void *left, const void *right)
{
    const monomial_t *side[] = {((const term_t *)left)->monomial,
                                ((const term_t *)right)->monomial};
    const factor_t *worst = NULL;
    int order = 0;
    for (int s = 0; s < 2; s++) {
        for (const factor_t *atom = side[s]->factor; atom < side[s]->factor + side[s]->length;
             atom++) {
            if (atom->exponent > monomial_exponent(side[!s], atom) &&
                (!worst || candidate_compare(atom, worst) > 0)) {
                worst = atom;
                order = s ? -1 : 1;
            }
        }
    }
    return order;
}

static void keep_independent(engine_t *engine, poly_t *candidates, size_t size)
{
    system_t listed;
    bool *kept = memory_array(candidates->length, sizeof *kept);
    if (candidates->length > 1)
        qsort(candidates->term, candidates->length, sizeof(term_t), compare_candidates);
    system_init_terms(&listed, candidates, 0);
    fit_select(engine, kept, listed.member, listed.members, size, true);
    for (size_t i = 0; i < candidates->length; i++)
        fmpq_set_si(candidates->term[i].coefficient, kept[i], 1);
    poly_normalise(candidates);
    system_clear(&listed);
    free(kept);
}

static void choose_basis(engine_t *engine, block_t *block, size_t size)
{
    poly_t *basis = &block->basis;
    bool may_have_new = degrees_total(&block->degrees) <= candidates_most_degree(engine);
    push_products(engine, basis, block);
    for (size_t i = 0; i < basis->length && (may_have_new || basis->length > size); i++)
        if (!has_only_members_for_factors(engine, block, basis->term[i].monomial))
            fmpq_zero(basis->term[i].coefficient);
    poly_normalise(basis);
    if (may_have_new || basis->length > size)
        keep_independent(engine, basis, size);
    /* Under isotropy, all products come before all new atoms. */
    if (may_have_new && (basis->length < size || !symmetry_is_isotropic(engine->symmetry))) {
        candidates_push(engine, basis, &block->degrees);
        keep_independent(engine, basis, size);
    }
    if (basis->length != size)
        task_fail(engine->task, "internal error: a block of invariants has no whole basis");
}

static void fill_block(engine_t *engine, block_t *block)
{
    size_t size = allowed_size(engine, &block->degrees, false);
    poly_t lower = {0};
    poly_reserve(engine->task, (double)size, 0);
    for (int k = 0; k < block->degrees.length; k++) {
        degrees_t degrees = block->degrees;
        degrees_add(engine->task, &degrees, degrees.of[k].part, -1);
        poly_set(&lower, &find_block(engine, &degrees)->generators);
        poly_absorb(&block->generators, &lower);
    }
    poly_normalise(&block->generators);
    if (block->degrees.length == 0)
        poly_set_si(&block->basis, 1, 1);
    else if (size > 0 && task_ok(engine->task))
        choose_basis(engine, block, size);
    for (size_t i = 0; i < block->basis.length; i++) {
        monomial_t *member = block->basis.term[i].monomial;
        if (monomial_length(member) == 1 && member->factor->exponent == 1)
            poly_push(&block->generators, &(fmpq){1, 1}, monomial_share(member));
    }
    for (size_t i = 0; i < block->generators.length; i++)
        fmpq_one(block->generators.term[i].coefficient);
}

static const memo_kind_t BLOCKS = {sizeof(set_t), forget_blocks};

static block_t key_of(const engine_t *engine, const degrees_t *degrees)
{
    symmetry_t symmetry = engine->symmetry;
    return (block_t){.group = 8 * symmetry.dimension + 2 * symmetry.axis + symmetry.rotations,
                     .degrees = *degrees};
}

static bool is_known(engine_t *engine, const degrees_t *degrees)
{
    block_t key = key_of(engine, degrees);
    return set_find(engine_memo(engine, &BLOCKS), &key, compare_blocks);
}

static const block_t *find_block(engine_t *engine, const degrees_t *degrees)
{
    static const block_t EMPTY = {0};
    set_t *blocks = engine_memo(engine, &BLOCKS);
    block_t key = key_of(engine, degrees);
    block_t *block = set_find(blocks, &key, compare_blocks);
    if (block || !degrees_are_valid(degrees) || !task_ok(engine->task))
        return block ? block : &EMPTY;
    block = memcpy(memory_array(1, sizeof key), &key, sizeof key);
    fill_block(engine, block);
    if (!task_ok(engine->task)) {
        release_block(block);
        return &EMPTY;
    }
    set_add(blocks, block, compare_blocks);
    return block;
}

/* Without rotations, the last entry on the diagonal serves for the trace. */
static monomial_t *trace_of(engine_t *engine, end_t part)
{
    const char word[] = {part_letter(part), '\0'};
    end_t last = (end_t)engine->symmetry.dimension;
    expr_t trace = {0};
    if (engine->symmetry.rotations)
        expr_set_trace(engine, &trace, word);
    else
        expr_set_chain(&trace, last, word, last);
    monomial_t *monomial = monomial_share(trace.num.term->monomial);
    expr_clear(&trace);
    return monomial;
}

/* Appends the members whose traces are of the parts from `first` on, or were taken out before. */
static void push_with_traces(engine_t *engine, poly_t *out, degrees_t degrees, int first,
                             monomial_t *traces)
{
    poly_t members = {0};
    poly_set(&members, &find_block(engine, &degrees)->basis);
    poly_mul_monomial(&members, traces);
    poly_absorb(out, &members);
    for (int k = first; k < degrees.length && task_ok(engine->task); k++) {
        if (!part_has_trace(engine, degrees.of[k].part))
            continue;
        degrees_t rest = degrees;
        monomial_t *trace = trace_of(engine, degrees.of[k].part);
        monomial_t *more = monomial_mul(traces, trace);
        degrees_add(engine->task, &rest, degrees.of[k].part, -1);
        push_with_traces(engine, out, rest, k, more);
        monomial_release(more);
        monomial_release(trace);
    }
}

/* Goes through the blocks up to these degrees, from the lowest, and returns the cost of those that
 * are not known yet. With a plan it finds them, as its steps. */
static double visit_lower(engine_t *engine, task_plan_t *plan, degrees_t degrees, int first)
{
    if (!task_ok(engine->task) || is_known(engine, &degrees))
        return 0;
    double cost = 0;
    for (int k = first; k < degrees.length; k++) {
        degrees_t lower = degrees;
        degrees_add(engine->task, &lower, degrees.of[k].part, -1);
        cost += visit_lower(engine, plan, lower, k);
    }
    double own = ring_cost(allowed_size(engine, &degrees, false));
    if (plan && task_plan_step(plan, "finding the invariants", own))
        find_block(engine, &degrees);
    return cost + own;
}

void ring_basis(engine_t *engine, poly_t *out, const degrees_t *degrees)
{
    poly_clear(out);
    size_t size = ring_size(engine, degrees);
    if (size > QUICK_BLOCK) {
        task_plan_t plan = task_plan(engine->task, visit_lower(engine, NULL, *degrees, 0));
        visit_lower(engine, &plan, *degrees, 0);
        task_plan_end(&plan);
    }
    if (size > 0)
        push_with_traces(engine, out, *degrees, 0, NULL);
    poly_normalise(out);
}

void ring_basis_in(engine_t *engine, poly_t *out, const degrees_t *degrees, basis_t basis)
{
    slong most = basis == BASIS_SW ? degrees_in(degrees, part_of_letter('A')) : 0;
    poly_t block = {0};
    poly_clear(out);
    /* No block is begun if one is too large. */
    for (int pass = 0; pass < 2; pass++) {
        for (slong rotation = 0; rotation <= most && task_ok(engine->task); rotation++) {
            degrees_t own = most > 0 ? degrees_split(engine->task, *degrees, rotation) : *degrees;
            if (pass == 0)
                ring_size(engine, &own);
            else
                ring_basis(engine, &block, &own);
            poly_absorb(out, &block);
        }
    }
    poly_normalise(out);
}

bool ring_is_single_trace(const factor_t *atom, const void *data)
{
    (void)data;
    return atom_trace_word(atom) && !atom_trace_word(atom)[1];
}

bool ring_has(engine_t *engine, monomial_t *monomial, basis_t basis)
{
    if (monomial_features(monomial) & (basis == BASIS_A ? HAS_SW : HAS_A))
        return false;
    /* A long word is never a member, and its block may be too large to be worth beginning. */
    for (size_t k = 0; k < monomial_length(monomial); k++)
        if (candidate_is_too_long(monomial->factor + k))
            return false;
    monomial_t *rest = monomial_select(monomial, ring_is_single_trace, NULL, false);
    degrees_t degrees = degrees_of_monomial(engine, rest, basis == BASIS_A);
    bool found = poly_find(&find_block(engine, &degrees)->basis, rest);
    monomial_release(rest);
    return found;
}
