#include "config.h"

#include "lang/show.h"

#include "base/memory.h"

static void show_list(task_t *task, text_t *out, const list_t *list, const style_t *style)
{
    text_add(out, "[");
    for (size_t i = 0; i < list->length && task_ok(task); i++) {
        text_add(out, i ? ", " : "");
        show_value(task, out, list->item + i, style);
    }
    text_add(out, "]");
}

void show_value(task_t *task, text_t *out, const value_t *value, const style_t *style)
{
    if (value->kind == VALUE_EXPR)
        print_expr(task, out, value_expr(value), style);
    else if (value->kind == VALUE_LIST)
        show_list(task, out, value->list, style);
    else if (value->kind == VALUE_STRING &&
             task_reserve(task, 2.0 * (double)value->string->text.length, "the text"))
        print_quoted(out, text_string(&value->string->text));
    else if (value->kind == VALUE_BOOL)
        text_add(out, value->truth ? "true" : "false");
}

void show_display(task_t *task, text_t *out, const char *left, const value_t *value,
                  const style_t *style)
{
    text_t right = {0};
    show_value(task, &right, value, style);
    print_lines(task, out, left, text_string(&right), style);
    text_clear(&right);
}

void show_result(session_t *session, const value_t *value)
{
    list_t *history = session->history;
    text_t text = {0};
    show_value(&session->task, &text, value, &session->style);
    text_add(&text, "\n");
    if (task_ok(&session->task)) {
        session_write(session, CHANNEL_RESULTS, &text);
        history->item =
            memory_grow(history->item, &history->capacity, history->length + 1, sizeof *value);
        history->item[history->length] = (value_t){0};
        value_set(history->item + history->length++, value);
    }
    text_clear(&text);
}
