#include "config.h"

#include "read/names.h"

#include "base/memory.h"
#include "read/cells.h"

enum { LONGEST_NAME = 200 };

/* In a pattern, * runs through `slow`, and ? through `fast`. */
typedef struct {
    const char *pattern, *slow, *fast;
    names_kind_t kind;
    bool either_order;
} family_t;

static const char NINE[] = "012345678";

static const family_t FAMILIES[] = {
    {"a*?", "123", "123", NAMES_GRADIENT, false},
    {"a*?", "012", "012", NAMES_GRADIENT, false},
    {"a*?", "xyz", "xyz", NAMES_GRADIENT, false},
    {"d*d?", "uvw", "xyz", NAMES_GRADIENT, false},
    {"du*d?", "xyz", "xyz", NAMES_GRADIENT, false},
    {"dv*d?", "xyz", "xyz", NAMES_GRADIENT, false},
    {"du*d?", "123", "xyz", NAMES_GRADIENT, false},
    {"du*dx?", "123", "123", NAMES_GRADIENT, false},
    {"*?", "uvw", "xyz", NAMES_GRADIENT, false},
    {"gradient?", "-", NINE, NAMES_GRADIENT, false},
    {"gradients?", "-", NINE, NAMES_GRADIENT, false},
    {"velocitygradient?", "-", NINE, NAMES_GRADIENT, false},
    /* OpenFOAM's own grad(U) is transposed, and one that ParaView computed is not. */
    {"gradu?", "-", NINE, NAMES_GRADIENT, true},
    {"gradu*?", "xyz", "xyz", NAMES_GRADIENT, true},
    {"?", "-", "uvw", NAMES_VELOCITY, false},
    {"u?", "-", "xyz", NAMES_VELOCITY, false},
    {"v?", "-", "xyz", NAMES_VELOCITY, false},
    {"u?", "-", "123", NAMES_VELOCITY, false},
    {"u?", "-", "012", NAMES_VELOCITY, false},
    {"velocity?", "-", "012", NAMES_VELOCITY, false},
    {"velocity?", "-", "xyz", NAMES_VELOCITY, false},
    {"velocity?", "-", "uvw", NAMES_VELOCITY, false},
    {"?velocity", "-", "xyz", NAMES_VELOCITY, false},
    {"?", "-", "xyz", NAMES_POSITION, false},
    {"x?", "-", "123", NAMES_POSITION, false},
    {"?point", "-", "xyz", NAMES_POSITION, false},
    {"points?", "-", "012", NAMES_POSITION, false},
    {"?coordinate", "-", "xyz", NAMES_POSITION, false},
    {"coordinate?", "-", "xyz", NAMES_POSITION, false},
};

/* Brackets hold a unit in "u [m/s]" and "x(m)", but not in "A(1,1)" or "grad(U)". */
static bool starts_unit(const char *at)
{
    return (*at == '[' || *at == '(') && strcspn(at, "ms/-") < strcspn(at, "])");
}

static void add_key(text_t *key, const char *name)
{
    for (const char *at = name; *at && !starts_unit(at); at++) {
        if (strncmp(at, "∂", strlen("∂")) == 0) {
            text_add_char(key, 'd');
            at += strlen("∂") - 1;
        } else if (!strchr(" _-/:,.()[]{}$'", *at)) {
            text_add_char(key, (char)(*at >= 'A' && *at <= 'Z' ? *at | 0x20 : *at));
        }
    }
}

/* Between blanks, a unit stands apart from its name, and is no column. */
static bool next_name(slice_t *cell, cells_t *cells)
{
    while (cells_next(cell, cells))
        if (cells->separator != ' ' || !(slice_starts(*cell, "[") || slice_starts(*cell, "(")))
            return true;
    return false;
}

void names_init(names_t *names, slice_t line, char separator, size_t unnamed)
{
    slice_t cell;
    cells_t cells = cells_of(line, separator);
    names->count = unnamed;
    for (size_t count = unnamed + 1; next_name(&cell, &cells); count++)
        if (slice_length(cell))
            names->count = count;
    names->name = memory_array(names->count + 1, sizeof *names->name);
    names->key = memory_array(names->count + 1, sizeof *names->key);
    cells = cells_of(line, separator);
    for (size_t k = unnamed; k < names->count && next_name(&cell, &cells); k++) {
        slice_show(names->name + k, cell, LONGEST_NAME);
        add_key(names->key + k, text_string(names->name + k));
    }
}

void names_clear(names_t *names)
{
    for (size_t k = 0; k < names->count; k++) {
        text_clear(names->name + k);
        text_clear(names->key + k);
    }
    free(names->name);
    free(names->key);
    *names = (names_t){0};
}

static size_t find(size_t *first, const text_t *texts, size_t count, const char *wanted)
{
    size_t found = 0;
    for (size_t k = 0; k < count; k++)
        if (strcmp(text_string(texts + k), wanted) == 0 && found++ == 0)
            *first = k;
    return found;
}

size_t names_find(size_t *column, const names_t *names, const char *name)
{
    text_t key = {0};
    add_key(&key, name);
    size_t found = find(column, names->name, names->count, name);
    if (!found && key.length)
        found = find(column, names->key, names->count, key.data);
    text_clear(&key);
    return found;
}

static naming_t match_family(const names_t *names, const family_t *family)
{
    size_t fast = strlen(family->fast);
    naming_t naming = {.wanted = strlen(family->slow) * fast, .either_order = family->either_order};
    for (size_t k = 0; k < naming.wanted; k++) {
        char key[sizeof naming.missing] = {0};
        for (size_t c = 0; family->pattern[c]; c++) {
            key[c] = family->pattern[c];
            if (key[c] == '*')
                key[c] = family->slow[k / fast];
            else if (key[c] == '?')
                key[c] = family->fast[k % fast];
        }
        size_t found = find(naming.column + k, names->key, names->count, key);
        naming.found += found > 0;
        if (found > 1)
            naming.doubled = text_string(names->name + naming.column[k]);
        if (!found && !*naming.missing)
            memcpy(naming.missing, key, sizeof key);
    }
    return naming;
}

naming_t names_match(const names_t *names, names_kind_t kind)
{
    naming_t best = {0};
    for (size_t k = 0; k < COUNT_OF(FAMILIES); k++) {
        if (FAMILIES[k].kind != kind)
            continue;
        naming_t naming = match_family(names, FAMILIES + k);
        if (!best.wanted || naming.found > best.found)
            best = naming;
        else if (naming.found == naming.wanted)
            best.doubled = text_string(names->name + naming.column[0]);
    }
    return best;
}

size_t names_known(const names_t *names, const load_options_t *options)
{
    size_t known = 0, column;
    for (names_kind_t kind = 0; kind < NAMES_KINDS; kind++)
        known += names_match(names, kind).found;
    for (int k = 0; k < options->components; k++)
        if (options->component[k].name)
            known += names_find(&column, names, options->component[k].name) > 0;
    return known;
}
