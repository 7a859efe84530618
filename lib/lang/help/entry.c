#include "config.h"

#include "lang/help/entry.h"

#include "base/memory.h"
#include "lang/builtin.h"

typedef struct {
    help_entry_t *entry;
    size_t length, capacity;
} entries_t;

static void append(entries_t *list, help_entry_t entry)
{
    list->entry = memory_grow(list->entry, &list->capacity, list->length + 1, sizeof entry);
    list->entry[list->length++] = entry;
}

help_entry_t *entry_list(void)
{
    entries_t list = {0};
    for (const builtin_group_t *group = BUILTIN_GROUPS; group->title; group++)
        for (const builtin_t *own = group->builtin; own->name; own++)
            append(&list, (help_entry_t){{own->name, own->signature, own->summary, own->example},
                                         {"functions", group->title, ROLE_FUNCTION, NULL}});
    for (const section_t *section = SECTIONS; section->word; section++)
        for (const topic_t *topic = section->topic; topic->names; topic++)
            append(&list, (help_entry_t){*topic, *section});
    append(&list, (help_entry_t){0});
    return list.entry;
}

bool entry_next_word(name_t *word, const char **words)
{
    const char *start = *words + strspn(*words, " \t");
    size_t length = strcspn(start, " \t");
    snprintf(word->string, sizeof word->string, "%.*s", (int)length, start);
    *words = start + length;
    return length > 0;
}

bool entry_has_name(const help_entry_t *entry, const char *name)
{
    name_t word;
    for (const char *names = entry->topic.names; entry_next_word(&word, &names);)
        if (strcmp(word.string, name) == 0)
            return true;
    return false;
}
