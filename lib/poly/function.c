#include "config.h"

#include "poly/function.h"

const char *const FUNCTION_NAMES[] = {"abs", "log",        "exp",        "min",
                                      "max", "eigenvalue", "eigenvector"};

bool function_is_named(const char *name)
{
    bool found = false;
    for (function_kind_t kind = 0; kind <= FUNCTION_EIGENVECTOR; kind++)
        found |= strcmp(name, FUNCTION_NAMES[kind]) == 0;
    return found;
}

/* The number of an atom has the kind, the place and the component as its digits in this base. */
enum { BASE = 4 };

function_t function_of(const factor_t *atom)
{
    return (function_t){(function_kind_t)(atom->number / (BASE * BASE)), atom->number / BASE % BASE,
                        atom->number % BASE};
}

void function_apply(task_t *task, expr_t *out, function_t function, const expr_t *x,
                    const expr_t *second)
{
    int number = ((int)function.kind * BASE + function.place) * BASE + function.component;
    expr_t argument[2] = {0};
    expr_set(argument, x);
    if (second)
        expr_set(argument + 1, second);
    expr_nest_pair(task, out, ATOM_FUNCTION, (unsigned)number, argument, argument + 1);
}

bool function_refuse(task_t *task, features_t features, const char *who)
{
    if (features & HAS_FUNCTION)
        task_fail(task,
                  "%s cannot work with log, exp, min, max, eigenvalue or eigenvector of what "
                  "varies\nonly data give those a value: mean(x, data), pdf(x, data)",
                  who);
    return task_ok(task);
}
