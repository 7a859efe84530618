#include "config.h"

#include "terminal.h"

#include <langinfo.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { USUAL_COLUMNS = 80 };

bool terminal_is_capable(int descriptor)
{
    const char *name = getenv("TERM");
    return isatty(descriptor) && name && *name && strcmp(name, "dumb") != 0;
}

bool terminal_wants_color(int descriptor, color_t color)
{
    const char *refusal = getenv("NO_COLOR");
    if (color != COLOR_AUTO)
        return color == COLOR_ALWAYS;
    return terminal_is_capable(descriptor) && !(refusal && *refusal);
}

bool terminal_shows_utf8(int descriptor)
{
    return isatty(descriptor) && strcmp(nl_langinfo(CODESET), "UTF-8") == 0;
}

int terminal_columns(int descriptor)
{
    struct winsize size;
    if (ioctl(descriptor, TIOCGWINSZ, &size) != 0)
        return 0;
    return size.ws_col > 0 ? size.ws_col : USUAL_COLUMNS;
}

bool terminal_has_input(int milliseconds)
{
    return poll(&(struct pollfd){.fd = STDIN_FILENO, .events = POLLIN}, 1, milliseconds) > 0;
}
