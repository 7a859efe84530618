/* tr A, the traceless strain and w are independent Gaussians, each with one variance. So the mean
 * of a graded monomial is a number times powers of <t^2>, <p2> and <q0>. */
#include "config.h"

#include "average/gaussian.h"

#include "algebra/basis.h"
#include "algebra/invariants.h"
#include "algebra/reduce.h"
#include "algebra/substitute.h"
#include "average/block.h"
#include "average/ensemble.h"
#include "average/normal.h"

static const int SLOT_OF_Q[3] = {SLOT_Q0, SLOT_Q1, SLOT_Q2};

/* q_k = w·S^k w and p_k = tr S^k for k up to 4, by Cayley-Hamilton: S^3 = p2/2 S + p3/3. */
static void set_forms(const engine_t *engine, fmpq_mpoly_struct q[5], fmpq_mpoly_struct p[3],
                      fmpq_mpoly_t term)
{
    const fmpq_mpoly_ctx_struct *ring = engine->ring;
    fmpq_mpoly_set_ui(p, 3, ring);
    fmpq_mpoly_gen(p + 2, SLOT_P2, ring);
    for (int k = 0; k < 3; k++)
        fmpq_mpoly_gen(q + k, SLOT_OF_Q[k], ring);
    for (int k = 3; k < 5; k++) {
        for (int power = 2; power <= 3; power++) {
            fmpq_mpoly_gen(term, power == 2 ? SLOT_P2 : SLOT_P3, ring);
            fmpq_mpoly_mul(term, term, q + k - power, ring);
            fmpq_mpoly_scalar_div_si(term, term, power, ring);
            fmpq_mpoly_add(q + k, q + k, term, ring);
        }
    }
}

/* The mean over w, whose components have the variance <q0>/3, is exp(<q0> Laplacian / 6) at w = 0.
 * Half the Laplacian of f is the sum of p_k f_k + 2 q_(k+l) f_kl. The result has <q0> in the slot
 * of q0. */
static void mean_over_vorticity(const engine_t *engine, fmpq_mpoly_t f)
{
    const fmpq_mpoly_ctx_struct *ring = engine->ring;
    enum { Q, P = Q + 5, MEAN = P + 3, NEXT, FIRST, TERM, PARTS };
    static const slong WITH_W[] = {SLOT_Q0, SLOT_Q1, SLOT_Q2, SEVENTH};
    poly_table_t parts;
    table_init(engine, &parts, PARTS);
    fmpq_mpoly_struct *part = parts.entry;
    set_forms(engine, part + Q, part + P, part + TERM);
    for (ulong step = 0; !fmpq_mpoly_is_zero(f, ring) && task_ok(engine->task); step++) {
        fmpq_mpoly_get_coeff_vars_ui(part + TERM, f, WITH_W, (ulong[4]){0}, 4, ring);
        fmpq_mpoly_pow_ui(part + FIRST, part + Q, step, ring);
        fmpq_mpoly_mul(part + TERM, part + TERM, part + FIRST, ring);
        fmpq_mpoly_add(part + MEAN, part + MEAN, part + TERM, ring);
        fmpq_mpoly_zero(part + NEXT, ring);
        for (int k = 0; k < 3; k++) {
            fmpq_mpoly_derivative(part + FIRST, f, SLOT_OF_Q[k], ring);
            fmpq_mpoly_mul(part + TERM, part + FIRST, part + P + k, ring);
            fmpq_mpoly_add(part + NEXT, part + NEXT, part + TERM, ring);
            for (int l = 0; l < 3; l++) {
                fmpq_mpoly_derivative(part + TERM, part + FIRST, SLOT_OF_Q[l], ring);
                fmpq_mpoly_mul(part + TERM, part + TERM, part + Q + k + l, ring);
                fmpq_mpoly_scalar_mul_si(part + TERM, part + TERM, 2, ring);
                fmpq_mpoly_add(part + NEXT, part + NEXT, part + TERM, ring);
            }
        }
        fmpq_mpoly_scalar_div_ui(f, part + NEXT, 3 * (step + 1), ring);
    }
    fmpq_mpoly_swap(f, part + MEAN, ring);
    table_clear(engine, &parts);
}

/* Multiplies by the mean of r^(2m) in so many dimensions, where that of r^2 is 1. */
static void multiply_by_radial_moment(fmpq_t x, ulong m, ulong dimensions)
{
    for (ulong i = 0; i < m; i++) {
        fmpq_mul_ui(x, x, dimensions + 2 * i);
        fmpq_div_fmpz(x, x, &(fmpz){(slong)dimensions});
    }
}

/* The strain has five dimensions, and sqrt(6) p3 / p2^(3/2) is uniform in -1..1 (Lund and Rogers).
 * The result has <t^2> and <p2> in the slots of t and p2. */
static void mean_over_strain(const engine_t *engine, fmpq_mpoly_t f)
{
    fmpq_mpoly_t mean;
    fmpq_t coefficient;
    fmpq_mpoly_init(mean, engine->ring);
    fmpq_init(coefficient);
    for (slong i = 0; i < fmpq_mpoly_length(f, engine->ring) && task_ok(engine->task); i++) {
        ulong of[INVARIANTS];
        fmpq_mpoly_get_term_exp_ui(of, f, i, engine->ring);
        if (of[SLOT_T] % 2 || of[SLOT_P3] % 2)
            continue;
        fmpq_mpoly_get_term_coeff_fmpq(coefficient, f, i, engine->ring);
        fmpq_div_fmpz(coefficient, coefficient, &(fmpz){(slong)of[SLOT_P3] + 1});
        for (; of[SLOT_P3] > 0; of[SLOT_P3] -= 2, of[SLOT_P2] += 3)
            fmpq_div_fmpz(coefficient, coefficient, &(fmpz){6});
        of[SLOT_T] /= 2;
        multiply_by_radial_moment(coefficient, of[SLOT_T], 1);
        multiply_by_radial_moment(coefficient, of[SLOT_P2], 5);
        fmpq_mpoly_push_term_fmpq_ui(mean, coefficient, of, engine->ring);
    }
    fmpq_mpoly_sort_terms(mean, engine->ring);
    fmpq_mpoly_combine_like_terms(mean, engine->ring);
    fmpq_mpoly_swap(f, mean, engine->ring);
    fmpq_mpoly_clear(mean, engine->ring);
    fmpq_clear(coefficient);
}

typedef struct {
    engine_t *engine;
    basis_t basis;
} closure_t;

/* The mean of second order that stands in the atom's slot. */
static bool variance_of(expr_t *image, const factor_t *atom, void *data)
{
    const closure_t *closure = data;
    engine_t *engine = closure->engine;
    fmpq_mpoly_t quadratic;
    fmpq_mpoly_init(quadratic, engine->ring);
    fmpq_mpoly_gen(quadratic, atom_slot(atom), engine->ring);
    fmpq_mpoly_pow_ui(quadratic, quadratic, atom_slot(atom) == SLOT_T ? 2 : 1, engine->ring);
    basis_change(engine, quadratic, BASIS_GRADED, closure->basis);
    expr_clear(image);
    invariants_from_ring(engine, &image->num, quadratic, closure->basis);
    ensemble_mean(engine, image);
    fmpq_mpoly_clear(quadratic, engine->ring);
    return true;
}

static void gaussian_inside(expr_t *inside, void *data)
{
    const closure_t *closure = data;
    engine_t *engine = closure->engine;
    fmpq_mpoly_t f;
    fmpq_mpoly_init(f, engine->ring);
    reduce(engine, inside, inside, BASIS_SW);
    if (task_ok(engine->task))
        invariants_to_ring(engine, f, &inside->num, BASIS_SW);
    basis_change(engine, f, BASIS_SW, BASIS_GRADED);
    mean_over_vorticity(engine, f);
    mean_over_strain(engine, f);
    /* These atoms only mark the slots. */
    invariants_from_ring(engine, &inside->num, f, BASIS_A);
    substitute(engine->task, inside, inside, HAS_VARYING, variance_of, data);
    fmpq_mpoly_clear(f, engine->ring);
}

void gaussian_means(engine_t *engine, expr_t *out, const expr_t *x)
{
    features_t features = expr_features(x);
    if (features & HAS_VARYING)
        task_fail(engine->task,
                  "gaussian takes means\nput the quantity in brackets, as in gaussian(<A11^4>)");
    if (features & HAS_WHOLE_MEAN)
        task_fail(engine->task, "gaussian takes means of polynomials, not of quotients or roots");
    if (!task_ok(engine->task))
        return;
    engine_use(engine, ASSUME_INCOMPRESSIBLE);
    ensemble_map(engine->task, out, x, HAS_MEAN, gaussian_inside,
                 &(closure_t){engine, normal_basis(engine, features)});
}
