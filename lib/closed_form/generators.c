#include "config.h"

#include "closed_form/generators.h"

#include <flint/nmod_vec.h>

#include "base/memory.h"

void generators_read_exponents(ulong exponent[ENTRIES], const monomial_t *product)
{
    memset(exponent, 0, ENTRIES * sizeof *exponent);
    for (const factor_t *entry = product->factor; entry < product->factor + product->length;
         entry++)
        exponent[3 * (entry->legs->end[0] - END_AXIS_1) + entry->legs->end[1] - END_AXIS_1] =
            entry->exponent;
}

static void set_dot(nmod_mpoly_t out, const nmod_mpoly_struct *x, const nmod_mpoly_struct *y,
                    int length, const nmod_mpoly_ctx_t ring)
{
    nmod_mpoly_t product;
    nmod_mpoly_init(product, ring);
    nmod_mpoly_zero(out, ring);
    for (int k = 0; k < length; k++) {
        nmod_mpoly_mul_johnson(product, x + k, y + k, ring);
        nmod_mpoly_add(out, out, product, ring);
    }
    nmod_mpoly_clear(product, ring);
}

void generators_expand(nmod_mpoly_struct *out, const poly_t *moment, int order,
                       const nmod_mpoly_ctx_t ring)
{
    nmod_t modulus = ring->mod;
    ulong half = (modulus.n + 1) / 2, third = nmod_inv(3, modulus), exponent[ENTRIES];
    nmod_mpoly_struct all[4 * ENTRIES], *a = all, *s = a + ENTRIES, *spare = s + ENTRIES;
    nmod_mpoly_struct *w = spare + ENTRIES, *sw = w + 3, *ssw = sw + 3;
    for (size_t k = 0; k < COUNT_OF(all); k++)
        nmod_mpoly_init(all + k, ring);
    for (size_t i = 0; i < moment->length; i++) {
        generators_read_exponents(exponent, moment->term[i].monomial);
        for (int k = 0; k < ENTRIES; k++)
            if (exponent[k] > 0)
                nmod_mpoly_gen(a + k, k, ring);
    }
    for (int k = 0; k < 3; k++)
        nmod_mpoly_add(out + TRACE, out + TRACE, a + 4 * k, ring);
    nmod_mpoly_scalar_mul_ui(spare, out + TRACE, third, ring);
    for (int k = 0; k < ENTRIES; k++) {
        nmod_mpoly_add(s + k, a + k, a + k % 3 * 3 + k / 3, ring);
        nmod_mpoly_scalar_mul_ui(s + k, s + k, half, ring);
        if (k / 3 == k % 3)
            nmod_mpoly_sub(s + k, s + k, spare, ring);
    }
    for (int k = 0; k < 3; k++) {
        int entry = 3 * ((k + 2) % 3) + (k + 1) % 3;
        nmod_mpoly_sub(w + k, a + entry, s + entry, ring);
    }
    set_dot(out + P2, s, s, ENTRIES, ring);
    set_dot(out + Q0, w, w, 3, ring);
    if (order >= GENERATOR_DEGREE[P3]) {
        for (int k = 0; k < ENTRIES; k++)
            set_dot(spare + k, s + k / 3 * 3, s + k % 3 * 3, 3, ring);
        for (int k = 0; k < 3; k++)
            set_dot(sw + k, s + 3 * k, w, 3, ring);
        set_dot(out + P3, s, spare, ENTRIES, ring);
        set_dot(out + Q1, w, sw, 3, ring);
        set_dot(out + Q2, sw, sw, 3, ring);
    }
    if (order >= GENERATOR_DEGREE[I7]) {
        /* I7' is S²w·(Sw × w). */
        for (int k = 0; k < 3; k++) {
            set_dot(ssw + k, s + 3 * k, sw, 3, ring);
            set_dot(spare + k, sw + (k + 1) % 3, w + (k + 2) % 3, 1, ring);
            set_dot(spare + 3, sw + (k + 2) % 3, w + (k + 1) % 3, 1, ring);
            nmod_mpoly_sub(spare + k, spare + k, spare + 3, ring);
        }
        set_dot(out + I7, ssw, spare, 3, ring);
    }
    for (size_t k = 0; k < COUNT_OF(all); k++)
        nmod_mpoly_clear(all + k, ring);
}
