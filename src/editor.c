#include "config.h"

#include "editor.h"

#include <signal.h>
#include <unistd.h>

#include <readline/readline.h>

#include "base/memory.h"
#include "interrupt.h"
#include "terminal.h"

/* No one types two keys within this time. */
enum { PASTE_GAP_MILLISECONDS = 5, NO_KEY = -1 };

/* Readline's callbacks take no data of ours. */
static struct {
    editor_state_t state;
    text_t *text;
    int next_key; /* read ahead, or NO_KEY */
} reading = {.next_key = NO_KEY};

static int take_key(FILE *stream)
{
    int key = reading.next_key;
    reading.next_key = NO_KEY;
    return key != NO_KEY ? key : rl_getc(stream);
}

static bool ends_line(int key)
{
    return key == '\r' || key == '\n';
}

static bool text_follows_at_once(void)
{
    unsigned char byte;
    if (reading.next_key == NO_KEY && terminal_has_input(PASTE_GAP_MILLISECONDS) &&
        read(STDIN_FILENO, &byte, 1) == 1)
        reading.next_key = byte;
    int key = reading.next_key;
    return key == '\t' || ends_line(key) || (key >= ' ' && key != RUBOUT);
}

/* Not every terminal brackets a paste. Where text follows Tab or Enter at once, this takes it all
 * into the line, so that its tabs complete nothing and its lines run as one script. */
static int on_tab_or_enter(int count, int key)
{
    text_t burst = {0};
    for (int previous = NO_KEY;; previous = key, key = take_key(stdin)) {
        if (previous != '\r' || key != '\n')
            text_add_char(&burst, (char)(ends_line(key) ? '\n' : key));
        if (!text_follows_at_once())
            break;
    }
    bool only_tabs = strspn(burst.data, "\t") == burst.length;
    if (ends_line(key))
        text_truncate(&burst, burst.length - 1);
    if (!only_tabs && burst.length > 0) {
        /* Enter does not split the line at the cursor. */
        if (burst.data[0] == '\n')
            rl_point = rl_end;
        rl_insert_text(burst.data);
        rl_redisplay();
    }
    text_clear(&burst);
    if (only_tabs)
        return rl_complete_internal(rl_completion_mode(on_tab_or_enter));
    return ends_line(key) ? rl_newline(count, key) : 0;
}

static void on_line(char *line)
{
    rl_callback_handler_remove();
    reading.state = line ? INPUT_READ : INPUT_ENDED;
    if (!line)
        return;
    text_add(reading.text, line);
    text_add_char(reading.text, '\n');
    free(line);
}

static void cancel_line(void)
{
    /* The next prompt must come below all the lines of this one. */
    if (rl_point < rl_end) {
        rl_point = rl_end;
        rl_clear_visible_line();
        rl_forced_update_display();
    }
    rl_free_line_state();
    rl_callback_sigcleanup();
    rl_callback_handler_remove();
    rl_crlf();
    reading.next_key = NO_KEY;
    reading.state = INPUT_CANCELLED;
}

/* After Ctrl-Z and fg, the shell's text has taken the place of the line. */
static void handle_signal(void)
{
    bool suspends = rl_pending_signal() == SIGTSTP;
    rl_check_signals();
    if (suspends)
        rl_forced_update_display();
}

/* Readline does so when it turns bracketed paste off. */
static bool readline_ends_the_last_line(void)
{
    return RL_READLINE_VERSION >= 0x0801 && isatty(STDIN_FILENO) &&
           strcmp(rl_variable_value("enable-bracketed-paste"), "on") == 0;
}

void editor_start(FILE *stream)
{
    const Keymap keymaps[] = {emacs_standard_keymap, vi_insertion_keymap};
    rl_readline_name = "vgm";
    rl_outstream = stream;
    rl_getc_function = take_key;
    rl_change_environment = 0;
    /* Readline must see every signal during the wait, to restore the terminal or to redraw. */
    rl_persistent_signal_handlers = 1;
    for (size_t i = 0; i < COUNT_OF(keymaps); i++) {
        for (const char *key = "\t\r\n"; *key; key++) {
            if (isatty(STDIN_FILENO))
                rl_bind_key_in_map(*key, on_tab_or_enter, keymaps[i]);
            else if (*key == '\t')
                rl_bind_key_in_map(*key, rl_insert, keymaps[i]);
        }
    }
    rl_variable_bind("show-all-if-ambiguous", "on");
    /* This reads ~/.inputrc, which so has the last word. */
    rl_initialize();
}

/* The callback interface lets Ctrl-C end the wait without a jump. */
editor_state_t editor_read(text_t *text, const char *prompt)
{
    reading.state = INPUT_WAITING;
    reading.text = text;
    /* Readline hears of no resize while a statement runs. */
    rl_reset_screen_size();
    rl_callback_handler_install(prompt, on_line);
    while (reading.state == INPUT_WAITING) {
        if (reading.next_key != NO_KEY || interrupt_wait_for_input(STDIN_FILENO))
            rl_callback_read_char();
        else
            handle_signal();
        if (reading.state == INPUT_WAITING && interrupt_is_pending())
            cancel_line();
    }
    if (reading.state == INPUT_ENDED && !readline_ends_the_last_line())
        rl_crlf();
    fflush(rl_outstream);
    reading.text = NULL;
    return reading.state;
}
