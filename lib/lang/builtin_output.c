/* The built-ins that print, export and write. */
#include "config.h"

#include <strings.h>

#include "base/file.h"
#include "lang/builtin.h"
#include "lang/eval.h"
#include "lang/export.h"
#include "lang/show.h"
#include "report/form.h"

static void run_print(value_t *out, call_t *call)
{
    session_t *session = call->frame->session;
    text_t line = {0};
    (void)out;
    for (const value_t *item = call->argument; item < call->argument + call->count; item++) {
        if (item->kind == VALUE_STRING)
            text_add(&line, text_string(&item->string->text));
        else if (item->kind == VALUE_REPORT || item->kind == VALUE_DISTRIBUTION)
            export_value(session, &line, item, session->style.format, NULL);
        else
            show_value(call->engine, &line, item, &session->style);
    }
    text_add(&line, "\n");
    if (task_ok(call->task))
        session_write(session, CHANNEL_RESULTS, &line);
    text_clear(&line);
}

static const char *call_string(const call_t *call, size_t place)
{
    return text_string(&call->argument[place].string->text);
}

static void run_export(value_t *out, call_t *call)
{
    bool is_format =
        export_named(call->frame->session, value_new_string(out), call->argument,
                     call_string(call, 1), call->count > 2 ? call_string(call, 2) : NULL);
    frame_locate(call->frame, call->source[is_format ? 0 : 1]);
}

typedef struct file_type {
    const char *extension;
    void (*add)(text_t *out, call_t *call, const struct file_type *type);
    format_t format;
} file_type_t;

static void add_exported(text_t *out, call_t *call, const file_type_t *type)
{
    text_t stem = {0};
    text_add(&stem, file_leaf(call_string(call, 0)));
    text_truncate(&stem, stem.length - strlen(type->extension));
    export_strictly(call->frame->session, out, call->argument + 1, type->format,
                    text_string(&stem));
    frame_locate(call->frame, call->source[1]);
    text_clear(&stem);
}

static void add_script(text_t *out, call_t *call, const file_type_t *type)
{
    (void)type;
    export_script(call->frame->session, out, call->argument + 1);
}

static const file_type_t FILE_TYPES[] = {
    {".tex", add_exported, FORMAT_LATEX},   {".json", add_exported, FORMAT_JSON},
    {".py", add_exported, FORMAT_PYTHON},   {".c", add_exported, FORMAT_C},
    {".f90", add_exported, FORMAT_FORTRAN}, {".txt", add_exported, FORMAT_PLAIN},
    {".vgm", add_script, FORMAT_PLAIN},     {0},
};

/* NULL after a failure. */
static const file_type_t *find_file_type(call_t *call)
{
    const char *name = file_leaf(call_string(call, 0)), *extension = strrchr(name, '.');
    for (const file_type_t *type = FILE_TYPES; type->extension && extension; type++)
        if (strcasecmp(type->extension, extension) == 0)
            return type;
    text_t known = {0};
    for (const file_type_t *type = FILE_TYPES; type->extension; type++)
        if (type->format <= FORMAT_JSON || export_is_numeric(call->argument + 1))
            text_printf(&known, " %s", type->extension);
    text_add(&known, value_figure(call->argument + 1) ? " .svg .csv" : "");
    frame_fail(call->frame, call->source[0],
               "the name '%s' does not tell the format\nend it in one of%s\n"
               "or name the format: write(file, export(x, \"latex\"))",
               name, text_string(&known));
    text_clear(&known);
    return NULL;
}

static void add_report(text_t *out, call_t *call)
{
    const char *name = file_leaf(call_string(call, 0)), *dot = strrchr(name, '.');
    const form_t *form = dot ? form_find(dot + 1) : NULL;
    if (form)
        form->print(call->task, out, call->argument[1].data->report, &(style_t){0});
    else
        frame_fail(call->frame, call->source[0],
                   "the name '%s' does not tell the form of the report\n"
                   "end it in one of .txt .tex .csv .json .html\n"
                   "or name the form: write(file, export(x, \"csv\"))",
                   name);
}

/* The value is found here, so that data which are loaded only to make it are safe too. */
static bool find_value_to_write(call_t *call)
{
    loaded_t *loaded = &call->frame->session->loaded;
    loaded_hold(loaded);
    eval(call->frame, call->argument + 1, call->source[1]);
    if (loaded_release(loaded, call_string(call, 0)))
        frame_fail(call->frame, call->source[0],
                   "'%s' holds the data of %s\nwrite under another name",
                   file_leaf(call_string(call, 0)),
                   call->argument[1].kind == VALUE_REPORT ? "this report, or of a data set in use"
                                                          : "a data set in use");
    return task_ok(call->task);
}

static void add_value(text_t *out, call_t *call)
{
    const char *dot = strrchr(file_leaf(call_string(call, 0)), '.');
    if (dot && export_figure(call->task, out, call->argument + 1, dot + 1)) {
        frame_locate(call->frame, call->source[1]);
        return;
    }
    const file_type_t *type = find_file_type(call);
    if (type)
        type->add(out, call, type);
    text_add(out, "\n");
}

static void run_write(value_t *out, call_t *call)
{
    if (!find_value_to_write(call))
        return;
    const value_t *value = call->argument + 1;
    bool is_text = value->kind == VALUE_STRING;
    text_t text = {0};
    (void)out;
    if (value->kind == VALUE_REPORT)
        add_report(&text, call);
    else if (!is_text)
        add_value(&text, call);
    /* The file may be /dev/stdout, and a message makes the host deliver the earlier results. */
    session_write(call->frame->session, CHANNEL_MESSAGES, &(text_t){0});
    file_replace(call->task, call_string(call, 0), is_text ? &value->string->text : &text);
    frame_locate(call->frame, call->source[0]);
    text_clear(&text);
}

const builtin_t OUTPUT_BUILTINS[] = {
    {"print", run_print, "?a*~", "print(x, ...)",
     "Prints its arguments on one line, with nothing between them.",
     "print(\"<A11^2> = \", <A11^2>)"},
    {"export", run_export, "at?t~", "export(x, format), export(x, format, name)",
     "x as a string in the format plain, pretty, latex, json, python, c or fortran. The last three "
     "give a complete file, with a function of that name, or f. A report takes text, latex, csv, "
     "json or html. What draws itself also takes svg and csv, and its latex is for pgfplots.",
     "print(export(<A21^4>, \"latex\"))"},
    {"write", run_write, "tq", "write(file, x)",
     "Replaces a file with x, in the format that its extension names: .tex, .json, .py, .c, .f90, "
     ".txt or .vgm; for a report .txt, .tex, .csv, .json or .html; for what draws itself also .svg "
     "or .csv. A string is written as it is. It never replaces a file of a data set in use.",
     "write(\"fourth_moment.py\", <A21^4>)"},
    {0},
};
