/* The built-in functions. One record drives the call, the checks of its arguments, and the help. */
#ifndef VGM_LANG_BUILTIN_H
#define VGM_LANG_BUILTIN_H

#include "invariant/degrees.h"
#include "lang/frame.h"

/* A call whose arguments have been evaluated and checked. */
typedef struct {
    frame_t *frame;
    task_t *task;
    engine_t *engine;
    const node_t *node;
    size_t count;
    value_t *argument;
    const node_t **source; /* of each argument */
    const node_t *options; /* the first, or NULL */
} call_t;

typedef struct {
    const char *name;
    void (*run)(value_t *out, call_t *call);

    /* A letter for each argument:
     *   x any expression   s scalar   v vector   m matrix   n whole number, not negative
     *   l list   L list of scalars   t string   a anything   q not evaluated
     *   d data set   M matrix or data set
     * After `?` they are optional, and a final `*` repeats the last. A leading `@` applies the
     * function to each item if the first argument is a list, and a final `=` allows options.
     * A final `~` allows functions of a sample, as of poly/function.h. */
    const char *parameters;

    const char *signature, *summary, *example;
} builtin_t;

typedef struct {
    const char *title;
    const builtin_t *builtin; /* up to one without a name */
} builtin_group_t;

/* Up to one without a title. */
extern const builtin_group_t BUILTIN_GROUPS[];
extern const builtin_t ALGEBRA_BUILTINS[], AVERAGE_BUILTINS[], SOLVER_BUILTINS[], VALUE_BUILTINS[],
    FORM_BUILTINS[], NUMBER_BUILTINS[], FUNCTION_BUILTINS[], DATA_BUILTINS[], OUTPUT_BUILTINS[],
    SESSION_BUILTINS[];

const builtin_t *builtin_find(const char *name);

static inline const expr_t *call_expr(const call_t *call, size_t place)
{
    return value_expr(call->argument + place);
}

slong call_integer(const call_t *call, size_t place);

/* The items of a list of scalars, borrowed: free the array alone. */
expr_t *call_scalars(const call_t *call, size_t place, slong *count);

/* The option of that name, or NULL. Its second child is the value. */
const node_t *call_option(const call_t *call, const char *name);

/* The variable that an option is named after, or NO_VARIABLE after a failure. */
int call_tensor_option(call_t *call, const node_t *option);

/* Evaluates a node to a value of the variable's shape. */
bool call_tensor_value(call_t *call, expr_t *out, int variable, const node_t *node);

/* The degrees of a call such as ansatz(4) or ansatz(A=2, g=2). */
degrees_t call_degrees(call_t *call);

/* Evaluates the arguments of a call of a built-in and checks them. Returns task_ok; the call is to
 * be cleared either way. */
bool call_prepare(call_t *call, frame_t *frame, const builtin_t *builtin, const node_t *node);
void call_clear(call_t *call);

#endif
