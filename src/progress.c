#include "config.h"

#include "progress.h"

#include <math.h>
#include <signal.h>
#include <time.h>
#include <unistd.h>

#include "base/text.h"
#include "terminal.h"

enum { BAR_COLUMNS = 12, NANOSECONDS = 1000000000, TICKS_PER_SECOND = 5 };

static const double SECONDS_BEFORE_SHOWING = 1, SECONDS_TO_MEASURE_PACE = 0.5;

/* A smaller share of the work tells nothing about its pace. */
static const double LEAST_GAIN = 1e-4;

static double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / NANOSECONDS;
}

static void add_duration(text_t *line, double seconds)
{
    if (seconds < 100)
        text_printf(line, "%d s", (int)seconds);
    else if (seconds < 100 * 60)
        text_printf(line, "%.0f min", seconds / 60);
    else
        text_printf(line, "%.1f h", seconds / 3600);
}

/* The pace is measured from when the work was first seen. One stage after another may fill the same
 * step of a plan, and the bar does not go back for that. */
static void follow(progress_t *progress)
{
    unsigned starts = progress->task->starts;
    double share = task_share_done(progress->task);
    if (starts != progress->starts || share < 0 || progress->share < 0) {
        progress->starts = starts;
        progress->first_seen = seconds_now();
        progress->first_share = progress->share = share;
    }
    progress->share = fmax(progress->share, share);
}

static void describe(text_t *line, const progress_t *progress, double seconds)
{
    const char *stage = progress->task->stage;
    double share = fmin(progress->share, 0.99), gained = share - progress->first_share;
    double watched = seconds_now() - progress->first_seen;
    add_duration(line, seconds);
    text_printf(line, "  %s", stage ? stage : "working");
    if (share >= 0) {
        text_add(line, " [");
        for (int i = 0; i < BAR_COLUMNS; i++)
            text_add_char(line, i < (int)(share * BAR_COLUMNS) ? '#' : '.');
        text_printf(line, "] %d%%", (int)(100 * share));
    }
    if (share >= 0 && gained >= LEAST_GAIN && watched >= SECONDS_TO_MEASURE_PACE) {
        text_add(line, ", ");
        add_duration(line, ceil(watched * (1 - share) / gained));
        text_add(line, " left");
    }
    text_add(line, "  (Ctrl-C stops)");
}

static void draw(progress_t *progress)
{
    double seconds = seconds_now() - progress->quiet_since;
    pid_t foreground = tcgetpgrp(STDERR_FILENO);
    follow(progress);
    /* A job in the background must not write over the shell's prompt. */
    if (foreground > 0 && foreground != getpgrp()) {
        progress->is_drawn = false;
    } else if (seconds >= SECONDS_BEFORE_SHOWING) {
        text_t line = {0};
        describe(&line, progress, seconds);
        /* A line that wrapped could not be erased, so it leaves room for the echo of ^C. */
        int room = terminal_columns(STDERR_FILENO) - (int)sizeof "^C";
        fprintf(stderr, TERMINAL_ERASE_LINE "%.*s", room > 0 ? room : 0, line.data);
        progress->is_drawn = true;
        text_clear(&line);
    }
}

static void *tick(void *data)
{
    progress_t *progress = data;
    pthread_mutex_lock(&progress->lock);
    while (!progress->is_closing) {
        struct timespec next;
        clock_gettime(CLOCK_REALTIME, &next);
        next.tv_nsec += NANOSECONDS / TICKS_PER_SECOND;
        next.tv_sec += next.tv_nsec / NANOSECONDS;
        next.tv_nsec %= NANOSECONDS;
        pthread_cond_timedwait(&progress->closed, &progress->lock, &next);
        if (progress->task)
            draw(progress);
    }
    pthread_mutex_unlock(&progress->lock);
    return NULL;
}

void progress_init(progress_t *progress)
{
    *progress = (progress_t){0};
    pthread_mutex_init(&progress->lock, NULL);
    pthread_cond_init(&progress->closed, NULL);
    if (!terminal_is_capable(STDERR_FILENO))
        return;
    /* The thread inherits the mask, and so leaves every signal to the one that waits for keys. */
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    progress->has_thread = pthread_create(&progress->thread, NULL, tick, progress) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}

void progress_clear(progress_t *progress)
{
    progress_hide(progress);
    progress->is_closing = true;
    pthread_cond_signal(&progress->closed);
    progress_resume(progress);
    if (progress->has_thread)
        pthread_join(progress->thread, NULL);
    pthread_cond_destroy(&progress->closed);
    pthread_mutex_destroy(&progress->lock);
}

void progress_watch(progress_t *progress, const task_t *task)
{
    progress_hide(progress);
    progress->task = task;
    progress->share = -1;
    progress_resume(progress);
}

void progress_hide(progress_t *progress)
{
    pthread_mutex_lock(&progress->lock);
    if (progress->is_drawn)
        fputs(TERMINAL_ERASE_LINE, stderr);
    progress->is_drawn = false;
}

void progress_resume(progress_t *progress)
{
    progress->quiet_since = seconds_now();
    pthread_mutex_unlock(&progress->lock);
}
