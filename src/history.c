#include "config.h"

#include "history.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include <readline/history.h>

#include "base/memory.h"

enum { MOST_ENTRIES = 2000, MOST_BYTES_IN_A_SAVED_ENTRY = 1 << 14, LOCK_ATTEMPTS = 100 };

static const struct timespec PAUSE_BETWEEN_ATTEMPTS = {.tv_nsec = 5000000};

static bool find_folder(text_t *folder)
{
    const char *state = getenv("XDG_STATE_HOME"), *home = getenv("HOME");
    if (state && state[0] == '/')
        text_printf(folder, "%s/vgm/", state);
    else if (home && home[0] == '/')
        text_printf(folder, "%s/.local/state/vgm/", home);
    return folder->length > 0;
}

static void make_folders(char *path)
{
    for (char *slash = path; (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(path, S_IRWXU);
        *slash = '/';
    }
}

/* Returns a descriptor whose closing unlocks, or -1. The lock is on the folder, because trimming
 * replaces the file. The wait is bounded, for the holder may be suspended, and some network file
 * systems have no locks. */
static int lock_folder(const history_t *history)
{
    int folder = open(history->folder.data, O_RDONLY | O_CLOEXEC);
    for (int i = 0; folder >= 0 && i < LOCK_ATTEMPTS; i++) {
        if (flock(folder, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK)
            break;
        nanosleep(&PAUSE_BETWEEN_ATTEMPTS, NULL);
    }
    return folder;
}

void history_open(history_t *history)
{
    if (!find_folder(&history->folder))
        return;
    text_printf(&history->path, "%shistory", history->folder.data);
    make_folders(history->folder.data);
    /* With a time stamp before each entry, one of several lines is read back as one. */
    history_comment_char = '#';
    history_write_timestamps = 1;
    int lock = lock_folder(history);
    if (lock < 0)
        return;
    bool is_too_long = read_history(history->path.data) == 0 && history_length > MOST_ENTRIES;
    stifle_history(MOST_ENTRIES);
    if (is_too_long)
        write_history(history->path.data);
    close(lock);
}

void history_close(history_t *history)
{
    clear_history();
    text_clear(&history->folder);
    text_clear(&history->path);
}

static void save_last_entry(const history_t *history)
{
    int lock = lock_folder(history);
    if (lock < 0)
        return;
    /* Readline appends only to a file that exists. */
    int file = open(history->path.data, O_WRONLY | O_CREAT | O_NONBLOCK, S_IRUSR | S_IWUSR);
    if (file >= 0) {
        append_history(1, history->path.data);
        close(file);
    }
    close(lock);
}

void history_record(const history_t *history, const char *lines)
{
    size_t length = strlen(lines);
    while (length > 0 && strchr(" \t\n", lines[length - 1]))
        length--;
    char *entry = memory_string(lines, length);
    const HIST_ENTRY *last = history_get(history_base + history_length - 1);
    if (length > 0 && !(last && strcmp(last->line, entry) == 0)) {
        add_history(entry);
        if (history->path.data && length <= MOST_BYTES_IN_A_SAVED_ENTRY)
            save_last_entry(history);
    }
    free(entry);
}
