/* Runs statements, and whole sources of them. */
#include "config.h"

#include <time.h>

#include "average/normal.h"
#include "base/encoding.h"
#include "lang/arithmetic.h"
#include "lang/eval.h"
#include "lang/help/suggest.h"
#include "lang/names.h"
#include "lang/settings.h"
#include "lang/result.h"
#include "lang/show.h"
#include "syntax/parser.h"

static void run_statement(frame_t *frame, const node_t *node);

static void assign(frame_t *frame, const node_t *target, value_t *value)
{
    name_t name = tree_name(frame->tree, target);
    value_t *known = frame_find(frame, name.string);
    if (names_allow_assignment(frame, target, !known)) {
        if (known && known != scope_find(&frame->session->globals, name.string)) {
            value_move(known, value);
        } else {
            journal_note_assignment(&frame->session->journal, &name);
            frame->engine->hidden |= engine_printed_name(name.string);
            scope_assign(&frame->session->globals, &name, value);
        }
    }
    value_clear(value);
}

static void run_assign(frame_t *frame, const node_t *node)
{
    value_t value = {0};
    if (names_allow_assignment(frame, node->child, false))
        eval(frame, &value, node->child->next);
    assign(frame, node->child, &value);
}

static void run_define(frame_t *frame, const node_t *node)
{
    for (const node_t *parameter = node->child->next->child; parameter; parameter = parameter->next)
        names_allow_assignment(frame, parameter, false);
    assign(frame, node->child,
           &(value_t){.kind = VALUE_FUNCTION, .function = {tree_share(frame->tree), node}});
}

static void run_symbol(frame_t *frame, const node_t *node)
{
    value_t symbol = {0};
    for (const node_t *name = node->child; name; name = name->next) {
        expr_set_symbol(value_new_expr(&symbol), tree_name(frame->tree, name).string);
        assign(frame, name, &symbol);
    }
}

static void run_body(frame_t *frame, const node_t *block, void *data)
{
    (void)data;
    run_statement(frame, block);
}

static void run_if(frame_t *frame, const node_t *node)
{
    const node_t *then = node->child->next;
    bool truth;
    if (eval_truth(frame, &truth, node->child) && (truth || then->next))
        run_statement(frame, truth ? then : then->next);
}

static void add_side(engine_t *engine, text_t *message, const char *label, const value_t *value)
{
    const size_t most_bytes = 280;
    size_t start = message->length;
    text_printf(message, "\n  %s", label);
    show_value(engine, message, value, &(style_t){0});
    if (message->length - start > most_bytes) {
        size_t end = start + most_bytes;
        while (encoding_continues(message->data[end]))
            end--;
        text_truncate(message, end);
        text_add(message, " ...");
    }
}

static void fail_comparison(frame_t *frame, const node_t *node, value_t sides[2])
{
    text_t message = {0};
    total_t total = {0};
    add_side(frame->engine, &message, "left:       ", sides);
    add_side(frame->engine, &message, "right:      ", sides + 1);
    arithmetic_negate(frame->engine, sides + 1);
    total_add(frame->engine, &total, sides);
    total_add(frame->engine, &total, sides + 1);
    total_finish(frame->engine, sides, &total);
    if (task_ok(frame->task) && sides->kind == VALUE_EXPR && !value_expr(sides)->formal)
        normal_form(frame->engine, &sides->shared->expr, value_expr(sides), BASIS_AUTO);
    if (task_ok(frame->task))
        add_side(frame->engine, &message, "difference: ", sides);
    /* Not all values have a difference. */
    task_recover(frame->task);
    frame_fail(frame, node, "assertion failed: the two sides %s%s",
               node->kind == NODE_EQUAL ? "differ" : "are equal", message.data);
    text_clear(&message);
}

static void run_assert(frame_t *frame, const node_t *condition)
{
    bool truth;
    if (condition->kind != NODE_EQUAL && condition->kind != NODE_UNEQUAL) {
        if (eval_truth(frame, &truth, condition) && !truth)
            frame_fail(frame, condition, "assertion failed");
        return;
    }
    value_t sides[2] = {0};
    if (eval(frame, sides, condition->child) && eval(frame, sides + 1, condition->child->next)) {
        truth =
            arithmetic_equal(frame->engine, sides, sides + 1) == (condition->kind == NODE_EQUAL);
        if (frame_locate(frame, condition) && !truth)
            fail_comparison(frame, condition, sides);
    }
    value_clear(sides);
    value_clear(sides + 1);
}

void frame_blame_word(frame_t *frame, const node_t *word, const char *before)
{
    text_t message = {0};
    text_add(&message, frame->task->message);
    suggest_word(&message, frame, before, tree_name(frame->tree, word).string);
    task_recover(frame->task);
    frame_fail(frame, word, "%s", text_string(&message));
    text_clear(&message);
}

static void run_set(frame_t *frame, const node_t *node)
{
    name_t name = tree_name(frame->tree, node->child);
    if (session_set(frame->session, name.string, tree_name(frame->tree, node->child->next).string))
        return;
    const setting_t *setting = SETTINGS;
    while (setting->name && strcmp(setting->name, name.string) != 0)
        setting++;
    text_t before = {0};
    text_printf(&before, "set %s", setting->name ? setting->name : "");
    frame_blame_word(frame, setting->name ? node->child->next : node->child, before.data);
    text_clear(&before);
}

static void run_time(frame_t *frame, const node_t *node)
{
    struct timespec start, end;
    text_t text = {0};
    clock_gettime(CLOCK_MONOTONIC, &start);
    run_statement(frame, node->child);
    clock_gettime(CLOCK_MONOTONIC, &end);
    text_printf(&text, "time: %.3f s\n",
                (double)(end.tv_sec - start.tv_sec) + 1e-9 * (double)(end.tv_nsec - start.tv_nsec));
    if (task_ok(frame->task))
        session_write(frame->session, CHANNEL_MESSAGES, &text);
    text_clear(&text);
}

static void include_file(frame_t *frame, const char *name)
{
    const source_t *including = frame->tree->source;
    const char *slash = including->is_file && name[0] != '/' ? strrchr(including->name, '/') : NULL;
    text_t path = {0};
    text_printf(&path, "%.*s%s", slash ? (int)(slash + 1 - including->name) : 0, including->name,
                name);
    if (++frame->session->includes > LIMIT_INCLUDES)
        task_fail(frame->task,
                  "files include one another more than %d deep\ndoes a file include itself?",
                  LIMIT_INCLUDES);
    source_t *source = task_ok(frame->task)
                           ? source_read(frame->task, strcmp(path.data, "-") ? path.data : "./-")
                           : NULL;
    if (source) {
        run_source(frame->session, source);
        source_release(source);
    }
    frame->session->includes--;
    text_clear(&path);
}

static void run_include(frame_t *frame, const node_t *node)
{
    value_t path = {0};
    if (eval(frame, &path, node->child) && path.kind == VALUE_STRING)
        include_file(frame, text_string(&path.string->text));
    else
        frame_fail(frame, node->child, "include needs the name of a file, in quotes");
    value_clear(&path);
}

static void run_expression(frame_t *frame, const node_t *node)
{
    value_t value = {0};
    if (eval_maybe_nothing(frame, &value, node) && value.kind != VALUE_NONE)
        result_show(frame->session, &value);
    value_clear(&value);
}

static void dispatch(frame_t *frame, const node_t *node)
{
    const node_t *first = node->child;
    switch (node->kind) {
    case NODE_ASSIGN:
        run_assign(frame, node);
        break;
    case NODE_DEFINE:
        run_define(frame, node);
        break;
    case NODE_SYMBOL:
        run_symbol(frame, node);
        break;
    case NODE_DECLARE:
        run_declare(frame, node);
        break;
    case NODE_CLEAR:
        run_clear(frame, node);
        break;
    case NODE_BLOCK:
        for (; first && task_ok(frame->task) && !frame->session->quitting; first = first->next)
            run_statement(frame, first);
        break;
    case NODE_FOR:
        eval_loop(frame, first, first->next, run_body, first->next->next, NULL);
        break;
    case NODE_IF:
        run_if(frame, node);
        break;
    case NODE_ASSERT:
        run_assert(frame, first);
        break;
    case NODE_ASSUME:
        run_assume(frame, node);
        break;
    case NODE_SET:
        run_set(frame, node);
        break;
    case NODE_TIME:
        run_time(frame, node);
        break;
    case NODE_INCLUDE:
        run_include(frame, node);
        break;
    case NODE_EXPLAIN:
        run_explain(frame, node);
        break;
    case NODE_HELP:
        run_help(frame, node);
        break;
    case NODE_QUIT:
        frame->session->quitting = true;
        break;
    default:
        run_expression(frame, node);
    }
}

static void run_statement(frame_t *frame, const node_t *node)
{
    if (++frame->session->depth > LIMIT_EVALUATION)
        task_fail(frame->task, "statements are nested more than %d deep", LIMIT_EVALUATION);
    else
        dispatch(frame, node);
    frame->session->depth--;
    frame_locate(frame, node);
}

void run_source(session_t *session, source_t *source)
{
    statement_reader_t reader = {.source = source};
    /* A file that a loop or a block includes is part of that statement, which a script in another
     * folder could not repeat. */
    bool is_recorded = session->depth == session->includes;
    variable_set_t declared_outside = session->declared;
    session->declared = 0;
    session->journal.unrepeatable |= !is_recorded;
    while (task_ok(&session->task) && !session->quitting) {
        uint32_t start = reader.offset;
        tree_t *tree = parse_statement(&session->task, &reader);
        if (!tree) {
            if (is_recorded && task_ok(&session->task))
                journal_add_comments(&session->journal, session_snapshot(session), source,
                                     (span_t){start, reader.offset});
            break;
        }
        frame_t frame = frame_new(session, tree);

        task_stage(&session->task, NULL, 0);
        if (is_recorded)
            journal_begin(&session->journal, session_snapshot(session), tree, start);
        run_statement(&frame, tree->root);
        if (is_recorded)
            journal_end(&session->journal, session_snapshot(session), tree, reader.offset);
        tree_release(tree);
    }
    session->declared = declared_outside;
    if (!task_ok(&session->task) && !session->error_source) {
        session->error_source = source_share(source);
        session->error_span = reader.error;
    }
}

run_status_t session_run(session_t *session, source_t *source)
{
    session->quitting = false;
    text_truncate(&session->warnings, 0);
    run_source(session, source);
    int state = session->task.state;
    if (state == TASK_FAILED) {
        text_t text = {0};
        source_describe(&text, session->error_source, session->error_span, "error",
                        session->task.message, session->host.color_messages);
        session_write(session, CHANNEL_MESSAGES, &text);
        text_clear(&text);
    }
    if (session->error_source)
        source_release(session->error_source);
    session->error_source = NULL;
    task_restart(&session->task);
    return state == TASK_FAILED        ? RUN_FAILED
           : state == TASK_INTERRUPTED ? RUN_INTERRUPTED
           : session->quitting         ? RUN_QUIT
                                       : RUN_DONE;
}
