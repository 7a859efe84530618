#include "config.h"

#include <signal.h>
#include <sys/time.h>

#include "base/memory.h"
#include "lang/session.h"
#include "syntax/parser.h"
#include "target.h"

enum { PATIENCE_MICROSECONDS = 50000 };

/* A script with one of these could reach files or lift its limits, so it is only parsed. */
static const char *const UNCONFINED[] = {"include", "load", "save", "write", "memory", "threads"};

static _Atomic(task_t *) timed_task;

void fuzz_parse(const char *bytes, size_t length)
{
    task_t task = {0};
    fuzz_confine(&task);
    statement_reader_t reader = {.source = source_new(&task, "script", bytes, length)};
    if (!reader.source)
        return;
    for (tree_t *tree; (tree = parse_statement(&task, &reader));)
        tree_release(tree);
    if (!task_ok(&task)) {
        text_t text = {0};
        fuzz_require(reader.error.start <= reader.error.end &&
                         reader.error.end <= reader.source->text.length,
                     "an error lies within the script");
        source_describe(&text, reader.source, reader.error, "error", task.message, false);
        fuzz_require_readable(text.data, text.length);
        text_clear(&text);
    }
    source_release(reader.source);
}

static bool is_confined(const source_t *source)
{
    for (size_t k = 0; k < COUNT_OF(UNCONFINED); k++)
        if (memmem(source->text.data, source->text.length, UNCONFINED[k], strlen(UNCONFINED[k])))
            return false;
    return true;
}

static int check_output(void *data, channel_t channel, const char *bytes, size_t length)
{
    (void)data;
    if (channel == CHANNEL_MESSAGES)
        fuzz_require_readable(bytes, length);
    return 0;
}

static void interrupt(int signal_number)
{
    (void)signal_number;
    task_interrupt(timed_task);
}

/* It counts processor time, for libFuzzer has the real timer, to catch what ignores this one. */
static void set_timer(long microseconds)
{
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_value.tv_usec = microseconds}, NULL);
}

void fuzz_evaluate(const char *bytes, size_t length)
{
    session_t *session = session_new(&(host_t){.write = check_output});
    fuzz_confine(&session->task);
    source_t *source = source_new(&session->task, "script", bytes, length);
    if (source && is_confined(source)) {
        timed_task = &session->task;
        sigaction(SIGVTALRM, &(struct sigaction){.sa_handler = interrupt}, NULL);
        set_timer(PATIENCE_MICROSECONDS);
        session_run(session, source);
        set_timer(0);
    }
    source_release(source);
    session_free(session);
}
