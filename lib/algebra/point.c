#include "config.h"

#include "algebra/point.h"

#include "algebra/product.h"
#include "algebra/substitute.h"
#include "base/memory.h"

static const char LETTERS[POINT_LETTERS + 1] = "ATSW";
enum { MATRIX_A, MATRIX_T, MATRIX_S, MATRIX_W };

static void clear_all(expr_t *x, int count)
{
    for (int k = 0; k < count; k++)
        expr_clear(x + k);
}

static expr_t *add_end(point_t *point, end_t end)
{
    point->end[point->ends] = end;
    return point->vector[point->ends++];
}

point_t *point_new(task_t *task, const expr_t a[9])
{
    point_t *point = memory_array(1, sizeof *point);
    point->task = task;
    for (int k = 0; k < 9; k++) {
        const expr_t *mirrored = a + k % 3 * 3 + k / 3;
        expr_set(point->matrix[MATRIX_A] + k, a + k);
        expr_set(point->matrix[MATRIX_T] + k, mirrored);
        expr_add(task, point->matrix[MATRIX_S] + k, a + k, mirrored);
        expr_sub(task, point->matrix[MATRIX_W] + k, a + k, mirrored);
        poly_scale_si(&point->matrix[MATRIX_S][k].num, 1, 2);
        poly_scale_si(&point->matrix[MATRIX_W][k].num, 1, 2);
    }
    expr_t *omega = add_end(point, END_OMEGA);
    for (int i = 0; i < 3; i++) {
        int j = (i + 1) % 3, k = (i + 2) % 3;
        expr_sub(task, omega + i, a + 3 * k + j, a + 3 * j + k);
    }
    return point;
}

point_t *point_new_generic(task_t *task)
{
    expr_t a[9] = {0};
    for (end_t k = 0; k < 9; k++)
        expr_set_chain(a + k, END_AXIS_1 + k / 3, "A", END_AXIS_1 + k % 3);
    point_t *point = point_new(task, a);
    clear_all(a, 9);
    return point;
}

static void set_random(expr_t *x, int count, random_t *random, int bits)
{
    fmpz_t integer;
    fmpz_init(integer);
    for (int k = 0; k < count; k++) {
        random_integer(integer, random, bits);
        expr_set_fmpz(x + k, integer);
    }
    fmpz_clear(integer);
}

static void dot(task_t *task, expr_t *out, const expr_t *a, const expr_t *b)
{
    expr_t sum = {0}, term = {0};
    for (int k = 0; k < 3; k++) {
        expr_mul(task, &term, a + k, b + k);
        expr_add(task, &sum, &sum, &term);
    }
    expr_move(out, &sum);
    expr_clear(&term);
}

/* Reflections in random planes keep lengths and angles, and keep the components rational. */
static void reflect_at_random(task_t *task, expr_t (*vectors)[3], int count, random_t *random,
                              int bits)
{
    expr_t normal[3] = {0}, square = {0}, along = {0}, step = {0};
    set_random(normal, 3, random, bits);
    dot(task, &square, normal, normal);
    for (int i = 0; i < count && square.num.length > 0; i++) {
        dot(task, &along, normal, vectors[i]);
        expr_div(task, &along, &along, &square);
        poly_scale_si(&along.num, 2, 1);
        for (int k = 0; k < 3; k++) {
            expr_mul(task, &step, &along, normal + k);
            expr_sub(task, vectors[i] + k, vectors[i] + k, &step);
        }
    }
    clear_all(normal, 3);
    expr_clear(&square);
    expr_clear(&along);
    expr_clear(&step);
}

point_t *point_new_random(task_t *task, random_t *random, int bits, bool traceless,
                          const shape_t *indices)
{
    expr_t a[9] = {0};
    set_random(a, 9, random, bits);
    if (traceless) {
        expr_add(task, a + 8, a, a + 4);
        poly_neg(&a[8].num);
    }
    point_t *point = point_new(task, a);
    clear_all(a, 9);
    expr_t(*e)[3] = point->vector + point->ends;
    point_set_axis(point, END_E, END_AXIS_1);
    point_set_axis(point, END_U, END_AXIS_1);
    point_set_axis(point, END_V, END_AXIS_2);
    reflect_at_random(task, e, 1, random, bits);
    for (int reflections = 0; reflections < 2; reflections++)
        reflect_at_random(task, e + 1, 2, random, bits);
    for (int k = 0; k < indices->rank; k++)
        set_random(add_end(point, indices->index[k]), 3, random, bits);
    return point;
}

void point_free(point_t *point)
{
    for (int k = 0; k < POINT_LETTERS; k++)
        clear_all(point->matrix[k], 9);
    for (int k = 0; k < point->ends; k++)
        clear_all(point->vector[k], 3);
    free(point);
}

void point_set_axis(point_t *point, end_t vector, end_t axis)
{
    expr_set_si(add_end(point, vector) + (axis - END_AXIS_1), 1, 1);
}

/* The components of word · end. */
static void column_at(const point_t *point, expr_t column[3], const char *word, end_t end)
{
    int given = 0;
    while (given < point->ends && point->end[given] != end)
        given++;
    for (int k = 0; k < 3; k++) {
        if (given < point->ends)
            expr_set(column + k, point->vector[given] + k);
        else
            expr_set_chain(column + k, end, "", END_AXIS_1 + (end_t)k);
    }
    for (size_t place = strlen(word); place-- > 0 && task_ok(point->task);) {
        const expr_t *matrix = point->matrix[strchr(LETTERS, word[place]) - LETTERS];
        expr_t next[3] = {0};
        for (size_t k = 0; k < 3; k++)
            dot(point->task, next + k, matrix + 3 * k, column);
        for (int k = 0; k < 3; k++)
            expr_move(column + k, next + k);
    }
}

static void trace_at(const point_t *point, expr_t *out, const char *word)
{
    expr_t column[3] = {0};
    for (end_t k = 0; k < 3; k++) {
        column_at(point, column, word, END_AXIS_1 + k);
        expr_add(point->task, out, out, column + k);
    }
    clear_all(column, 3);
}

static void legs_at(const point_t *point, expr_t *out, const factor_t *atom)
{
    const legs_t *legs = atom->legs;
    expr_t x[3] = {0}, y[3] = {0}, z[3] = {0};
    if (atom->kind == ATOM_CHAIN) {
        column_at(point, x, "", legs->end[0]);
        column_at(point, y, legs->word[0], legs->end[1]);
    } else {
        column_at(point, y, legs->word[1], legs->end[1]);
        column_at(point, z, legs->word[2], legs->end[2]);
        for (int k = 0; k < 3; k++) {
            expr_mul(point->task, x + k, y + (k + 1) % 3, z + (k + 2) % 3);
            expr_mul(point->task, out, y + (k + 2) % 3, z + (k + 1) % 3);
            expr_sub(point->task, x + k, x + k, out);
        }
        column_at(point, y, legs->word[0], legs->end[0]);
    }
    dot(point->task, out, x, y);
    clear_all(x, 3);
    clear_all(y, 3);
    clear_all(z, 3);
}

static bool atom_at(expr_t *image, const factor_t *atom, void *data)
{
    const point_t *point = data;
    expr_clear(image);
    if (atom->kind == ATOM_INVARIANT)
        trace_at(point, image, INVARIANT_WORD[atom_basis(atom)][atom_slot(atom)]);
    else if (atom->kind == ATOM_TRACE)
        trace_at(point, image, atom->legs->word[0]);
    else if (atom->kind != ATOM_ROOT)
        legs_at(point, image, atom);
    return atom->kind != ATOM_ROOT;
}

void point_evaluate(const point_t *point, expr_t *out, const expr_t *x)
{
    substitute(point->task, out, x, HAS_VARYING | HAS_CHAIN, atom_at, (void *)point);
}
