#include "config.h"

#include "read/names.h"

#include <strings.h>

#include "base/memory.h"
#include "read/units.h"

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
    {"d*velocityd?", "xyz", "xyz", NAMES_GRADIENT, false},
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
    {"v?", "-", "123", NAMES_VELOCITY, false},
    {"vel?", "-", "xyz", NAMES_VELOCITY, false},
    {"u?", "-", "012", NAMES_VELOCITY, false},
    {"velocity?", "-", "012", NAMES_VELOCITY, false},
    {"velocity?", "-", "xyz", NAMES_VELOCITY, false},
    {"velocity?", "-", "uvw", NAMES_VELOCITY, false},
    {"?velocity", "-", "xyz", NAMES_VELOCITY, false},
    {"?coor", "-", "xyz", NAMES_POSITION, false},
    {"?", "-", "xyz", NAMES_POSITION, false},
    {"x?", "-", "123", NAMES_POSITION, false},
    {"?point", "-", "xyz", NAMES_POSITION, false},
    {"points?", "-", "012", NAMES_POSITION, false},
    {"?coordinate", "-", "xyz", NAMES_POSITION, false},
    {"?coord", "-", "xyz", NAMES_POSITION, false},
    {"coordinate?", "-", "xyz", NAMES_POSITION, false},
};

/* PIV programs give lengths in pixels until they are calibrated. */
static bool is_in_pixels(const char *unit)
{
    return strncasecmp(unit, "px", 2) == 0 || strncasecmp(unit, "pix", 3) == 0;
}

/* Brackets hold a unit in "u [m/s]" and "x(m)", but not in "A(1,1)" or "grad(U)". */
const char *names_unit(const char *name)
{
    for (const char *at = name; *at; at++)
        if ((*at == '[' || *at == '(') && (strcspn(at, "ms/-") < strcspn(at, "])") ||
                                           unit_parse(at).quantity || is_in_pixels(at + 1)))
            return at;
    for (const char *at = name; (at = strpbrk(at, " _/,"));) {
        quantity_t quantity = unit_parse(++at).quantity;
        if (quantity == QUANTITY_LENGTH || quantity == QUANTITY_SPEED ||
            quantity == QUANTITY_RATE || is_in_pixels(at))
            return at;
    }
    return NULL;
}

/* Released with free. */
static char *key_of(const char *name)
{
    const char *unit = names_unit(name);
    char *key = memory_array(strlen(name) + 1, 1), *end = key;
    for (const char *at = name; *at && at != unit; at++) {
        if (strncmp(at, "∂", strlen("∂")) == 0) {
            *end++ = 'd';
            at += strlen("∂") - 1;
        } else if (!strchr(" _-/:,.()[]{}$'", *at)) {
            *end++ = (char)(*at >= 'A' && *at <= 'Z' ? *at | 0x20 : *at);
        }
    }
    return key;
}

void names_add(names_t *names, const char *name)
{
    size_t capacity = names->capacity, count = names->count++;
    names->name = memory_grow(names->name, &capacity, count + 1, sizeof *names->name);
    names->key = memory_grow(names->key, &names->capacity, count + 1, sizeof *names->key);
    names->name[count] = memory_string(name, strlen(name));
    names->key[count] = key_of(name);
}

void names_clear(names_t *names)
{
    for (size_t k = 0; k < names->count; k++) {
        free(names->name[k]);
        free(names->key[k]);
    }
    free(names->name);
    free(names->key);
    *names = (names_t){0};
}

static bool is_among(const char *key, const char *words)
{
    for (const char *at = words; *key && (at = strstr(at + 1, key));)
        if (at[-1] == ' ' && at[strlen(key)] == ' ')
            return true;
    return false;
}

bool names_among(const char *name, const char *words)
{
    char *key = key_of(name);
    bool found = is_among(key, words);
    free(key);
    return found;
}

static size_t find(size_t *first, char *const *string, size_t count, const char *wanted,
                   int (*compare)(const char *, const char *))
{
    size_t found = 0;
    for (size_t k = 0; k < count; k++)
        if (compare(string[k], wanted) == 0 && found++ == 0)
            *first = k;
    return found;
}

/* A name that is just the key, as u is beside u', has it alone. */
static size_t find_key(size_t *first, const names_t *names, const char *key)
{
    size_t found = find(first, names->key, names->count, key, strcmp);
    return found > 1 && find(first, names->name, names->count, key, strcasecmp) == 1 ? 1 : found;
}

size_t names_find(size_t *place, const names_t *names, const char *name)
{
    char *key = key_of(name);
    size_t found = find(place, names->name, names->count, name, strcmp);
    if (!found && *key)
        found = find_key(place, names, key);
    free(key);
    return found;
}

static naming_t match_family(const names_t *names, const family_t *family)
{
    size_t fast = strlen(family->fast);
    naming_t naming = {.wanted = strlen(family->slow) * fast, .either_order = family->either_order};
    for (size_t k = 0; k < naming.wanted; k++) {
        char key[32] = {0};
        for (size_t c = 0; family->pattern[c]; c++) {
            key[c] = family->pattern[c];
            if (key[c] == '*')
                key[c] = family->slow[k / fast];
            else if (key[c] == '?')
                key[c] = family->fast[k % fast];
        }
        size_t found = find_key(naming.place + k, names, key);
        naming.found += found > 0;
        if (found > 1)
            naming.doubled = naming.place[k] + 1;
        naming.entries |= (unsigned)(found > 0) << k;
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
            best.doubled = naming.place[0] + 1;
    }
    return best;
}

size_t names_known(const names_t *names, const load_options_t *options)
{
    size_t known = 0, place;
    for (names_kind_t kind = 0; kind < NAMES_KINDS; kind++)
        known += names_match(names, kind).found;
    for (int k = 0; k < options->components; k++)
        if (options->component[k].name)
            known += names_find(&place, names, options->component[k].name) > 0;
    for (const tensor_option_t *t = options->tensor; t < options->tensor + options->tensors; t++)
        for (int k = 0; k < t->parts; k++)
            known += t->part[k].name && names_find(&place, names, t->part[k].name) > 0;
    for (size_t k = 0; k < names->count; k++)
        known += is_among(names->key[k], " t time ");
    return known;
}

/* A direction is a letter x, y or z, with a usual start or end: nx, xt, y_center, dim_z. */
static char direction_of(const char *key)
{
    static const char STARTS[] = " n dim coord coords coordinate grid pos position axis ";
    static const char ENDS[] =
        " c f h m t u v w p s g ax dim axis coor coord coords coordinate pos "
        "grid cell cells center centre centers face faces edge node mid "
        "stag rho ca aa caa aca aac faa afa aaf ";
    size_t length = strlen(key);
    if (is_among(key, " x1 x2 x3 "))
        return (char)('x' + key[1] - '1');
    if (length && strchr("xyz", *key) && (length == 1 || is_among(key + 1, ENDS)))
        return *key;
    char *start = memory_string(key, length - (length > 0));
    bool found = is_among(start, STARTS) && strchr("xyz", key[length - 1]);
    free(start);
    return (char)(found ? key[length - 1] : '?');
}

char names_axis(const char *name)
{
    static const struct {
        char letter;
        const char *names;
    } AXES[] = {{'t', " t nt time times simtime timestep timesteps step steps iteration "},
                {'t', " snapshot snapshots frame frames timecounter solutiontime "},
                {'c', " component components comp vector "},
                {'x', " westeast lon longitude "},
                {'y', " southnorth lat latitude "},
                {'z', " bottomtop height altitude depth "}};
    char *key = key_of(name ? name : ""), letter = direction_of(key);
    for (size_t k = 0; k < COUNT_OF(AXES); k++)
        if (is_among(key, AXES[k].names))
            letter = AXES[k].letter;
    free(key);
    return letter;
}
