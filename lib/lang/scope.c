#include "config.h"

#include "lang/scope.h"

#include "base/memory.h"

void scope_clear(scope_t *scope)
{
    for (size_t i = 0; i < scope->length; i++) {
        value_clear(&scope->variable[i]->value);
        free(scope->variable[i]);
    }
    free(scope->variable);
    *scope = (scope_t){0};
}

static size_t place_of(const scope_t *scope, const char *name)
{
    size_t low = 0, high = scope->length;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (strcmp(scope->variable[middle]->name.string, name) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

value_t *scope_find(const scope_t *scope, const char *name)
{
    size_t place = place_of(scope, name);
    bool found = place < scope->length && strcmp(scope->variable[place]->name.string, name) == 0;
    return found ? &scope->variable[place]->value : NULL;
}

void scope_assign(scope_t *scope, const name_t *name, value_t *value)
{
    value_t *known = scope_find(scope, name->string);
    if (!known) {
        size_t place = place_of(scope, name->string);
        variable_t *variable = memory_array(1, sizeof *variable);
        scope->variable =
            memory_grow(scope->variable, &scope->capacity, scope->length + 1, sizeof(variable_t *));
        memmove(scope->variable + place + 1, scope->variable + place,
                (scope->length++ - place) * sizeof(variable_t *));
        scope->variable[place] = variable;
        variable->name = *name;
        known = &variable->value;
    }
    value_move(known, value);
}
