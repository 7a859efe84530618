#include "config.h"

#include "lang/result.h"

#include "base/memory.h"
#include "lang/export.h"
#include "lang/show.h"

static void add_notice(text_t *out, const value_t *value, const style_t *style)
{
    bool is_latex = style->format == FORMAT_LATEX, is_list = value->kind == VALUE_LIST;
    size_t count = is_list ? value->list->length : value_expr(value)->num.length;
    text_add(out, is_latex ? "% " : "# ");
    if (count > 1)
        text_printf(out, "%zu %s", count, is_list ? "items" : "terms");
    else
        text_add(out, "Shortened");
    text_printf(out, ": print(%%) shows all, write(\"file.%s\", %%) saves all\n",
                is_latex ? "tex" : "txt");
}

/* Such as what `export` gives, which is there to be read and copied. */
static bool is_whole_lines(const value_t *value)
{
    const text_t *text = value->kind == VALUE_STRING ? &value->string->text : NULL;
    return text && text->length > 1 && text->data[text->length - 1] == '\n';
}

void result_show(session_t *session, const value_t *value)
{
    const style_t *style = &session->style;
    list_t *history = session->history;
    text_t text = {0};
    if (session->host.take_result) {
        session->host.take_result(session->host.data, value);
    } else if (style->format > FORMAT_LATEX) {
        export_value(session, &text, value, style->format, NULL);
        text_add(&text, "\n");
    } else if (style->format != FORMAT_LATEX && is_whole_lines(value)) {
        text_add(&text, value->string->text.data);
    } else if (show_shortened(&session->engine, &text, value, style)) {
        add_notice(&text, value, style);
    }
    if (task_ok(&session->task)) {
        session_write(session, CHANNEL_RESULTS, &text);
        history->item =
            memory_grow(history->item, &history->capacity, history->length + 1, sizeof *value);
        history->item[history->length] = (value_t){0};
        value_set(history->item + history->length++, value);
    }
    text_clear(&text);
}
