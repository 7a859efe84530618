/* The program: it turns the command line into a session, and the outcome into an exit status. */
#include "config.h"

#include <locale.h>
#include <unistd.h>

#include "demo.h"
#include "interrupt.h"
#include "options.h"
#include "repl.h"
#include "report.h"
#include "syntax/source.h"

/* Freeing a million terms takes time that only a leak checker has a use for. */
#if defined(__SANITIZE_ADDRESS__)
#define FREES_AT_EXIT true
#elif defined(__has_feature)
#define FREES_AT_EXIT __has_feature(address_sanitizer)
#else
#define FREES_AT_EXIT false
#endif

static source_t *read_script(task_t *task, script_t script)
{
    return script.is_path ? source_read(task, script.text)
                          : source_new(task, "-e", script.text, strlen(script.text));
}

static run_status_t run_script(console_t *console, script_t script, bool as_demo)
{
    source_t *source = read_script(&console->session->task, script);
    return as_demo ? demo_run(console, source) : console_run(console, source);
}

static run_status_t run_scripts(console_t *console, const options_t *options)
{
    run_status_t status = RUN_DONE;
    if (options->incompressible)
        status = run_script(console, (script_t){"assume incompressible", false}, false);
    for (size_t i = 0; i < options->script_count && status == RUN_DONE; i++)
        status = run_script(console, options->scripts[i], options->demo);
    return status;
}

static bool apply_presets(session_t *session, output_t *output, const options_t *options)
{
    for (size_t i = 0; i < options->preset_count; i++) {
        const preset_t *preset = options->presets + i;
        /* A report has formats of its own. */
        if (options->is_report && strcmp(preset->name, "format") == 0)
            continue;
        if (!session_set(session, preset->name, preset->value)) {
            text_t message = {0};
            text_printf(&message, "--%s: %s", preset->name, session->task.message);
            output_error(output, message.data);
            text_clear(&message);
            return false;
        }
    }
    return true;
}

static int run_session(console_t *console, const options_t *options)
{
    bool has_scripts = options->script_count > 0;
    bool interactive = options->interactive || (!has_scripts && isatty(STDIN_FILENO));
    run_status_t status = run_scripts(console, options);
    if (status == RUN_DONE && !has_scripts && !interactive)
        status = run_script(console, (script_t){"-", true}, false);
    bool written = output_finish(console->output);
    if (interactive && status != RUN_QUIT)
        return repl_run(console) && written ? EXIT_SUCCESS : EXIT_FAILURE;
    if (status == RUN_INTERRUPTED || interrupt_is_pending())
        return EXIT_INTERRUPTED;
    return status != RUN_FAILED && written ? EXIT_SUCCESS : EXIT_FAILURE;
}

static int run(output_t *output, const options_t *options)
{
    static console_t console;
    int status = EXIT_USAGE;
    console_init(&console, output, options->color);
    if (apply_presets(console.session, output, options)) {
        interrupt_watch(&console.session->task);
        status = (options->is_report ? report_run : run_session)(&console, options);
    }
    if (FREES_AT_EXIT) {
        interrupt_watch(NULL);
        session_free(console.session);
        flint_cleanup();
    }
    return status;
}

/* The text is short enough for one buffer, so it fails at once or when that is flushed. */
static int show(output_t *output, const char *text)
{
    int error = output_write(output, CHANNEL_RESULTS, text, strlen(text));
    return output_finish(output) && error == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}

int main(int argc, char **argv)
{
    static output_t output;
    options_t options;
    text_t error = {0};
    int status = EXIT_USAGE;
    /* Readline needs the encoding. Numbers keep their decimal point in every locale. */
    setlocale(LC_CTYPE, "");
    output_init(&output);
    if (!options_parse(&options, &error, argc, argv)) {
        text_printf(&error, "\n'vgm %s--help' lists the options",
                    options.is_report ? "report " : "");
        output_error(&output, error.data);
    } else if (options.action == ACTION_RUN) {
        status = run(&output, &options);
    } else if (options.action == ACTION_HELP) {
        status = show(&output, options.is_report ? OPTIONS_REPORT_HELP : OPTIONS_HELP);
    } else {
        status = show(&output, "vgm " PACKAGE_VERSION "\n");
    }
    output_clear(&output);
    options_clear(&options);
    text_clear(&error);
    return status;
}
