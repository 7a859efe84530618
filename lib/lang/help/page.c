#include "config.h"

#include "lang/help/page.h"

enum { INDENT = 2, SUMMARY_COLUMN = 29 };

void page_wrap(text_t *out, const char *words, size_t indent)
{
    text_wrap(out, words, indent, PAGE_WIDTH);
}

void page_entry(text_t *out, const topic_t *topic)
{
    page_wrap(out, topic->signature, 2 * (size_t)INDENT);
    text_printf(out, "%*s", INDENT, "");
    page_wrap(out, topic->summary, INDENT);
    text_add_char(out, '\n');
    for (const char *line = topic->example; *line;) {
        size_t length = strcspn(line, "\n");
        text_printf(out, "%*svgm> %.*s\n", INDENT, "", (int)length, line);
        line += length + (line[length] == '\n');
    }
}

void page_row(text_t *out, const char *label, const char *summary)
{
    text_t sentence = {0};
    const char *stop = strstr(summary, ". ");
    text_add_bytes(&sentence, summary, stop ? (size_t)(stop + 1 - summary) : strlen(summary));
    text_printf(out, "%*s", INDENT, "");
    page_wrap(out, label, 2 * (size_t)INDENT);
    /* The summary shares the line of a label that leaves it room. */
    if (INDENT + strlen(label) + 2 <= SUMMARY_COLUMN)
        text_truncate(out, out->length - 1);
    text_printf(out, "%*s", (int)(SUMMARY_COLUMN - text_column(out)), "");
    page_wrap(out, text_string(&sentence), SUMMARY_COLUMN);
    text_clear(&sentence);
}

static void add_markdown(text_t *out, const char *prose)
{
    bool in_code = false;
    for (; *prose; prose++) {
        in_code ^= *prose == '`';
        if (!in_code && strchr("\\<*_[", *prose))
            text_add_char(out, '\\');
        text_add_char(out, *prose);
    }
}

void page_reference(text_t *out, const help_entry_t *entries)
{
    text_add(out, "# Reference\n\n"
                  "Every function, name, statement and setting, as `help` describes it at the "
                  "prompt.\nThe program prints this page for `help reference`, and `make "
                  "reference` renews it.\n");
    for (const help_entry_t *entry = entries; entry->topic.names; entry++) {
        if (entry_starts_section(entry, entries))
            text_printf(out, "\n## %s%s\n",
                        entry->section.role == ROLE_FUNCTION ? "Functions: " : "",
                        entry->section.title);
        text_printf(out, "\n### `%s`\n\n", entry->topic.signature);
        add_markdown(out, entry->topic.summary);
        text_printf(out, "\n\n```vgm\n%s\n```\n", entry->topic.example);
    }
}
