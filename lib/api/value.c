/* The values of vgm.h. Their text is made on demand, for it can be far larger than they are. */
#include "config.h"

#include "api/session.h"
#include "base/memory.h"
#include "lang/export.h"
#include "lang/show.h"

static bool is_large(const value_t *value)
{
    const size_t few_terms = 100, few_bytes = 10000;
    return value->kind == VALUE_STRING
               ? value->string->text.length > few_bytes
               : value_is_data(value) || value_count_terms(value, few_terms) > few_terms;
}

void vgm_value_free(vgm_value *value)
{
    if (!value)
        return;
    vgm_session *session = value->session;
    bool is_measured = !session->is_running && is_large(&value->inner);
    double before = is_measured ? memory_in_use() : 0;
    value_clear(&value->inner);
    free(value);
    loaded_forget_dead(&session->inner->loaded);
    if (is_measured)
        session->held -= before - memory_in_use();
}

const char *vgm_value_type(const vgm_value *value)
{
    static const char *const TYPES[] = {[VALUE_BOOL] = "boolean",
                                        [VALUE_EXPR] = "formula",
                                        [VALUE_STRING] = "string",
                                        [VALUE_LIST] = "list",
                                        [VALUE_DATASET] = "data",
                                        [VALUE_REPORT] = "report",
                                        [VALUE_DISTRIBUTION] = "distribution"};
    const value_t *inner = &value->inner;
    if (inner->kind == VALUE_EXPR && expr_is_number(value_expr(inner)))
        return value_expr(inner)->digits > 0 ? "real" : "rational";
    return inner->kind == VALUE_LIST && value_figure(inner) ? "series" : TYPES[inner->kind];
}

vgm_value *vgm_value_item(const vgm_value *list, size_t index)
{
    if (list->inner.kind != VALUE_LIST || index >= list->inner.list->length)
        return NULL;
    vgm_value *item = memory_array(1, sizeof *item);
    *item = (vgm_value){list->session, .symmetry = list->symmetry, .assumed = list->assumed};
    value_set(&item->inner, list->inner.list->item + index);
    /* Only the list knows what simplified it. */
    item->inner.assumed |= list->inner.assumed;
    return item;
}

static void add_exported(session_t *session, text_t *out, const value_t *value, const char *word,
                         size_t most_terms)
{
    bool is_plain = strcmp(word, "plain") == 0, is_latex = strcmp(word, "latex") == 0;
    style_t style = {.format = is_latex ? FORMAT_LATEX : FORMAT_PLAIN,
                     .common_denominator = session->style.common_denominator,
                     .as_written = true,
                     .most_terms = most_terms};
    if (is_plain && value->kind == VALUE_STRING)
        text_add(out, text_string(&value->string->text));
    else if (is_plain && value->kind == VALUE_DATASET)
        dataset_describe(out, value->data->dataset);
    else if ((is_plain || is_latex) && most_terms > 0)
        show_shortened(&session->engine, out, value, &style);
    else
        export_named(session, out, value, word, NULL);
}

const char *vgm_value_export(const vgm_value *value, const char *format, size_t most_terms)
{
    vgm_session *session = value->session;
    engine_t *engine = &session->inner->engine;
    symmetry_t symmetry = engine->symmetry;
    assumptions_t assumed = engine->assumed;
    host_call_t call = call_begin();
    text_clear(&session->exported);
    session_prepare(session, is_large(&value->inner));
    text_clear(&session->messages);
    engine->symmetry = value->symmetry;
    engine->assumed = value->assumed;
    add_exported(session->inner, &session->exported, &value->inner, format, most_terms);
    engine->symmetry = symmetry;
    engine->assumed = assumed;
    bool failed = !task_ok(engine->task);
    if (failed)
        session_tell_failure(session);
    call_end(&call);
    return failed ? NULL : text_string(&session->exported);
}
