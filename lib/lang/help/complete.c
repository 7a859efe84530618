#include "config.h"

#include "lang/help/complete.h"

#include "lang/builtin.h"

void complete_words(const session_t *session, const char *line_before_word, const char *prefix,
                    complete_callback_t *callback, void *data)
{
    (void)line_before_word;
    for (const builtin_group_t *group = BUILTIN_GROUPS; group->title; group++)
        for (const builtin_t *builtin = group->builtin; builtin->name; builtin++)
            if (strncmp(builtin->name, prefix, strlen(prefix)) == 0 &&
                !scope_find(&session->globals, builtin->name))
                callback(data, builtin->name, true);
}
