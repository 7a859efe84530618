#include "config.h"

#include "lang/names.h"

#include "algebra/product.h"
#include "algebra/tensor.h"
#include "base/memory.h"
#include "lang/builtin.h"
#include "lang/help/suggest.h"

static const struct {
    const char *name, *word;
    end_t right;
} CHAINS[] = {
    {"A", "A", END_COLUMN}, {"S", "S", END_COLUMN},    {"W", "W", END_COLUMN},
    {"Id", "", END_COLUMN}, {"delta", "", END_COLUMN}, {"e", "", END_E},
    {"u", "", END_U},       {"v", "", END_V},          {"omega", "", END_OMEGA},
};

static bool is_between(char c, char first, char last)
{
    return c >= first && c <= last;
}

/* The names that are always the language's. */
static bool fixed_constant(expr_t *out, const char *name)
{
    if (name[0] == 'I' && is_between(name[1], '1', '7') &&
        (!name[2] || strcmp(name + 2, "'") == 0)) {
        expr_set_atom(out, atom_invariant(name[2] ? BASIS_SW : BASIS_A, name[1] - '1'));
        return true;
    }
    if (strchr("ASW", name[0]) && is_between(name[1], '1', '3') && is_between(name[2], '1', '3') &&
        !name[3]) {
        expr_set_chain(out, (end_t)(name[1] - '0'), (char[]){name[0], '\0'},
                       (end_t)(name[2] - '0'));
        return true;
    }
    for (size_t i = 0; i < COUNT_OF(CHAINS); i++) {
        if (strcmp(name, CHAINS[i].name) == 0) {
            expr_set_chain(out, END_ROW, CHAINS[i].word, CHAINS[i].right);
            return true;
        }
    }
    return false;
}

static void set_q(expr_t *out)
{
    product_t product = {0};
    product_trace(&product, "A");
    product_trace(&product, "A");
    product_push(&out->num, &product, &(fmpq){1, 2});
    product_trace(&product, "AA");
    product_push(&out->num, &product, &(fmpq){-1, 2});
}

bool names_constant(task_t *task, expr_t *out, const char *name)
{
    if (fixed_constant(out, name))
        return true;
    if (strcmp(name, "Q") == 0) {
        set_q(out);
    } else if (strcmp(name, "R") == 0) {
        fixed_constant(out, "A");
        tensor_det(task, out, out);
        poly_neg(&out->num);
    } else if (strcmp(name, "epsilon") == 0) {
        expr_set_epsilon(out, end_from_name("i", 1), end_from_name("j", 1), end_from_name("k", 1));
    } else if (strcmp(name, "pi") == 0) {
        expr_set_atom(out, (factor_t){.kind = ATOM_PI, .exponent = 1});
    } else {
        return false;
    }
    return true;
}

bool names_allow_assignment(frame_t *frame, const node_t *name)
{
    name_t text = tree_name(frame->tree, name);
    expr_t value = {0};
    if (fixed_constant(&value, text.string) && strcmp(text.string, "omega") != 0)
        frame_fail(frame, name,
                   "'%s' is part of the language, and cannot be given a value\n"
                   "choose another name; to compare, write ==",
                   text.string);
    expr_clear(&value);
    return task_ok(frame->task);
}

void names_fail_unknown(frame_t *frame, const node_t *name, bool called)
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
    if (called && !hint.length)
        text_add(&hint, "\n'help functions' lists the functions");
    /* A short name is near to others by chance, and is as likely meant as a constant. */
    if (!called && (!hint.length || strlen(text.string) <= 2) && !strchr(text.string, '\''))
        text_printf(&hint, "\nfor a free constant, declare it: symbol %s", text.string);
    frame_fail(frame, name, "unknown %s '%s'%s", called ? "function" : "name", text.string,
               text_string(&hint));
    text_clear(&hint);
}
