/* The prompt, scripts and demos, as a user at a terminal meets them. */
#include "config.h"

#include <ftw.h>
#include <setjmp.h>
#include <stdarg.h>
#include <unistd.h>

#include "pty.h"

#include <cmocka.h>

#define CTRL_C "\003"
#define CTRL_D "\004"
#define UP "\033[A"
#define ENDLESS "for m in 1..100000 { for n in 1..100000 { y = n } }"
#define HISTORY ".local/state/vgm/history"

static pty_t terminal, second_terminal;
static pty_t *const t = &terminal;

static int enter_new_folder(void **state)
{
    char *folder = strdup("/tmp/vgm-terminal-XXXXXX");
    *state = folder;
    return folder && mkdtemp(folder) ? chdir(folder) : -1;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)kind, (void)place;
    return remove(path);
}

static int remove_folder(void **state)
{
    pty_clear(&terminal);
    pty_clear(&second_terminal);
    int status = nftw(*state, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    free(*state);
    return status;
}

static void start_prompt(pty_t *pty, const char *command)
{
    pty_start(pty, command);
    pty_expect(pty, "vgm> ");
}

/* A status of 0 also says that a leak checker, if there is one, found nothing. */
static void leave(pty_t *pty)
{
    pty_type(pty, CTRL_D);
    assert_int_equal(pty_wait(pty), 0);
}

static bool run_shows(const char *command, const char *text)
{
    pty_start(t, command);
    assert_int_equal(pty_wait(t), 0);
    return pty_has_shown(t, text);
}

static void it_greets_and_leaves_on_one_new_line(void **state)
{
    (void)state;
    const char *const commands[] = {"vgm", "export TERM=dumb; vgm"};
    for (size_t i = 0; i < 2; i++) {
        start_prompt(t, commands[i]);
        assert_true(pty_has_shown(t, "help"));
        leave(t);
        assert_non_null(strchr(t->screen.data + t->seen, '\n'));
        assert_ptr_equal(strchr(t->screen.data + t->seen, '\n'), strrchr(t->screen.data, '\n'));
    }
}

static void results_show_their_numbers_at_the_prompt_only(void **state)
{
    (void)state;
    start_prompt(t, "vgm -e 10 -i");
    pty_ask(t, "6*7; print(0); 5", "42\n" UP "\033[75C# %2\n0\n5\n" UP "\033[75C# %3\n");
    pty_ask(t, "%2 + %1", "52\n");
    assert_false(pty_has_shown(t, "# %1"));
    pty_resize(t, 40);
    pty_ask(t, "1", "1\n" UP "\033[35C# %5\n");
    pty_ask(t, "10^36", "000\n                                   # %6\n");
    leave(t);
}

static void open_brackets_continue_until_ctrl_c(void **state)
{
    (void)state;
    start_prompt(t, "vgm");
    pty_type(t, "(100 +\r");
    pty_expect(t, "...> ");
    pty_ask(t, "11)", "111\n");
    pty_type(t, "(100 +\r");
    pty_expect(t, "...> ");
    pty_type(t, "nonsense");
    pty_expect(t, "nonsense");
    pty_type(t, CTRL_C);
    pty_expect(t, "vgm> ");
    pty_ask(t, "6*7", "42\n");
    assert_false(pty_has_shown(t, "error"));
    leave(t);
}

static void tab_completes_words_and_files(void **state)
{
    (void)state;
    const char *const steps[][2] = {
        {"vorticit\t", "y_scale"},
        {"·⟨ome\t", "ga"},
        {"\025pairi\t", "ngs("},
        {"\025assu\t", "me "},
        {"incom\t", "pressible"},
        {"\025set form\t", "at "},
        {"fort\t", "ran"},
        {"\025help rela\t", "tions"},
        {"\025matr\t", "ix "},
        {"H:symm\t", "etric"},
        {"\025assume axi\t", "symmetric "},
        {"\025incl\t", "ude "},
        {"\"my \t", "runs/"},
        {"\t", "first-run.vgm\""},
    };
    start_prompt(t, "mkdir 'my runs'; echo '6*7' >'my runs/first-run.vgm'; "
                    "vgm -e 'vorticity_scale = 3' -i");
    for (size_t i = 0; i < sizeof steps / sizeof *steps; i++) {
        pty_type(t, steps[i][0]);
        pty_expect(t, steps[i][1]);
    }
    pty_ask(t, "", "42\n");
    leave(t);
}

static void a_paste_runs_as_a_script(void **state)
{
    (void)state;
#define BLOCK "x = 0\rfor n in 1..4 {\r\t\tx =\tx + n\t# su\t\r}\r\rnonsense\rx = 0"
    const char *const pastes[] = {BLOCK "\r", "\033[200~" BLOCK "\033[201~\r"};
    for (size_t i = 0; i < 2; i++) {
        start_prompt(t, "vgm");
        pty_type(t, pastes[i]);
        pty_expect(t, "<prompt>:6:1: error");
        pty_expect(t, "vgm> ");
        pty_ask(t, "x^3", "1000\n");
        leave(t);
    }
}

static void history_is_shared_and_survives_a_kill(void **state)
{
    (void)state;
    start_prompt(t, "vgm");
    start_prompt(&second_terminal, "vgm");
    pty_ask(t, "(100 +\r11)", "111\n");
    pty_ask(&second_terminal, "6*7", "42\n");
    pty_ask(&second_terminal, "6*7", "42\n");
    pty_clear(t);
    leave(&second_terminal);
    start_prompt(t, "vgm");
    pty_ask(t, UP UP, "111\n");
    pty_ask(t, UP UP, "42\n");
    leave(t);
    assert_int_equal(access(HISTORY, R_OK), 0);
}

static void history_is_bounded(void **state)
{
    (void)state;
    start_prompt(t, "export XDG_STATE_HOME=$PWD; mkdir vgm; "
                    "awk 'BEGIN { for (n = 1; n <= 5000; n++) print \"#1\\n2*\" n }' >vgm/history; "
                    "vgm");
    pty_ask(t, UP, "10000\n");
    leave(t);
    assert_true(run_shows("grep -c '^2' vgm/history", "2000\n"));
}

static void history_needs_no_folder(void **state)
{
    (void)state;
    start_prompt(t, ": >.local; vgm");
    pty_ask(t, "6*7", "42\n");
    pty_ask(t, UP, "42\n");
    leave(t);
    assert_false(pty_has_shown(t, "error"));
}

static void ctrl_c_stops_work_and_keeps_the_variables(void **state)
{
    (void)state;
    const char *const statements[] = {"x = 7; " ENDLESS "\r", "x = solve(A21^60)\r"};
    start_prompt(t, "vgm --threads 2");
    for (size_t i = 0; i < 2; i++) {
        pty_type(t, statements[i]);
        pty_expect(t, "(Ctrl-C stops)");
        pty_type(t, CTRL_C);
        pty_expect(t, "\033[Kinterrupted\n");
        pty_expect(t, "vgm> ");
        pty_ask(t, "6*x", "42\n");
    }
    leave(t);
}

static void a_script_shows_progress_on_standard_error(void **state)
{
    (void)state;
    pty_start(t, "vgm -e '6*7; " ENDLESS "' >out");
    pty_expect(t, " s  working");
    pty_type(t, CTRL_C);
    assert_int_equal(pty_wait(t), 130);
    assert_true(run_shows("echo \"[$(cat out)]\"", "[42]"));
}

static void long_work_shows_the_time_left(void **state)
{
    (void)state;
    pty_start(t, "vgm --threads 1 -e 'solve(A11^24*A21^26)' >out");
    pty_expect(t, " left  (Ctrl-C stops)");
    pty_type(t, CTRL_C);
    assert_int_equal(pty_wait(t), 130);
}

static void the_style_suits_the_terminal(void **state)
{
    (void)state;
    assert_true(run_shows("vgm -e '<A11^2>'", "⟨"));
    assert_true(run_shows("vgm --format plain -e '<A11^2>'", "<tr(S^2)>"));
    assert_true(run_shows("export LC_ALL=C; vgm -e '<A11^2>'", "<tr(S^2)>"));
    assert_true(run_shows("vgm -e '<A11^2>' | cat", "<tr(S^2)>"));
    assert_true(run_shows("unset NO_COLOR; vgm -e '<A11^2>'", "\033["));
    assert_true(run_shows("vgm --color always -e '<A11^2>'", "\033["));
    assert_false(run_shows("vgm -e '<A11^2>'", "\033["));
    assert_false(run_shows("unset NO_COLOR; vgm --color never -e '<A11^2>'", "\033["));
    assert_false(run_shows("unset NO_COLOR; export TERM=dumb; vgm -e '<A11^2>'", "\033["));
}

static void only_a_terminal_shortens_a_long_result(void **state)
{
    (void)state;
    assert_true(run_shows("vgm -e '(1 + I1)^999' | grep -c 'I1^500 '", "1\n"));
    assert_false(run_shows("export LC_ALL=C; vgm -e '(1 + I1)^999'", "I1^500"));
    assert_true(pty_has_shown(t, "I1^999"));
}

static void a_demo_waits_for_keys(void **state)
{
    (void)state;
    const char *const keys[] = {"q", CTRL_C};
    const int statuses[] = {0, 130};
    for (size_t i = 0; i < 2; i++) {
        pty_start(t, "printf '# One\\n6*7\\n# Two\\n10^3\\n' >talk.vgm; vgm --demo talk.vgm");
        pty_expect(t, "# One\nvgm> 6*7");
        pty_type(t, " ");
        pty_expect(t, "\n42\n# Two\nvgm> 10^3");
        pty_type(t, keys[i]);
        assert_int_equal(pty_wait(t), statuses[i]);
        assert_false(pty_has_shown(t, "1000"));
    }
}

static void a_demo_shows_a_derivation_by_steps_and_goes_back(void **state)
{
    (void)state;
    pty_start(t, "vgm --demo -e 'explain <A11^3>'");
    pty_expect(t, "vgm> explain <A11^3>");
    pty_type(t, " ");
    pty_expect(t, "1. Isotropy");
    pty_expect(t, "-- more --");
    assert_false(pty_has_shown(t, "2. The isotropic tensor"));
    pty_type(t, " ");
    pty_expect(t, "2. The isotropic tensor");
    pty_expect(t, "-- more --");
    pty_type(t, UP);
    pty_expect(t, "\033[2J");
    pty_expect(t, "1. Isotropy");
    pty_expect(t, "-- more --");
    pty_type(t, " ");
    pty_expect(t, "2. The isotropic tensor");
    pty_expect(t, "-- more --");
    pty_type(t, "q");
    assert_int_equal(pty_wait(t), 0);
    assert_false(pty_has_shown(t, "3. Contraction"));
}

static void a_demo_stops_before_a_line_would_scroll_off(void **state)
{
    (void)state;
    pty_start(t, "vgm --demo -e 'for n in 101..130 { print(n) }'");
    pty_expect(t, "}");
    pty_type(t, " ");
    pty_expect(t, "122\n-- more --");
    pty_type(t, " ");
    pty_expect(t, "130\n");
    assert_int_equal(pty_wait(t), 0);
}

static void a_demo_wraps_comments_and_invites_to_the_prompt(void **state)
{
    (void)state;
#define WORDS " turbulence turbulence turbulence turbulence turbulence turbulence turbulence"
    pty_start(t, "printf '#" WORDS " is\\n# hard.\\nx = 7\\n# Try it.\\n' >talk.vgm; "
                 "vgm --demo talk.vgm");
    pty_expect(t, "#" WORDS "\n# is hard.\nvgm> x = 7");
    pty_type(t, " ");
    pty_expect(t, "# Try it.\n");
    pty_expect(t, "vgm> ");
    pty_ask(t, "6*x", "42\n");
    leave(t);
}

#define IN_NEW_FOLDER(test) cmocka_unit_test_setup_teardown(test, enter_new_folder, remove_folder)

int main(void)
{
    const struct CMUnitTest tests[] = {
        IN_NEW_FOLDER(it_greets_and_leaves_on_one_new_line),
        IN_NEW_FOLDER(results_show_their_numbers_at_the_prompt_only),
        IN_NEW_FOLDER(open_brackets_continue_until_ctrl_c),
        IN_NEW_FOLDER(tab_completes_words_and_files),
        IN_NEW_FOLDER(a_paste_runs_as_a_script),
        IN_NEW_FOLDER(history_is_shared_and_survives_a_kill),
        IN_NEW_FOLDER(history_is_bounded),
        IN_NEW_FOLDER(history_needs_no_folder),
        IN_NEW_FOLDER(ctrl_c_stops_work_and_keeps_the_variables),
        IN_NEW_FOLDER(a_script_shows_progress_on_standard_error),
        IN_NEW_FOLDER(long_work_shows_the_time_left),
        IN_NEW_FOLDER(the_style_suits_the_terminal),
        IN_NEW_FOLDER(only_a_terminal_shortens_a_long_result),
        IN_NEW_FOLDER(a_demo_waits_for_keys),
        IN_NEW_FOLDER(a_demo_shows_a_derivation_by_steps_and_goes_back),
        IN_NEW_FOLDER(a_demo_stops_before_a_line_would_scroll_off),
        IN_NEW_FOLDER(a_demo_wraps_comments_and_invites_to_the_prompt),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
