/* A word is a product of matrices, as a string of letters: A, T (for A transposed), S and W. The
 * empty word is the identity. */
#ifndef VGM_ALGEBRA_WORD_H
#define VGM_ALGEBRA_WORD_H

#include <stdbool.h>

/* The graded basis is internal: (tr A, p2, q0, p3, q1, q2, I7') of doc/mathematics.md. */
typedef enum { BASIS_A, BASIS_SW, BASIS_GRADED, BASIS_AUTO } basis_t;

enum { BASES = BASIS_AUTO, INVARIANTS = 7, SEVENTH = INVARIANTS - 1 };

/* Each invariant is the trace of a word. The graded ones use two more letters: D, the traceless
 * part of S, and w, the outer product of half the vorticity with itself. */
extern const char *const INVARIANT_WORD[BASES][INVARIANTS];
extern const int INVARIANT_DEGREE[INVARIANTS];

/* Transposes in place. Returns the sign that this brings, since W is antisymmetric. */
int word_transpose(char *word);

/* Respells in place so that words with the same trace, by rotation or transposition, become equal.
 * Returns the sign between the two traces, or 0 if they vanish. */
int word_canonical_trace(char *word);

/* Whether the word has no letters but these. */
bool word_is_in(const char *word, const char *letters);

/* Shorter words first. */
int word_compare(const char *a, const char *b);

#endif
