#include "config.h"

#include "options.h"

#include "base/memory.h"
#include "read/options.h"
#include "syntax/spelling.h"

const char OPTIONS_HELP[] =
    "Usage: vgm [OPTION]... [FILE.vgm]...\n"
    "       vgm report DATA... [OPTION]...\n"
    "Derive exact formulas for the moments of velocity gradients in isotropic\n"
    "turbulence, and test them on data ('vgm report --help' says how).\n"
    "\n"
    "Files and -e texts run in order, in one scope. The file - is standard input.\n"
    "With neither, vgm gives a prompt on a terminal, or else runs standard input.\n"
    "\n"
    "  -e TEXT           run these statements\n"
    "  -i                stay at the prompt afterwards\n"
    "  --demo            show each comment and statement, and run it at a key press\n"
    "  --assume WORDS    start with 'assume WORDS'; it may be repeated\n"
    "  --incompressible  start with 'assume incompressible'\n"
    "  --format F        plain, pretty, latex, json, python, c or fortran\n"
    "                    (default: pretty on a UTF-8 terminal, else plain)\n"
    "  --color WHEN      auto, always or never (auto honours NO_COLOR and TERM=dumb)\n"
    "  --threads N       compute on at most N threads\n"
    "  --memory SIZE     refuse work that needs more than SIZE, such as 512M or 4G;\n"
    "                    large fields are worked in strips and scratch files instead\n"
    "  -h, --help        show this help\n"
    "  --version         show the version\n"
    "\n"
    "Examples:\n"
    "  vgm --incompressible -e '<A21^4>'\n"
    "  vgm -e help\n"
    "\n"
    "The prompt keeps its history in $XDG_STATE_HOME/vgm, or ~/.local/state/vgm.\n"
    "Exit status: 0 done, 1 error or failed assert, 2 wrong usage, 130 interrupted.\n";

const char OPTIONS_REPORT_HELP[] =
    "Compare the moments of the velocity gradient in the data with those that\n"
    "isotropy predicts, and say whether the data are isotropic.\n"
    "\n"
    "DATA are files or patterns, whose samples are pooled: gradients, or velocity in\n"
    "a volume, on a plane (PIV) or along a line (a hot wire), in HDF5, NetCDF, XDMF,\n"
    "VTK, NumPy, MATLAB, OpenFOAM, Tecplot, text, Fortran or raw form. Three files of\n"
    "one scalar each are u, v and w.\n"
    "Where a file leaves something open, the error names the option to add.\n"
    "\n"
    "  --order N          take the moments up to order N (default: longitudinal to 8,\n"
    "                     transverse to 6)\n"
    "  --nu NU            the viscosity: adds the dissipation, u', the Taylor scale,\n"
    "                     Re_lambda, eta and k_max*eta\n"
    "  --format F         text, plain, pretty, latex, csv, json or html\n"
    "  --dataset NAME     the array in a file that has several, or three: u,v,w\n"
    "  --shape N,N,...    the sides of a raw array, from slowest to fastest\n"
    "  --type T           its numbers: float32, float64, '>float64', ...\n"
    "  --offset BYTES     where they start\n"
    "  --layout AXES      the axes from slowest to fastest: zyxc, cxyz, nij, ijn, ...\n"
    "  --components LIST  the columns that hold the data, from 1 or by name: 4,5,6\n"
    "  --transpose        the file holds du_j/dx_i\n"
    "  --box L            the length of the box, or three: 1 or '4*pi,2,2*pi'\n"
    "  --periodic[=false] whether the field is periodic (default: judged from it)\n"
    "  --derivative D     spectral, fd2, fd4 or fd6\n"
    "  --skip-invalid     leave out samples with NaN or infinity, and count them\n"
    "  --region RANGES    only these points along x, y and z: 2..17,40..60,1..64\n"
    "  --staggered SIDE   each component is on the upper or lower face of its cell\n"
    "  --skip N           leave out the first N lines of a text file\n"
    "  --speed U          the mean speed past a probe (default: the mean of u)\n"
    "  --dt STEP          the time between the samples of a record that has no times\n"
    "  --fluctuation      subtract the mean over the snapshots, or the mean gradient\n"
    "  --filter WIDTH     first smooth a periodic field by a Gaussian of this width\n"
    "  --scalar NAME      take the gradient g of this dataset or column too\n"
    "  --color WHEN, --threads N, --memory SIZE   as in 'vgm --help'\n"
    "\n"
    "Examples:\n"
    "  vgm report snapshots/flowfield*.h5\n"
    "  vgm report hit.dat --shape 32,32,32,6 --components 4,5,6\n"
    "  vgm report gradients.csv --format html >report.html\n"
    "\n"
    "Exit status: 0 done, whatever the verdict, 1 error, 2 wrong usage,\n"
    "130 interrupted.\n";

typedef enum {
    OPTION_INTERACTIVE,
    OPTION_ASSUME,
    OPTION_DEMO,
    OPTION_HELP,
    OPTION_VERSION,
    OPTION_TEXT,
    OPTION_COLOR,
    OPTION_PRESET,
    OPTION_REQUEST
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
    {"--assume", OPTION_ASSUME, true},
    {"--incompressible", OPTION_ASSUME, false},
    {"--demo", OPTION_DEMO, false},
    {"--color", OPTION_COLOR, true},
    {"--format", OPTION_PRESET, true},
    {"--threads", OPTION_PRESET, true},
    {"--memory", OPTION_PRESET, true},
    {"--order", OPTION_REQUEST, true},
    {"--nu", OPTION_REQUEST, true},
    {"--scalar", OPTION_REQUEST, true},
};

static const option_t *find_option(const char *name, size_t length)
{
    for (size_t i = 0; i < COUNT_OF(OPTIONS); i++)
        if (strlen(OPTIONS[i].name) == length && memcmp(OPTIONS[i].name, name, length) == 0)
            return OPTIONS + i;
    return NULL;
}

/* The option of load that the word after -- spells, with - or _ between its parts, or NULL. */
static const char *find_load_option(const char *word, size_t length)
{
    for (const char *const *name = LOAD_OPTION_NAMES; *name; name++) {
        size_t k = 0;
        while (k < length && (word[k] == '-' ? '_' : word[k]) == (*name)[k])
            k++;
        if (k == length && !(*name)[k])
            return *name;
    }
    return NULL;
}

void options_add_name(text_t *out, const char *name)
{
    text_add(out, "--");
    for (; *name; name++)
        text_add_char(out, (char)(*name == '_' ? '-' : *name));
}

bool options_is_switch(const char *name)
{
    return strcmp(name, "transpose") == 0 || strcmp(name, "periodic") == 0 ||
           strcmp(name, "skip_invalid") == 0 || strcmp(name, "fluctuation") == 0;
}

static void fail_unknown(text_t *error, const options_t *options, const char *typed, size_t length)
{
    size_t dashes = strspn(typed, "-");
    char *word = memory_string(typed + dashes, length - dashes);
    spelling_t spelling = spelling_start(word);
    for (size_t i = 0; i < COUNT_OF(OPTIONS); i++)
        if (OPTIONS[i].name[1] == '-')
            spelling_consider(&spelling, OPTIONS[i].name + strlen("--"));
    for (const char *const *name = LOAD_OPTION_NAMES; *name && options->is_report; name++)
        spelling_consider(&spelling, *name);
    text_printf(error, "unknown option '%s'", typed);
    if (spelling.best.string[0]) {
        text_add(error, "\ndid you mean ");
        options_add_name(error, spelling.best.string);
        text_add_char(error, '?');
    }
    free(word);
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
    case OPTION_ASSUME:
        value = option->takes_value ? value : "incompressible";
        if (!value[strspn(value, " ")] || strpbrk(value, ";#\n")) {
            text_printf(error, "--assume takes words such as 'axisymmetric x1', not '%s'", value);
            return false;
        }
        text_printf(&options->assumptions, "assume %s\n", value);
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
    case OPTION_REQUEST:
        options->requests[options->request_count++] =
            (preset_t){option->name + strlen("--"), value};
        break;
    case OPTION_COLOR:
        return parse_color(&options->color, error, value);
    }
    return true;
}

static bool is_truth(const char *word)
{
    return word && (strcmp(word, "true") == 0 || strcmp(word, "false") == 0);
}

/* This and the next return how many arguments the option takes up, or 0 if it is wrong. */
static int parse_load_option(options_t *options, text_t *error, const char *name,
                             const char *equals, const char *next)
{
    bool is_bare = !equals && options_is_switch(name) && !is_truth(next);
    const char *value = equals ? equals + 1 : is_bare ? "true" : next;
    if (!value || strncmp(value, "--", 2) == 0) {
        options_add_name(error, name);
        text_add(error, " needs a value");
        return 0;
    }
    options->requests[options->request_count++] = (preset_t){name, value};
    return equals || is_bare ? 1 : 2;
}

static int parse_option(options_t *options, text_t *error, char **arguments)
{
    const char *name = arguments[0], *equals = name[1] == '-' ? strchr(name, '=') : NULL;
    size_t length = equals ? (size_t)(equals - name) : strlen(name);
    const char *of_load = name[1] == '-' ? find_load_option(name + 2, length - 2) : NULL;
    if (of_load)
        return parse_load_option(options, error, of_load, equals, arguments[1]);
    const option_t *option = find_option(name, length);
    const char *value = equals ? equals + 1 : arguments[1];
    if (!option)
        fail_unknown(error, options, name, length);
    else if (option->takes_value && !value)
        text_printf(error, "%s needs a value", option->name);
    else if (!option->takes_value && equals)
        text_printf(error, "%s takes no value", option->name);
    else if (apply(options, error, option, value))
        return option->takes_value && !equals ? 2 : 1;
    return 0;
}

static void add_operand(options_t *options, const char *word, bool is_path)
{
    if (options->is_report)
        options->paths[options->path_count++] = word;
    else if (!is_path && options->script_count == 0 && strcmp(word, "report") == 0)
        options->is_report = true;
    else
        options->scripts[options->script_count++] = (script_t){word, true};
}

static bool check_together(const options_t *options, text_t *error)
{
    if (options->is_report &&
        (options->script_count > 0 || options->interactive || options->demo)) {
        text_add(error, "'vgm report' runs no script, so -e, -i and --demo do not go with it");
    } else if (options->is_report && options->path_count == 0) {
        text_add(error, "'vgm report' needs a file of data");
    } else if (!options->is_report && options->request_count > 0) {
        options_add_name(error, options->requests->name);
        text_add(error, " is an option of 'vgm report DATA...'");
    } else if (options->demo && options->script_count == 0) {
        text_add(error, "--demo needs a script to show");
    } else {
        return true;
    }
    return false;
}

bool options_parse(options_t *options, text_t *error, int argc, char **argv)
{
    *options = (options_t){.scripts = memory_array((size_t)argc + 1, sizeof(script_t)),
                           .presets = memory_array((size_t)argc + 1, sizeof(preset_t)),
                           .paths = memory_array((size_t)argc + 1, sizeof(char *)),
                           .requests = memory_array((size_t)argc + 1, sizeof(preset_t))};
    bool only_paths = false;
    for (int i = 1; i < argc;) {
        int taken = 1;
        if (only_paths || argv[i][0] != '-' || argv[i][1] == '\0')
            add_operand(options, argv[i], only_paths);
        else if (strcmp(argv[i], "--") == 0)
            only_paths = true;
        else if ((taken = parse_option(options, error, argv + i)) == 0)
            return false;
        i += taken;
    }
    return options->action != ACTION_RUN || check_together(options, error);
}

void options_clear(options_t *options)
{
    text_clear(&options->assumptions);
    free(options->scripts);
    free(options->presets);
    free(options->paths);
    free(options->requests);
    *options = (options_t){0};
}
