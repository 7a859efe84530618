#include "config.h"

#include "command.h"

#include <fcntl.h>
#include <locale.h>
#include <unistd.h>

#include "exhaustion.h"
#include "heap.h"
#include "interrupt.h"

/* Freeing a million terms takes time that only a leak checker has a use for. */
#if defined(__SANITIZE_ADDRESS__)
#define FREES_AT_EXIT true
#elif defined(__has_feature)
#define FREES_AT_EXIT __has_feature(address_sanitizer)
#else
#define FREES_AT_EXIT false
#endif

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

static int run(const command_t *command, output_t *output, const options_t *options)
{
    static console_t console;
    int status = EXIT_USAGE;
    console_init(&console, output, options->color);
    if (command->begin)
        command->begin(&console.session->task);
    if (apply_presets(console.session, output, options)) {
        interrupt_watch(&console.session->task);
        status = options->is_report ? report_run(&command->reporter, &console, options)
                                    : command->run_session(&console, options);
    }
    if (command->end)
        command->end(&console.session->task);
    if (FREES_AT_EXIT) {
        interrupt_watch(NULL);
        session_free(console.session);
        flint_cleanup();
    }
    return status;
}

/* The text is short enough for one buffer, so it fails at once or when that is flushed. */
static int show(const command_t *command, output_t *output, const options_t *options)
{
    text_t text = {0};
    if (options->action == ACTION_VERSION)
        text_printf(&text, "%s %s\n", command->name, PACKAGE_VERSION);
    else if (options->is_report || !command->run_session)
        text_printf(&text, "%s%s", command->report_usage, OPTIONS_REPORT_HELP);
    else
        text_add(&text, OPTIONS_HELP);
    int error = output_write(output, CHANNEL_RESULTS, text.data, text.length);
    text_clear(&text);
    return output_finish(output) && error == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}

static bool check_offered(const command_t *command, const options_t *options, text_t *error)
{
    if (command->run_session || options->is_report || options->action != ACTION_RUN)
        return true;
    text_printf(error, "%s only makes reports: write '%s report DATA...'", command->name,
                command->name);
    return false;
}

int command_run(const command_t *command, int argc, char **argv)
{
    static output_t output;
    options_t options;
    text_t error = {0};
    int status = EXIT_USAGE;
    /* Else the next file to be opened would take the place of standard error. */
    if (fcntl(STDERR_FILENO, F_GETFD) < 0 && !freopen("/dev/null", "w", stderr))
        return EXIT_FAILURE;
    /* Readline needs the encoding. Numbers keep their decimal point in every locale. */
    setlocale(LC_CTYPE, "");
    output_init(&output, command->is_silent);
    exhaustion_watch(&output);
    heap_tune();
    if (!options_parse(&options, &error, argc, argv) || !check_offered(command, &options, &error)) {
        text_printf(&error, "\n'%s %s--help' lists the options", command->name,
                    options.is_report ? "report " : "");
        output_error(&output, error.data);
    } else if (options.action == ACTION_RUN) {
        status = run(command, &output, &options);
    } else {
        status = show(command, &output, &options);
    }
    output_clear(&output);
    options_clear(&options);
    text_clear(&error);
    return status;
}
