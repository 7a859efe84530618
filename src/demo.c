#include "config.h"

#include "demo.h"

#include <termios.h>
#include <unistd.h>

#include "interrupt.h"
#include "repl.h"
#include "syntax/parser.h"

enum { KEY_CTRL_C = 3, KEY_CTRL_D = 4, KEY_ESCAPE = 27 };

static const char INSTRUCTIONS[] = "Press any key to run each statement, or q to leave.\n\n";

/* Whole lines of a script: comments from `start`, and statements from `code` to `end`. */
typedef struct {
    size_t start, code, end;
} demo_step_t;

static size_t after_line(const char *script, size_t offset)
{
    offset += strcspn(script + offset, "\n");
    return offset + (script[offset] == '\n');
}

static size_t skip_comments(const char *script, size_t line)
{
    for (;;) {
        char first = script[line + strspn(script + line, " \t")];
        if (first != '#' && first != '\n')
            return line;
        line = after_line(script, line);
    }
}

/* Statements that share a line make one step. One with a syntax error goes on to the line of the
 * error, which running it then reports. */
static demo_step_t find_step(task_t *task, source_t *source, size_t start)
{
    const char *script = text_string(&source->text);
    size_t code = skip_comments(script, start);
    statement_reader_t reader = {.source = source, .offset = (uint32_t)code};
    for (tree_t *tree; (tree = parse_statement(task, &reader));) {
        tree_release(tree);
        if (script[reader.offset - 1] == '\n')
            return (demo_step_t){start, code, reader.offset};
        if (skip_comments(script, reader.offset) > reader.offset)
            return (demo_step_t){start, code, after_line(script, reader.offset)};
    }
    bool has_error = !task_ok(task) && !reader.unfinished;
    task_recover(task);
    return (demo_step_t){start, code,
                         has_error ? after_line(script, reader.error.start) : source->text.length};
}

/* The last line of the statements is left open, as it is before Enter is pressed. */
static void show_step(console_t *console, const char *script, demo_step_t step)
{
    bool color = console->session->style.color;
    text_t text = {0};
    for (size_t line = step.start, length; line < step.end; line += length + 1) {
        bool is_code = line >= step.code;
        length = strcspn(script + line, "\n");
        if (is_code)
            text_add(&text, line == step.code ? REPL_PROMPT : "\n" REPL_CONTINUATION);
        text_add(&text, color && is_code ? TERMINAL_BOLD : "");
        text_add_bytes(&text, script + line, length);
        text_add(&text, !is_code ? "\n" : color ? TERMINAL_NORMAL : "");
    }
    session_write(console->session, CHANNEL_RESULTS, &text);
    text_clear(&text);
}

static run_status_t read_key(void)
{
    char key;
    while (!interrupt_wait_for_input(STDIN_FILENO))
        if (interrupt_is_pending())
            return RUN_INTERRUPTED;
    if (read(STDIN_FILENO, &key, 1) != 1 || key == 'q' || key == KEY_CTRL_D)
        return RUN_QUIT;
    /* An arrow, a presenter's remote or a letter outside ASCII sends several bytes for one key. */
    if (key == KEY_ESCAPE || (key & 0x80))
        tcflush(STDIN_FILENO, TCIFLUSH);
    return key == KEY_CTRL_C ? RUN_INTERRUPTED : RUN_DONE;
}

/* Ctrl-C and Ctrl-Z are keys like any other here, so neither can leave the terminal changed. */
static run_status_t show_and_wait(console_t *console, const char *script, demo_step_t step)
{
    struct termios usual;
    if (tcgetattr(STDIN_FILENO, &usual) != 0)
        return RUN_QUIT;
    struct termios by_key = usual;
    by_key.c_lflag &= ~(tcflag_t)(ICANON | ECHO | ISIG);
    by_key.c_cc[VMIN] = 1;
    by_key.c_cc[VTIME] = 0;
    tcsetattr(STDIN_FILENO, TCSANOW, &by_key);
    show_step(console, script, step);
    run_status_t status = read_key();
    tcsetattr(STDIN_FILENO, TCSANOW, &usual);
    return status;
}

/* Blank lines stand for those before the step, so that errors name the right line. */
static source_t *cut_out(task_t *task, const source_t *whole, demo_step_t step)
{
    text_t text = {0};
    for (size_t i = 0; i < step.code; i++)
        if (whole->text.data[i] == '\n')
            text_add_char(&text, '\n');
    text_add_bytes(&text, whole->text.data + step.code, step.end - step.code);
    source_t *part = source_new(task, whole->name, text.data, text.length);
    if (part)
        part->is_file = whole->is_file;
    text_clear(&text);
    return part;
}

static run_status_t run_step(console_t *console, const source_t *source, demo_step_t step,
                             bool waits)
{
    run_status_t status = RUN_DONE;
    bool has_code = step.code < step.end;
    if (has_code && waits)
        status = show_and_wait(console, source->text.data, step);
    else
        show_step(console, source->text.data, step);
    if (has_code)
        output_write(console->output, CHANNEL_RESULTS, "\n", 1);
    if (status != RUN_DONE)
        return status;
    return console_run(console, cut_out(&console->session->task, source, step));
}

run_status_t demo_run(console_t *console, source_t *source)
{
    if (!source)
        return console_run(console, NULL);
    bool waits = console->output->is_terminal && isatty(STDIN_FILENO);
    run_status_t status = RUN_DONE;
    if (waits)
        output_write(console->output, CHANNEL_MESSAGES, INSTRUCTIONS, strlen(INSTRUCTIONS));
    for (demo_step_t step = {0}; status == RUN_DONE && step.end < source->text.length;) {
        step = find_step(&console->session->task, source, step.end);
        status = run_step(console, source, step, waits);
    }
    source_release(source);
    return status;
}
