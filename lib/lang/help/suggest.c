/* The guesses go from the surest to the least sure: a tensor in the notation of a textbook or of
 * another program, a word that help knows, two names run together, and last the nearest name. */
#include "config.h"

#include "lang/help/suggest.h"

#include "lang/builtin.h"
#include "lang/help/complete.h"
#include "lang/help/entry.h"
#include "lang/names.h"
#include "syntax/spelling.h"

static void consider(void *spelling, const char *word, bool is_function)
{
    (void)is_function;
    spelling_consider(spelling, word);
}

static void consider_function(void *spelling, const char *word, bool is_function)
{
    if (is_function)
        spelling_consider(spelling, word);
}

static void add_guess(text_t *hint, const spelling_t *spelling)
{
    if (spelling->best.string[0])
        text_printf(hint, "\ndid you mean '%s'?", spelling->best.string);
}

void suggest_word(text_t *hint, const frame_t *frame, const char *before, const char *word)
{
    spelling_t spelling = spelling_start(word);
    complete_words(frame->session, before, "", consider, &spelling);
    add_guess(hint, &spelling);
}

static void add_nearest_name(text_t *hint, const frame_t *frame, const char *name, bool called)
{
    spelling_t spelling = spelling_start(name);
    for (const local_t *local = called ? NULL : frame->locals; local; local = local->outer)
        spelling_consider(&spelling, local->variable.name.string);
    complete_words(frame->session, "", "", called ? consider_function : consider, &spelling);
    add_guess(hint, &spelling);
    const builtin_t *builtin = builtin_find(spelling.best.string);
    if (builtin && !frame_find(frame, builtin->name))
        text_printf(hint, " It is called as %s", builtin->signature);
}

/* A word that help knows, though it has no value, such as skewness. */
static bool add_topic(text_t *hint, const char *name)
{
    help_entry_t *entries = entry_list();
    const help_entry_t *entry = entries;
    while (entry->topic.names && !entry_has_name(entry, name) &&
           strcmp(entry->section.word, name) != 0)
        entry++;
    bool found = entry->topic.names != NULL;
    if (found)
        text_printf(hint, "\nsee 'help %s'", name);
    free(entries);
    return found;
}

static bool add_translation(text_t *hint, const char *word)
{
    const char *translation = spelling_translate(word);
    if (translation)
        text_printf(hint, "\n%s", translation);
    return translation != NULL;
}

static bool is_axis_digit(char c)
{
    return c >= '1' && c <= '3';
}

/* Reads one of three letters, or the first of them and a digit. Returns the axis, or 0. */
static int read_axis(const char **at, const char *letters)
{
    const char *letter = **at ? strchr(letters, **at | ('a' - 'A')) : NULL;
    if (!letter)
        return 0;
    ++*at;
    return letter == letters && is_axis_digit(**at) ? *(*at)++ - '0' : (int)(letter - letters) + 1;
}

/* dudx, dv_dz, du1dx2, and the du of du/dx. */
static bool add_derivative(text_t *hint, const char *name)
{
    const char *at = name + 1;
    int row = *name == 'd' ? read_axis(&at, "uvw") : 0, column = 1;
    bool is_whole = *at;
    at += *at == '_';
    if (row && is_whole)
        column = *at++ == 'd' ? read_axis(&at, "xyz") : 0;
    if (!row || !column || *at)
        return false;
    text_printf(hint, "\nthe derivatives of the velocity are the components of A: %s%s is A%d%d",
                name, is_whole ? "" : "/dx", row, column);
    return true;
}

/* u1, ux and w. */
static bool add_velocity(text_t *hint, const char *name)
{
    bool is_component = strchr("uvw", *name) && name[1] && strchr("123xyz", name[1]) && !name[2];
    if (!is_component && strcmp(name, "w") != 0)
        return false;
    text_add(hint, "\n" SUGGEST_VELOCITY);
    if (*name != 'w' && is_axis_digit(name[1]))
        text_printf(hint, "\nfor the random unit vector %c, write %c[%c]", *name, *name, name[1]);
    return true;
}

void suggest_topic(text_t *hint, const frame_t *frame, const char *topic)
{
    if (!add_translation(hint, topic) && !add_derivative(hint, topic))
        suggest_word(hint, frame, "help", topic);
}

static bool has_value(const frame_t *frame, const char *name)
{
    return frame_find(frame, name) || names_is_known(frame->engine, name);
}

static name_t start_of(const char *name, size_t length)
{
    name_t start;
    snprintf(start.string, sizeof start.string, "%.*s", (int)length, name);
    return start;
}

/* The rank of A, S, W or a declared tensor, or else 0. */
static int rank_of(const frame_t *frame, const char *name)
{
    const variables_t *variables = &frame->engine->variables;
    int variable = variables_find(variables, name);
    if (variable != NO_VARIABLE)
        return variables->of[variable].rank;
    return strcmp(name, "S") == 0 || strcmp(name, "W") == 0 ? 2 : 0;
}

/* A', as MATLAB has it. */
static bool add_transpose(text_t *hint, const frame_t *frame, const char *name)
{
    name_t stem = start_of(name, strcspn(name, "'"));
    const value_t *own = frame_find(frame, stem.string);
    bool is_matrix =
        own ? own->kind == VALUE_LIST ||
                  (own->kind == VALUE_EXPR && shape_equal(&value_expr(own)->shape, &SHAPE_MATRIX))
            : rank_of(frame, stem.string) == 2;
    if (is_matrix)
        text_printf(hint, "\nthe transpose is written %s^T", stem.string);
    return is_matrix;
}

/* A_ij, A_11, A01, g4 and I8, where the subscript starts after so many bytes. */
static bool add_subscript(text_t *hint, const frame_t *frame, const char *name, size_t cut)
{
    name_t stem = start_of(name, cut), joined = stem;
    const char *tail = name + cut + (name[cut] == '_');
    size_t digits = strspn(tail, "0123456789"), length = strlen(tail);
    int rank = rank_of(frame, stem.string);
    bool is_planar = frame->engine->symmetry.dimension == 2;
    memcpy(joined.string + cut, tail, length + 1);
    if (digits > 0 && has_value(frame, joined.string))
        text_printf(hint, "\nwrite it without the underscore: %s", joined.string);
    else if (rank > 0 && digits > 0 && digits == length && digits <= 2)
        text_printf(hint, "\nthe components are %s%.*s to %s%.*s, numbered %s", stem.string, rank,
                    "11", stem.string, rank, is_planar ? "22" : "33",
                    is_planar ? "1 or 2" : "1, 2 or 3");
    else if (rank > 0 && length == (size_t)rank && strspn(tail, "ijklmn") == length)
        text_printf(hint, "\nindices go in square brackets: %s[%c%s%s]", stem.string, *tail,
                    rank == 2 ? "," : "", tail + 1);
    else if (strcmp(stem.string, "I") == 0 && digits > 0 &&
             !tail[digits + strspn(tail + digits, "'")])
        text_add(hint, "\nthe invariants are I1 to I7, and I1' to I7'");
    else
        return false;
    return true;
}

static bool add_any_subscript(text_t *hint, const frame_t *frame, const char *name)
{
    for (size_t cut = strlen(name) - 1; cut > 0; cut--)
        if (add_subscript(hint, frame, name, cut))
            return true;
    return false;
}

/* A tensor, a component or an invariant. Inside a word, e, u and v are more likely letters. */
static bool is_operand(const frame_t *frame, const char *name)
{
    return names_is_fixed(frame->engine, name) && (name[1] || !strchr("euv", *name));
}

/* SW, A11A22, trS, omega1 and e1. */
static bool add_split(text_t *hint, const frame_t *frame, const char *name)
{
    for (size_t cut = strlen(name) - 1; cut > 0; cut--) {
        name_t left = start_of(name, cut);
        const char *right = name + cut;
        if (is_operand(frame, right) && has_value(frame, left.string))
            text_printf(hint, "\nmultiplication is written with '*': %s*%s", left.string, right);
        else if (is_operand(frame, right) && builtin_find(left.string))
            text_printf(hint, "\na call is written %s(%s)", left.string, right);
        else if (strcmp(left.string, "omega") == 0 && strspn(right, "_123") == strlen(right))
            text_add(hint, frame->engine->symmetry.dimension == 2
                               ? "\nin a plane, omega is a scalar"
                               : "\nits components are omega[1], omega[2] and omega[3]");
        else if (strcmp(left.string, "e") == 0 && is_axis_digit(*right) && !right[1])
            text_printf(hint, "\nfor the random unit vector e, write e[%s]", right);
        else
            continue;
        return true;
    }
    return false;
}

static void suggest_name(text_t *hint, const frame_t *frame, const char *name, bool called)
{
    if (!add_transpose(hint, frame, name) && !add_any_subscript(hint, frame, name) &&
        !add_derivative(hint, name) && !add_velocity(hint, name) && !add_translation(hint, name) &&
        !add_topic(hint, name) && !add_split(hint, frame, name))
        add_nearest_name(hint, frame, name, called);
}

/* As g1 and H12. */
static void add_declaration(text_t *hint, const char *name)
{
    size_t length = strlen(name), stem = length;
    while (stem > 1 && is_axis_digit(name[stem - 1]) && length - stem < 2)
        stem--;
    if (stem == length || (name[stem - 1] >= '0' && name[stem - 1] <= '9'))
        return;
    const char *kind = length - stem == 1 ? "vector" : "matrix";
    text_printf(hint, "\nfor a component of a %s, declare that: %s %.*s", kind, kind, (int)stem,
                name);
}

void suggest_fail_unknown(frame_t *frame, const node_t *name, bool called)
{
    name_t text = tree_name(frame->tree, name);
    const builtin_t *builtin = builtin_find(text.string);
    if (builtin) {
        frame_fail(frame, name, "'%s' is a function\ncall it, as in %s", text.string,
                   builtin->signature);
        return;
    }
    text_t hint = {0};
    suggest_name(&hint, frame, text.string, called);
    bool is_guess = !hint.length || strstr(hint.data, "did you mean");
    if (!called && is_guess)
        add_declaration(&hint, text.string);
    if (called && !hint.length)
        text_add(&hint, "\n'help functions' lists the functions");
    /* A short name is near to others by chance, and is as likely meant as a constant. */
    if (!called && (!hint.length || strlen(text.string) <= 2) && !strchr(text.string, '\''))
        text_printf(&hint, "\nfor a free constant, declare it: symbol %s", text.string);
    frame_fail(frame, name, "unknown %s '%s'%s", called ? "function" : "name", text.string,
               text_string(&hint));
    text_clear(&hint);
}
