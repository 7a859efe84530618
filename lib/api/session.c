/* The sessions of vgm.h, which run scripts and keep their text, or pass it to a listener. */
#include "config.h"

#include "api/session.h"

#include <errno.h>

#include "base/memory.h"

/* A text doubles as it grows, and the results behind it need room too. */
static const double SHARE_OF_MEMORY_FOR_OUTPUT = 0.25;

static int collect(void *data, channel_t channel, const char *bytes, size_t length)
{
    vgm_session *session = data;
    const vgm_listener *listener = &session->listener;
    bool is_result = channel == CHANNEL_RESULTS;
    text_t *text = is_result ? &session->output : &session->messages;
    void (*listen)(void *, const char *) = is_result ? listener->output : listener->message;
    if (listen && length > 0)
        listen(listener->data, bytes);
    else if (is_result && (double)(text->length + length) >
                              SHARE_OF_MEMORY_FOR_OUTPUT * session->inner->task.memory)
        return ENOMEM;
    else
        text_add_bytes(text, bytes, length);
    return 0;
}

static bool holds_data(const value_t *value)
{
    bool holds = value_is_data(value);
    for (size_t k = 0; value->kind == VALUE_LIST && k < value->list->length && !holds; k++)
        holds = holds_data(value->list->item + k);
    return holds;
}

/* If `%3` kept a report, a loop over snapshots would keep every array that it ever offered. */
static void let_go_of_data(list_t *history)
{
    if (history->length > 0 && holds_data(history->item + history->length - 1))
        value_clear(history->item + history->length - 1);
}

static void take_result(void *data, const value_t *inner)
{
    vgm_session *session = data;
    const engine_t *engine = &session->inner->engine;
    vgm_value *value = memory_array(1, sizeof *value);
    *value = (vgm_value){session, .symmetry = engine->symmetry, .assumed = engine->assumed};
    value_set(&value->inner, inner);
    let_go_of_data(session->inner->history);
    session->listener.result(session->listener.data, value);
}

static void take_markdown(void *data, const char *derivation)
{
    const vgm_session *session = data;
    session->listener.derivation(session->listener.data, derivation);
}

static dataset_t *load(void *data, const char *const *name, size_t count,
                       const load_options_t *options)
{
    vgm_session *session = data;
    task_t *task = &session->inner->task;
    return count == 1 && offer_has_name(session->offer, *name)
               ? offer_load(task, session->offer, options)
               : dataset_load(task, name, count, options);
}

vgm_session *vgm_session_new(void)
{
    host_call_t call = call_begin();
    vgm_session *session = memory_array(1, sizeof *session);
    session->inner =
        session_new(&(host_t){.write = collect, .data = session, .reruns = true, .load = load});
    call_end(&call);
    return session;
}

void vgm_session_free(vgm_session *session)
{
    if (!session)
        return;
    session_free(session->inner);
    offer_release(session->offer);
    text_clear(&session->output);
    text_clear(&session->messages);
    text_clear(&session->exported);
    free(session);
    /* FLINT keeps caches for each thread, which would be lost when the thread ends. */
    flint_cleanup();
}

void vgm_session_listen(vgm_session *session, const vgm_listener *listener)
{
    session->listener = listener ? *listener : (vgm_listener){0};
    session->inner->host.take_result = session->listener.result ? take_result : NULL;
    session->inner->host.take_markdown = session->listener.derivation ? take_markdown : NULL;
}

void vgm_session_offer(vgm_session *session, const char *name, const vgm_array *arrays,
                       size_t count, void (*release)(void *data), void *data)
{
    offer_release(session->offer);
    session->offer = offer_new(name, arrays, count, release, data);
}

void session_prepare(vgm_session *session, bool is_large)
{
    task_t *task = &session->inner->task;
    task_restart(task);
    if (is_large)
        task->memory_at_start = memory_in_use() - session->held;
    else
        task->unmeasured = 0;
}

void session_tell_failure(vgm_session *session)
{
    const task_t *task = &session->inner->task;
    text_t message = {0};
    text_printf(&message, "error: %s\n",
                task->state == TASK_FAILED ? task->message : "interrupted");
    collect(session, CHANNEL_MESSAGES, message.data, message.length);
    text_clear(&message);
}

int vgm_session_run(vgm_session *session, const char *script)
{
    host_call_t call = call_begin();
    task_t *task = &session->inner->task;
    session_prepare(session, true);
    source_t *source = source_new(task, "<script>", script, strlen(script));
    text_clear(&session->output);
    text_clear(&session->messages);
    task->memory_at_start -= (double)session->exported.capacity; /* it was never counted as held */
    text_clear(&session->exported);
    session->is_running = true;
    run_status_t status = source ? session_run(session->inner, source) : RUN_FAILED;
    session->is_running = false;
    if (!source || status == RUN_INTERRUPTED)
        session_tell_failure(session);
    source_release(source);
    offer_release(session->offer);
    session->offer = NULL;
    loaded_forget_dead(&session->inner->loaded);
    session->held = FLINT_MAX(0, memory_in_use() - task->memory_at_start);
    call_end(&call);
    return status == RUN_FAILED || status == RUN_INTERRUPTED;
}

void vgm_session_interrupt(vgm_session *session)
{
    task_interrupt(&session->inner->task);
}

const char *vgm_session_output(const vgm_session *session)
{
    return text_string(&session->output);
}

const char *vgm_session_messages(const vgm_session *session)
{
    return text_string(&session->messages);
}
