/* The sessions of vgm.h, which run scripts and keep their text. */
#include "config.h"

#include "api/call.h"

#include <errno.h>

#include "base/memory.h"
#include "lang/session.h"

/* A text doubles as it grows, and the results behind it need room too. */
static const double SHARE_OF_MEMORY_FOR_OUTPUT = 0.25;

struct vgm_session {
    session_t *inner;
    text_t output, messages;
    double held; /* bytes that the runs have left on the heap */
};

static int collect(void *data, channel_t channel, const char *bytes, size_t length)
{
    vgm_session *session = data;
    text_t *text = channel == CHANNEL_RESULTS ? &session->output : &session->messages;
    if (channel == CHANNEL_RESULTS &&
        (double)(text->length + length) > SHARE_OF_MEMORY_FOR_OUTPUT * session->inner->task.memory)
        return ENOMEM;
    text_add_bytes(text, bytes, length);
    return 0;
}

vgm_session *vgm_session_new(void)
{
    host_call_t call = call_begin();
    vgm_session *session = memory_array(1, sizeof *session);
    session->inner = session_new(&(host_t){.write = collect, .data = session, .reruns = true});
    call_end(&call);
    return session;
}

void vgm_session_free(vgm_session *session)
{
    if (!session)
        return;
    session_free(session->inner);
    text_clear(&session->output);
    text_clear(&session->messages);
    free(session);
    /* FLINT keeps caches for each thread, which would be lost when the thread ends. */
    flint_cleanup();
}

int vgm_session_run(vgm_session *session, const char *script)
{
    host_call_t call = call_begin();
    task_t *task = &session->inner->task;
    bool failed = true;
    /* What the host allocates between runs does not count against the session's limit. */
    task->memory_at_start = memory_in_use() - session->held;
    source_t *source = source_new(task, "<script>", script, strlen(script));
    text_clear(&session->output);
    text_clear(&session->messages);
    if (source) {
        failed = session_run(session->inner, source) == RUN_FAILED;
        source_release(source);
    } else {
        text_printf(&session->messages, "error: %s\n", task->message);
        task_restart(task);
    }
    session->held = memory_in_use() - task->memory_at_start;
    call_end(&call);
    return failed;
}

const char *vgm_session_output(const vgm_session *session)
{
    return text_string(&session->output);
}

const char *vgm_session_messages(const vgm_session *session)
{
    return text_string(&session->messages);
}
