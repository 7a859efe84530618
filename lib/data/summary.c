#include "config.h"

#include "data/summary.h"

#include "base/encoding.h"

/* The width leaves room for a label before each line. */
enum { WIDTH = 73, PATH_WIDTH = 50 };

void summary_add(summary_t *summary, const char *path, const char *format, const meaning_t *meaning)
{
    summary_group_t *group = summary->group;
    text_t reading = {0};
    meaning_describe(&reading, meaning, 0);
    while (group < summary->group + SUMMARY_GROUPS && group->files &&
           strcmp(text_string(&group->reading), text_string(&reading)) != 0)
        group++;
    if (group->files) {
        text_clear(&reading);
    } else {
        *group = (summary_group_t){.first_path = path, .reading = reading, .meaning = *meaning};
        text_add(&group->format, format);
    }
    group->files += path != group->last_path;
    group->last_path = path;
    group->snapshots += meaning->axes.snapshots;
    group->samples += meaning_samples(meaning);
    group->uncounted |= meaning_samples(meaning) == 0;
}

/* The end of a path says the most. */
static void add_path(text_t *out, const char *path)
{
    size_t length = strlen(path);
    if (length > PATH_WIDTH) {
        text_add(out, "...");
        for (path += length - PATH_WIDTH + 3; encoding_continues(*path);)
            path++;
    }
    text_add(out, path);
}

/* Goes on with a line that has `column` bytes, and breaks it between words. */
static void add_words(text_t *out, size_t column, const char *words)
{
    while (*words) {
        size_t length = strcspn(words, " ");
        if (column + 1 + length > WIDTH) {
            text_add(out, "\n ");
            column = 1;
        }
        text_printf(out, " %.*s", (int)length, words);
        column += 1 + length;
        words += length + strspn(words + length, " ");
    }
    text_add_char(out, '\n');
}

static void write_group(text_t *out, const summary_group_t *group)
{
    size_t start = out->length;
    add_path(out, group->first_path);
    if (group->files > 1)
        text_printf(out, " and %zu more", group->files - 1);
    text_add_char(out, ':');
    add_words(out, out->length - start, text_string(&group->format));
    if (group->snapshots > group->files)
        text_printf(out, "  %zu snapshots\n", group->snapshots);
    meaning_describe(out, &group->meaning, group->uncounted ? 0 : group->samples);
}

void summary_write(text_t *out, const summary_t *summary)
{
    const summary_group_t *rest = summary->group + SUMMARY_GROUPS;
    for (const summary_group_t *group = summary->group; group < rest && group->files; group++)
        write_group(out, group);
    if (rest->files)
        text_printf(out, "and %zu more of other kinds; load one alone to see how it is read\n",
                    rest->files);
}

void summary_clear(summary_t *summary)
{
    for (int g = 0; g <= SUMMARY_GROUPS; g++) {
        text_clear(&summary->group[g].format);
        text_clear(&summary->group[g].reading);
    }
}
