#include "config.h"

#include "algebra/word.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

const char *const INVARIANT_WORD[BASES][INVARIANTS] = {
    [BASIS_A] = {"A", "AA", "AT", "AAA", "AAT", "AATT", "AATTAT"},
    [BASIS_SW] = {"S", "SS", "WW", "SSS", "SWW", "SSWW", "SSWWSW"},
    [BASIS_GRADED] = {"A", "DD", "w", "DDD", "Dw", "DDw", "DDWWDW"},
};

const int INVARIANT_DEGREE[INVARIANTS] = {1, 2, 2, 3, 3, 4, 6};

static void reverse(char *letters, size_t length)
{
    for (size_t i = 0; i < length / 2; i++) {
        char letter = letters[i];
        letters[i] = letters[length - 1 - i];
        letters[length - 1 - i] = letter;
    }
}

int word_transpose(char *word)
{
    int sign = 1;
    reverse(word, strlen(word));
    for (; *word; word++) {
        if (*word == 'W')
            sign = -sign;
        else if (*word != 'S')
            *word = *word == 'A' ? 'T' : 'A';
    }
    return sign;
}

/* Two candidate starts race, and a mismatch rules out all that the loser has matched. */
static void rotate_to_least(char *word, size_t length)
{
    size_t first = 0, second = 1, matched = 0;
    while (first < length && second < length && matched < length) {
        int order = word[(first + matched) % length] - word[(second + matched) % length];
        if (order == 0) {
            matched++;
            continue;
        }
        *(order > 0 ? &first : &second) += matched + 1;
        second += first == second;
        matched = 0;
    }
    size_t start = first < second ? first : second;
    reverse(word, start);
    reverse(word + start, length - start);
    reverse(word, length);
}

int word_canonical_trace(char *word)
{
    size_t length = strlen(word);
    char *transposed = memory_string(word, length);
    int sign = word_transpose(transposed);
    rotate_to_least(word, length);
    rotate_to_least(transposed, length);
    int order = strcmp(word, transposed);
    if (order > 0)
        memcpy(word, transposed, length + 1);
    free(transposed);
    return order < 0 ? 1 : order > 0 ? sign : sign > 0;
}

bool word_is_in(const char *word, const char *letters)
{
    return word[strspn(word, letters)] == '\0';
}

int word_compare(const char *a, const char *b)
{
    size_t length_a = strlen(a), length_b = strlen(b);
    return length_a != length_b ? (length_a < length_b ? -1 : 1) : strcmp(a, b);
}
