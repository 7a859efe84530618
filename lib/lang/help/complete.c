#include "config.h"

#include "lang/help/complete.h"

#include "lang/help/entry.h"
#include "lang/settings.h"
#include "syntax/parser.h"

typedef struct {
    const scope_t *globals;
    const char *prefix;
    complete_callback_t *callback;
    void *data;
} request_t;

static void offer(const request_t *request, const char *word, bool is_function)
{
    if (strncmp(word, request->prefix, strlen(request->prefix)) == 0)
        request->callback(request->data, word, is_function);
}

static void offer_all(const request_t *request, const char *const *words)
{
    for (; words && *words; words++)
        offer(request, *words, false);
}

/* The names of the settings, or the choices of the one that is named. */
static void offer_settings(const request_t *request, const char *name)
{
    for (const setting_t *setting = SETTINGS; setting->name; setting++) {
        if (!*name)
            offer(request, setting->name, false);
        else if (strcmp(name, setting->name) == 0)
            offer_all(request, setting->choices);
    }
}

static void offer_names(const request_t *request, bool as_topics)
{
    for (size_t i = 0; i < request->globals->length; i++) {
        const variable_t *own = request->globals->variable[i];
        offer(request, own->name.string, !as_topics && own->value.kind == VALUE_FUNCTION);
    }
    entry_t *entries = entry_list();
    for (const entry_t *entry = entries; entry->topic.names; entry++) {
        role_t role = entry->section.role;
        name_t name;
        if (as_topics && (entry == entries || entry[-1].section.word != entry->section.word))
            offer(request, entry->section.word, false);
        if (!as_topics && role != ROLE_FUNCTION && role != ROLE_VALUE)
            continue;
        for (const char *names = entry->topic.names; entry_next_word(&name, &names);)
            if (!scope_find(request->globals, name.string))
                offer(request, name.string, !as_topics && role == ROLE_FUNCTION);
    }
    free(entries);
}

static const char *last_statement(const char *line)
{
    for (const char *end; (end = strpbrk(line, ";{}\n"));)
        line = end + 1;
    return line;
}

void complete_words(const session_t *session, const char *line_before_word, const char *prefix,
                    complete_callback_t *callback, void *data)
{
    request_t request = {&session->globals, prefix, callback, data};
    const char *rest = last_statement(line_before_word);
    name_t first, second, third;
    while (entry_next_word(&first, &rest) && strcmp(first.string, "time") == 0)
        continue;
    entry_next_word(&second, &rest);
    if (strcmp(first.string, "set") == 0) {
        if (!entry_next_word(&third, &rest))
            offer_settings(&request, second.string);
    } else if (strcmp(first.string, "assume") == 0) {
        offer_all(&request, ASSUMPTION_WORDS);
    } else if (strcmp(first.string, "help") == 0) {
        offer_names(&request, true);
    } else if (strcmp(first.string, "symbol") != 0) {
        offer_names(&request, false);
        offer_all(&request, KEYWORDS);
    }
}
