#include "config.h"

#include "lang/export.h"

#include <strings.h>

#include "base/memory.h"
#include "export/code.h"
#include "export/json.h"
#include "export/pointwise.h"
#include "figure/histogram.h"
#include "format/json_text.h"
#include "lang/assumptions.h"
#include "lang/settings.h"
#include "lang/show.h"
#include "poly/function.h"
#include "report/form.h"
#include "statistics/holding.h"

static void add_json_value(engine_t *engine, text_t *out, const value_t *value)
{
    if (value->kind == VALUE_EXPR) {
        json_expr(engine, out, value_expr(value));
    } else if (value->kind == VALUE_BOOL) {
        text_printf(out, "{\"type\": \"boolean\", \"value\": %s}", value->truth ? "true" : "false");
    } else if (value->kind == VALUE_STRING) {
        text_add(out, "{\"type\": \"string\", \"value\": ");
        if (task_reserve(engine->task, 6.0 * (double)value->string->text.length, "the text"))
            json_string(out, text_string(&value->string->text));
        text_add(out, "}");
    } else if (value->kind == VALUE_LIST) {
        text_add(out, "{\"type\": \"list\", \"items\": [");
        for (size_t i = 0; i < value->list->length && task_ok(engine->task); i++) {
            text_add(out, i > 0 ? ", " : "");
            add_json_value(engine, out, value->list->item + i);
        }
        text_add(out, "]}");
    } else if (value->kind == VALUE_DATASET) {
        text_add(out, "{\"type\": \"data\", \"call\": ");
        json_string(out, text_string(&value->data->call));
        text_add(out, "}");
    } else if (value->kind == VALUE_REPORT) {
        text_add(out, "{\"type\": \"report\", \"value\": ");
        form_json(engine->task, out, value->data->report, &(style_t){0});
        text_truncate(out, out->length - 1);
        text_add(out, "}");
    } else if (value->kind == VALUE_DISTRIBUTION) {
        figure_histogram_json(out, &value->data->histogram, value->data->figure);
    } else {
        task_fail(engine->task, "%s cannot be exported", value_kind(value));
    }
}

static void add_json(engine_t *engine, text_t *out, const value_t *value)
{
    /* Isotropy in space is what holds unless something else is listed. */
    assumptions_t listed = value->assumed & ~(assumptions_t)ASSUME_ISOTROPIC;
    listed |= engine_assumptions(engine) & ASSUME_PLANE;
    text_add(out, "{\"layout\": 1, \"assumptions\": [");
    for (int k = 0, count = 0; ASSUMPTION_NAMES[k]; k++)
        if (listed >> k & 1)
            text_printf(out, "%s\"%s\"", count++ ? ", " : "", ASSUMPTION_NAMES[k]);
    text_add(out, "]");
    /* Likewise A alone. */
    if (value_variables(value) > 1) {
        text_add(out, ", \"tensors\": ");
        json_tensors(out, &engine->variables, value_variables(value));
    }
    text_add(out, ", \"value\": ");
    add_json_value(engine, out, value);
    text_add(out, "}\n");
}

/* Collects the expressions of a value that lies `depth` lists deep in an array. */
static void collect_items(task_t *task, code_t *code, size_t *count, const value_t *value,
                          int depth)
{
    if (!export_is_numeric(value)) {
        task_fail(task, "code computes numbers, and this list has %s", value_kind(value));
    } else if (value->kind == VALUE_LIST && depth < code->rank &&
               value->list->length == code->extent[depth]) {
        for (size_t i = 0; i < value->list->length && task_ok(task); i++)
            collect_items(task, code, count, value->list->item + i, depth + 1);
    } else if (value->kind == VALUE_EXPR && depth == code->rank &&
               (*count == 0 || shape_equal(&code->item[0]->shape, &value_expr(value)->shape))) {
        code->item[(*count)++] = value_expr(value);
    } else {
        task_fail(task, "code gives a list as one array, so its items must have one shape");
    }
}

static void add_code(engine_t *engine, text_t *out, const value_t *value,
                     const language_t *language, const char *name)
{
    code_t code = {.name = name && *name ? name : "f", .assumed = value->assumed};
    for (const value_t *first = value; first->kind == VALUE_LIST; first = first->list->item) {
        if (first->list->length == 0 || code.rank == CODE_RANK) {
            task_fail(engine->task, "code cannot give a list that is empty or more than %d deep",
                      CODE_RANK);
            return;
        }
        code.extent[code.rank++] = first->list->length;
    }
    size_t count = 0;
    code.item = memory_array(code.rank ? value->list->leaves : 1, sizeof *code.item);
    collect_items(engine->task, &code, &count, value, 0);
    if (function_refuse(engine->task, value_features(value), "generated code"))
        code_write(engine, out, &code, language);
    free(code.item);
}

void export_value(session_t *session, text_t *out, const value_t *value, format_t format,
                  const char *name)
{
    static const language_t *const LANGUAGES[] = {[FORMAT_PYTHON] = &LANGUAGE_PYTHON,
                                                  [FORMAT_C] = &LANGUAGE_C,
                                                  [FORMAT_FORTRAN] = &LANGUAGE_FORTRAN};
    style_t style = {.format = format,
                     .as_written = true,
                     .common_denominator = session->style.common_denominator};
    engine_t *engine = &session->engine;
    task_t *task = &session->task;
    if (LANGUAGES[format] && export_is_numeric(value))
        add_code(engine, out, value, LANGUAGES[format], name);
    else if (format == FORMAT_JSON && value->kind != VALUE_REPORT)
        add_json(engine, out, value);
    else
        show_display(engine, out, NULL, value, &style);
    if (task_ok(task))
        text_truncate(out, out->length - 1);
}

void export_strictly(session_t *session, text_t *out, const value_t *value, format_t format,
                     const char *name)
{
    if (format > FORMAT_JSON && !export_is_numeric(value))
        task_fail(&session->task, "code computes numbers, and this is %s", value_kind(value));
    else
        export_value(session, out, value, format, name);
}

bool export_figure(task_t *task, text_t *out, const value_t *value, const char *word)
{
    const figure_t *figure = value_figure(value);
    bool is_svg = strcasecmp(word, "svg") == 0, is_csv = strcasecmp(word, "csv") == 0;
    bool is_latex = strcasecmp(word, "latex") == 0 || strcasecmp(word, "tex") == 0;
    if (figure && (is_svg || is_csv || is_latex))
        (is_svg ? figure_svg : is_csv ? figure_csv : figure_pgfplots)(out, figure);
    else if (is_svg || is_csv)
        task_fail(task,
                  "%s has no form in %s\nthat is for pdf(x, data), and for mean with given= or by=",
                  value_kind(value), is_svg ? "SVG" : "CSV");
    return is_svg || is_csv || (figure && is_latex);
}

bool export_named(session_t *session, text_t *out, const value_t *value, const char *word,
                  const char *name)
{
    task_t *task = &session->task;
    if (value->kind == VALUE_REPORT) {
        style_t style = {0};
        const form_t *form = form_choose(task, &style, word);
        if (form)
            form->print(task, out, value->data->report, &style);
        return form != NULL;
    }
    if (export_figure(task, out, value, word))
        return true;
    /* The error is to name all the choices. The last two were taken above. */
    static const char *const OF_FIGURES[] = {[FORMAT_PLAIN] = "plain",
                                             [FORMAT_PRETTY] = "pretty",
                                             [FORMAT_LATEX] = "latex",
                                             [FORMAT_JSON] = "json",
                                             "svg",
                                             "csv",
                                             NULL};
    int format = value->kind == VALUE_DISTRIBUTION
                     ? settings_choose(task, "format of a distribution", word, OF_FIGURES)
                     : settings_choose(task, "format", word, FORMAT_NAMES);
    if (format >= 0)
        export_strictly(session, out, value, (format_t)format, name);
    text_add(out, format >= FORMAT_LATEX ? "\n" : "");
    return format >= 0;
}

static void collect_symbols(poly_t *symbols, const value_t *value)
{
    if (value->kind == VALUE_EXPR)
        pointwise_symbols(symbols, value_expr(value));
    for (size_t i = 0; value->kind == VALUE_LIST && i < value->list->length; i++)
        collect_symbols(symbols, value->list->item + i);
}

/* Those that a call of load names. */
static variable_set_t variables_of_data(const variables_t *variables, const value_t *value)
{
    variable_set_t set = 0;
    for (int k = 1; k < variables->count && value_is_data(value); k++)
        if (holding_find(dataset_components(value->data->dataset), variables->of + k))
            set |= 1U << k;
    for (size_t i = 0; value->kind == VALUE_LIST && i < value->list->length; i++)
        set |= variables_of_data(variables, value->list->item + i);
    return set;
}

void export_script(session_t *session, text_t *out, const value_t *value)
{
    const variables_t *variables = &session->engine.variables;
    variable_set_t used = value_variables(value) | variables_of_data(variables, value);
    assumed_t assumed = assumed_of(&session->engine);
    assumed.flow |= value->assumed & ASSUME_FLOW;
    poly_t symbols = {0};
    collect_symbols(&symbols, value);
    assumed_add_statements(out, &ASSUMED_AT_FIRST, &assumed);
    for (int k = 1; k < variables->count; k++) {
        if (used >> k & 1) {
            variable_describe(out, variables->of + k);
            text_add_char(out, '\n');
        }
    }
    for (size_t i = 0; i < symbols.length; i++)
        text_printf(out, "symbol %s\n", symbols.term[i].monomial->factor->legs->word[0]);
    show_value(&session->engine, out, value,
               &(style_t){.common_denominator = session->style.common_denominator});
    poly_clear(&symbols);
}
