#include "config.h"

#include "repl.h"

#include <unistd.h>

#include <readline/history.h>
#include <readline/readline.h>

#include "interrupt.h"
#include "syntax/parser.h"

static const char PROMPT[] = "vgm> ", CONTINUATION[] = "...> ", SOURCE_NAME[] = "<prompt>";

typedef enum { INPUT_WAITING, INPUT_READ, INPUT_CANCELLED, INPUT_ENDED } input_t;

/* Readline's callback takes no data of ours. */
static struct {
    input_t state;
    text_t *text;
} reading;

static void on_line(char *line)
{
    rl_callback_handler_remove();
    reading.state = line ? INPUT_READ : INPUT_ENDED;
    if (!line)
        return;
    if (line[strspn(line, " \t")] != '\0')
        add_history(line);
    text_add(reading.text, line);
    text_add_char(reading.text, '\n');
    free(line);
}

static void cancel_line(void)
{
    rl_free_line_state();
    rl_callback_sigcleanup();
    rl_callback_handler_remove();
    reading.state = INPUT_CANCELLED;
}

/* Appends one line. The callback interface lets Ctrl-C end the wait without a jump. */
static input_t read_line(text_t *text, const char *prompt)
{
    reading.state = INPUT_WAITING;
    reading.text = text;
    rl_callback_handler_install(prompt, on_line);
    while (reading.state == INPUT_WAITING) {
        if (interrupt_wait_for_input(STDIN_FILENO))
            rl_callback_read_char();
        else
            rl_check_signals();
        if (reading.state == INPUT_WAITING && interrupt_is_pending())
            cancel_line();
    }
    if (reading.state != INPUT_READ)
        rl_crlf();
    fflush(rl_outstream);
    reading.text = NULL;
    return reading.state;
}

/* Whether the first syntax error is that the text stops where more lines could follow. */
static bool is_unfinished(task_t *task, const text_t *text)
{
    reader_t reader = {.source = source_new(task, SOURCE_NAME, text->data, text->length)};
    if (reader.source) {
        for (tree_t *tree; (tree = parse_statement(task, &reader));)
            tree_release(tree);
        source_release(reader.source);
    }
    task_recover(task);
    return reader.unfinished;
}

static input_t read_statements(task_t *task, text_t *text)
{
    input_t input = read_line(text, PROMPT);
    while (input == INPUT_READ && is_unfinished(task, text))
        input = read_line(text, CONTINUATION);
    return input;
}

static run_status_t run_statements(session_t *session, output_t *output, const text_t *text)
{
    source_t *source = source_new(&session->task, SOURCE_NAME, text->data, text->length);
    if (!source) {
        if (!interrupt_is_pending())
            output_error(output, session->task.message);
        return RUN_FAILED;
    }
    run_status_t status = session_run(session, source);
    source_release(source);
    return status;
}

static void start_readline(const output_t *output)
{
    rl_readline_name = "vgm";
    /* Prompts stay out of results that are redirected. */
    rl_outstream = output->is_terminal ? stdout : stderr;
    rl_change_environment = 0;
    /* Readline must see every signal during the wait, to restore the terminal or to redraw. */
    rl_persistent_signal_handlers = 1;
    using_history();
}

bool repl_run(session_t *session, output_t *output)
{
    text_t text = {0};
    bool written = true, leaving = false;
    start_readline(output);
    while (!leaving) {
        task_restart(&session->task);
        text_truncate(&text, 0);
        input_t input = read_statements(&session->task, &text);
        leaving = input == INPUT_ENDED;
        /* A statement that the end of the input cuts short is run too, for its error. */
        if (input != INPUT_CANCELLED && text.length > 0)
            leaving |= run_statements(session, output, &text) == RUN_QUIT;
        written &= output_finish(output);
    }
    text_clear(&text);
    return written;
}
