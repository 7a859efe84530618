/* The statements that say what the flow has: assume, vector, matrix and clear. */
#include "config.h"

#include "lang/assumptions.h"
#include "lang/eval.h"
#include "lang/names.h"
#include "lang/settings.h"
#include "poly/function.h"
#include "tensor/product.h"

static int choose_word(frame_t *frame, const node_t *word, const char *what,
                       const char *const *choices, const char *before)
{
    int choice = settings_choose(frame->task, what, tree_name(frame->tree, word).string, choices);
    if (choice < 0)
        frame_blame_word(frame, word, before);
    return choice;
}

/* Returns the last word that it took. */
static const node_t *assume(frame_t *frame, const node_t *word, assumptions_t *flow,
                            symmetry_t *symmetry)
{
    enum { ISOTROPIC = 4, AXISYMMETRIC, PLANAR, ANISOTROPIC, MIRROR, CHIRAL };
    int choice = choose_word(frame, word, "assumption", ASSUMPTION_WORDS, "assume");
    if (choice >= MIRROR) {
        symmetry->mirrors = choice == MIRROR;
    } else if (choice >= ISOTROPIC) {
        *symmetry =
            (symmetry_t){choice == PLANAR ? 2 : 3, 0, choice != ANISOTROPIC, symmetry->mirrors};
    } else if (choice >= 0) {
        assumptions_t assumption = 1U << choice / 2;
        *flow = (*flow & ~assumption) | (choice % 2 ? 0 : assumption);
    }
    if (choice == AXISYMMETRIC && !word->next)
        frame_fail(frame, word, "the symmetry needs its axis\nwrite axisymmetric x1, x2 or x3");
    else if (choice == AXISYMMETRIC)
        symmetry->axis =
            1 + choose_word(frame, word = word->next, "axis", AXIS_WORDS, "assume axisymmetric");
    return word;
}

void run_assume(frame_t *frame, const node_t *node)
{
    engine_t *engine = frame->engine;
    assumptions_t flow = engine->assumed;
    symmetry_t symmetry = engine->symmetry;
    for (const node_t *word = node->child; word && task_ok(frame->task); word = word->next)
        word = assume(frame, word, &flow, &symmetry);
    if (!task_ok(frame->task))
        return;
    engine->assumed = flow;
    engine->symmetry = symmetry;
    if (!node->child) {
        assumed_t all = assumed_of(engine);
        text_t lines = {0};
        assumed_add_statements(&lines, NULL, &all);
        session_write(frame->session, CHANNEL_RESULTS, &lines);
        text_clear(&lines);
    }
}

static traits_t read_traits(frame_t *frame, const node_t *word, int rank)
{
    traits_t traits = 0;
    for (; word && task_ok(frame->task); word = word->next) {
        int choice = word->kind == NODE_WORDS
                         ? choose_word(frame, word, "trait", TRAIT_NAMES, "matrix X:")
                         : -1;
        traits |= choice < 0 ? 0 : 1U << choice;
        if (rank == 1 && traits & TRAITS_OF_MATRICES)
            frame_fail(frame, word, "a vector cannot be %s\nits traits are gradient and axial",
                       TRAIT_NAMES[choice]);
        if (traits & TRAIT_SYMMETRIC && traits & TRAIT_ANTISYMMETRIC)
            frame_fail(frame, word, "a matrix cannot be both symmetric and antisymmetric");
    }
    return traits & ~(traits & TRAIT_ANTISYMMETRIC ? (traits_t)TRAIT_TRACELESS : 0);
}

/* A result must read back, so the name and those of its components may mean nothing else. A
 * function of a sample is told apart by its brackets. */
static bool is_free(frame_t *frame, const node_t *node, const variable_t *variable)
{
    if (engine_printed_name(variable->name) && !function_is_named(variable->name))
        return frame_fail(frame, node, "'%s' is part of the language\nchoose another name",
                          variable->name);
    if (strchr(variable->name, '\'') || strlen(variable->name) + 2 >= NAME_BYTES)
        return frame_fail(frame, node, "the name of a tensor has no prime, and at most %d bytes",
                          NAME_BYTES - 3);
    for (int k = 0; k < (variable->rank == 1 ? 3 : 9); k++) {
        char component[NAME_BYTES + 16];
        snprintf(component, sizeof component, "%s%d", variable->name,
                 variable->rank == 1 ? k + 1 : 10 * (k / 3 + 1) + k % 3 + 1);
        bool is_own = scope_find(&frame->session->globals, component);
        if (is_own || names_is_fixed(frame->engine, component))
            return frame_fail(frame, node,
                              "its component %s has a meaning already\n"
                              "choose another name%s%s",
                              component, is_own ? ", or write: clear " : "",
                              is_own ? component : "");
    }
    return names_allow_assignment(frame, node, true);
}

/* A file says what it needs, and may be read into a session that has it. */
static void declare_again(frame_t *frame, const node_t *node, const variable_t *variable, int known)
{
    session_t *session = frame->session;
    const variable_t *old = frame->engine->variables.of + known;
    bool may_repeat =
        (frame->tree->source->is_file || session->host.reruns) && !(session->declared >> known & 1);
    text_t before = {0};
    variable_describe(&before, old);
    if (!may_repeat || old->rank != variable->rank || old->traits != variable->traits)
        frame_fail(frame, node,
                   "'%s' is declared already, as '%s'\nto declare it anew, first write: clear %s",
                   old->name, before.data, old->name);
    /* A saved script must not have it twice. */
    session->journal.unrepeatable = true;
    text_clear(&before);
}

static void declare(frame_t *frame, const node_t *node, variable_t variable)
{
    variables_t *variables = &frame->engine->variables;
    int known = variables_find(variables, variable.name);
    if (known > 0) {
        declare_again(frame, node, &variable, known);
    } else if (variables->count == LIMIT_VARIABLES) {
        frame_fail(frame, node, "a session declares at most %d tensors", LIMIT_VARIABLES - 1);
    } else if (is_free(frame, node, &variable)) {
        known = variables->count;
        variables->of[variables->count++] = variable;
    }
    if (task_ok(frame->task))
        frame->session->declared |= 1U << known;
}

void run_declare(frame_t *frame, const node_t *node)
{
    const node_t *first = node->child->next;
    variables_t *variables = &frame->engine->variables;
    variable_t variable = {.rank = *tree_name(frame->tree, node->child).string == 'v' ? 1 : 2};
    int before = variables->count;
    variable.traits = read_traits(frame, first, variable.rank);
    for (const node_t *name = first; name && name->kind == NODE_NAME && task_ok(frame->task);
         name = name->next) {
        memcpy(variable.name, tree_name(frame->tree, name).string, sizeof variable.name);
        if (variables_find(variables, variable.name) >= before)
            frame_fail(frame, name, "'%s' is declared twice", variable.name);
        else
            declare(frame, name, variable);
    }
    if (!task_ok(frame->task))
        variables->count = before;
    /* As with `symbol`, the name loses the value that it had. */
    for (int k = before; k < variables->count; k++)
        scope_remove(&frame->session->globals, variables->of[k].name);
}

void run_clear(frame_t *frame, const node_t *node)
{
    variables_t *variables = &frame->engine->variables;
    for (const node_t *child = node->child; child; child = child->next) {
        name_t name = tree_name(frame->tree, child);
        if (!scope_find(&frame->session->globals, name.string) &&
            variables_find(variables, name.string) <= 0)
            frame_fail(frame, child,
                       "'%s' is not a name that you have defined\n"
                       "variables() lists those",
                       name.string);
    }
    for (const node_t *child = node->child; child && task_ok(frame->task); child = child->next) {
        name_t name = tree_name(frame->tree, child);
        int variable = variables_find(variables, name.string);
        if (variable > 0)
            variables->of[variable].cleared = true;
        else
            journal_note_assignment(&frame->session->journal, &name);
        scope_remove(&frame->session->globals, name.string);
    }
}
