/* To put a x + b1 m1 + b2 m2 + ... for x, where the m are monomials without x, first put x + b1 m1,
 * then x + b2 m2, and so on, and at last a x. The coefficients stay integers throughout, for the
 * denominators are scaled out of x at the start. */
#include "config.h"

#include "closed_form/taylor_shift.h"

#include <flint/fmpz_poly.h>
#include <flint/fmpz_vec.h>

#include "base/memory.h"
#include "base/parallel.h"

/* A term, in no order. `power` is its exponent in the variable that is being replaced. */
typedef struct entry {
    uint32_t others[INVARIANTS], power;
    fmpz coefficient;
    struct entry *previous; /* on its line */
} entry_t;

typedef struct {
    entry_t *entry;
    size_t length;
} entries_t;

static void entries_clear(entries_t *entries)
{
    for (size_t i = 0; i < entries->length; i++)
        fmpz_clear(&entries->entry[i].coefficient);
    free(entries->entry);
}

static entries_t take_entries(const seven_t *seven, fmpq_mpoly_t poly, int slot)
{
    size_t length = (size_t)fmpq_mpoly_length(poly, seven->ring);
    entries_t entries = {memory_array(length, sizeof(entry_t)), length};
    for (size_t i = 0; i < length; i++) {
        entry_t *entry = entries.entry + i;
        ulong exponents[INVARIANTS];
        fmpq_mpoly_get_term_exp_ui(exponents, poly, (slong)i, seven->ring);
        for (int k = 0; k < INVARIANTS; k++)
            *(k == slot ? &entry->power : entry->others + k) = (uint32_t)exponents[k];
        fmpz_swap(&entry->coefficient, poly->zpoly->coeffs + i);
    }
    fmpz_mpoly_zero(poly->zpoly, seven->ring->zctx);
    return entries;
}

static void return_entries(const seven_t *seven, fmpq_mpoly_t poly, entries_t *entries, int slot)
{
    fmpz_mpoly_struct *integers = poly->zpoly;
    for (entry_t *entry = entries->entry; entry < entries->entry + entries->length; entry++) {
        ulong exponents[INVARIANTS];
        if (fmpz_is_zero(&entry->coefficient) || !task_ok(seven->task))
            continue;
        for (int k = 0; k < INVARIANTS; k++)
            exponents[k] = k == slot ? entry->power : entry->others[k];
        fmpz_mpoly_push_term_ui_ui(integers, 0, exponents, seven->ring->zctx);
        fmpz_swap(integers->coeffs + integers->length - 1, &entry->coefficient);
    }
    entries_clear(entries);
    fmpz_mpoly_sort_terms(integers, seven->ring->zctx);
    fmpq_mpoly_reduce(poly, seven->ring);
}

typedef struct {
    entry_t *entry;
    const fmpq *factor;
    uint32_t highest;
} scaling_t;

static void scale_entries(void *data, size_t first, size_t end)
{
    const scaling_t *scaling = data;
    fmpz *multipliers = _fmpz_vec_init(scaling->highest + 1); /* each found when first needed */
    fmpz_t part;
    fmpz_init(part);
    for (entry_t *entry = scaling->entry + first; entry < scaling->entry + end; entry++) {
        fmpz *multiplier = multipliers + entry->power;
        if (fmpz_is_zero(multiplier)) {
            fmpz_pow_ui(multiplier, fmpq_numref(scaling->factor), entry->power);
            fmpz_pow_ui(part, fmpq_denref(scaling->factor), scaling->highest - entry->power);
            fmpz_mul(multiplier, multiplier, part);
        }
        fmpz_mul(&entry->coefficient, &entry->coefficient, multiplier);
    }
    _fmpz_vec_clear(multipliers, scaling->highest + 1);
    fmpz_clear(part);
}

/* Replaces x by factor × x, keeping integers: the denominator goes to `content`. */
static void scale_variable(task_t *task, entries_t *entries, fmpq_t content, const fmpq_t factor)
{
    if (fmpq_is_one(factor))
        return;
    scaling_t scaling = {entries->entry, factor, 0};
    for (size_t i = 0; i < entries->length; i++)
        scaling.highest = FLINT_MAX(scaling.highest, entries->entry[i].power);
    parallel_ranges(task, entries->length, 8192, scale_entries, &scaling);
    fmpz_t below;
    fmpz_init(below);
    fmpz_pow_ui(below, fmpq_denref(factor), scaling.highest);
    fmpq_div_fmpz(content, content, below);
    fmpz_clear(below);
}

/* Replacing x by x + c·m mixes only the terms on a line: those that become alike if m is put for
 * x. On each line it is the Taylor shift of a polynomial in one variable. */
typedef struct {
    entry_t *last;
    size_t target; /* where the line starts afterwards */
} line_t;

typedef struct {
    const task_t *task;
    const fmpz *step;
    const ulong *monomial;
    entry_t *target;
    line_t *line; /* and one more, for the ends */
} shift_t;

static void expand_binomial(fmpz *line, slong length, const fmpz_t step)
{
    for (slong k = length - 1; k > 0; k--) {
        fmpz_mul_ui(line + k - 1, line + k, (ulong)k);
        fmpz_divexact_ui(line + k - 1, line + k - 1, (ulong)(length - k));
        fmpz_mul(line + k - 1, line + k - 1, step);
    }
}

static void shift_lines(void *data, size_t first, size_t end)
{
    const shift_t *shift = data;
    for (const line_t *line = shift->line + first; line < shift->line + end && task_ok(shift->task);
         line++) {
        slong length = (slong)(line[1].target - line->target);
        fmpz *dense = _fmpz_vec_init(length);
        fmpz_swap(dense + line->last->power, &line->last->coefficient);
        for (entry_t *entry = line->last->previous; entry; entry = entry->previous)
            fmpz_swap(dense + entry->power, &entry->coefficient);
        if (!line->last->previous)
            expand_binomial(dense, length, shift->step);
        else
            _fmpz_poly_taylor_shift_horner(dense, shift->step, length);
        for (slong power = 0; power < length; power++) {
            entry_t *entry = shift->target + line->target + power;
            for (int k = 0; k < INVARIANTS; k++)
                entry->others[k] =
                    line->last->others[k] - (uint32_t)((ulong)power * shift->monomial[k]);
            entry->power = (uint32_t)power;
            fmpz_swap(&entry->coefficient, dense + power);
        }
        _fmpz_vec_clear(dense, length);
    }
}

/* The slot of a hash table that has the entry's line, or is free for it. Lines count from 1. */
static size_t *find_slot(size_t *table, flint_bitcnt_t bits, const shift_t *shift,
                         const entry_t *entry)
{
    uint64_t hash = 0;
    for (int k = 0; k < INVARIANTS; k++)
        hash = (hash + entry->others[k]) * UINT64_C(0x9e3779b97f4a7c15);
    size_t slot = (size_t)(hash >> (64 - bits));
    while (table[slot] && memcmp(shift->line[table[slot] - 1].last->others, entry->others,
                                 sizeof entry->others) != 0)
        slot = (slot + 1) & (((size_t)1 << bits) - 1);
    return table + slot;
}

/* Links the entries into lines, with `others` as they are where the power is 0. */
static size_t find_lines(shift_t *shift, entries_t *entries)
{
    flint_bitcnt_t bits = FLINT_BIT_COUNT(entries->length) + 1;
    size_t *table = memory_array((size_t)1 << bits, sizeof *table), lines = 0;
    shift->line = memory_array(entries->length + 1, sizeof(line_t));
    for (entry_t *entry = entries->entry; entry < entries->entry + entries->length; entry++) {
        for (int k = 0; k < INVARIANTS; k++)
            entry->others[k] += (uint32_t)(entry->power * shift->monomial[k]);
        size_t *slot = find_slot(table, bits, shift, entry);
        *slot = *slot ? *slot : ++lines;
        line_t *line = shift->line + *slot - 1;
        entry->previous = line->last;
        line->last = entry;
        line[1].target = FLINT_MAX(line[1].target, (size_t)entry->power + 1);
    }
    for (size_t k = 0; k < lines; k++)
        shift->line[k + 1].target += shift->line[k].target;
    free(table);
    return lines;
}

static void shift_variable(task_t *task, entries_t *entries, const fmpz_t step,
                           const ulong *monomial)
{
    shift_t shift = {.task = task, .step = step, .monomial = monomial};
    size_t lines = find_lines(&shift, entries), targets = shift.line[lines].target;
    /* The longest line makes the longest numbers, and its own are about as long as any. */
    const line_t *longest = shift.line;
    for (const line_t *line = shift.line; line < shift.line + lines; line++)
        if (line[1].target - line->target > longest[1].target - longest->target)
            longest = line;
    double bits = lines == 0 ? 0
                             : (double)(fmpz_bits(&longest->last->coefficient) +
                                        (longest[1].target - longest->target) * fmpz_bits(step));
    if (task_reserve(task, (double)targets * (2 * sizeof(entry_t) + bits / 8), "the result")) {
        shift.target = memory_array(targets, sizeof(entry_t));
        parallel_ranges(task, lines, 256, shift_lines, &shift);
        entries_clear(entries);
        *entries = (entries_t){shift.target, targets};
    }
    free(shift.line);
}

void shift_substitute(const seven_t *seven, fmpq_mpoly_t poly, int slot, const fmpq_mpoly_t image)
{
    if (fmpq_mpoly_is_gen(image, slot, seven->ring) || !task_ok(seven->task))
        return;
    entries_t entries = take_entries(seven, poly, slot);
    fmpq multiple = {1, 1};
    scale_variable(seven->task, &entries, poly->content, image->content);
    for (slong i = 0; i < image->zpoly->length && task_ok(seven->task); i++) {
        ulong monomial[INVARIANTS];
        fmpq_mpoly_get_term_exp_ui(monomial, image, i, seven->ring);
        if (monomial[slot] > 0)
            multiple.num = image->zpoly->coeffs[i];
        else
            shift_variable(seven->task, &entries, image->zpoly->coeffs + i, monomial);
    }
    scale_variable(seven->task, &entries, poly->content, &multiple);
    return_entries(seven, poly, &entries, slot);
}
