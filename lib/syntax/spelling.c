/* The nearest word is that which the fewest edits lead to. An edit adds, drops or changes a letter,
 * or swaps two. A longer word is allowed more of them. */
#include "config.h"

#include "syntax/spelling.h"

#include <strings.h>

#include "base/memory.h"

/* A wrong case costs 1, so that it matters only between words that are otherwise as near. */
enum { EDIT = 8, LETTERS_FOR_AN_EDIT = 3, MOST_EDITS = 2 };

spelling_t spelling_start(const char *typed)
{
    size_t edits = FLINT_MIN(strlen(typed) / LETTERS_FOR_AN_EDIT, MOST_EDITS);
    return (spelling_t){.typed = typed, .cost = (edits + 1) * EDIT};
}

static size_t change_cost(const char *a, const char *b)
{
    return *a == *b ? 0 : strncasecmp(a, b, 1) == 0 ? 1 : EDIT;
}

/* The Damerau-Levenshtein distance of two words that are shorter than NAME_BYTES. */
static size_t distance(const char *a, size_t rows, const char *b, size_t columns)
{
    size_t cost[NAME_BYTES][NAME_BYTES];
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            size_t least = (i + j) * EDIT;
            if (i > 0 && j > 0) {
                least = FLINT_MIN(cost[i - 1][j], cost[i][j - 1]) + EDIT;
                least = FLINT_MIN(least, cost[i - 1][j - 1] + change_cost(a + i - 1, b + j - 1));
            }
            /* Swapped letters are the likeliest slip. */
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                least = FLINT_MIN(least, cost[i - 2][j - 2] + EDIT - 1);
            cost[i][j] = least;
        }
    }
    return cost[rows][columns];
}

void spelling_consider(spelling_t *spelling, const char *word)
{
    size_t typed_length = strlen(spelling->typed), length = strlen(word);
    if (typed_length >= NAME_BYTES || length >= NAME_BYTES)
        return;
    size_t cost = distance(spelling->typed, typed_length, word, length);
    if (cost < spelling->cost) {
        spelling->cost = cost;
        memcpy(spelling->best.string, word, length + 1);
    }
}

const char *spelling_translate(const char *word)
{
    static const struct {
        const char *words[6], *hint;
    } FOREIGN[] = {
        {{"exit", "bye"}, "to leave, type quit, or press Ctrl-D"},
        {{"who", "whos", "vars", "dir", "ls"}, "variables() lists your definitions"},
        {{"doc", "man", "lookfor"}, "type help, or help and a word"},
        {{"ans", "out", "_"}, "the last result is %, and the third is %3"},
        {{"syms", "sym", "symbols"}, "free constants are declared as: symbol nu, a"},
        {{"def", "function", "lambda"}, "a function is defined as: f(x) = x^2"},
        {{"let", "var"}, "a variable is defined as: x = 1"},
        {{"import", "source", "run"}, "a script is run as: include \"file.vgm\""},
        {{"while", "do", "table"}, "loops are for n in 2..8 { ... } and [x for n in 2..8]"},
        {{"range", "arange"}, "a range is written 2..8, with both ends"},
        {{"trace"}, "the trace is tr(X)"},
        {{"inv"}, "the inverse is inverse(X), or X^-1"},
        {{"norm"}, "the length of a vector is abs(g)"},
        {{"derivative", "jacobian", "grad"}, "diff(x, name) differentiates"},
        {{"sin", "cos", "tan"}, "formulas are made of sums, products, quotients and roots alone"},
        {{"ln", "log10"}, "log(x) is the natural logarithm"},
        {{"eig", "eigh", "eigvals", "eigenvalues"}, "eigenvalue(S, 1) is the largest of S"},
        {{"hist", "histogram", "plot"}, "pdf(x, data) draws a distribution"},
        {{"T", "transpose"}, "the transpose is written X^T"},
        {{"I", "eye", "identity", "identitymatrix"}, "the identity matrix is Id"},
        {{"dot", "matmul"}, "matrices and vectors are multiplied with *"},
        {{"simplify", "fullsimplify", "expand"}, "reduce(x) gives the normal form"},
        {{"average", "expectation"}, "<x> is the ensemble mean, and avg(x) that over rotations"},
        {{"evalf", "vpa", "float", "double"}, "num(x) gives a real number"},
        {{"length", "size", "numel"}, "len(x) counts terms or items"},
        {{"disp", "printf", "fprintf", "echo"}, "print(x, ...) prints a line"},
        {{"latex", "texform"}, "write export(x, \"latex\"), or set format latex"},
        {{"incompressible", "compressible"}, "write assume before it"},
        {{"ω", "vorticity", "curl"}, "the vorticity is omega"},
    };
    for (size_t i = 0; i < COUNT_OF(FOREIGN); i++)
        for (const char *const *known = FOREIGN[i].words; *known; known++)
            if (strcasecmp(*known, word) == 0)
                return FOREIGN[i].hint;
    return NULL;
}
