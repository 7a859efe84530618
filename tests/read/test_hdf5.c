#include "config.h"

#include "array_fixture.h"

#include <hdf5.h>
#include <unistd.h>

enum { MOST_NUMBERS = 2048, PLAIN = 0, PACKED = 1, COMPLEX = 2, UNWRITTEN = 4 };

static const hsize_t VECTORS[] = {4, 5, 6, 3, 3}, POINTS = 4 * 5 * 6;

static void put_values(sample_t *s, const char *name, int rank, const hsize_t *shape,
                       const double *values, int form)
{
    hid_t file = H5Fis_hdf5(s->path) > 0
                     ? H5Fopen(s->path, H5F_ACC_RDWR, H5P_DEFAULT)
                     : H5Fcreate(s->path, H5F_ACC_TRUNC, H5P_DEFAULT, H5P_DEFAULT);
    hid_t links = H5Pcreate(H5P_LINK_CREATE), creation = H5Pcreate(H5P_DATASET_CREATE);
    hid_t space = H5Screate_simple(rank, shape, NULL), pair = H5Tcreate(H5T_COMPOUND, 16);
    H5Tinsert(pair, "r", 0, H5T_NATIVE_DOUBLE);
    H5Tinsert(pair, "i", 8, H5T_NATIVE_DOUBLE);
    H5Pset_create_intermediate_group(links, 1);
    if (form & PACKED) {
        H5Pset_chunk(creation, rank, (hsize_t[]){3, 2, 4, 2, 1});
        H5Pset_deflate(creation, 1);
    }
    hid_t id = H5Dcreate2(file, name, form & COMPLEX ? pair : H5T_IEEE_F32BE, space, links,
                          creation, H5P_DEFAULT);
    assert_true(form & UNWRITTEN || H5Dwrite(id, form & COMPLEX ? pair : H5T_NATIVE_DOUBLE, H5S_ALL,
                                             H5S_ALL, H5P_DEFAULT, values) >= 0);
    const hid_t all[] = {id, pair, space, creation, links, file};
    for (size_t k = 0; k < COUNT_OF(all); k++)
        H5Idec_ref(all[k]);
}

/* The first `rank` axes of VECTORS, with the numbers from first + 1 on. */
static void put(sample_t *s, const char *name, int rank, size_t first, int form)
{
    double values[MOST_NUMBERS];
    for (size_t k = 0; k < MOST_NUMBERS; k++)
        values[k] = (double)(first + k + 1);
    sample_close(s);
    put_values(s, name, rank, VECTORS, values, form);
}

static void turtle_has_snapshots(void **state)
{
    sample_t *s = *state;
    put(s, "velocity_gradient/real/0", 5, 0, PACKED);
    assert_array_counts_up(s, "[4,5,6,3,3]");
    assert_true(s->assembly.chosen.convention->transposed);
    put(s, "vorticity/complex/0", 4, 0, COMPLEX | PACKED);
    assert_array_counts_up(s, "[4,5,6,3]");
    assert_int_equal(s->assembly.content, CONTENT_VORTICITY_MODES);
    put(s, "velocity/real/128", 4, 1000, PLAIN);
    put(s, "velocity/real/64", 4, 0, PLAIN);
    assert_array_counts_up(s, "[4,5,6,3]");
    assert_int_equal(s->assembly.selections.count, 2);
    assert_string_equal(s->assembly.letter, "zyxc");

    double value;
    assembly_t *second = &s->assembly;
    assert_true(assembly_next(second) && assembly_join(second) && assembly_read(second));
    assert_true(second->array->read(&s->task, second->array, &value, 5, 1) && value == 1006);
    sample_option(s, "dataset", "/velocity/real/64");
    assert_array_counts_up(s, "[4,5,6,3]");
    assert_int_equal(s->assembly.selections.count, 1);
    put(s, "vorticity/real/0", 4, 0, PLAIN);
    sample_option(s, "dataset", "vorticity/real/0");
    assert_array_refused(s, "a vorticity");
}

static void components_are_joined(void **state)
{
    sample_t *s = *state;
    put(s, "ro", 3, 7, PLAIN);
    put(s, "u1", 3, 0, PLAIN);
    put(s, "u2", 3, POINTS, PACKED);
    assert_array_counts_up(s, "[2,4,5,6]");
    put(s, "u3", 3, 2 * POINTS, PLAIN);
    assert_array_counts_up(s, "[3,4,5,6]");
    assert_true(s->assembly.chosen.convention->repeats_planes);
    sample_option(s, "dataset", "u1,u2,u4");
    assert_array_refused(s, "no dataset u4");
    sample_option(s, "dataset", "u1,u2,/u1");
    assert_array_refused(s, "two components");
}

static void doubts_are_errors(void **state)
{
    sample_t *s = *state;
    put(s, "run/first", 4, 0, PACKED);
    assert_array_counts_up(s, "[4,5,6,3]");
    put(s, "run/second", 4, 0, UNWRITTEN);
    assert_array_refused(s, "option dataset");
    sample_option(s, "dataset", "run/second");
    assert_array_refused(s, "never written");
    put(s, "run/third", 4, 0, UNWRITTEN | PACKED);
    sample_option(s, "dataset", "run/third");
    assert_array_refused(s, "never written");
    assert_int_equal(truncate(s->path, 3000), 0);
    assert_array_refused(s, "truncated");
}

int main(void)
{
    const struct CMUnitTest tests[] = {SAMPLE_TEST(turtle_has_snapshots),
                                       SAMPLE_TEST(components_are_joined),
                                       SAMPLE_TEST(doubts_are_errors)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
