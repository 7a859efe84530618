/* The atoms of monomial.h: their sharing, their order and what each depends on. */
#include "config.h"

#include "poly/expr.h"
#include "base/memory.h"

static features_t word_features(const char *word)
{
    features_t features = 0;
    for (; *word; word++) {
        if (letter_variable(*word) > 0)
            features |= HAS_VARYING | HAS_DECLARED;
        else if (*word != LETTER_EPSILON)
            features |= HAS_VARYING | (*word == 'A' || *word == 'T' ? HAS_A : HAS_SW) |
                        (*word == 'S' ? 0 : HAS_ROTATION);
    }
    return features;
}

static features_t end_features(end_t end)
{
    if (end_is_pole(end))
        return HAS_POLE_1 << (end - END_POLE_1);
    if (end_is_variable(end))
        return HAS_VARYING | HAS_DECLARED;
    if (end == END_OMEGA)
        return HAS_VARYING | HAS_OMEGA | HAS_ROTATION;
    if (end_is_vector(end))
        return HAS_VARYING | HAS_E << (end - END_E);
    return end_is_index(end) ? HAS_INDEX : HAS_AXIS;
}

static features_t legs_features(atom_kind_t kind, const legs_t *legs)
{
    if (kind == ATOM_SYMBOL)
        return HAS_SYMBOL;
    /* The vorticity belongs to neither basis. */
    if (kind == ATOM_TRACE && strcmp(legs->word[0], PLANAR_OMEGA) == 0)
        return HAS_UNREDUCED | end_features(END_OMEGA);
    features_t features = kind == ATOM_TRACE ? HAS_UNREDUCED : HAS_CHAIN;
    for (int k = 0; k < 3; k++)
        features |= word_features(legs->word[k]) | (legs->end[k] ? end_features(legs->end[k]) : 0);
    /* x·A·x is x·S·x. */
    if (kind == ATOM_CHAIN && legs->end[0] == legs->end[1] && strcmp(legs->word[0], "A") == 0)
        features = (features & ~(features_t)HAS_ROTATION) | end_features(legs->end[0]);
    return features;
}

factor_t atom_with_legs(atom_kind_t kind, const end_t end[3], const char *const word[3])
{
    size_t bytes = strlen(word[0]) + strlen(word[1]) + strlen(word[2]) + 3;
    legs_t *legs = memory_resize(NULL, sizeof *legs + bytes);
    char *next = legs->letters;
    for (int k = 0; k < 3; k++) {
        legs->end[k] = end[k];
        legs->word[k] = next;
        next = stpcpy(next, word[k]) + 1;
    }
    legs->references = 1;
    legs->features = legs_features(kind, legs);
    return (factor_t){.kind = kind, .exponent = 1, .legs = legs};
}

const char *atom_trace_word(const factor_t *atom)
{
    return atom->kind == ATOM_INVARIANT ? INVARIANT_WORD[atom_basis(atom)][atom_slot(atom)]
           : atom->kind == ATOM_TRACE   ? atom->legs->word[0]
                                        : NULL;
}

factor_t atom_share(const factor_t *atom)
{
    if (atom->kind == ATOM_MEAN)
        atom->monomial->references++;
    else if (atom_is_nested(atom))
        atom->nested->references++;
    else if (atom->legs)
        atom->legs->references++;
    return *atom;
}

void atom_release(const factor_t *atom)
{
    if (atom->kind == ATOM_MEAN) {
        monomial_release(atom->monomial);
    } else if (atom_is_nested(atom)) {
        if (--atom->nested->references == 0) {
            expr_clear(&atom->nested->value);
            expr_clear(&atom->nested->second);
            free(atom->nested);
        }
    } else if (atom->legs && --atom->legs->references == 0) {
        free(atom->legs);
    }
}

/* Scalars come before tensors, and then the order is that of the ends. */
static int legs_compare(const legs_t *a, const legs_t *b)
{
    int order = (int)(a->features & HAS_INDEX) - (int)(b->features & HAS_INDEX);
    for (int k = 0; k < 3 && order == 0; k++)
        order = end_compare(a->end[k], b->end[k]);
    for (int k = 0; k < 3 && order == 0; k++)
        order = word_compare(a->word[k], b->word[k]);
    return order;
}

static int nested_compare(const nested_t *a, const nested_t *b)
{
    int order = expr_compare(&a->value, &b->value);
    return order != 0 ? order : expr_compare(&a->second, &b->second);
}

int atom_compare(const factor_t *a, const factor_t *b)
{
    int order = (int)a->kind - (int)b->kind;
    if (order == 0 && a->legs != b->legs) {
        if (a->kind == ATOM_MEAN)
            order = monomial_compare(a->monomial, b->monomial);
        else if (a->kind == ATOM_SYMBOL)
            order = strcmp(a->legs->word[0], b->legs->word[0]);
        else if (atom_is_nested(a))
            order = nested_compare(a->nested, b->nested);
        else
            order = legs_compare(a->legs, b->legs);
    }
    return order != 0 ? order : (int)a->number - (int)b->number;
}

static features_t invariant_features(const factor_t *invariant)
{
    int slot = atom_slot(invariant);
    bool in_a = atom_basis(invariant) == BASIS_A;
    bool strain_alone = slot == 0 || (!in_a && (slot == 1 || slot == 3));
    return HAS_VARYING | (in_a ? HAS_A : HAS_SW) | (slot == 0 ? HAS_DIVERGENCE : 0) |
           (strain_alone ? 0 : HAS_ROTATION) |
           (slot == SEVENTH && invariant->exponent > 1 ? HAS_UNREDUCED : 0);
}

static features_t features_under_mean(features_t inside)
{
    return (inside & (HAS_VARYING - 1)) | (inside & HAS_A ? HAS_MEAN_A : 0) |
           (inside & HAS_SW ? HAS_MEAN_SW : 0);
}

static bool is_low(const monomial_t *monomial)
{
    const uint32_t largest_minor = 3;
    uint32_t factors = 0;
    for (size_t k = 0; k < monomial->length && factors <= largest_minor; k++)
        factors += monomial->factor[k].exponent;
    return factors <= largest_minor && monomial_degree(monomial) <= largest_minor;
}

features_t atom_features(const factor_t *atom)
{
    switch (atom->kind) {
    case ATOM_PI:
        return HAS_PI;
    case ATOM_INVARIANT:
        return invariant_features(atom);
    case ATOM_MEAN:
        return features_under_mean(atom->monomial->features) | HAS_PLAIN_MEAN |
               (is_low(atom->monomial) ? HAS_LOW_MEAN : 0);
    case ATOM_WHOLE_MEAN:
        return (features_under_mean(atom->nested->features) & ~(features_t)HAS_ROOT) |
               HAS_WHOLE_MEAN;
    case ATOM_ROOT:
        return atom->nested->features | HAS_ROOT;
    case ATOM_FUNCTION:
        return (atom->nested->features & HAS_DECLARED) | HAS_VARYING | HAS_FUNCTION;
    default:
        return atom->legs->features;
    }
}

bool atom_has(const factor_t *atom, const void *data)
{
    return atom_features(atom) & *(const features_t *)data;
}

double atom_degree(const factor_t *atom)
{
    double degree = 0;
    switch (atom->kind) {
    case ATOM_PI:
    case ATOM_SYMBOL:
    case ATOM_FUNCTION:
        return 0;
    case ATOM_INVARIANT:
        return INVARIANT_DEGREE[atom_slot(atom)];
    case ATOM_MEAN:
        return monomial_degree(atom->monomial);
    case ATOM_WHOLE_MEAN:
        return expr_degree(&atom->nested->value);
    case ATOM_ROOT:
        return expr_degree(&atom->nested->value) / atom->number;
    default:
        for (int k = 0; k < 3; k++) {
            degree += atom->legs->end[k] == END_OMEGA || end_is_variable(atom->legs->end[k]);
            for (const char *letter = atom->legs->word[k]; *letter; letter++)
                degree += *letter != LETTER_EPSILON;
        }
        return degree;
    }
}
