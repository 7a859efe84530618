#include "config.h"

#include "lang/builtin.h"
#include "lang/show.h"

static void run_print(value_t *out, call_t *call)
{
    session_t *session = call->frame->session;
    text_t line = {0};
    (void)out;
    for (const value_t *item = call->argument; item < call->argument + call->count; item++) {
        if (item->kind == VALUE_STRING)
            text_add(&line, text_string(&item->string->text));
        else
            show_value(call->task, &line, item, &session->style);
    }
    text_add(&line, "\n");
    if (task_ok(call->task))
        session_write(session, CHANNEL_RESULTS, &line);
    text_clear(&line);
}

const builtin_t OUTPUT_BUILTINS[] = {
    {"print", run_print, "?a*", "print(x, ...)",
     "Prints its arguments on one line, with nothing between them.",
     "print(\"<A11^2> = \", <A11^2>)"},
    {0},
};
