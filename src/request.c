#include "config.h"

#include "request.h"

#include <math.h>

#include "poly/real.h"
#include "base/memory.h"
#include "lang/eval.h"
#include "syntax/parser.h"

/* Whether the tree has no call, and so no effect. */
static bool is_arithmetic(const tree_t *tree, const node_t *node)
{
    bool plain =
        node->kind != NODE_CALL || strcmp(tree_name(tree, node->child).string, "sqrt") == 0;
    for (const node_t *child = node->child; child && plain; child = child->next)
        plain = is_arithmetic(tree, child);
    return plain;
}

/* Replaces a constant of the language, such as 2*pi, by its digits. Other text stays, for the
 * option to refuse. */
static void evaluate_constant(session_t *session, text_t *item)
{
    task_t *task = &session->task;
    statement_reader_t reader = {.source = source_new(task, "", text_string(item), item->length)};
    tree_t *tree = reader.source ? parse_statement(task, &reader) : NULL;
    frame_t frame = frame_new(session, tree);
    value_t value = {0};
    if (tree && reader.offset == reader.source->text.length && is_arithmetic(tree, tree->root) &&
        eval(&frame, &value, tree->root) && value.kind == VALUE_EXPR &&
        real_is_constant(value_expr(&value))) {
        double length = real_to_double(task, value_expr(&value));
        if (length > 0) {
            text_truncate(item, 0);
            text_printf(item, "%.17g", length);
        }
    }
    value_clear(&value);
    tree_release(tree);
    source_release(reader.source);
    source_release(session->error_source);
    session->error_source = NULL;
    task_recover(task);
}

/* Commas separate the items. The brackets of the language may stand around them. */
static void set_load_option(request_t *request, session_t *session, const preset_t *option)
{
    const char *at = option->value, *end = at + strlen(at);
    if (*at == '[' && end[-1] == ']') {
        at++;
        end--;
    }
    size_t count = 0, most = (size_t)(end - at) + 1;
    text_t *item = memory_array(most, sizeof *item);
    const char **spelt = memory_array(most, sizeof *spelt);
    for (; at <= end; count++) {
        at += strspn(at, " ");
        size_t length = FLINT_MIN(strcspn(at, ","), (size_t)(end - at));
        text_add_bytes(item + count, at, length);
        if (strcmp(option->name, "box") == 0 || strcmp(option->name, "filter") == 0 ||
            strcmp(option->name, "dt") == 0)
            evaluate_constant(session, item + count);
        spelt[count] = text_string(item + count);
        at += length + 1;
    }
    load_options_set(&session->task, &request->load, option->name, spelt, count);
    while (count > 0)
        text_clear(item + --count);
    free(item);
    free(spelt);
}

static void set_order(request_t *request, task_t *task, const char *value)
{
    char *end;
    long order = strtol(value, &end, 10);
    if (*end || order < 2 || order > LIMIT_REPORT_ORDER)
        task_fail(task, "--order is a whole number from 2 to %d, not '%s'", LIMIT_REPORT_ORDER,
                  value);
    else
        request->order = (int)order;
}

static void set_viscosity(request_t *request, session_t *session, const char *value)
{
    text_t digits = {0};
    char *end;
    text_add(&digits, value);
    evaluate_constant(session, &digits);
    request->viscosity = strtod(text_string(&digits), &end);
    if (*end || !(request->viscosity > 0) || !isfinite(request->viscosity))
        task_fail(&session->task, "--nu is the kinematic viscosity, a positive number, not '%s'",
                  value);
    text_clear(&digits);
}

/* As `vector g: gradient` and the option g=NAME do. */
static void set_scalar(request_t *request, session_t *session, const char *name)
{
    variables_t *variables = &session->engine.variables;
    if (request->load.tensors)
        task_fail(&session->task, "--scalar may be given only once");
    else if (load_options_add_tensor(&session->task, &request->load,
                                     (tensor_option_t){"g", 1, .is_gradient = true}, &name, 1))
        variables->of[variables->count++] = (variable_t){"g", 1, .traits = TRAIT_GRADIENT};
}

bool request_init(request_t *request, session_t *session, const options_t *options)
{
    task_t *task = &session->task;
    *request = (request_t){.form = form_find("text"), .style = session->style};
    for (size_t i = 0; i < options->preset_count && task_ok(task); i++)
        if (strcmp(options->presets[i].name, "format") == 0)
            request->form = form_choose(task, &request->style, options->presets[i].value);
    for (size_t i = 0; i < options->request_count && task_ok(task); i++) {
        const preset_t *option = options->requests + i;
        if (strcmp(option->name, "order") == 0)
            set_order(request, task, option->value);
        else if (strcmp(option->name, "nu") == 0)
            set_viscosity(request, session, option->value);
        else if (strcmp(option->name, "scalar") == 0)
            set_scalar(request, session, option->value);
        else
            set_load_option(request, session, option);
    }
    return task_ok(task);
}

void request_clear(request_t *request)
{
    load_options_clear(&request->load);
}

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

/* Appends a string or a list of the language as one word of the shell, and returns its end. */
static const char *add_word(text_t *out, const char *value)
{
    const char *end = strchr(value + 1, *value == '[' ? ']' : '"');
    if (!end)
        return value;
    text_t word = {0};
    for (const char *at = value + 1; at < end; at++)
        if (*at != '"' && !(*at == ' ' && at[-1] == ','))
            text_add_char(&word, *at);
    const char *quote = strpbrk(text_string(&word), " <>*?()|&;$\\") ? "'" : "";
    text_printf(out, "%s%s%s", quote, text_string(&word), quote);
    text_clear(&word);
    return end + 1;
}

/* `rest` follows the name of an option. Returns what is still to be copied. */
static const char *add_option(text_t *out, const char *name, const char *rest)
{
    options_add_name(out, name);
    if (*rest != '=' || (options_is_switch(name) && starts_with(rest, "=false")))
        return rest;
    if (starts_with(rest, "=true"))
        return rest + strlen("=true");
    if (!rest[1] || strchr(" ,\n", rest[1]))
        return rest + 1;
    text_add_char(out, ' ');
    return rest[1] == '[' || rest[1] == '"' ? add_word(out, rest + 1) : rest + 1;
}

/* Most names of options are common words too, so their neighbours must tell. */
static bool reads_as_option(const char *message, const char *word, const char *end)
{
    static const char *const BEFORE[] = {"option ", "give ", " in ", " as ", "`"};
    static const char *const AFTER[] = {"=",       " must ", " names",
                                        " picks ", " says ", " does not apply"};
    for (size_t k = 0; k < COUNT_OF(BEFORE); k++)
        if ((size_t)(word - message) >= strlen(BEFORE[k]) &&
            starts_with(word - strlen(BEFORE[k]), BEFORE[k]) && strchr(" ,;`\n", *end))
            return true;
    for (size_t k = 0; k < COUNT_OF(AFTER); k++)
        if (starts_with(end, AFTER[k]))
            return true;
    return false;
}

/* The option that the message names at a word, or NULL. */
static const char *find_option(const char *message, const char *word)
{
    for (const char *const *name = LOAD_OPTION_NAMES; *name; name++)
        if (starts_with(word, *name) &&
            (strchr(*name, '_') || reads_as_option(message, word, word + strlen(*name))))
            return *name;
    return NULL;
}

/* The length of the longest path of the user's that starts at a word. */
static size_t path_length(const char *word, const options_t *options)
{
    size_t longest = 0;
    for (size_t i = 0; i < options->path_count; i++)
        if (starts_with(word, options->paths[i]) && strchr(options->paths[i], '='))
            longest = FLINT_MAX(longest, strlen(options->paths[i]));
    return longest;
}

void request_reword(text_t *out, const char *message, const options_t *options)
{
    for (const char *at = message; *at;) {
        bool starts_word = at == message || strchr(" \n(`", at[-1]);
        size_t kept = path_length(at, options);
        const char *name = starts_word && !kept ? find_option(message, at) : NULL;
        if (name) {
            at = add_option(out, name, at + strlen(name));
        } else if (starts_with(at, "\n'set memory ")) {
            text_add(out, "\n'--memory ");
            at += strlen("\n'set memory ");
        } else if (starts_with(at, " as [")) {
            text_add(out, " as ");
            at = add_word(out, at + strlen(" as "));
        } else {
            kept = FLINT_MAX(kept, 1);
            text_add_bytes(out, at, kept);
            at += kept;
        }
    }
}
