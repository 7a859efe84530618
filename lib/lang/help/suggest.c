#include "config.h"

#include "lang/help/suggest.h"

#include "lang/builtin.h"
#include "lang/help/complete.h"
#include "lang/names.h"
#include "syntax/spelling.h"

static void consider(void *spelling, const char *word, bool is_function)
{
    (void)is_function;
    spelling_consider(spelling, word);
}

void suggest_word(text_t *hint, const frame_t *frame, const char *before, const char *word)
{
    spelling_t spelling = spelling_start(word);
    for (const local_t *local = *before ? NULL : frame->locals; local; local = local->outer)
        spelling_consider(&spelling, local->variable.name.string);
    complete_words(frame->session, before, "", consider, &spelling);
    const char *best = spelling.best.string;
    const builtin_t *builtin = *before || frame_find(frame, best) ? NULL : builtin_find(best);
    if (*best)
        text_printf(hint, "\ndid you mean '%s'?", best);
    if (builtin)
        text_printf(hint, " It is called as %s", builtin->signature);
}

static bool add_translation(text_t *hint, const char *word)
{
    const char *translation = spelling_translate(word);
    if (translation)
        text_printf(hint, "\n%s", translation);
    return translation != NULL;
}

void suggest_topic(text_t *hint, const frame_t *frame, const char *topic)
{
    if (!add_translation(hint, topic))
        suggest_word(hint, frame, "help", topic);
}

static bool has_value(const frame_t *frame, const char *name)
{
    expr_t value = {0};
    bool found = frame_find(frame, name) || names_constant(frame->task, &value, name);
    expr_clear(&value);
    return found;
}

static name_t start_of(const char *name, size_t length)
{
    name_t start;
    snprintf(start.string, sizeof start.string, "%.*s", (int)length, name);
    return start;
}

/* A', as MATLAB has it. */
static bool add_transpose(text_t *hint, const frame_t *frame, const char *name)
{
    name_t stem = start_of(name, strcspn(name, "'"));
    const value_t *own = frame_find(frame, stem.string);
    bool is_matrix = own ? own->kind == VALUE_LIST ||
                               (own->kind == VALUE_EXPR &&
                                shape_equal(&value_expr(own)->shape, &SHAPE_MATRIX))
                         : strchr("ASW", name[0]) && name[1] == '\'';
    if (is_matrix)
        text_printf(hint, "\nthe transpose is written %s^T", stem.string);
    return is_matrix;
}

/* A_ij, A_11, A01 and I8. */
static bool add_subscript(text_t *hint, const frame_t *frame, const char *name)
{
    const char *tail = name + 1 + (name[1] == '_');
    size_t digits = strspn(tail, "0123456789");
    bool of_matrix = strchr("ASW", name[0]) && strlen(tail) == 2;
    name_t joined;
    snprintf(joined.string, sizeof joined.string, "%c%s", name[0], tail);
    if (digits > 0 && has_value(frame, joined.string))
        text_printf(hint, "\nwrite it without the underscore: %s", joined.string);
    else if (of_matrix && digits == 2)
        text_printf(hint, "\nthe components are %c11 to %c33, numbered 1, 2 or 3", *name, *name);
    else if (of_matrix && strspn(tail, "ijklmn") == 2)
        text_printf(hint, "\nindices go in square brackets: %c[%c,%c]", *name, tail[0], tail[1]);
    else if (name[0] == 'I' && digits > 0 && !tail[digits + strspn(tail + digits, "'")])
        text_add(hint, "\nthe invariants are I1 to I7, and I1' to I7'");
    else
        return false;
    return true;
}

/* SW and A11A22. */
static bool add_product(text_t *hint, const frame_t *frame, const char *name)
{
    for (size_t cut = strlen(name) - 1; cut > 0; cut--) {
        name_t left = start_of(name, cut);
        if (strchr("ASWI", name[cut]) && has_value(frame, left.string) &&
            has_value(frame, name + cut)) {
            text_printf(hint, "\nmultiplication is written with '*': %s*%s", left.string,
                        name + cut);
            return true;
        }
    }
    return false;
}

void suggest_name(text_t *hint, const frame_t *frame, const char *name)
{
    if (!add_transpose(hint, frame, name) && !add_subscript(hint, frame, name) &&
        !add_translation(hint, name) && !add_product(hint, frame, name))
        suggest_word(hint, frame, "", name);
}
