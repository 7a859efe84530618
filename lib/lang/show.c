#include "config.h"

#include "lang/show.h"

#include "base/encoding.h"
#include "base/memory.h"
#include "format/notation.h"
#include "lang/label.h"
#include "report/form.h"

/* However many items share a limit, each may show so many terms. */
enum { LEAST_SHARE = 8 };

typedef struct {
    engine_t *engine;
    task_t *task;
    text_t *out;
    style_t style;
    notation_t notation;
    bool shortened;
} value_view_t;

static void add_value(value_view_t *view, const value_t *value, size_t most);

static void omit_items(value_view_t *view, size_t count)
{
    notation_omit(&view->notation, view->out, count, "items");
    view->shortened = true;
}

/* The items of a list share its limit, or 0 for none. */
static void add_items(value_view_t *view, const list_t *list, size_t most)
{
    size_t shown = print_shown_at_end(most);
    bool is_long = print_is_long(list->length, most);
    size_t share = most > 0 ? FLINT_MAX(1, most / (is_long ? 2 * shown : list->length)) : 0;
    for (size_t i = 0; i < list->length && task_ok(view->task); i++) {
        text_add(view->out, i > 0 ? view->notation.list.between : "");
        if (is_long && i == shown) {
            omit_items(view, list->length - 2 * shown);
            i = list->length - shown - 1;
        } else {
            add_value(view, list->item + i, share);
        }
    }
}

static void add_list(value_view_t *view, const value_t *value, size_t most)
{
    const list_t *list = value->list;
    size_t allowed = FLINT_MAX(most, LEAST_SHARE);
    text_add(view->out, view->notation.list.open);
    if (most == 0 || value_count_terms(value, allowed) <= allowed)
        add_items(view, list, 0);
    else if (most == 1)
        omit_items(view, list->length);
    else
        add_items(view, list, most);
    text_add(view->out, view->notation.list.close);
}

static void add_expr(value_view_t *view, const value_t *value, size_t most)
{
    const layout_t *layout = value->shared->layout;
    style_t style = view->style;
    if (most > 0)
        style.most_terms = FLINT_MIN(style.most_terms, FLINT_MAX(most, LEAST_SHARE));
    if (!layout) {
        view->shortened |= print_expr(view->engine, view->out, value_expr(value), &style);
        return;
    }
    size_t items = layout->grouping.items;
    label_t *labels =
        style.as_written ? labels_new(view->engine, &layout->writing, items, &style) : NULL;
    view->shortened |= print_grouped(view->engine, view->out, value_expr(value), &layout->grouping,
                                     labels, &style);
    labels_free(labels, items);
}

/* Rows of exact numbers are set as the matrix that they stand for. */
static bool add_grid(value_view_t *view, const value_t *value)
{
    const list_t *rows = value->list;
    size_t size = (size_t)view->engine->symmetry.dimension;
    if (!view->notation.typeset || rows->length != size)
        return false;
    for (size_t k = 0; k < size * size; k++) {
        const value_t *row = rows->item + k / size;
        if (row->kind != VALUE_LIST || row->list->length != size)
            return false;
        const value_t *entry = row->list->item + k % size;
        if (entry->kind != VALUE_EXPR || !expr_is_number(value_expr(entry)) ||
            value_expr(entry)->digits > 0)
            return false;
    }
    value_t matrix = {0};
    value_set(&matrix, value);
    if (value_make_tensor(view->engine, &matrix))
        add_expr(view, &matrix, 0);
    value_clear(&matrix);
    return true;
}

static void add_value(value_view_t *view, const value_t *value, size_t most)
{
    const double most_bytes_per_byte = 24;
    const notation_t *notation = &view->notation;
    if (value->kind == VALUE_EXPR) {
        add_expr(view, value, most);
    } else if (value->kind == VALUE_LIST) {
        if (!add_grid(view, value))
            add_list(view, value, most);
    } else if (value->kind == VALUE_STRING) {
        const text_t *text = &value->string->text;
        double growth = notation->typeset ? most_bytes_per_byte : 2;
        if (task_reserve(view->task, growth * (double)text->length, "the text"))
            notation->string(view->out, text_string(text));
    } else if (value->kind == VALUE_BOOL) {
        text_printf(view->out, "%s%s%s", notation->truth.open, value->truth ? "true" : "false",
                    notation->truth.close);
    } else if (value_is_data(value)) {
        text_add(view->out, notation->typeset ? "\\text{" : "");
        print_text(view->out, text_string(&value->data->call), &view->style);
        text_add(view->out, notation->typeset ? "}" : "");
    }
}

/* Returns whether the style's limit left something out. */
static bool add_line(engine_t *engine, text_t *out, const value_t *value, const style_t *style)
{
    value_view_t view = {engine, engine->task, out, *style, notation_of(style), false};
    /* A variable that is listed may be from the other dimension. */
    int dimension = engine->symmetry.dimension;
    assumptions_t used = engine->used;
    if (value->assumed & ASSUME_DIMENSION)
        engine->symmetry.dimension = value->assumed & ASSUME_PLANE ? 2 : 3;
    add_value(&view, value, style->most_terms);
    engine->symmetry.dimension = dimension;
    engine->used = used;
    return view.shortened;
}

static bool add_display(engine_t *engine, text_t *out, const char *left, const value_t *value,
                        const style_t *style)
{
    if (value->kind == VALUE_REPORT) {
        form_of_format(style->format)->print(engine->task, out, value->data->report, style);
        return false;
    }
    /* A list is drawn only for a person to see, and its numbers follow. */
    bool is_seen =
        style->format == FORMAT_PRETTY || (style->format == FORMAT_PLAIN && style->width > 0);
    if (value->kind == VALUE_DISTRIBUTION && style->format == FORMAT_LATEX)
        figure_pgfplots(out, value_figure(value));
    else if (value->kind == VALUE_DISTRIBUTION || (value_figure(value) && is_seen))
        figure_terminal(out, value_figure(value), style);
    if (value->kind == VALUE_DISTRIBUTION)
        return false;
    /* A long result that needs no breaks is not held twice. */
    bool is_one_line = !left && style->width == 0 && style->format != FORMAT_LATEX;
    text_t right = {0};
    bool shortened = add_line(engine, is_one_line ? out : &right, value, style);
    if (is_one_line)
        text_add_char(out, '\n');
    else
        print_lines(engine->task, out, left, text_string(&right), style);
    text_clear(&right);
    return shortened;
}

static style_t without_limit(const style_t *style)
{
    style_t whole = *style;
    whole.most_terms = 0;
    return whole;
}

void show_value(engine_t *engine, text_t *out, const value_t *value, const style_t *style)
{
    const style_t whole = without_limit(style);
    add_line(engine, out, value, &whole);
}

void show_display(engine_t *engine, text_t *out, const char *left, const value_t *value,
                  const style_t *style)
{
    const style_t whole = without_limit(style);
    add_display(engine, out, left, value, &whole);
}

bool show_shortened(engine_t *engine, text_t *out, const value_t *value, const style_t *style)
{
    return add_display(engine, out, NULL, value, style);
}

void show_loaded(session_t *session, const char *description)
{
    text_t text = {0};
    for (const char *line = description, *end; (end = strchr(line, '\n')); line = end + 1) {
        text_add(&text, "load: ");
        encoding_add_visible(&text, line, end);
        text_add_char(&text, '\n');
    }
    session_write(session, CHANNEL_MESSAGES, &text);
    text_clear(&text);
}
