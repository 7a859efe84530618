/* Against FLINT's own elimination, at sizes of several panels. */
#include "config.h"

#include "tests/poly/algebra_fixture.h"

#include <flint/nmod.h>

#include "invariant/elimination.h"

enum { PRIME = 1000003 };

/* Most entries are 0, so that rows have to be exchanged. */
static void draw(fixture_t *f, nmod_mat_t matrix, slong rows, slong columns)
{
    nmod_mat_init(matrix, rows, columns, PRIME);
    for (slong k = 0; k < rows * columns; k++)
        if (random_small(&f->random, 5) == 0)
            nmod_mat_entry(matrix, k / columns, k % columns) =
                gmp_urandomm_ui(f->random.state, PRIME);
}

static void the_earliest_independent_columns_are_kept(void **state)
{
    enum { ROWS = 330, COLUMNS = 1100 };
    fixture_t *f = *state;
    bool kept[COLUMNS] = {false}, expected[COLUMNS] = {false};
    nmod_mat_t matrix, reduced;
    draw(f, matrix, ROWS, COLUMNS);
    /* Every other column depends on two earlier ones, and so does one whole panel. */
    for (slong c = 2; c < COLUMNS; c++)
        for (slong r = 0; r < ROWS && (c % 2 || (c > 250 && c < 520)); r++)
            nmod_mat_entry(matrix, r, c) = nmod_add(nmod_mat_entry(matrix, r, c / 2),
                                                    nmod_mat_entry(matrix, r, c / 3), matrix->mod);
    nmod_mat_init_set(reduced, matrix);
    slong rank = nmod_mat_rref(reduced);
    for (slong r = 0, c = 0; r < rank; c++)
        r += expected[c] = nmod_mat_entry(reduced, r, c) != 0;
    f->task.threads = 3;
    assert_int_equal(elimination_select(&f->task, kept, matrix), rank);
    assert_memory_equal(kept, expected, sizeof kept);
    nmod_mat_clear(matrix);
    nmod_mat_clear(reduced);
}

static void a_system_is_solved_unless_it_is_singular(void **state)
{
    enum { SIZE = 530, TARGETS = 2 };
    fixture_t *f = *state;
    nmod_mat_t left, right, system, expected, found;
    draw(f, left, SIZE, SIZE);
    draw(f, expected, SIZE, TARGETS);
    nmod_mat_init(right, SIZE, TARGETS, PRIME);
    nmod_mat_init(found, SIZE, TARGETS, PRIME);
    nmod_mat_init(system, SIZE, SIZE + TARGETS, PRIME);
    nmod_mat_mul(right, left, expected);
    nmod_mat_concat_horizontal(system, left, right);
    assert_true(elimination_solve(&f->task, found, system, false));
    assert_true(nmod_mat_equal(found, expected));
    nmod_mat_concat_horizontal(system, left, right);
    for (slong r = 0; r < SIZE; r++)
        nmod_mat_entry(system, r, 300) = nmod_mat_entry(system, r, 7);
    assert_false(elimination_solve(&f->task, found, system, true));
    nmod_mat_clear(left);
    nmod_mat_clear(right);
    nmod_mat_clear(system);
    nmod_mat_clear(expected);
    nmod_mat_clear(found);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FIXTURE_TEST(the_earliest_independent_columns_are_kept),
        FIXTURE_TEST(a_system_is_solved_unless_it_is_singular),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
