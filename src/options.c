#include "config.h"

#include "options.h"

#include "base/memory.h"

const char OPTIONS_HELP[] =
    "Usage: vgm [OPTION]... [FILE.vgm]...\n"
    "Derive exact formulas for the moments of velocity gradients in isotropic\n"
    "turbulence.\n"
    "\n"
    "Files and -e texts run in order, in one scope. The file - is standard input.\n"
    "With neither, vgm gives a prompt on a terminal, or else runs standard input.\n"
    "\n"
    "  -e TEXT           run these statements\n"
    "  -i                stay at the prompt afterwards\n"
    "  --demo            show each comment and statement, and run it at a key press\n"
    "  --incompressible  start with 'assume incompressible'\n"
    "  --format F        plain, pretty, latex, json, python, c or fortran\n"
    "                    (default: pretty on a UTF-8 terminal, else plain)\n"
    "  --color WHEN      auto, always or never (auto honours NO_COLOR and TERM=dumb)\n"
    "  --threads N       compute on at most N threads\n"
    "  --memory SIZE     refuse work that needs more than SIZE, such as 512M or 4G\n"
    "  -h, --help        show this help\n"
    "  --version         show the version\n"
    "\n"
    "Examples:\n"
    "  vgm --incompressible -e '<A21^4>'\n"
    "  vgm -e help\n"
    "\n"
    "The prompt keeps its history in $XDG_STATE_HOME/vgm, or ~/.local/state/vgm.\n"
    "Exit status: 0 done, 1 error or failed assert, 2 wrong usage, 130 interrupted.\n";

typedef enum {
    OPTION_INTERACTIVE,
    OPTION_INCOMPRESSIBLE,
    OPTION_DEMO,
    OPTION_HELP,
    OPTION_VERSION,
    OPTION_TEXT,
    OPTION_COLOR,
    OPTION_PRESET
} option_kind_t;

typedef struct {
    const char *name;
    option_kind_t kind;
    bool takes_value;
} option_t;

static const option_t OPTIONS[] = {
    {"-e", OPTION_TEXT, true},
    {"-i", OPTION_INTERACTIVE, false},
    {"-h", OPTION_HELP, false},
    {"--help", OPTION_HELP, false},
    {"--version", OPTION_VERSION, false},
    {"--incompressible", OPTION_INCOMPRESSIBLE, false},
    {"--demo", OPTION_DEMO, false},
    {"--color", OPTION_COLOR, true},
    {"--format", OPTION_PRESET, true},
    {"--threads", OPTION_PRESET, true},
    {"--memory", OPTION_PRESET, true},
};

static const option_t *find_option(const char *name, size_t length)
{
    for (size_t i = 0; i < COUNT_OF(OPTIONS); i++)
        if (strlen(OPTIONS[i].name) == length && memcmp(OPTIONS[i].name, name, length) == 0)
            return OPTIONS + i;
    return NULL;
}

static bool parse_color(color_t *color, text_t *error, const char *value)
{
    static const char *const NAMES[] = {
        [COLOR_AUTO] = "auto", [COLOR_ALWAYS] = "always", [COLOR_NEVER] = "never"};
    for (size_t i = 0; i < COUNT_OF(NAMES); i++) {
        if (strcmp(value, NAMES[i]) == 0) {
            *color = (color_t)i;
            return true;
        }
    }
    text_printf(error, "--color takes auto, always or never, not '%s'", value);
    return false;
}

static bool apply(options_t *options, text_t *error, const option_t *option, const char *value)
{
    switch (option->kind) {
    case OPTION_INTERACTIVE:
        options->interactive = true;
        break;
    case OPTION_INCOMPRESSIBLE:
        options->incompressible = true;
        break;
    case OPTION_DEMO:
        options->demo = true;
        break;
    case OPTION_HELP:
        options->action = ACTION_HELP;
        break;
    case OPTION_VERSION:
        options->action = ACTION_VERSION;
        break;
    case OPTION_TEXT:
        options->scripts[options->script_count++] = (script_t){value, false};
        break;
    case OPTION_PRESET:
        options->presets[options->preset_count++] = (preset_t){option->name + strlen("--"), value};
        break;
    case OPTION_COLOR:
        return parse_color(&options->color, error, value);
    }
    return true;
}

/* Returns how many arguments the option takes up, or 0 if it is wrong. */
static int parse_option(options_t *options, text_t *error, char **arguments)
{
    const char *name = arguments[0], *equals = name[1] == '-' ? strchr(name, '=') : NULL;
    const option_t *option = find_option(name, equals ? (size_t)(equals - name) : strlen(name));
    const char *value = equals ? equals + 1 : arguments[1];
    if (!option)
        text_printf(error, "unknown option '%s'", name);
    else if (option->takes_value && !value)
        text_printf(error, "%s needs a value", option->name);
    else if (!option->takes_value && equals)
        text_printf(error, "%s takes no value", option->name);
    else if (apply(options, error, option, value))
        return option->takes_value && !equals ? 2 : 1;
    return 0;
}

bool options_parse(options_t *options, text_t *error, int argc, char **argv)
{
    *options = (options_t){.scripts = memory_array((size_t)argc + 1, sizeof(script_t)),
                           .presets = memory_array((size_t)argc + 1, sizeof(preset_t))};
    bool only_paths = false;
    for (int i = 1; i < argc;) {
        int taken = 1;
        if (only_paths || argv[i][0] != '-' || argv[i][1] == '\0')
            options->scripts[options->script_count++] = (script_t){argv[i], true};
        else if (strcmp(argv[i], "--") == 0)
            only_paths = true;
        else if ((taken = parse_option(options, error, argv + i)) == 0)
            return false;
        i += taken;
    }
    if (options->action == ACTION_RUN && options->demo && options->script_count == 0) {
        text_add(error, "--demo needs a script to show");
        return false;
    }
    return true;
}

void options_clear(options_t *options)
{
    free(options->scripts);
    free(options->presets);
    *options = (options_t){0};
}
