/* The plain format: ASCII, exactly as it is typed. */
#include "config.h"

#include "format/notation.h"
#include "format/print.h"

static void add_invariant(text_t *out, int number)
{
    text_add_char(out, 'I');
    text_add_char(out, (char)('0' + number));
}

static void add_power(text_t *out, ulong above, ulong below)
{
    text_add_char(out, '^');
    if (below != 1)
        text_add_char(out, '(');
    text_add_unsigned(out, above);
    if (below != 1) {
        text_add_char(out, '/');
        text_add_unsigned(out, below);
        text_add_char(out, ')');
    }
}

static void add_scale(text_t *out, slong exponent)
{
    text_add(out, exponent < 0 ? "e-" : "e");
    text_add_unsigned(out, (ulong)FLINT_ABS(exponent));
}

void print_quoted(text_t *out, const char *string)
{
    static const char SPECIAL[] = "\"\\\n\t", ESCAPE[] = "\"\\nt";
    text_add_char(out, '"');
    for (; *string; string++) {
        const char *special = strchr(SPECIAL, *string);
        if (special)
            text_add_bytes(out, (char[]){'\\', ESCAPE[special - SPECIAL]}, 2);
        else
            text_add_char(out, *string);
    }
    text_add_char(out, '"');
}

const notation_t NOTATION_PLAIN = {
    .plus = " + ",
    .minus = " - ",
    .negative = "-",
    .times = "*",
    .matrix_times = "*",
    .dot = "*",
    .over = "/",
    .transpose = "^T",
    .pi = "pi",
    .identity = "Id",
    .delta = "delta",
    .epsilon = "epsilon",
    .group = {"(", "", ")"},
    .mean = {"<", "", ">"},
    .tall_mean = {"<", "", ">"},
    .trace = {"tr(", "", ")"},
    .square_root = {"sqrt(", "", ")"},
    .cross = {"cross(", ", ", ")"},
    .outer = {"outer(", ", ", ")"},
    .list = {"[", ", ", "]"},
    .fraction = {"", "/", ""},
    .truth = {"", "", ""},
    .coefficient = {"", "", ""},

    .omitted = {"... ", "", " ..."},
    .indices = {"[", ",", "]"},
    .component = {"", "", ""},
    .symbol = text_add,
    .name = text_add,
    .vector = text_add,
    .matrix = text_add,
    .invariant = add_invariant,
    .power = add_power,
    .string = print_quoted,
    .scale = add_scale,
};
