#include "config.h"

#include "tensor/engine.h"

#include "base/memory.h"

struct memo {
    const memo_kind_t *kind;
    void *data;
    struct memo *next;
};

const char *const ASSUMPTION_NAMES[] = {"incompressible",  "homogeneous",     "mirror",
                                        "isotropic",       "axisymmetric x1", "axisymmetric x2",
                                        "axisymmetric x3", "planar",          NULL};

void engine_init(engine_t *engine, task_t *task)
{
    *engine = (engine_t){.task = task,
                         .variables = {{{"A", 2, TRAIT_GRADIENT, false}}, 1},
                         .symmetry = {.dimension = 3, .rotations = true, .mirrors = true},
                         .assumed = ASSUME_HOMOGENEOUS,
                         .basis = BASIS_AUTO,
                         .seed = 1,
                         .short_cuts = true};
}

void engine_clear(engine_t *engine)
{
    for (struct memo *memo; (memo = engine->memos); free(memo)) {
        engine->memos = memo->next;
        memo->kind->clear(memo->data);
        free(memo->data);
    }
}

void *engine_memo(engine_t *engine, const memo_kind_t *kind)
{
    struct memo *memo = engine->memos;
    while (memo && memo->kind != kind)
        memo = memo->next;
    if (!memo) {
        memo = memory_array(1, sizeof *memo);
        *memo = (struct memo){kind, memory_array(1, kind->size), engine->memos};
        engine->memos = memo;
    }
    return memo->data;
}

assumptions_t engine_assumptions(const engine_t *engine)
{
    symmetry_t symmetry = engine->symmetry;
    return engine->assumed | (symmetry.dimension == 2 ? ASSUME_PLANE : ASSUME_SPACE) |
           (symmetry.rotations && symmetry.mirrors ? ASSUME_MIRROR : 0) |
           (symmetry_is_isotropic(symmetry) ? ASSUME_ISOTROPIC | ASSUME_AXES : 0) |
           (symmetry.axis ? ASSUME_AXIS_1 << (symmetry.axis - 1) : 0);
}

void engine_use_rotations(engine_t *engine)
{
    engine_use(engine, ASSUME_DIMENSION | (engine->symmetry.axis ? ASSUME_AXES : ASSUME_ISOTROPIC));
}

bool engine_is_traceless(const engine_t *engine, int variable)
{
    return variable == 0
               ? engine_is_incompressible(engine)
               : engine->variables.of[variable].traits & (TRAIT_TRACELESS | TRAIT_ANTISYMMETRIC);
}

variable_set_t expr_variables(const expr_t *x)
{
    atoms_t atoms = {0};
    ulong degree[LIMIT_VARIABLES] = {0};
    variable_set_t set = 0;
    atoms_gather_varying(&atoms, x);
    for (size_t k = 0; k < atoms.length; k++)
        atom_count_variables(degree, atoms.atom + k);
    for (int k = 0; k < LIMIT_VARIABLES; k++)
        set |= (variable_set_t)(degree[k] > 0) << k;
    atoms_clear(&atoms);
    return set;
}

unsigned engine_printed_name(const char *name)
{
    static const char *const NAMES[] = {"omega", "epsilon",    "axis",        "pi",  "tr",  "sqrt",
                                        "cross", "outer",      "abs",         "log", "exp", "min",
                                        "max",   "eigenvalue", "eigenvector", NULL};
    for (int k = 0; NAMES[k]; k++)
        if (*name == *NAMES[k] && strcmp(name, NAMES[k]) == 0)
            return 1U << k;
    return 0;
}

const char *symmetry_name(symmetry_t symmetry)
{
    static const char *const ABOUT[] = {"isotropy", "axisymmetry about x1", "axisymmetry about x2",
                                        "axisymmetry about x3"};
    if (!symmetry.rotations)
        return symmetry.mirrors ? "mirror symmetry" : "no symmetry";
    return symmetry.dimension == 2 ? "isotropy in the plane" : ABOUT[symmetry.axis];
}
