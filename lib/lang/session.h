/* A session: the variables, the settings and the engine that statements run against. */
#ifndef VGM_LANG_SESSION_H
#define VGM_LANG_SESSION_H

#include "tensor/engine.h"
#include "data/loaded.h"
#include "format/print.h"
#include "lang/help/journal.h"

typedef enum { CHANNEL_RESULTS, CHANNEL_MESSAGES } channel_t;

/* The library never prints: all its text goes to the host. */
typedef struct {
    /* Returns 0, or the errno of a write that failed. */
    int (*write)(void *data, channel_t channel, const char *bytes, size_t length);
    void *data;
    bool color_messages;
    bool reruns; /* its scripts may be run again, as the cells of a notebook are */

    /* Each of these may be NULL. The first takes results, and the second derivations, in place of
     * their text. The third stands in for dataset_load. */
    void (*take_result)(void *data, const value_t *value);
    void (*take_markdown)(void *data, const char *derivation);
    dataset_t *(*load)(void *data, const char *const *name, size_t count,
                       const load_options_t *options);
} host_t;

typedef enum { RUN_DONE, RUN_FAILED, RUN_INTERRUPTED, RUN_QUIT } run_status_t;

typedef struct session {
    host_t host;
    task_t task;
    engine_t engine;
    style_t style;
    int digits;
    bool checks; /* of every value's canonical form, which VGM_CHECK in the environment asks for */
    scope_t globals;
    list_t *history; /* the values printed so far */
    journal_t journal;
    loaded_t loaded;

    /* The state of a run. */
    int depth, calls, includes;
    bool quitting;
    bool measuring;          /* what is being evaluated goes to data as it is */
    bool names_unit_vector;  /* as in value_t, of what is being evaluated */
    variable_set_t declared; /* by the source that is running */
    text_t warnings;         /* those given so far, each between two form feeds */
    source_t *error_source;  /* with `error_span`, the innermost place of a failure */
    span_t error_span;
} session_t;

session_t *session_new(const host_t *host);
void session_free(session_t *session);
snapshot_t session_snapshot(const session_t *session);

/* Runs the statements up to the first that fails, whose error goes to the host. Whatever happens,
 * each variable has either its old value or its new one. */
run_status_t session_run(session_t *session, source_t *source);

/* As the statement `set name value`. On failure, the cause is in session->task.message. */
bool session_set(session_t *session, const char *name, const char *value);

/* Sends text to the host. A write that fails is a failure of the task. */
void session_write(session_t *session, channel_t channel, const text_t *text);

#endif
