/* Every invariant of the rotations is a sum of complete contractions with deltas and at most one
 * epsilon (Weyl). So each is a polynomial in traces and in chains between two vectors, times at
 * most one triple product. The axis of a symmetry is one more vector, to be used at will.
 *
 * In three dimensions a product of six matrices is a combination of shorter ones (Spencer and
 * Rivlin), which bounds a trace by degree 6 and a chain by 7. About an axis and in a plane, a
 * generator balances weights of 1 and 2, and needs at most degree 4. */
#include "config.h"

#include "invariant/candidates.h"

#include "base/memory.h"
#include "tensor/expand.h"
#include "tensor/product.h"

enum { LONGEST_WORD = 6, MOST_VECTORS = 3 };

slong candidates_most_degree(const engine_t *engine)
{
    return !engine->symmetry.rotations ? 1 : symmetry_is_isotropic(engine->symmetry) ? 7 : 4;
}

typedef struct {
    engine_t *engine;
    poly_t *out;
    degrees_t letters; /* that are not yet in the word */
    end_t vector[MOST_VECTORS];
    int vectors;
    end_t pole; /* or 0 */
    bool with_omega;
    char buffer[LONGEST_WORD + 3]; /* a quarter turn, and then the word */
} listing_t;

static void push(listing_t *listing, product_t *product)
{
    product->negated = false;
    product->twos = 0;
    if (product->length != 1)
        product->vanishes = true;
    product_push(listing->out, product, &(fmpq){1, 1});
}

/* Whether the block's vectors, and poles for the rest, fill so many ends. */
static bool fills(const listing_t *listing, int ends)
{
    return listing->vectors == ends || (listing->vectors < ends && listing->pole);
}

static void push_trace_and_chain(listing_t *listing, const char *word)
{
    product_t product = {0};
    if (listing->vectors == 0 && strlen(word) > 1) {
        product_trace(listing->engine, &product, word);
        push(listing, &product);
    }
    if (fills(listing, 2)) {
        product_chain(&product, listing->vector[0], word, listing->vector[1]);
        push(listing, &product);
    }
}

static void push_epsilons(listing_t *listing, const char *word)
{
    size_t length = strlen(word);
    for (size_t first = 0; first <= length; first++) {
        product_t product = {0};
        char head[LONGEST_WORD + 2] = "", middle[LONGEST_WORD + 2] = "";
        const char *tied = word + first;
        memcpy(head, word, first);
        /* A tie in A alone, or with a W, is written with the vorticity. */
        if (fills(listing, 1) && !strchr(tied, 'W') && !word_is_in(tied, "AST")) {
            product_dual(&product, listing->vector[0], head, tied);
            push(listing, &product);
        }
        for (size_t second = first; second <= length && fills(listing, 3); second++) {
            memcpy(middle, word + first, second - first);
            product_epsilon(&product, listing->vector,
                            (const char *[]){head, middle, word + second});
            push(listing, &product);
        }
    }
}

static void push_with_word(listing_t *listing)
{
    const char *word = listing->buffer + 1;
    product_t product = {0};
    if (listing->with_omega) {
        product_chain(&product, listing->vector[0], word, END_OMEGA);
        push(listing, &product);
        return;
    }
    push_trace_and_chain(listing, word);
    if (listing->engine->symmetry.dimension == 2)
        push_trace_and_chain(listing, listing->buffer);
    else
        push_epsilons(listing, word);
}

/* Goes through every order of the letters, each transposed or not. */
static void extend_word(listing_t *listing, size_t length)
{
    char *word = listing->buffer + 1;
    bool complete = true;
    for (int k = 0; k < listing->letters.length; k++) {
        char letter = part_letter(listing->letters.of[k].part);
        if (listing->letters.of[k].degree == 0)
            continue;
        complete = false;
        listing->letters.of[k].degree--;
        for (int side = 0; side < (letter_part(letter) == PART_WHOLE ? 2 : 1); side++) {
            word[length] =
                (char)(side ? letter_make(letter_variable(letter), PART_TRANSPOSE) : letter);
            extend_word(listing, length + 1);
        }
        listing->letters.of[k].degree++;
    }
    word[length] = '\0';
    if (complete)
        push_with_word(listing);
}

/* Without rotations the generators are the entries, but for the one that a trace replaces. */
static void push_entries(listing_t *listing, end_t part)
{
    const char word[] = {part_letter(part), '\0'};
    end_t size = (end_t)listing->engine->symmetry.dimension;
    for (end_t k = 0; k < (*word ? size * size - 1 : size); k++) {
        product_t product = {0};
        product_chain(&product, END_AXIS_1 + k % size, word, *word ? END_AXIS_1 + k / size : part);
        push(listing, &product);
    }
}

static void push_all(listing_t *listing, const degrees_t *degrees)
{
    engine_t *engine = listing->engine;
    for (int k = 0; k < degrees->length; k++) {
        for (slong n = 0; n < degrees->of[k].degree && !part_letter(degrees->of[k].part); n++) {
            if (listing->vectors == MOST_VECTORS)
                return;
            listing->vector[listing->vectors++] = degrees->of[k].part;
            degrees_add(engine->task, &listing->letters, degrees->of[k].part, -1);
        }
    }
    if (degrees_total(degrees) > LONGEST_WORD && listing->vectors != 2)
        return;
    extend_word(listing, 0);
    end_t rotation = part_of_letter(degrees_in(degrees, part_of_letter('W')) ? 'W' : 'A');
    if (engine->symmetry.dimension == 3 && fills(listing, 1) && degrees_in(degrees, rotation)) {
        listing->with_omega = true;
        degrees_add(engine->task, &listing->letters, rotation, -1);
        extend_word(listing, 0);
    }
}

void candidates_push(engine_t *engine, poly_t *out, const degrees_t *degrees)
{
    end_t pole = engine->symmetry.axis ? END_POLE_1 + (end_t)engine->symmetry.axis - 1 : 0;
    poly_t found = {0};
    listing_t listing = {engine, &found, *degrees, {pole, pole, pole}, .pole = pole, .buffer = "J"};
    if (engine->symmetry.rotations)
        push_all(&listing, degrees);
    else
        push_entries(&listing, degrees->of->part);
    poly_normalise(&found);
    for (size_t i = 0; i < found.length; i++)
        fmpq_one(found.term[i].coefficient);
    poly_absorb(out, &found);
}

bool candidate_is_too_long(const factor_t *atom)
{
    size_t letters = 0;
    for (int k = 0; k < 3 && (atom->kind == ATOM_TRACE || atom_has_ends(atom)); k++)
        letters += strlen(atom->legs->word[k]);
    return letters > LONGEST_WORD;
}

bool candidate_has_epsilon(const factor_t *atom)
{
    if (atom->kind == ATOM_INVARIANT)
        return false;
    /* In a plane the vorticity is a scalar like any other. */
    if (atom->kind == ATOM_TRACE && atom->legs->features & HAS_OMEGA)
        return false;
    return atom->kind > ATOM_CHAIN || atom->legs->features & HAS_OMEGA ||
           strchr(atom->legs->word[0], LETTER_EPSILON);
}

static bool is_unusual_matrix(const factor_t *atom)
{
    if (atom->kind != ATOM_CHAIN || atom->legs->end[1] != END_COLUMN)
        return false;
    for (size_t k = 0; k < (size_t)BASES * USUAL_WORDS; k++)
        if (strcmp(USUAL_WORD[k / USUAL_WORDS][k % USUAL_WORDS], atom->legs->word[0]) == 0)
            return false;
    return true;
}

int candidate_compare(const factor_t *a, const factor_t *b)
{
    int order = candidate_has_epsilon(a) - candidate_has_epsilon(b);
    if (order == 0)
        order = (int)(atom_degree(a) - atom_degree(b));
    if (order == 0)
        order = is_unusual_matrix(a) - is_unusual_matrix(b);
    return order != 0 ? order : atom_compare(a, b);
}
