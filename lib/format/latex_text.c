/* A user's text and names in LaTeX. */
#include "config.h"

#include "base/encoding.h"
#include "format/latex.h"

typedef struct {
    const char *character, *latex;
} escape_t;

/* Those with a command can also be named in Latin letters, as nu. */
static const escape_t GREEK[] = {{"α", "\\alpha"},
                                 {"β", "\\beta"},
                                 {"γ", "\\gamma"},
                                 {"δ", "\\delta"},
                                 {"ε", "\\varepsilon"},
                                 {"ζ", "\\zeta"},
                                 {"η", "\\eta"},
                                 {"θ", "\\theta"},
                                 {"ι", "\\iota"},
                                 {"κ", "\\kappa"},
                                 {"λ", "\\lambda"},
                                 {"μ", "\\mu"},
                                 {"ν", "\\nu"},
                                 {"ξ", "\\xi"},
                                 {"ο", "o"},
                                 {"π", "\\pi"},
                                 {"ρ", "\\rho"},
                                 {"ς", "\\varsigma"},
                                 {"σ", "\\sigma"},
                                 {"τ", "\\tau"},
                                 {"υ", "\\upsilon"},
                                 {"φ", "\\varphi"},
                                 {"χ", "\\chi"},
                                 {"ψ", "\\psi"},
                                 {"ω", "\\omega"},
                                 {"ϑ", "\\vartheta"},
                                 {"ϕ", "\\phi"},
                                 {"ϖ", "\\varpi"},
                                 {"ϱ", "\\varrho"},
                                 {"ϵ", "\\epsilon"},
                                 {"µ", "\\mu"},
                                 {"Α", "A"},
                                 {"Β", "B"},
                                 {"Γ", "\\Gamma"},
                                 {"Δ", "\\Delta"},
                                 {"Ε", "E"},
                                 {"Ζ", "Z"},
                                 {"Η", "H"},
                                 {"Θ", "\\Theta"},
                                 {"Ι", "I"},
                                 {"Κ", "K"},
                                 {"Λ", "\\Lambda"},
                                 {"Μ", "M"},
                                 {"Ν", "N"},
                                 {"Ξ", "\\Xi"},
                                 {"Ο", "O"},
                                 {"Π", "\\Pi"},
                                 {"Ρ", "P"},
                                 {"Σ", "\\Sigma"},
                                 {"Τ", "T"},
                                 {"Υ", "\\Upsilon"},
                                 {"Φ", "\\Phi"},
                                 {"Χ", "X"},
                                 {"Ψ", "\\Psi"},
                                 {"Ω", "\\Omega"},
                                 {0}};

static const escape_t MATHEMATICAL[] = {
    {"$", "\\$"},     {"⟨", "\\langle"}, {"⟩", "\\rangle"},  {"−", "-"},
    {"·", "\\cdot"},  {"⋅", "\\cdot"},   {"×", "\\times"},   {"÷", "\\div"},
    {"±", "\\pm"},    {"′", "{}'"},      {"≤", "\\le"},      {"≥", "\\ge"},
    {"≠", "\\ne"},    {"≈", "\\approx"}, {"→", "\\to"},      {"∂", "\\partial"},
    {"∇", "\\nabla"}, {"∞", "\\infty"},  {"°", "{}^\\circ"}, {"ᵀ", "{}^T"},
    {"⁰", "{}^0"},    {"¹", "{}^1"},     {"²", "{}^2"},      {"³", "{}^3"},
    {"⁴", "{}^4"},    {"⁵", "{}^5"},     {"⁶", "{}^6"},      {"⁷", "{}^7"},
    {"⁸", "{}^8"},    {"⁹", "{}^9"},     {"⁻", "{}^-"},      {0}};

/* The brackets are hidden from a \\ or an \item that may come before the text. */
static const escape_t TEXTUAL[] = {{"\\", "\\textbackslash{}"},
                                   {"{", "\\ensuremath{\\{}"},
                                   {"}", "\\ensuremath{\\}}"},
                                   {"&", "\\&"},
                                   {"#", "\\#"},
                                   {"%", "\\%"},
                                   {"_", "\\_"},
                                   {"^", "\\^{}"},
                                   {"~", "\\~{}"},
                                   {"<", "\\textless{}"},
                                   {">", "\\textgreater{}"},
                                   {"|", "\\textbar{}"},
                                   {"\"", "\\texttt{\\char34}"},
                                   {"`", "\\`{}"},
                                   {"[", "{[}"},
                                   {"]", "{]}"},
                                   {"\t", " "},
                                   {"\n", "\n"},
                                   {"\u00A0", "~"},
                                   {"–", "--"},
                                   {"—", "---"},
                                   {"‘", "`"},
                                   {"’", "'"},
                                   {"“", "``"},
                                   {"”", "''"},
                                   {"…", "\\dots{}"},
                                   {0}};

static const char *look_up(const escape_t *table, const char *bytes, size_t length)
{
    for (; table->character; table++)
        if (strlen(table->character) == length && memcmp(table->character, bytes, length) == 0)
            return table->latex;
    return NULL;
}

/* ASCII, and the letters of Latin-1 but eth and thorn, which the default fonts lack. */
static bool is_in_fonts(uint32_t code)
{
    if (code >= 0xC0 && code <= 0xFF)
        return (code | 0x20) != 0xF0 && (code | 0x20) != 0xFE;
    return code >= ' ' && code <= '~';
}

/* Returns the length of the character. */
static size_t add_character(text_t *out, const char *at, size_t length)
{
    uint32_t code;
    size_t size = encoding_character(&code, at, length);
    const char *latex;
    if (size == 0) {
        text_add_char(out, '?');
        return 1;
    }
    if ((latex = look_up(TEXTUAL, at, size)))
        text_add(out, latex);
    else if ((latex = look_up(GREEK, at, size)) || (latex = look_up(MATHEMATICAL, at, size)))
        text_printf(out, "\\ensuremath{%s}", latex);
    else if (is_in_fonts(code))
        text_add_bytes(out, at, size);
    else
        text_printf(out, "{[U+%04X]}", (unsigned)code);
    return size;
}

void latex_text(text_t *out, const char *bytes, size_t length)
{
    for (size_t i = 0; i < length;) {
        bool makes_ligature = i > 0 && bytes[i] == bytes[i - 1] && strchr("-'", bytes[i]);
        text_add(out, makes_ligature ? "{}" : "");
        i += add_character(out, bytes + i, length - i);
    }
}

static const char *find_greek(const char *name, size_t length)
{
    for (const escape_t *greek = GREEK; greek->character; greek++)
        if (*greek->latex == '\\' && strlen(greek->latex + 1) == length &&
            memcmp(greek->latex + 1, name, length) == 0)
            return greek->latex;
    return look_up(GREEK, name, length);
}

static size_t count_final_digits(const char *name, size_t length)
{
    size_t count = 0;
    while (count < length && name[length - count - 1] >= '0' && name[length - count - 1] <= '9')
        count++;
    return count;
}

/* Several letters are set as one word, lest they pass for a product. */
static void add_name_part(text_t *out, const char *name, size_t length)
{
    const char *greek = find_greek(name, length);
    if (greek) {
        text_add(out, greek);
    } else if ((length == 1 && *name != '_') || count_final_digits(name, length) == length) {
        text_add_bytes(out, name, length);
    } else {
        text_add(out, "\\textit{");
        latex_text(out, name, length);
        text_add_char(out, '}');
    }
}

void latex_name(text_t *out, const char *name)
{
    size_t length = strcspn(name, "'");
    const char *prime = strstr(name, "′");
    if (prime)
        length = FLINT_MIN(length, (size_t)(prime - name));
    size_t stem = strcspn(name, "_"), subscript = stem + 1;
    if (stem == 0 || subscript >= length)
        stem = subscript = length - count_final_digits(name, length);
    add_name_part(out, name, stem);
    if (subscript < length) {
        text_add(out, "_{");
        add_name_part(out, name + subscript, length - subscript);
        text_add_char(out, '}');
    }
    for (const char *at = name + length; *at; at++)
        text_add(out, encoding_continues(*at) ? "" : "'");
}
