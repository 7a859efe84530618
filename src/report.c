#include "config.h"

#include "report.h"

#include <unistd.h>

#include "interrupt.h"
#include "lang/show.h"
#include "request.h"
#include "statistics/portrait.h"
#include "statistics/scales.h"

static void describe(session_t *session, const dataset_t *dataset, const options_t *options)
{
    text_t description = {0}, reworded = {0};
    dataset_describe(&description, dataset);
    request_reword(&reworded, text_string(&description), options);
    show_loaded(session, text_string(&reworded));
    text_clear(&description);
    text_clear(&reworded);
}

/* The text of a report has the warning, but a program that reads another form may not show it. */
static void add_scales(session_t *session, report_t *report, const request_t *request)
{
    text_t warning = {0};
    scales_measure(&session->task, report, request->viscosity);
    text_add(&warning, "warning: ");
    if (request->form != form_find("text") && scales_warn(&warning, report)) {
        text_add_char(&warning, '\n');
        session_write(session, CHANNEL_MESSAGES, &warning);
    }
    text_clear(&warning);
}

static void print_report(const reporter_t *reporter, session_t *session, const request_t *request,
                         const options_t *options)
{
    task_t *task = &session->task;
    dataset_t *dataset = reporter->load(task, options->paths, options->path_count, &request->load);
    if (!dataset)
        return;
    describe(session, dataset, options);
    report_t *report = reporter->measure(&session->engine, dataset, request->order);
    if (report && request->viscosity > 0)
        add_scales(session, report, request);
    else if (task_ok(task) && request->viscosity > 0)
        dataset_rms_velocity(task, dataset); /* its part, for the process that has the report */
    /* Other processes may hold some of the samples, so all take part in this pass. */
    portrait_t portrait = {0};
    if (request->form->print == form_html && task_ok(task))
        portrait_init(task, &portrait, report, dataset);
    if (report) {
        text_t text = {0};
        report->portrait = task_ok(task) ? &portrait : NULL;
        request->form->print(task, &text, report, &request->style);
        if (task_ok(task))
            session_write(session, CHANNEL_RESULTS, &text);
        text_clear(&text);
        report_free(report);
    }
    portrait_clear(&portrait);
    dataset_release(dataset);
}

static void show_failure(console_t *console, const options_t *options)
{
    text_t message = {0};
    request_reword(&message, console->session->task.message, options);
    output_error(console->output, text_string(&message));
    text_clear(&message);
}

int report_run(const reporter_t *reporter, console_t *console, const options_t *options)
{
    session_t *session = console->session;
    request_t request;
    if (console_assume(console, &options->assumptions) != RUN_DONE)
        return EXIT_USAGE;
    bool is_valid = request_init(&request, session, options);
    if (is_valid) {
        progress_watch(&console->output->progress,
                       console->output->is_silent ? NULL : &session->task);
        print_report(reporter, session, &request, options);
        progress_watch(&console->output->progress, NULL);
    }
    request_clear(&request);
    bool written = output_finish(console->output);
    if (interrupt_is_pending()) {
        if (isatty(STDERR_FILENO))
            console_show_interrupt(console);
        return EXIT_INTERRUPTED;
    }
    if (task_ok(&session->task))
        return written ? EXIT_SUCCESS : EXIT_FAILURE;
    show_failure(console, options);
    return is_valid ? EXIT_FAILURE : EXIT_USAGE;
}
