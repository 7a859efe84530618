/* Atoms and their products.
 *
 * Every value of the algebra, scalar or not, is a quotient of polynomials in atoms. One kind of
 * atom, the chain x·word·y, covers components (A21), quadratic forms (e·S·e), indexed tensors
 * (A[i,j], delta[i,j], e[i]) and matrices, according to its two ends.
 *
 * A monomial is immutable and counts its references. Its factors are in increasing order of atoms,
 * no two alike. NULL is the monomial 1. */
#ifndef VGM_POLY_MONOMIAL_H
#define VGM_POLY_MONOMIAL_H

#include "poly/chain_end.h"
#include "poly/word.h"

typedef enum {
    ATOM_PI,
    ATOM_SYMBOL,     /* legs->word[0] is its name */
    ATOM_INVARIANT,  /* `number` is INVARIANTS * basis + slot */
    ATOM_TRACE,      /* of legs->word[0], which is not an invariant's */
    ATOM_MEAN,       /* of `monomial`, a reduced product of invariants */
    ATOM_WHOLE_MEAN, /* of `nested`, a quotient or root of invariants */
    ATOM_ROOT,       /* the real root of `nested` whose order is `number` */
    ATOM_FUNCTION,   /* of `nested`, which only data can evaluate: see function.h */
    ATOM_CHAIN,      /* legs->end[0] · word[0] · end[1] */
    ATOM_EPSILON,    /* the determinant of the three columns word[k] · end[k] */
    ATOM_DUAL        /* epsilon[i,j,k] (word[0] · end[0])[i] word[1][j,k] */
} atom_kind_t;

/* What an atom is or holds at any depth, so that most passes can be skipped without a search. */
typedef uint32_t features_t;
enum {
    HAS_SYMBOL = 1 << 0,
    HAS_PI = 1 << 1,
    HAS_ROOT = 1 << 2,
    HAS_DIVERGENCE = 1 << 3, /* tr A, also inside a mean */
    HAS_MEAN_A = 1 << 4,
    HAS_MEAN_SW = 1 << 5,
    HAS_WHOLE_MEAN = 1 << 6,
    HAS_LOW_MEAN = 1 << 7,   /* of degree 3 at most, which homogeneity may remove */
    HAS_DECLARED = 1 << 8,   /* a variable other than A, also inside a mean */
    HAS_PLAIN_MEAN = 1 << 9, /* of a monomial */
    /* A mean hides the rest. */
    HAS_VARYING = 1 << 10,   /* depends on a variable or on a random vector */
    HAS_A = 1 << 11,         /* invariants or letters of the A basis */
    HAS_SW = 1 << 12,        /* those of the S/W basis */
    HAS_ROTATION = 1 << 13,  /* may depend on W */
    HAS_UNREDUCED = 1 << 14, /* a trace other than I1 to I7, or a power of the seventh */
    HAS_CHAIN = 1 << 15,     /* or an epsilon */
    HAS_INDEX = 1 << 16,
    HAS_AXIS = 1 << 17,
    HAS_POLE_1 = 1 << 18, /* and the next two bits for the other poles */
    HAS_E = 1 << 21,
    HAS_U = 1 << 22,
    HAS_V = 1 << 23,
    HAS_OMEGA = 1 << 24,
    HAS_FUNCTION = 1 << 25, /* which hides all but HAS_VARYING and HAS_DECLARED */

    HAS_MEAN = HAS_MEAN_A | HAS_MEAN_SW | HAS_WHOLE_MEAN | HAS_PLAIN_MEAN,
    HAS_POLE = 7 * HAS_POLE_1,
    HAS_RANDOM_VECTOR = HAS_E | HAS_U | HAS_V,
    HAS_DIRECTION = HAS_AXIS | HAS_RANDOM_VECTOR
};

typedef struct monomial monomial_t;
typedef struct nested nested_t; /* see expr.h */

typedef struct {
    size_t references;
    features_t features;
    end_t end[3]; /* 0 where unused */
    const char *word[3];
    char letters[];
} legs_t;

/* An atom with an exponent. Where only the atom matters, the exponent is ignored. */
typedef struct {
    unsigned kind : 8, number : 24;
    uint32_t exponent;
    union {
        legs_t *legs;
        monomial_t *monomial;
        nested_t *nested;
    };
} factor_t;

struct monomial {
    size_t references;
    features_t features;
    uint32_t length;
    factor_t factor[];
};

static inline factor_t atom_invariant(basis_t basis, int slot)
{
    return (factor_t){
        .kind = ATOM_INVARIANT, .number = (INVARIANTS * basis + slot) & 0xff, .exponent = 1};
}

static inline basis_t atom_basis(const factor_t *invariant)
{
    return (basis_t)(invariant->number / INVARIANTS);
}

static inline int atom_slot(const factor_t *invariant)
{
    return invariant->number % INVARIANTS;
}

/* Whether it is a chain or an epsilon of either kind. */
static inline bool atom_has_ends(const factor_t *atom)
{
    return atom->kind >= ATOM_CHAIN;
}

static inline bool atom_is_nested(const factor_t *atom)
{
    return atom->kind >= ATOM_WHOLE_MEAN && atom->kind <= ATOM_FUNCTION;
}

/* The word of a trace, whether that has a name or not; else NULL. */
const char *atom_trace_word(const factor_t *atom);

/* An atom with legs, exactly as given: tensor/product.h makes the canonical ones. */
factor_t atom_with_legs(atom_kind_t kind, const end_t end[3], const char *const word[3]);

factor_t atom_share(const factor_t *atom);
void atom_release(const factor_t *atom);
int atom_compare(const factor_t *a, const factor_t *b);
features_t atom_features(const factor_t *atom);

/* The degree in all the variables together. It is a fraction only under a root. */
double atom_degree(const factor_t *atom);

/* Takes over the factors, which are in order. */
monomial_t *monomial_new(const factor_t *factors, size_t length);
monomial_t *monomial_share(monomial_t *monomial);
void monomial_release(monomial_t *monomial);

static inline size_t monomial_length(const monomial_t *monomial)
{
    return monomial ? monomial->length : 0;
}

static inline features_t monomial_features(const monomial_t *monomial)
{
    return monomial ? monomial->features : 0;
}

/* Descending lexicographic order of the exponents, which multiplication preserves. */
int monomial_compare(const monomial_t *a, const monomial_t *b);
double monomial_degree(const monomial_t *monomial);
uint32_t monomial_exponent(const monomial_t *monomial, const factor_t *atom);

monomial_t *monomial_mul(monomial_t *a, monomial_t *b);
monomial_t *monomial_gcd(const monomial_t *a, const monomial_t *b);

/* b divides a. */
monomial_t *monomial_div(const monomial_t *a, const monomial_t *b);

typedef bool atom_test_t(const factor_t *atom, const void *data);

/* The factors for which the test gives `wanted`. */
monomial_t *monomial_select(monomial_t *monomial, atom_test_t *test, const void *data, bool wanted);

/* A test: whether the atom has any of the features that `data` points to. */
bool atom_has(const factor_t *atom, const void *data);

#endif
