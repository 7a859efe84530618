/* The pretty format: plain, with the brackets, signs and superscripts that the lexer also reads. */
#include "config.h"

#include "format/notation.h"

#define CYAN "\033[36m"
#define MAGENTA "\033[35m"
#define NORMAL "\033[0m"

static void add_raised(text_t *out, ulong number)
{
    static const char *const RAISED[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    if (number >= 10)
        add_raised(out, number / 10);
    text_add(out, RAISED[number % 10]);
}

static void add_power(text_t *out, ulong above, ulong below)
{
    if (below == 1)
        add_raised(out, above);
    else
        NOTATION_PLAIN.power(out, above, below);
}

notation_t notation_pretty(bool color)
{
    notation_t pretty = NOTATION_PLAIN;
    pretty.minus = " − ";
    pretty.negative = "−";
    pretty.times = pretty.matrix_times = pretty.dot = "·";
    pretty.transpose = "ᵀ";
    pretty.mean = (fence_t){"⟨", "", "⟩"};
    pretty.power = add_power;
    if (color) {
        pretty.mean = (fence_t){MAGENTA "⟨" NORMAL, "", MAGENTA "⟩" NORMAL};
        pretty.coefficient = (fence_t){CYAN, "", NORMAL};
    }
    pretty.tall_mean = pretty.mean;
    return pretty;
}
