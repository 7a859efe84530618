/* What help, completion and the reference know: the table of built-in functions, and the tables
 * of everything else in the language, as one list of entries. */
#ifndef VGM_LANG_HELP_ENTRY_H
#define VGM_LANG_HELP_ENTRY_H

#include "syntax/tree.h"

typedef struct {
    const char *names; /* one or more, with a space between them */
    const char *signature, *summary;
    const char *example; /* lines that run in a new session */
} topic_t;

typedef enum { ROLE_FUNCTION, ROLE_VALUE, ROLE_RECIPE, ROLE_OTHER } role_t;

typedef struct {
    const char *word; /* after `help` */
    const char *title;
    role_t role;
    const topic_t *topic; /* up to one without names */
} section_t;

/* Up to one without a word. The sections of functions come from BUILTIN_GROUPS. */
extern const section_t SECTIONS[];

typedef struct {
    topic_t topic;
    section_t section;
} help_entry_t;

/* All entries, section by section, up to one without names. Released with free. */
help_entry_t *entry_list(void);

/* Reads the next of the words that `*words` points to. Returns false after the last. */
bool entry_next_word(name_t *word, const char **words);

bool entry_has_name(const help_entry_t *entry, const char *name);

static inline bool entry_starts_section(const help_entry_t *entry, const help_entry_t *first)
{
    return entry == first || entry[-1].section.title != entry->section.title;
}

#endif
