#include "config.h"

#include "format/wrap.h"

#include "base/encoding.h"
#include "base/memory.h"
#include "format/flow.h"

enum { DEEPEST_INDENT = 8 };

static const struct {
    const char *text;
    gap_kind_t kind;
} BREAKS[] = {{" + ", GAP_SIGN}, {" - ", GAP_SIGN}, {" − ", GAP_SIGN}, {", ", GAP_COMMA},
              {"*", GAP_TIMES},  {"·", GAP_TIMES},  {"/", GAP_SPACE}};

static bool starts_with(const char *at, const char *text)
{
    return *at == *text && strncmp(at, text, strlen(text)) == 0;
}

static void add_characters(flow_t *flow, const char *start, const char *end)
{
    size_t columns = 0;
    for (const char *at = start; at < end; at++)
        columns += !encoding_continues(*at);
    flow_add(flow, start, end, (double)columns);
}

static const char *skip_string(const char *at)
{
    for (at++; *at && *at != '"'; at++)
        at += at[0] == '\\' && at[1];
    return at + (*at != '\0');
}

/* Adds one operator, string, colour or byte, and returns its end. `calls` counts the open round
 * brackets, whose commas are not those of a list. */
static const char *add_token(flow_t *flow, const char *at, int *calls)
{
    const char *end = *at == '"' ? skip_string(at) : at + 1;
    if (*at == '\033') {
        end = at + strcspn(at, "m");
        end += *end != '\0';
        flow_add(flow, at, end, 0);
        return end;
    }
    for (size_t k = 0; k < COUNT_OF(BREAKS); k++) {
        if (starts_with(at, BREAKS[k].text)) {
            end = at + strlen(BREAKS[k].text);
            end -= end[-1] == ' ';
            add_characters(flow, at, end);
            flow_gap(flow, BREAKS[k].kind == GAP_COMMA && *calls > 0 ? GAP_SPACE : BREAKS[k].kind);
            return end;
        }
    }
    *calls += (*at == '(') - (*at == ')');
    flow->depth +=
        (strchr("([<", *at) || starts_with(at, "⟨")) - (strchr(")]>", *at) || starts_with(at, "⟩"));
    add_characters(flow, at, end);
    return end;
}

static void add_formula(flow_t *flow, const char *at)
{
    for (int calls = 0; *at && task_ok(flow->task);)
        at = add_token(flow, at, &calls);
}

static int indent_after(const gap_t *gap)
{
    if (gap->kind == GAP_EDGE)
        return 0;
    return FLINT_MAX(0, FLINT_MIN(gap->depth, DEEPEST_INDENT)) + (gap->kind == GAP_COMMA ? 0 : 2);
}

void wrap_equation(task_t *task, text_t *out, const char *left, const char *right, int width)
{
    flow_t flow = {.task = task};
    flow_gap(&flow, GAP_EDGE);
    if (left) {
        add_formula(&flow, left);
        add_formula(&flow, " =");
        flow_gap(&flow, GAP_SPACE);
        add_formula(&flow, " ");
    }
    add_formula(&flow, right);
    flow_gap(&flow, GAP_EDGE);
    for (const gap_t *from = flow.gap, *to; task_ok(task) && from + 1 < flow.gap + flow.count;
         from = to) {
        const char *line = text_string(&flow.text) + from->offset;
        int indent = indent_after(from), blank = *line == ' ';
        to = flow_break(&flow, from, width - indent + blank);
        text_printf(out, "%*s", indent, "");
        text_add_bytes(out, line + blank, to->offset - from->offset - (size_t)blank);
        text_add_char(out, '\n');
    }
    flow_clear(&flow);
}
