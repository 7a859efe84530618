#include "config.h"

#include "data/summary.h"

#include "base/encoding.h"
#include "base/memory.h"

/* The width leaves room for a label before each line. */
enum { WIDTH = 73, PATH_WIDTH = 50 };

void summary_add(summary_t *summary, const char *path, const char *title, const char *account,
                 const plan_t *plan)
{
    size_t k = 0;
    while (k < summary->groups && strcmp(text_string(&summary->group[k].account), account) != 0)
        k++;
    summary->group = memory_grow(summary->group, &summary->capacity, k + 1, sizeof *summary->group);
    summary_group_t *group = summary->group + k;
    if (k == summary->groups) {
        summary->groups++;
        *group =
            (summary_group_t){.first_path = path, .of_gradients = plan->kind == PLAN_GRADIENTS};
        text_add(&group->title, title);
        text_add(&group->account, account);
    }
    group->files += path != group->last_path;
    group->last_path = path;
    group->snapshots += plan->layout.snapshots;
    group->samples += shape_count(plan->placement.side, 3) * plan->layout.snapshots;
    group->uncounted |= shape_count(plan->placement.side, 3) == 0;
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
    add_words(out, out->length - start, text_string(&group->title));
    if (group->snapshots > group->files)
        text_printf(out, "  %zu snapshots\n", group->snapshots);
    if (group->of_gradients && group->uncounted)
        text_add(out, "  samples");
    else if (group->of_gradients)
        text_printf(out, "  %ju sample%s", (uintmax_t)group->samples,
                    group->samples == 1 ? "" : "s");
    text_add(out, text_string(&group->account));
}

void summary_write(text_t *out, const summary_t *summary, size_t most)
{
    size_t others = 0;
    bool warn = false;
    for (size_t k = 0; k < summary->groups; k++)
        if (k < most) {
            write_group(out, summary->group + k);
        } else {
            others += summary->group[k].files;
            warn |= strstr(text_string(&summary->group[k].account), "  warning: ") != NULL;
        }
    if (others)
        text_printf(out, "and %zu more of other kinds; load one alone to see how it is read\n",
                    others);
    text_add(out, warn ? "  warning: some of those have warnings of their own\n" : "");
}

void summary_clear(summary_t *summary)
{
    for (size_t k = 0; k < summary->groups; k++) {
        text_clear(&summary->group[k].title);
        text_clear(&summary->group[k].account);
    }
    free(summary->group);
}
