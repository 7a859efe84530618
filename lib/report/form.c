#include "config.h"

#include "report/form.h"

#include <strings.h>

const form_t REPORT_FORMS[] = {
    {"text", "txt", form_text},  {"latex", "tex", form_latex}, {"csv", "csv", form_csv},
    {"json", "json", form_json}, {"html", "html", form_html},  {0},
};

const form_t *form_find(const char *word)
{
    for (const form_t *form = REPORT_FORMS; form->name; form++)
        if (strcasecmp(form->name, word) == 0 || strcasecmp(form->extension, word) == 0)
            return form;
    return NULL;
}

const form_t *form_choose(task_t *task, style_t *style, const char *word)
{
    bool is_pretty = strcmp(word, "pretty") == 0;
    if (is_pretty || strcmp(word, "plain") == 0) {
        style->format = is_pretty ? FORMAT_PRETTY : FORMAT_PLAIN;
        return form_find("text");
    }
    const form_t *form = form_find(word);
    if (!form)
        task_fail(
            task,
            "'%s' is no format of a report\nchoose text, plain, pretty, latex, csv, json or html",
            word);
    return form;
}

const form_t *form_of_format(format_t format)
{
    return form_find(format == FORMAT_LATEX ? "latex" : format == FORMAT_JSON ? "json" : "text");
}
