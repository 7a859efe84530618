/* The command line. */
#ifndef VGM_OPTIONS_H
#define VGM_OPTIONS_H

#include "base/text.h"
#include "terminal.h"

typedef enum { ACTION_RUN, ACTION_HELP, ACTION_VERSION } action_t;

typedef struct {
    const char *text; /* a path, or the statements of -e */
    bool is_path;
} script_t;

/* An option that stands for the statement `set name value`. */
typedef struct {
    const char *name, *value;
} preset_t;

/* The strings are those of argv. */
typedef struct {
    action_t action;
    color_t color;
    bool interactive, incompressible, demo;
    script_t *scripts;
    preset_t *presets;
    size_t script_count, preset_count;
} options_t;

extern const char OPTIONS_HELP[];

/* On wrong usage, appends the cause to `error` and returns false. Clear the options either way. */
bool options_parse(options_t *options, text_t *error, int argc, char **argv);
void options_clear(options_t *options);

#endif
