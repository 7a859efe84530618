/* The derivative along Id vanishes: 3 dF/dI1 + (a sum of monomial × dF/dIk) = 0. So each layer of
 * F, the coefficient of a power of I1, follows from the two below it.
 *
 * The result can have millions of terms, so each is touched as little as possible. Only three
 * layers are kept, as integers of one fixed length over one denominator, and an integer becomes a
 * term of the result as soon as it is found. */
#include "config.h"

#include "closed_form/compressible.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "poly/denominator.h"

/* A key packs the exponents of I2..I6, in their order. Memory runs out long before they overflow,
 * and before the denominator is too long or has too large a prime. */
enum { KEY_BITS = 12, LAST_SLOT = SEVENTH - 1, MOST_PARTS = 6, LAYERS = 3 };

/* The terms with given powers of I1 and I2, in descending order of keys. Each entry is a key and
 * then an integer in two's complement, whose last limb has only the sign. */
typedef struct {
    mp_limb_t *entry;
    size_t length, capacity; /* in limbs */
} strip_t;

typedef struct {
    basis_t basis;
    slong degree, power; /* of I1, in the layer at work */
    size_t limbs;        /* of an integer */
    strip_t *strips;
    poly_t *terms; /* of each strip in all layers, as its stretch of the result's array */
    fmpz_t below;
    denominator_t *denominator;
    atomic_bool inexact, too_long;
} lifting_t;

/* multiple × (the invariant in slot `times`) × the derivative by the one in slot `by`. */
typedef struct {
    ulong multiple;
    int times, by;
} addend_t;

static const addend_t DERIVATION[2][MOST_PARTS] = {
    [BASIS_A] = {{2, 0, 1}, {2, 0, 2}, {3, 1, 3}, {1, 1, 4}, {2, 2, 4}, {4, 4, 5}},
    [BASIS_SW] = {{2, 0, 1}, {3, 1, 3}, {1, 2, 4}, {2, 4, 5}},
};

static ulong unit_key(int slot)
{
    return slot == 0 ? 0 : UWORD(1) << KEY_BITS * (LAST_SLOT - slot);
}

static ulong exponent_in(ulong key, int slot)
{
    return key >> KEY_BITS * (LAST_SLOT - slot) & ((1U << KEY_BITS) - 1);
}

static size_t strips_in_layer(const lifting_t *lifting, slong power)
{
    return (size_t)(lifting->degree - power) / 2 + 1;
}

static strip_t *strip_at(const lifting_t *lifting, slong power, size_t second)
{
    return lifting->strips + (size_t)(power % LAYERS) * strips_in_layer(lifting, 0) + second;
}

static poly_t *terms_at(const lifting_t *lifting, slong power, size_t second)
{
    return lifting->terms + (size_t)power * strips_in_layer(lifting, 0) + second;
}

/* Appends an integer that has fewer limbs than an entry. */
static void push(strip_t *strip, size_t limbs, ulong key, const mpz_t integer)
{
    strip->entry =
        memory_grow(strip->entry, &strip->capacity, strip->length + limbs + 1, sizeof(mp_limb_t));
    mp_limb_t *entry = strip->entry + strip->length;
    strip->length += limbs + 1;
    entry[0] = key;
    for (size_t k = 0; k < limbs; k++)
        entry[1 + k] = mpz_getlimbn(integer, (mp_size_t)k);
    if (mpz_sgn(integer) < 0)
        mpn_neg(entry + 1, entry + 1, (mp_size_t)limbs);
}

/* The limbs are the integer's own, in two's complement. */
static void finish_integer(mpz_t integer, mp_limb_t *limb, size_t limbs)
{
    bool is_negative = (slong)limb[limbs - 1] < 0;
    if (is_negative)
        mpn_neg(limb, limb, (mp_size_t)limbs);
    mpz_limbs_finish(integer, is_negative ? -(mp_size_t)limbs : (mp_size_t)limbs);
}

/* The integer is spoilt. */
static void push_term(poly_t *out, const lifting_t *lifting, ulong key, mpz_t integer)
{
    factor_t factor[SEVENTH];
    size_t count = 0;
    for (int slot = 0; slot <= LAST_SLOT; slot++) {
        factor[count] = atom_invariant(lifting->basis, slot);
        factor[count].exponent = (uint32_t)(slot ? exponent_in(key, slot) : (ulong)lifting->power);
        count += factor[count].exponent > 0;
    }
    fmpq_t fraction = {{0, 1}};
    denominator_divide(fraction, integer, lifting->denominator);
    out->term[out->length++] = (term_t){{*fraction}, monomial_new(factor, count)};
}

/* One part applied to a strip, which keeps the order of the terms. */
typedef struct {
    const addend_t *part;
    const mp_limb_t *next, *end;
    slong key; /* of the image of `next`, or -1 at the end */
} stream_t;

static inline void settle(stream_t *stream, size_t limbs)
{
    const addend_t *part = stream->part;
    while (stream->next != stream->end && exponent_in(*stream->next, part->by) == 0)
        stream->next += limbs + 1;
    stream->key = stream->next == stream->end
                      ? -1
                      : (slong)(*stream->next - unit_key(part->by) + unit_key(part->times));
}

/* Returns how many streams feed the strip. */
static int open_streams(stream_t *streams, const lifting_t *lifting, size_t second)
{
    const addend_t *parts = DERIVATION[lifting->basis];
    int count = 0;
    for (const addend_t *part = parts; part < parts + MOST_PARTS && part->multiple > 0; part++) {
        slong power = lifting->power - (part->times == 0 ? 2 : 1);
        slong from = (slong)second + (part->by == 1) - (part->times == 1);
        if (power < 0 || from < 0 || (size_t)from >= strips_in_layer(lifting, power))
            continue;
        const strip_t *source = strip_at(lifting, power, (size_t)from);
        if (source->length == 0)
            continue;
        streams[count] = (stream_t){part, source->entry, source->entry + source->length, 0};
        settle(streams + count++, lifting->limbs);
    }
    return count;
}

/* Sums what the streams have for their next key, and returns that, or -1 at the end. */
static slong sum_next(mpz_t sum, stream_t *streams, int count, size_t limbs)
{
    mp_limb_t *limb = mpz_limbs_write(sum, (mp_size_t)limbs);
    slong key = -1;
    mpn_zero(limb, (mp_size_t)limbs);
    for (int i = 0; i < count; i++)
        key = FLINT_MAX(key, streams[i].key);
    for (stream_t *stream = streams; stream < streams + count && key >= 0; stream++) {
        if (stream->key != key)
            continue;
        mpn_submul_1(limb, stream->next + 1, (mp_size_t)limbs,
                     stream->part->multiple * exponent_in(*stream->next, stream->part->by));
        stream->next += limbs + 1;
        settle(stream, limbs);
    }
    finish_integer(sum, limb, limbs);
    return key;
}

static void derive_strip(lifting_t *lifting, size_t second, mpz_t sum)
{
    stream_t streams[MOST_PARTS];
    int count = open_streams(streams, lifting, second);
    /* Neighbouring strips share a cache line, so the thread works on copies. */
    strip_t strip = *strip_at(lifting, lifting->power, second);
    poly_t terms = *terms_at(lifting, lifting->power, second);
    strip.length = 0;
    /* An earlier try may have left some. */
    while (terms.length > 0) {
        fmpq_clear(terms.term[--terms.length].coefficient);
        monomial_release(terms.term[terms.length].monomial);
    }
    for (slong key;
         !lifting->inexact && (key = sum_next(sum, streams, count, lifting->limbs)) >= 0;) {
        if (mpz_tdiv_q_ui(sum, sum, 3 * (ulong)lifting->power) != 0) {
            lifting->inexact = true;
        } else if (mpz_size(sum) >= lifting->limbs) {
            lifting->too_long = true;
        } else if (mpz_sgn(sum) != 0) {
            push(&strip, lifting->limbs, (ulong)key, sum);
            push_term(&terms, lifting, (ulong)key, sum);
        }
    }
    *strip_at(lifting, lifting->power, second) = strip;
    *terms_at(lifting, lifting->power, second) = terms;
}

static void derive_strips(void *lifting, size_t first, size_t end)
{
    mpz_t sum;
    mpz_init(sum);
    for (size_t second = first; second < end; second++)
        derive_strip(lifting, second, sum);
    mpz_clear(sum);
}

static void set_denominator(task_t *task, lifting_t *lifting)
{
    denominator_free(lifting->denominator);
    lifting->denominator = denominator_new(lifting->below);
    if (!lifting->denominator)
        task_fail(task, "the order is too high for compressible flow");
}

/* The traceless part of A is A - I1/3 Id, so only factors of 3 can be lacking for integers. This
 * gives the integers one more limb, and may put in such factors. */
static void widen(task_t *task, lifting_t *lifting, bool scales)
{
    const ulong threes = 3486784401; /* 3^20 */
    size_t limbs = lifting->limbs++;
    mpz_t integer;
    mpz_init(integer);
    for (size_t k = 0; k < LAYERS * strips_in_layer(lifting, 0); k++) {
        strip_t old = lifting->strips[k];
        lifting->strips[k] = (strip_t){0};
        for (size_t at = 0; at < old.length; at += limbs + 1) {
            mp_limb_t *limb = mpz_limbs_write(integer, (mp_size_t)limbs);
            mpn_copyi(limb, old.entry + at + 1, (mp_size_t)limbs);
            finish_integer(integer, limb, limbs);
            mpz_mul_ui(integer, integer, scales ? threes : 1);
            push(lifting->strips + k, lifting->limbs, old.entry[at], integer);
        }
        free(old.entry);
    }
    mpz_clear(integer);
    fmpz_mul_ui(lifting->below, lifting->below, scales ? threes : 1);
    set_denominator(task, lifting);
}

static void take_first_layer(const seven_t *seven, lifting_t *lifting, fmpq_mpoly_t poly)
{
    /* About so many threes are needed. */
    const ulong degrees_for_each_three = 10;
    fmpz_t scale;
    mpz_t integer;
    fmpz_init_set_ui(scale, 3);
    mpz_init(integer);
    fmpz_pow_ui(scale, scale, (ulong)lifting->degree / degrees_for_each_three + 1);
    fmpz_mul(lifting->below, scale, fmpq_denref(poly->content));
    fmpz_mul(scale, scale, fmpq_numref(poly->content));
    fmpz_mpoly_scalar_mul_fmpz(poly->zpoly, poly->zpoly, scale, seven->ring->zctx);
    lifting->limbs = (size_t)FLINT_ABS(fmpz_mpoly_max_bits(poly->zpoly)) / FLINT_BITS + 2;
    set_denominator(seven->task, lifting);
    for (slong i = 0; i < poly->zpoly->length && task_ok(seven->task); i++) {
        ulong exponents[INVARIANTS], key = 0;
        fmpq_mpoly_get_term_exp_ui(exponents, poly, i, seven->ring);
        for (int slot = 1; slot <= LAST_SLOT; slot++)
            key += exponents[slot] * unit_key(slot);
        fmpz_get_mpz(integer, poly->zpoly->coeffs + i);
        push(strip_at(lifting, 0, exponents[1]), lifting->limbs, key, integer);
        push_term(terms_at(lifting, 0, exponents[1]), lifting, key, integer);
    }
    fmpq_mpoly_zero(poly, seven->ring);
    fmpz_clear(scale);
    mpz_clear(integer);
}

static void derive_layers(task_t *task, lifting_t *lifting)
{
    /* A smaller layer does not repay a thread. */
    const size_t fewest_shared = 16;
    task_plan_t plan = task_plan(task, seven_count((double)lifting->degree - 1, WITH_DIVERGENCE));
    for (lifting->power = 1; lifting->power <= lifting->degree && task_ok(task); lifting->power++) {
        size_t strips = strips_in_layer(lifting, lifting->power);
        task_plan_step(&plan, "adding the divergence",
                       seven_count((double)(lifting->degree - lifting->power), 0));
        do {
            if (lifting->inexact || lifting->too_long)
                widen(task, lifting, lifting->inexact);
            lifting->inexact = lifting->too_long = false;
            parallel_ranges(task, strips, strips < fewest_shared ? strips : 1, derive_strips,
                            lifting);
        } while (lifting->inexact || lifting->too_long);
    }
    task_plan_end(&plan);
}

/* Gives each strip room in the result for all its monomials. The last strip has the first terms. */
static void share_out(poly_t *out, const lifting_t *lifting)
{
    size_t *monomials = memory_array((size_t)lifting->degree + 1, sizeof *monomials);
    monomials[0] = 1;
    for (int slot = 2; slot <= LAST_SLOT; slot++)
        for (slong rest = INVARIANT_DEGREE[slot]; rest <= lifting->degree; rest++)
            monomials[rest] += monomials[rest - INVARIANT_DEGREE[slot]];
    for (slong rest = 0; rest <= lifting->degree; rest++)
        out->capacity += monomials[rest] * ((size_t)(lifting->degree - rest) / 2 + 1);
    term_t *next = out->term = memory_resize(NULL, out->capacity * sizeof(term_t));
    for (slong power = lifting->degree; power >= 0; power--) {
        for (size_t second = strips_in_layer(lifting, power); second-- > 0;) {
            terms_at(lifting, power, second)->term = next;
            next += monomials[lifting->degree - power - 2 * (slong)second];
        }
    }
    free(monomials);
}

static void close_gaps(poly_t *out, const poly_t *terms, size_t count)
{
    while (count-- > 0) {
        if (terms[count].length > 0 && terms[count].term != out->term + out->length)
            memmove(out->term + out->length, terms[count].term,
                    terms[count].length * sizeof(term_t));
        out->length += terms[count].length;
    }
    out->capacity = out->length;
    out->term = memory_resize(out->term, out->length * sizeof(term_t));
}

void lift_to_compressible(const seven_t *seven, poly_t *out, fmpq_mpoly_t poly, basis_t basis,
                          slong degree)
{
    poly_clear(out);
    if (degree / 2 >= 1 << KEY_BITS)
        task_fail(seven->task, "the order is too high for compressible flow");
    if (!task_ok(seven->task))
        return;
    lifting_t lifting = {.basis = basis, .degree = degree};
    size_t strips = strips_in_layer(&lifting, 0), count = (size_t)(degree + 1) * strips;
    lifting.strips = memory_array(LAYERS * strips, sizeof(strip_t));
    lifting.terms = memory_array(count, sizeof(poly_t));
    share_out(out, &lifting);
    take_first_layer(seven, &lifting, poly);
    derive_layers(seven->task, &lifting);
    close_gaps(out, lifting.terms, count);
    for (size_t k = 0; k < LAYERS * strips; k++)
        free(lifting.strips[k].entry);
    free(lifting.strips);
    free(lifting.terms);
    denominator_free(lifting.denominator);
    fmpz_clear(lifting.below);
}
