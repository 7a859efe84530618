#include "config.h"

#include "data/files.h"

#include <errno.h>
#include <glob.h>

#include "base/memory.h"
#include "read/openfoam/case.h"

void files_add(task_t *task, files_t *files, const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0) {
        task_fail(task, "%s: %s", path, strerror(errno));
        return;
    }
    files->file = memory_grow(files->file, &files->capacity, files->count + 1, sizeof *files->file);
    files->file[files->count++] = (found_file_t){memory_string(path, strlen(path)), status};
}

static void add_file(task_t *task, files_t *files, const char *path, const load_options_t *options)
{
    struct stat status;
    text_t field = {0};
    bool is_case = stat(path, &status) == 0 && S_ISDIR(status.st_mode) &&
                   case_find_field(task, &field, path, options);
    files_add(task, files, is_case ? field.data : path);
    text_clear(&field);
}

static void add_matches(task_t *task, files_t *files, const char *pattern,
                        const load_options_t *options)
{
    glob_t matches = {0};
    if (glob(pattern, 0, NULL, &matches) != 0)
        task_fail(task, "%s: no file matches this pattern", pattern);
    for (size_t i = 0; i < matches.gl_pathc && task_ok(task); i++)
        add_file(task, files, matches.gl_pathv[i], options);
    globfree(&matches);
}

static void add_name(task_t *task, files_t *files, const char *name, const load_options_t *options)
{
    const char *home = getenv("HOME");
    text_t expanded = {0};
    struct stat status;
    if (home && strncmp(name, "~/", 2) == 0) {
        text_printf(&expanded, "%s%s", home, name + 1);
        name = text_string(&expanded);
    }
    if (!*name)
        task_fail(task, "the name of a file is empty");
    else if (strpbrk(name, "*?[") && lstat(name, &status) != 0)
        add_matches(task, files, name, options);
    else
        add_file(task, files, name, options);
    text_clear(&expanded);
}

static bool same_file(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

/* The names of one file come together, in their order in the list. */
static int compare_files(const void *left, const void *right)
{
    const found_file_t *a = *(found_file_t *const *)left, *b = *(found_file_t *const *)right;
    if (a->status.st_dev != b->status.st_dev)
        return a->status.st_dev < b->status.st_dev ? -1 : 1;
    if (a->status.st_ino != b->status.st_ino)
        return a->status.st_ino < b->status.st_ino ? -1 : 1;
    return (a > b) - (a < b);
}

static void drop_repeats(files_t *files)
{
    found_file_t **sorted = memory_array(files->count, sizeof *sorted);
    for (size_t i = 0; i < files->count; i++)
        sorted[i] = files->file + i;
    qsort(sorted, files->count, sizeof *sorted, compare_files);
    for (size_t i = 1; i < files->count; i++)
        if (same_file(&sorted[i]->status, &sorted[i - 1]->status)) {
            free(sorted[i]->path);
            sorted[i]->path = NULL;
        }
    free(sorted);

    size_t kept = 0;
    for (size_t i = 0; i < files->count; i++)
        if (files->file[i].path)
            files->file[kept++] = files->file[i];
    files->repeats = files->count - kept;
    files->count = kept;
}

bool files_find(task_t *task, files_t *out, const char *const *name, size_t count,
                const load_options_t *options)
{
    if (count == 0)
        return task_fail(task, "the list of files is empty");
    for (size_t i = 0; i < count && task_ok(task); i++)
        add_name(task, out, name[i], options);
    if (task_ok(task))
        drop_repeats(out);
    return task_ok(task);
}

void files_clear(files_t *files)
{
    for (size_t i = 0; i < files->count; i++)
        free(files->file[i].path);
    free(files->file);
    *files = (files_t){0};
}

bool files_include(const files_t *files, const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return false;
    for (size_t i = 0; i < files->count; i++)
        if (same_file(&files->file[i].status, &status))
            return true;
    return false;
}

static bool check_unchanged(task_t *task, const found_file_t *file)
{
    const struct stat *then = &file->status;
    struct stat now;
    if (stat(file->path, &now) != 0)
        return task_fail(task, "%s: %s", file->path, strerror(errno));
    if (!same_file(&now, then) || now.st_size != then->st_size ||
        now.STAT_MODIFIED.tv_sec != then->STAT_MODIFIED.tv_sec ||
        now.STAT_MODIFIED.tv_nsec != then->STAT_MODIFIED.tv_nsec)
        return task_fail(task, "%s: the file has changed since it was loaded\nload it again",
                         file->path);
    return task_ok(task);
}

bool files_check_unchanged(task_t *task, const found_file_t *file, size_t count)
{
    for (size_t k = 0; k < count && task_ok(task); k++)
        check_unchanged(task, file + k);
    return task_ok(task);
}
