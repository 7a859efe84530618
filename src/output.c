#include "config.h"

#include "output.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <unistd.h>

#include "base/encoding.h"
#include "interrupt.h"

void output_init(output_t *output, bool is_silent)
{
    *output = (output_t){.is_terminal = isatty(STDOUT_FILENO), .is_silent = is_silent};
    /* A reader that has had enough ends the program quietly, but a file size limit is an error. */
    signal(SIGPIPE, SIG_DFL);
    signal(SIGXFSZ, SIG_IGN);
    progress_init(&output->progress);
}

void output_clear(output_t *output)
{
    progress_clear(&output->progress);
}

/* Returns 0 or an errno. */
static int write_all(int descriptor, const char *bytes, size_t length)
{
    while (length > 0) {
        ssize_t written = write(descriptor, bytes, length);
        if (written >= 0) {
            bytes += written;
            length -= (size_t)written;
        } else if (errno == EAGAIN) {
            poll(&(struct pollfd){.fd = descriptor, .events = POLLOUT}, 1, -1);
        } else if (errno == EPIPE) {
            _exit(EXIT_FAILURE);
        } else if (errno != EINTR) {
            return errno;
        }
        if (length > 0 && interrupt_is_pending())
            return EINTR;
    }
    return 0;
}

static int deliver(output_t *output, int descriptor, const char *bytes, size_t length)
{
    if (length == 0 || output->is_silent)
        return 0;
    progress_hide(&output->progress);
    int error = write_all(descriptor, bytes, length);
    progress_resume(&output->progress);
    return error;
}

static void flush(output_t *output)
{
    int error = deliver(output, STDOUT_FILENO, output->buffer, output->length);
    output->length = 0;
    if (error != 0 && error != EINTR)
        output->unreported = error;
}

static int take_error(output_t *output)
{
    int error = output->unreported;
    output->unreported = 0;
    return error;
}

static int write_results(output_t *output, const char *bytes, size_t length)
{
    if (length > sizeof output->buffer - output->length)
        flush(output);
    if (output->unreported != 0)
        return take_error(output);
    if (output->is_terminal || length > sizeof output->buffer)
        return deliver(output, STDOUT_FILENO, bytes, length);
    if (length > 0)
        memcpy(output->buffer + output->length, bytes, length);
    output->length += length;
    return 0;
}

int output_write(output_t *output, channel_t channel, const char *bytes, size_t length)
{
    if (channel == CHANNEL_RESULTS)
        return write_results(output, bytes, length);
    flush(output);
    return deliver(output, STDERR_FILENO, bytes, length);
}

bool output_finish(output_t *output)
{
    flush(output);
    int error = take_error(output);
    if (error != 0) {
        text_t message = {0};
        text_printf(&message, "cannot write the results: %s", strerror(error));
        output_error(output, message.data);
        text_clear(&message);
    }
    return error == 0;
}

void output_error(output_t *output, const char *message)
{
    text_t text = {0};
    for (const char *line = message, *end; *line; line = end + (*end != '\0')) {
        end = line + strcspn(line, "\n");
        text_add(&text, line == message ? "vgm: error: " : *line == ' ' ? "" : "hint: ");
        encoding_add_visible(&text, line, end);
        text_add_char(&text, '\n');
    }
    /* If this fails there is nowhere left to say so, and the exit status tells. */
    output_write(output, CHANNEL_MESSAGES, text.data, text.length);
    text_clear(&text);
}
